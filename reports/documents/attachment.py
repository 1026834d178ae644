"""The JSON that a PDF carries, from which another installation can import the evaluation."""

from dataclasses import replace
from io import BytesIO
from typing import Any

from reports.documents.errors import DocumentError
from reports.documents.snapshot import Snapshot, read_snapshot

FILE_NAME = "farfield-report.json"

# Prompts to check the typing or an old spreadsheet, which are the lab's own business.
INTERNAL_FINDINGS = ("printed-mismatch", "implausible", "check-input")
# The same, where a draft must print them because nobody reviews it beside its source.
OF_THE_SOURCE = "source-table"


def public_json(snapshot: Snapshot) -> bytes:
    """Filings become public, so this holds the evaluation and nothing of who did what."""
    private = (*INTERNAL_FINDINGS, OF_THE_SOURCE)
    findings = (item for item in snapshot.result.findings if item.code not in private)
    rows = (
        replace(row, printed=(), cautions=()) if row.printed or row.cautions else row
        for row in snapshot.rows
    )
    people = ("prepared_by", "authorised_by", "preparer_png_base64", "approver_png_base64")
    nobody: dict[str, Any] = dict.fromkeys(people, "")
    return replace(
        snapshot,
        lab=replace(snapshot.lab, logo_png_base64=""),
        report=replace(snapshot.report, reason="", earlier=(), **nobody),
        photographs=tuple(replace(own, image_base64="") for own in snapshot.photographs),
        rows=tuple(rows),
        result=replace(snapshot.result, findings=tuple(findings)),
    ).to_json()


def read_attachment(pdf: bytes) -> Snapshot:
    """Raises DocumentError for any file that does not carry a Farfield evaluation."""
    from pypdf import PdfReader  # slow to import, and seldom needed

    try:
        found = PdfReader(BytesIO(pdf)).attachments.get(FILE_NAME)
    except Exception as error:  # pypdf answers a damaged file with errors of every kind
        raise DocumentError("The file is not a PDF that can be read.") from error
    if not found:
        raise DocumentError(
            "This PDF carries no Farfield data. It was made by other software, was saved again "
            "without its attachment, or comes from a lab that has turned the attachment off."
        )
    try:
        return read_snapshot(found[0])
    except ValueError as error:
        raise DocumentError(
            "The data attached to this PDF is damaged, or is from a later version of Farfield."
        ) from error
