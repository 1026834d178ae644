"""Reading what was issued, and recognising it when it comes back."""

import hashlib
from dataclasses import dataclass
from typing import IO, Literal

from reports.documents.attachment import read_attachment
from reports.documents.errors import DocumentError
from reports.models import Evaluation, IssuedReport
from reports.tables.text import tidy
from reports.workflow.refusals import Refused

RECORDS = IssuedReport.objects.defer("pdf", "snapshot").select_related("evaluation__device")
_MAX_BYTES_OPENED = 30 * 1024 * 1024


@dataclass(frozen=True, slots=True)
class Recognition:
    """For `altered` and `draft`, `report` is the issued one whose number the file bears."""

    outcome: Literal["current", "superseded", "altered", "draft", "unknown"]
    sha256: str
    report: IssuedReport | None = None

    @property
    def is_genuine(self) -> bool:
        return self.outcome in ("current", "superseded")


def issued_pdf(evaluation: Evaluation) -> bytes:
    return _intact(evaluation, "pdf", "PDF")


def issued_json(evaluation: Evaluation) -> bytes:
    return _intact(evaluation, "snapshot", "snapshot")


def recognise(file: IO[bytes]) -> Recognition:
    """Only the hash decides. What the file says of itself merely explains a mismatch."""
    digest = hashlib.sha256()
    while chunk := file.read(1024 * 1024):
        digest.update(chunk)
    sha256 = digest.hexdigest()
    if report := RECORDS.filter(pdf_sha256=sha256).first():
        is_superseded = report.evaluation.is_superseded
        return Recognition("superseded" if is_superseded else "current", sha256, report)
    if file.tell() > _MAX_BYTES_OPENED:
        return Recognition("unknown", sha256)
    file.seek(0)
    try:
        claimed = read_attachment(file.read())
    except DocumentError:
        return Recognition("unknown", sha256)
    namesake = RECORDS.filter(
        evaluation__number__iexact=tidy(claimed.report.number),
        evaluation__revision=claimed.report.revision,
    ).first()
    if claimed.is_draft:
        return Recognition("draft", sha256, namesake)
    return Recognition("altered" if namesake else "unknown", sha256, namesake)


def latest_issued(evaluation: Evaluation) -> Evaluation:
    while evaluation.is_superseded:
        evaluation = evaluation.replaced_by
    return evaluation


def _intact(evaluation: Evaluation, column: str, name: str) -> bytes:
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
