"""The last draft PDF of each evaluation, kept under a stamp of all that went into it."""

import hashlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from django.db import IntegrityError

import reports
from reports.documents.pdf import render_pdf
from reports.documents.snapshot import Snapshot
from reports.models import DraftPdf, Evaluation

_RENDERING_CODE = ("documents/**/*.py", "documents/**/*.css", "figures/*.py", "exposure/**/*.py")


def draft_pdf(evaluation: Evaluation, snapshot: Snapshot) -> bytes:
    """The snapshot is taken afresh for each request, so no change can leave the PDF stale."""
    market, stamp = snapshot.report.market, f"{_code_digest()} {snapshot.digest()}"
    kept = DraftPdf.objects.filter(evaluation=evaluation, market=market, stamp=stamp)
    for pdf in kept.values_list("pdf", flat=True):
        return bytes(pdf)
    made = render_pdf(snapshot)
    with suppress(IntegrityError):  # The draft may have been deleted meanwhile.
        DraftPdf.objects.bulk_create(
            [DraftPdf(evaluation=evaluation, market=market, stamp=stamp, pdf=made)],
            update_conflicts=True,
            unique_fields=["evaluation", "market"],
            update_fields=["stamp", "pdf"],
        )
    return made


@cache
def _code_digest() -> str:
    """A checkout can change between two releases' numbers."""
    root = Path(reports.__file__).parent
    files = sorted(file for own in (*_RENDERING_CODE, "display.py") for file in root.glob(own))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
