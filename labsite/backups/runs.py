"""Makes a backup, and tells the admins' page how it went."""

import os
from contextlib import suppress
from pathlib import Path

from django.core.management import CommandError
from django.db import DatabaseError, InterfaceError

from labsite.backups.manifest import Manifest
from labsite.backups.write import write_backup
from reports.models import BackupRun


def back_up(path: Path, *, is_scheduled: bool = False) -> Manifest:
    # A name in another encoding than UTF-8 is valid on a disk, but not in the database.
    shown = os.fsencode(path.absolute()).decode(errors="replace")
    run = BackupRun(path=shown, is_scheduled=is_scheduled)
    _record(run)  # First, so that an attempt which kills the process is not repeated at once.
    try:
        manifest = write_backup(path)
    except (CommandError, DatabaseError) as error:
        run.failure = str(error).strip().encode(errors="replace").decode()
        _record(run)
        raise
    run.rows, run.size_bytes = sum(table.rows for table in manifest.tables), path.stat().st_size
    _record(run)
    return manifest


def _record(run: BackupRun) -> None:
    """A database that is read-only, full or not yet upgraded needs its backup all the more."""
    with suppress(DatabaseError, InterfaceError):
        run.save()
