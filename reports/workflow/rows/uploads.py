"""An upload is parsed once and kept: at once, or by the worker if it is a long PDF."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from reports.models import Evaluation, Job, PendingImport, User
from reports.models.evidence import SourceFile
from reports.tables.bounds import TableError
from reports.tables.files import read_sheets
from reports.tables.files.packing import pack_sheets, unpack_sheets
from reports.tables.files.sheet import Sheet
from reports.workflow.jobs import Progress, start_job
from reports.workflow.locks import lock_draft
from reports.workflow.refusals import Refused

KEPT_FOR = timedelta(days=1)
MOST_PAGES_AT_ONCE = 10


class _TooLongToWait(TableError):
    """A TableError, since the file readers let only that pass."""


@transaction.atomic
def start_import(
    evaluation: Evaluation | None, user: User, name: str, content: bytes, *, can_wait: bool = False
) -> PendingImport:
    """Raises TableError for a file that cannot be opened. Ask `parsing_job` what comes next.

    With no evaluation, the upload starts a job.
    """
    try:
        parsed = pack_sheets(read_sheets(content, None if can_wait else _stop_if_long))
    except _TooLongToWait:
        parsed = None
    if evaluation:
        lock_draft(evaluation)
    PendingImport.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    SourceFile.objects.filter(sources=None).only("pk").delete()  # of deleted drafts
    return PendingImport.objects.create(
        evaluation=evaluation,
        starts_job=evaluation is None,
        user=user,
        file_name=name,
        content=content,
        parsed=parsed,
    )


def is_unparsed_pdf(pending: PendingImport) -> bool:
    return pending.parsed is None and b"%PDF" in bytes(pending.content[:1024])


def parsing_job(pending: PendingImport) -> Job | None:
    """The job to wait for before the import can be planned, if there is one."""
    if not is_unparsed_pdf(pending) or pending.evaluation is None:
        return None
    return start_job(
        parse_in_worker,
        {"key": str(pending.key)},
        key=f"parse {pending.key}",
        title=f"Reading {pending}",
        user=pending.user,
        evaluation=pending.evaluation,
        next_url=pending.get_absolute_url(),
    )


def parse_in_worker(progress: Progress, key: str) -> None:
    pending = PendingImport.objects.filter(pk=key).first()
    if pending is None:
        raise Refused("That upload is no longer kept. Choose the file again.")
    try:
        sheets = read_sheets(bytes(pending.content), lambda done, pages: progress(done / pages))
    except TableError as error:
        raise Refused(str(error)) from None
    PendingImport.objects.filter(pk=key).update(parsed=pack_sheets(sheets))


def sheets_of(pending: PendingImport) -> list[Sheet]:
    if pending.parsed is None:  # uploaded before an upgrade
        pending.parsed = pack_sheets(read_sheets(bytes(pending.content)))
        PendingImport.objects.filter(pk=pending.pk).update(parsed=pending.parsed)
    return unpack_sheets(bytes(pending.parsed))


def _stop_if_long(_done: int, pages: int) -> None:
    if pages > MOST_PAGES_AT_ONCE:
        raise _TooLongToWait
