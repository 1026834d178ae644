"""Reading what was issued, and recognising it when it comes back."""

import hashlib
from dataclasses import dataclass
from typing import IO, Any, Literal

from django.db.models import Q, QuerySet

from reports.documents.attachment import read_attachment
from reports.documents.errors import DocumentError
from reports.models import Evaluation, IssuedReport, MarketPdf
from reports.tables.text import tidy
from reports.workflow.refusals import Refused

RECORDS = IssuedReport.objects.defer("pdf", "snapshot").select_related("evaluation__device")
_MARKET_PDFS = MarketPdf.objects.defer("pdf")
_MAX_BYTES_OPENED = 30 * 1024 * 1024


@dataclass(frozen=True, slots=True)
class Recognition:
    """For `altered` and `draft`, `report` is the issued one whose number the file bears."""

    outcome: Literal["current", "superseded", "altered", "draft", "unknown"]
    sha256: str
    report: IssuedReport | None = None
    of_market: MarketPdf | None = None  # where it is, or claims to be, one market's own PDF

    @property
    def is_genuine(self) -> bool:
        return self.outcome in ("current", "superseded")


def issued_pdf(evaluation: Evaluation, market: str = "") -> bytes:
    if market:
        stored = evaluation.market_pdfs.filter(market=market)
        return _intact(evaluation, "pdf", f"PDF for {market}", stored)
    return _intact(evaluation, "pdf", "PDF")


def issued_json(evaluation: Evaluation) -> bytes:
    return _intact(evaluation, "snapshot", "snapshot")


def recognise(file: IO[bytes]) -> Recognition:
    """Only the hash decides. What the file says of itself merely explains a mismatch."""
    digest = hashlib.sha256()
    while chunk := file.read(1024 * 1024):
        digest.update(chunk)
    sha256 = digest.hexdigest()
    of_market = _MARKET_PDFS.filter(pdf_sha256=sha256).first()
    found = Q(evaluation=of_market.evaluation_id) if of_market else Q(pdf_sha256=sha256)
    if report := RECORDS.filter(found).first():
        is_superseded = report.evaluation.is_superseded
        return Recognition("superseded" if is_superseded else "current", sha256, report, of_market)
    if file.tell() > _MAX_BYTES_OPENED:
        return Recognition("unknown", sha256)
    file.seek(0)
    try:
        claimed = read_attachment(file.read())
    except DocumentError:
        return Recognition("unknown", sha256)
    number, revision = tidy(claimed.report.number), Q(evaluation__revision=claimed.report.revision)
    of_market = _MARKET_PDFS.filter(revision, number__iexact=number).first()
    found = Q(evaluation__number__iexact=number)
    namesake = RECORDS.filter(
        revision, Q(evaluation=of_market.evaluation_id) if of_market else found
    ).first()
    if claimed.is_draft:
        return Recognition("draft", sha256, namesake, of_market)
    return Recognition("altered" if namesake else "unknown", sha256, namesake, of_market)


def latest_issued(evaluation: Evaluation) -> Evaluation:
    while evaluation.is_superseded:
        evaluation = evaluation.replaced_by
    return evaluation


def _intact(
    evaluation: Evaluation, column: str, name: str, stored: QuerySet[Any] | None = None
) -> bytes:
    if stored is None:
        stored = IssuedReport.objects.filter(evaluation=evaluation)
    for value, sha256 in stored.values_list(column, f"{column}_sha256"):
        content = value.encode() if isinstance(value, str) else bytes(value)
        if hashlib.sha256(content).hexdigest() != sha256:
            raise Refused(
                f"The stored {name} of {evaluation} is damaged: it does not match its SHA-256. "
                "An admin should run “farfield verify”, and recover it from a backup."
            )
        return content
    raise Refused(f"{evaluation} has not been issued.")
