import html
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils.html import strip_tags

from tests.tampering import without_triggers


@pytest.fixture
def read(client_of):
    """The words on a page, as one person sees it."""

    def words(person, route, *args, **query):
        response = client_of(person).get(reverse(route, args=args), query)
        return " ".join(html.unescape(strip_tags(response.text.split("</header>")[1])).split())

    return words


@pytest.fixture
def run(db):
    """A command's exit status, and what it printed."""

    def status_and_output(*arguments):
        output = StringIO()
        try:
            call_command(*arguments, stdout=output)
        except CommandError as error:
            return error.returncode, f"{output.getvalue()}{error}"
        return 0, output.getvalue()

    return status_and_output


@pytest.fixture
def damage(db):
    """Updates what Postgres protects, as only a fault of the disk or the database's owner could."""

    def update(records, **values):
        with without_triggers():
            assert records.update(**values)

    return update
