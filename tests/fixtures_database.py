"""The test database is put back as it was migrated after each test that commits."""

from io import BytesIO

import pytest
from django.db import connection
from django.test import TransactionTestCase

from tests.tampering import without_triggers


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Django's own flush truncates, which the records refuse, and takes ten times as long."""
    with django_db_blocker.unblock(), connection.cursor() as cursor:
        tables = {name: BytesIO() for name in connection.introspection.table_names()}
        for name, rows in tables.items():
            cursor.copy_expert(f"COPY {name} TO STDOUT", rows)

    def put_back(_test):
        with without_triggers() as cursor:
            cursor.execute("".join(f"DELETE FROM {name};" for name in tables))
            for name, rows in tables.items():
                if content := rows.getvalue():
                    cursor.copy_expert(f"COPY {name} FROM STDIN", BytesIO(content))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", put_back)
        yield
