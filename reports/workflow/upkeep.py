"""What admins must know to keep the installation safe: its backups and its seal."""

from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from reports.documents.seal import seal_warnings
from reports.models import BackupRun, HistoryEntry


@dataclass(frozen=True)
class BackupStanding:
    last_good: BackupRun | None
    failed: BackupRun | None  # since then
    is_overdue: bool


def backup_standing() -> BackupStanding:
    last_good = BackupRun.objects.exclude(size_bytes=None).first()
    failures = BackupRun.objects.exclude(failure="")
    if last_good:
        failures = failures.filter(started_at__gt=last_good.started_at)
    first_used = HistoryEntry.objects.order_by("id").values_list("at", flat=True)
    since = last_good.started_at if last_good else first_used.first()
    # Half as long again, so that a backup which is under way or a little late alarms nobody.
    allowed = timedelta(hours=1.5 * (settings.BACKUP_HOURS or 24))
    is_overdue = since is not None and timezone.now() - since > allowed
    return BackupStanding(last_good, failures.first(), is_overdue)


def warnings_about_the_seal() -> list[str]:
    return seal_warnings(settings.SEAL_FILE, settings.SEAL_PASSWORD) if settings.SEAL_FILE else []
