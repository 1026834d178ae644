"""Writes the whole database, as it stood at one moment, to one file."""

import io
import os
import tempfile
from contextlib import suppress
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.management import CommandError
from django.db import connection, transaction
from django.utils import timezone

from labsite.backups.manifest import MANIFEST, Manifest
from labsite.backups.reading import read_through
from labsite.backups.tables import copy_out, describe
from labsite.schema import applied_migrations, known_migrations, schema_lock, tables_of

LEFT_OUT = {
    "django_session",  # A sign-in copied from a backup would let its reader in.
    "reports_backuprun",  # A restored lab has no backup yet, and must not delete the old lab's.
}
DRAFT_PREFIX = ".farfield-"


def write_backup(path: Path) -> Manifest:
    """The file appears once it has been read back whole, readable by its owner alone."""
    try:
        if path.exists() and not path.is_file():
            raise CommandError(f"{path} is not a file. Give the backup a file name.")
        path = path.resolve()
        with tempfile.TemporaryDirectory(prefix=DRAFT_PREFIX, dir=path.parent) as folder:
            draft = Path(folder) / "draft"
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
                    _fill(archive)
                file.flush()
                os.fsync(file.fileno())
                if hasattr(os, "posix_fadvise"):  # so that the disk is read, and not its cache
                    os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            manifest = read_through(draft, "The new backup")
            draft.replace(path)
        _keep_name(path)
    except OSError as error:
        raise CommandError(f"Cannot write the backup {path}: {error.strerror}.") from error
    return manifest


def _keep_name(path: Path) -> None:
    """Else a power cut could undo the renaming, yet not the deletion of an older backup."""
    with suppress(OSError):  # Some file systems cannot.
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _fill(archive: ZipFile) -> None:
    with schema_lock(), transaction.atomic(durable=True), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        cursor.execute("SET LOCAL datestyle = ISO; SET LOCAL statement_timeout = 0")
        migrations = applied_migrations()
        if migrations - known_migrations():
            raise CommandError("A newer Farfield has upgraded this database. Back up with that.")
        tables = [describe(name) for name in tables_of(migrations) if name not in LEFT_OUT]
        for table in tables:
            member = archive.open(table.member, "w", force_zip64=True)
            with io.BufferedWriter(member, 1024 * 1024) as rows:
                table.rows = copy_out(table, rows)
    created = timezone.now().isoformat(timespec="seconds")
    manifest = Manifest(created=created, migrations=sorted(migrations), tables=tables)
    archive.writestr(MANIFEST, manifest.model_dump_json(indent=2))
