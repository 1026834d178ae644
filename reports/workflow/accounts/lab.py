"""The lab's letterhead and policies."""

from collections.abc import Iterable

from django.db import transaction

from reports import __version__
from reports.documents.options import Options
from reports.documents.pdf import render_pdf
from reports.documents.snapshot import DeviceFacts, Identity, Snapshot
from reports.exposure import Conditions, assess
from reports.models import Lab
from reports.tables.rows import read_row
from reports.workflow.documents import CONTENT_TYPES, DocumentFile
from reports.workflow.evaluations.snapshots import letterhead_of
from reports.workflow.limits.rule_sets import current_rule_sets
from reports.workflow.locks import save_if_current

_COLUMNS = ("radio", "mode", "frequency", "power", "tune_up", "gain")
_SPECIMEN_ROWS = (
    ("WLAN", "802.11b", "2412-2462", "19.4", "19±1", "3"),
    ("WLAN", "802.11n HT20", "2412-2462", "17.2", "17±1", "3"),
    ("Bluetooth", "LE 1M", "2402-2480", "6.1", "6±1", "2"),
)


@transaction.atomic
def save_lab(lab: Lab, version: int | None, fields: Iterable[str]) -> None:
    save_if_current(lab, version, fields)


def specimen(lab: Lab) -> DocumentFile:
    """A made-up device's PDF with this lab's letterhead and defaults. Raises DocumentError."""
    cells = tuple(dict(zip(_COLUMNS, row, strict=True)) for row in _SPECIMEN_ROWS)
    rows, rule_sets = tuple(map(read_row, cells)), tuple(current_rule_sets(["fcc"]))
    conditions = Conditions(together=(("WLAN", "Bluetooth"),))
    snapshot = Snapshot(
        software_version=__version__,
        lab=letterhead_of(lab),
        report=Identity(number="SPECIMEN"),
        device=DeviceFacts(applicant="Specimen applicant", product="Specimen", fcc_id="SPECIMEN"),
        options=Options(**lab.default_options),
        antennas=(),
        cells=cells,
        rows=rows,
        conditions=conditions,
        rule_sets=rule_sets,
        result=assess(rows, rule_sets, conditions),
    )
    return DocumentFile("specimen.pdf", CONTENT_TYPES["pdf"], render_pdf(snapshot))
