"""An evaluation's PDF, Word file and workbook: stored, made at once, or made by the worker."""

import re
from dataclasses import dataclass
from typing import Literal
from urllib.parse import urlencode

from django.urls import reverse

from reports.documents.errors import DocumentError
from reports.documents.excel import render_workbook
from reports.documents.markets import for_market, market_numbers
from reports.documents.pdf import render_pdf
from reports.documents.snapshot import MarketNumbers, Snapshot
from reports.documents.structure import printed_rows
from reports.documents.word import render_word
from reports.models import Evaluation, Job, Lab, State, User
from reports.tables.text import quoted
from reports.workflow.draft_pdfs import draft_pdf
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.jobs import Progress, note_failure_told, start_job
from reports.workflow.refusals import Refused
from reports.workflow.review.records import issued_pdf

FileKind = Literal["pdf", "docx", "xlsx"]

MOST_ROWS_AT_ONCE = 200
CONTENT_TYPES: dict[FileKind, str] = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_NAMES: dict[FileKind, str] = {"pdf": "PDF", "docx": "Word file", "xlsx": "workbook"}
_CHANGED = "The evaluation changed while this waited its turn. Ask for it again."


@dataclass(frozen=True, slots=True)
class DocumentFile:
    name: str
    content_type: str
    content: bytes


class UnknownMarket(Refused):
    pass


def may_download(user: User) -> bool:
    """Whether they may have the issued PDF, the Word file and the workbook."""
    return user.can_review or Lab.objects.filter(technicians_download=True).exists()


def market_documents(evaluation: Evaluation) -> MarketNumbers:
    """The markets that have a document of their own."""
    if evaluation.state == State.ISSUED:
        return tuple(evaluation.market_pdfs.values_list("market", "number"))
    return market_numbers(evaluation.number, _markets(evaluation), evaluation.market_numbers)


def document_file(
    evaluation: Evaluation, kind: FileKind, user: User, market: str = ""
) -> DocumentFile | Job:
    """The file, or the job that is making it: ask again later.

    Raises DocumentError, and UnknownMarket.
    """
    market, number = _document_of(evaluation, market) if market.strip() else ("", "")
    content = _content(evaluation, kind, user, market)
    if isinstance(content, Job):
        return content
    stem = file_stem(evaluation, number or (market and f"evaluation {evaluation.pk} {market}"))
    return DocumentFile(f"{stem}.{kind}", CONTENT_TYPES[kind], content)


def is_large(snapshot: Snapshot, kind: FileKind = "pdf", copies: int = 1) -> bool:
    """A workbook holds every power row, whatever the report prints."""
    rows = len(snapshot.rows) if kind == "xlsx" else printed_rows(snapshot)
    return rows * copies > MOST_ROWS_AT_ONCE


def file_stem(evaluation: Evaluation, number: str = "") -> str:
    """Letters of any script, digits and hyphens, which every system allows."""
    words = re.findall(r"\w+", number or evaluation.number)
    stem = "-".join(words) or f"evaluation-{evaluation.pk}"
    draft = "" if evaluation.state == State.ISSUED else "-DRAFT"
    return f"{stem}-Rev{evaluation.revision:02}{draft}"


def render_in_worker(
    progress: Progress, evaluation_id: int, kind: FileKind, key: str, market: str = ""
) -> bytes:
    evaluation = Evaluation.objects.get(pk=evaluation_id)
    snapshot = _snapshot(evaluation, market)
    if _key(evaluation, snapshot, kind) != key:
        raise Refused(_CHANGED)
    return _render(snapshot, kind, progress)


def _markets(evaluation: Evaluation) -> list[str]:
    return list(dict.fromkeys(evaluation.pinned_rules.values_list("revision__market", flat=True)))


def _document_of(evaluation: Evaluation, asked: str) -> tuple[str, str]:
    """The market as it is spelt, and its number. Both are blank if it is the only one."""
    markets = _markets(evaluation)
    alike = (own for own in markets if own.casefold() == asked.strip().casefold())
    market = asked if asked in markets else next(alike, None)
    if market is None:
        known = ", ".join(markets) or "none"
        raise UnknownMarket(f"{evaluation} has no market {quoted(asked)}. It has: {known}.")
    if len(markets) == 1:
        return "", ""
    if (number := dict(market_documents(evaluation)).get(market)) is None:
        raise UnknownMarket(
            f"{evaluation} was issued as one document for all its markets. A revision gives "
            "each its own."
        )
    return market, number


def _snapshot(evaluation: Evaluation, market: str) -> Snapshot:
    snapshot = snapshot_of(evaluation)
    if market and market not in dict(snapshot.report.market_numbers):
        raise Refused(_CHANGED)
    return for_market(snapshot, market) if market else snapshot


def _content(evaluation: Evaluation, kind: FileKind, user: User, market: str) -> bytes | Job:
    if kind == "pdf" and evaluation.state == State.ISSUED:
        return issued_pdf(evaluation, market)
    snapshot = _snapshot(evaluation, market)
    if not is_large(snapshot, kind):
        return draft_pdf(evaluation, snapshot) if kind == "pdf" else _render(snapshot, kind)
    key = _key(evaluation, snapshot, kind)
    if known := Job.objects.filter(key=key).defer(None).first():
        if known.state == Job.State.FAILED:
            note_failure_told(known)
            raise DocumentError(known.message)
        return known if known.content is None else bytes(known.content)
    query = f"?{urlencode({'market': market})}" if market else ""
    return start_job(
        render_in_worker,
        {"evaluation_id": evaluation.pk, "kind": kind, "key": key, "market": market},
        key=key,
        title=f"Making the {_NAMES[kind]} of {evaluation}{market and f' for {market}'}",
        user=user,
        evaluation=evaluation,
        next_url=reverse(f"document-{kind}", args=[evaluation.pk]) + query,
    )


def _key(evaluation: Evaluation, snapshot: Snapshot, kind: FileKind) -> str:
    # The digest is the same before and after issue, and the document is not.
    return (
        f"{kind} {evaluation.pk} {'draft' if snapshot.is_draft else 'issued'} {snapshot.digest()}"
    )


def _render(snapshot: Snapshot, kind: FileKind, progress: Progress | None = None) -> bytes:
    if kind == "pdf":
        return render_pdf(snapshot, progress)
    return render_word(snapshot) if kind == "docx" else render_workbook(snapshot)
