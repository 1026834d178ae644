"""An evaluation's PDF, Word file and workbook: stored, made at once, or made by the worker."""

import re
from dataclasses import dataclass
from typing import Literal

from django.urls import reverse

from reports.documents.errors import DocumentError
from reports.documents.excel import render_workbook
from reports.documents.pdf import render_pdf
from reports.documents.snapshot import Snapshot
from reports.documents.structure import printed_rows
from reports.documents.word import render_word
from reports.models import Evaluation, Job, State, User
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.jobs import Progress, note_failure_told, start_job
from reports.workflow.refusals import Refused
from reports.workflow.review.records import issued_pdf

Kind = Literal["pdf", "docx", "xlsx"]

MOST_ROWS_AT_ONCE = 200
CONTENT_TYPES: dict[Kind, str] = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_NAMES: dict[Kind, str] = {"pdf": "PDF", "docx": "Word file", "xlsx": "workbook"}


@dataclass(frozen=True, slots=True)
class DocumentFile:
    name: str
    content_type: str
    content: bytes


def document_file(evaluation: Evaluation, kind: Kind, user: User) -> DocumentFile | Job:
    """The file, or the job that is making it: ask again later. Raises DocumentError."""
    content = _content(evaluation, kind, user)
    if isinstance(content, Job):
        return content
    return DocumentFile(f"{file_stem(evaluation)}.{kind}", CONTENT_TYPES[kind], content)


def is_large(snapshot: Snapshot, kind: Kind = "pdf") -> bool:
    """A workbook holds every power row, whatever the report prints."""
    return (len(snapshot.rows) if kind == "xlsx" else printed_rows(snapshot)) > MOST_ROWS_AT_ONCE


def file_stem(evaluation: Evaluation) -> str:
    """Letters of any script, digits and hyphens, which every system allows."""
    stem = "-".join(re.findall(r"\w+", evaluation.number)) or f"evaluation-{evaluation.pk}"
    draft = "" if evaluation.state == State.ISSUED else "-DRAFT"
    return f"{stem}-Rev{evaluation.revision:02}{draft}"


def render_in_worker(progress: Progress, evaluation_id: int, kind: Kind, key: str) -> bytes:
    evaluation = Evaluation.objects.get(pk=evaluation_id)
    snapshot = snapshot_of(evaluation)
    if _key(evaluation, snapshot, kind) != key:
        raise Refused("The evaluation changed while this waited its turn. Ask for it again.")
    return _render(snapshot, kind, progress)


def _content(evaluation: Evaluation, kind: Kind, user: User) -> bytes | Job:
    if kind == "pdf" and evaluation.state == State.ISSUED:
        return issued_pdf(evaluation)
    snapshot = snapshot_of(evaluation)
    if not is_large(snapshot, kind):
        return _render(snapshot, kind)
    key = _key(evaluation, snapshot, kind)
    if known := Job.objects.filter(key=key).defer(None).first():
        if known.state == Job.State.FAILED:
            note_failure_told(known)
            raise DocumentError(known.message)
        return known if known.content is None else bytes(known.content)
    return start_job(
        render_in_worker,
        {"evaluation_id": evaluation.pk, "kind": kind, "key": key},
        key=key,
        title=f"Making the {_NAMES[kind]} of {evaluation}",
        user=user,
        evaluation=evaluation,
        next_url=reverse(f"document-{kind}", args=[evaluation.pk]),
    )


def _key(evaluation: Evaluation, snapshot: Snapshot, kind: Kind) -> str:
    # The digest is the same before and after issue, and the document is not.
    return (
        f"{kind} {evaluation.pk} {'draft' if snapshot.is_draft else 'issued'} {snapshot.digest()}"
    )


def _render(snapshot: Snapshot, kind: Kind, progress: Progress | None = None) -> bytes:
    if kind == "pdf":
        return render_pdf(snapshot, progress)
    return render_word(snapshot) if kind == "docx" else render_workbook(snapshot)
