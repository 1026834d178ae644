"""Tells the history triggers who is acting."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from reports.models import User


@contextmanager
def acting_as(user: User | None, via: str) -> Iterator[None]:
    """One transaction, whose changes are recorded as made by `user` through `via`."""
    with transaction.atomic():
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT set_config('farfield.user_id', %s, true),"
                " set_config('farfield.user_name', %s, true),"
                " set_config('farfield.via', %s, true)",
                [str(user.pk) if user else "", str(user or ""), via],
            )
        yield
