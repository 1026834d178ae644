"""Which migrations a database has had, and which tables they made."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.core.management import CommandError
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Migration = tuple[str, str]

SCHEMA_LOCK = int.from_bytes(b"farfield")


@contextmanager
def schema_lock() -> Iterator[None]:
    """Make servers that start together on one database take turns at changing it."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [SCHEMA_LOCK])
    try:
        yield
    finally:
        if connection.is_usable():
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [SCHEMA_LOCK])


def require_utf8() -> None:
    """Another encoding takes the schema, then fails at the first name or symbol that it lacks."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT current_database(), current_setting('server_encoding')")
        name, encoding = cursor.fetchone()
    if encoding != "UTF8":
        raise CommandError(
            f"The database “{name}” has the encoding {encoding}, and Farfield needs UTF8. Nothing "
            "was changed. Make one with: createdb --encoding UTF8 --locale C --template template0\n"
            "If this one holds your data, move it with “farfield backup” and “farfield restore”.",
            returncode=2,
        )


def applied_migrations() -> set[Migration]:
    return set(MigrationRecorder(connection).applied_migrations())


def known_migrations() -> set[Migration]:
    on_disk = MigrationLoader(None).disk_migrations
    return {*on_disk, *(key for migration in on_disk.values() for key in migration.replaces)}


def tables_of(migrations: Collection[Migration]) -> list[str]:
    loader = MigrationLoader(connection)
    state = loader.project_state([key for key in migrations if key in loader.graph.nodes])
    return sorted({model._meta.db_table for model in state.apps.get_models(True)})


def names(migrations: Collection[Migration]) -> list[str]:
    return sorted(".".join(key) for key in migrations)
