"""Whether what was issued is still as it was stored, and whether this version agrees with it."""

import hashlib
import json
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.db.models import Q

from reports.documents.errors import DocumentError
from reports.documents.snapshot import DeviceFacts, Snapshot, read_snapshot
from reports.exposure import assess
from reports.models import Evaluation, IssuedReport, State

_NOISE = 1e-9  # far above what one computer's arithmetic differs from another's, far below print
_DECIBELS = ("_db", "_dbm", "_dbi")  # these pass through zero, where no relative test works


def check_issued_reports() -> Iterator[tuple[Evaluation, list[str]]]:
    """Each issued evaluation with its differences, holding one report in memory at a time."""
    issued = Evaluation.objects.filter(Q(state=State.ISSUED) | Q(issued_report__isnull=False))
    for evaluation in issued.order_by("id"):
        yield evaluation, list(_differences(evaluation))


def recalculated_differences(text: str) -> Iterator[str]:
    """Figures, verdicts and errors count. Wording and warnings may change between versions."""
    snapshot = read_snapshot(text)
    result = assess(
        snapshot.rows, snapshot.rule_sets, snapshot.conditions, antennas=snapshot.antennas
    )
    # As JSON, so that a field which a later version adds is not compared with its default.
    stored = json.loads(text)["result"]
    again = json.loads(replace(snapshot, result=result).to_json())["result"]
    for own in (stored, again):
        errors = (item for item in own.pop("findings") if item["severity"] == "error")
        own["errors"] = ", ".join(sorted({item["code"] for item in errors})) or None
    yield from _compare("result", stored, again)


def _differences(evaluation: Evaluation) -> Iterator[str]:
    report = IssuedReport.objects.filter(evaluation=evaluation).first()
    if report is None:
        yield "it is marked as issued, but its PDF and snapshot are missing."
        return
    if evaluation.state != State.ISSUED:
        yield f"it was issued, but is marked as {evaluation.get_state_display().lower()}."
    if hashlib.sha256(report.pdf).hexdigest() != report.pdf_sha256:
        yield "the PDF does not match its SHA-256."
    if hashlib.sha256(report.snapshot.encode()).hexdigest() != report.snapshot_sha256:
        yield "the snapshot does not match its SHA-256."
    try:
        yield from _differences_from_record(read_snapshot(report.snapshot), report, evaluation)
        yield from recalculated_differences(report.snapshot)
    except DocumentError as error:
        yield f"the snapshot cannot be read. {error}"
    except (ValueError, TypeError, ArithmeticError):
        yield "the snapshot cannot be read or recalculated."


def _differences_from_record(
    snapshot: Snapshot, report: IssuedReport, evaluation: Evaluation
) -> Iterator[str]:
    identity = snapshot.report
    if (snapshot.device, identity.prepared_by) != (
        DeviceFacts(**report.device_facts),
        report.prepared_by,
    ):
        yield "the device or preparer that lists show differs from the snapshot’s."
    if (identity.number, identity.revision) != (evaluation.number, evaluation.revision):
        yield f"the snapshot is of {identity.number} Rev. {identity.revision:02}."
    if snapshot.cells != tuple(evaluation.rows.values_list("cells", flat=True)):
        yield "its power rows differ from those in the snapshot."
    if snapshot.conditions != evaluation.conditions():
        yield "its conditions differ from those in the snapshot."


def _compare(path: str, stored: Any, again: Any) -> Iterator[str]:
    if stored == again:
        return
    if isinstance(stored, dict) and isinstance(again, dict):
        names = ["verdict"] if _is_tie(stored, again) else stored
        for name in names:
            if name != "reason":
                yield from _compare(f"{path}.{name}", stored.get(name), again.get(name))
    elif isinstance(stored, list) and isinstance(again, list):
        if len(stored) != len(again):
            yield f"{path} was issued with {len(stored)} items and now has {len(again)}."
        for index, pair in enumerate(zip(stored, again, strict=False)):
            yield from _compare(f"{path}[{index}]", *pair)
    elif not _is_noise(path, stored, again):
        yield f"{path} was issued as {json.dumps(stored)} and is now {json.dumps(again)}."


def _is_tie(stored: dict[str, Any], again: dict[str, Any]) -> bool:
    """Of two rows with the same ratio, noise decides which one is called the worst."""
    is_other_row = stored.get("row") != again.get("row")
    return is_other_row and _is_noise("ratio", stored.get("ratio"), again.get("ratio"))


def _is_noise(path: str, stored: Any, again: Any) -> bool:
    if not (isinstance(stored, int | float) and isinstance(again, int | float)):
        return False
    near_zero = _NOISE if path.endswith(_DECIBELS) else 0
    return math.isclose(stored, again, rel_tol=_NOISE, abs_tol=near_zero)
