"""Backups at intervals into one folder, of which the latest few are kept."""

import logging
import shutil
import signal
import sys
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import NoReturn

from django.conf import settings
from django.core.management import CommandError
from django.db import DatabaseError, InterfaceError, connection
from django.utils import timezone

from labsite.backups.runs import back_up
from labsite.backups.write import DRAFT_PREFIX
from reports.models import BackupRun, User

RETRY_AFTER = timedelta(minutes=15)
POLL = timedelta(minutes=1)
ABANDONED_AFTER = timedelta(days=1)
LISTED_FOR = timedelta(days=90)
_TURN = int.from_bytes(b"ffbackup")

logger = logging.getLogger(__name__)


def keep_backing_up(folder: Path, interval: timedelta) -> NoReturn:
    """The schedule is read from the database, so it outlasts a restart and servers share it."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _unwind)
    while True:
        try:
            if _takes_turn() and is_due(interval):
                back_up_into(folder)
        except (CommandError, DatabaseError, InterfaceError) as error:
            logger.error("The scheduled backup failed: %s", str(error).strip())
        finally:
            connection.close()  # which also gives up the turn
        time.sleep(min(POLL, interval).total_seconds())


def _unwind(*_: object) -> NoReturn:
    """So that a half-written file is deleted. Ctrl-C and the supervisor each send a signal."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    sys.exit()


def _takes_turn() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [_TURN])
        return bool(cursor.fetchone()[0])


def is_due(interval: timedelta) -> bool:
    now = timezone.now()
    # One dated in the future, by a clock that was wrong, must not hold up the rest.
    last = BackupRun.objects.filter(is_scheduled=True, started_at__lte=now + POLL).first()
    if last is None:
        return User.objects.exists()
    return now - last.started_at >= (interval if last.is_good else min(interval, RETRY_AFTER))


def back_up_into(folder: Path) -> Path:
    """Nothing older is deleted until the new backup has been read back."""
    with suppress(OSError):  # Writing will name the cause.
        folder.mkdir(
            mode=0o700
        )  # Not its parents: a missing one may be a disk that is not mounted.
    _delete_abandoned_drafts(folder)
    while (path := folder / f"farfield-{timezone.now():%Y%m%d-%H%M%S}.zip") in _files_in(folder):
        time.sleep(0.2)
    back_up(path, is_scheduled=True)
    _retire_old_backups(folder)
    return path


def _files_in(folder: Path) -> set[Path]:
    try:
        return set(folder.iterdir())
    except OSError:
        return set()


def _retire_old_backups(folder: Path) -> None:
    """Only those that this database made: the folder may hold all that is left of another."""
    # Interrupted runs too: a file gets its name only once it has been read back.
    unretired = BackupRun.objects.filter(is_scheduled=True, is_retired=False, failure="")
    newest_first = dict.fromkeys(Path(run.path) for run in unretired.order_by("-id"))
    files = _files_in(folder)
    for path in [own for own in newest_first if own in files][settings.BACKUPS_KEPT :]:
        try:
            path.unlink()
        except OSError as error:
            logger.warning("Cannot delete the old backup %s: %s", path, error.strerror)
        else:
            unretired.filter(path=str(path)).update(is_retired=True)
    old = BackupRun.objects.filter(started_at__lt=timezone.now() - LISTED_FOR)
    old.exclude(pk__in=unretired).delete()


def _delete_abandoned_drafts(folder: Path) -> None:
    """`kill -9` or a power cut leaves one."""
    for draft in _files_in(folder):
        with suppress(OSError):
            idle_s = time.time() - draft.stat().st_mtime
            if draft.name.startswith(DRAFT_PREFIX) and idle_s > ABANDONED_AFTER.total_seconds():
                shutil.rmtree(draft)
