"""Loads a backup: builds the schema that it was made under, fills it, then upgrades it."""

from pathlib import Path
from zipfile import ZipFile

from django.core.management import CommandError, call_command
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from labsite.backups.manifest import Manifest
from labsite.backups.reading import read_through
from labsite.backups.tables import copy_in, describe, has_rows, statement
from labsite.backups.write import LEFT_OUT
from labsite.schema import (
    applied_migrations,
    require_utf8,
    schema_lock,
    tables_of,
)
from reports.workflow.history.protection import require_owner

# Tables whose names begin so have rows before anyone has an account, but nobody's work.
FILLED_UNAIDED = ("auth_", "axes_", "django_", "reports_history", "reports_limit")


def restore_backup(path: Path) -> Manifest:
    manifest = read_through(path)
    require_utf8()
    require_owner()
    with schema_lock(), ZipFile(path) as archive:
        _refuse_data()
        _build_schema(manifest)
        try:
            _load(manifest, archive)
        except (DataError, IntegrityError) as error:
            raise CommandError(f"Nothing was restored, as {path} is damaged: {error}") from error
        call_command("migrate", verbosity=0)
    return manifest


def _refuse_data() -> None:
    tables = connection.introspection.table_names()
    filled = [name for name in tables if not name.startswith(FILLED_UNAIDED) and has_rows(name)]
    if filled:
        raise CommandError(
            f"This database already has data (in {', '.join(filled[:3])}), so nothing was "
            "restored. Restore into a new FARFIELD_HOME, or an empty database in DATABASE_URL."
        )


def _build_schema(manifest: Manifest) -> None:
    applied = applied_migrations()
    if applied - set(manifest.migrations):
        with connection.cursor() as cursor:
            tables = [*tables_of(applied), "django_migrations"]
            cursor.execute(statement("DROP TABLE {} CASCADE", tables))
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    wanted = {key for key in manifest.migrations if key in graph.nodes}
    # Naming an earlier migration as a target would undo the later ones of its app.
    latest = [
        key
        for key in sorted(wanted)
        if not any(child[0] == key[0] and child in wanted for child in graph.node_map[key].children)
    ]
    executor.migrate(latest)


@transaction.atomic
def _load(manifest: Manifest, archive: ZipFile) -> None:
    tables = tables_of(manifest.migrations)
    expected = {name: set(describe(name).columns) for name in tables if name not in LEFT_OUT}
    if {table.name: set(table.columns) for table in manifest.tables} != expected:
        raise DataError("its tables are not those that its migrations make.")
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL statement_timeout = 0")
        cursor.execute(statement("LOCK TABLE {}", tables))
        _refuse_data()  # Again, now that a running server cannot add any.
        # Triggers would write history a second time, and guard the seeded rows that must go.
        for name in tables:
            cursor.execute(statement("ALTER TABLE {} DISABLE TRIGGER USER", [name]))
        cursor.execute(statement("TRUNCATE {}", tables))
        for table in manifest.tables:
            with archive.open(table.member) as rows:
                copy_in(table, rows)
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        for name in tables:
            cursor.execute(statement("ALTER TABLE {} ENABLE TRIGGER USER", [name]))
        cursor.execute(statement("ANALYZE {}", tables))
