"""Importing a planned table: all its rows go in, or none, and the file stays as their evidence."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils import timezone

from reports.display import as_decimal
from reports.exposure import antennas as inputs
from reports.models import Antenna, Device, Evaluation, PendingImport, RememberedColumns, User
from reports.models.evidence import Source, SourceFile
from reports.tables.columns import HEADINGS
from reports.tables.reading.table import Remark
from reports.tables.roles import ROLES
from reports.tables.text import quoted
from reports.workflow.devices.changes import add_missing_radios, save_antenna
from reports.workflow.evidence.answers import record_answer
from reports.workflow.evidence.transcripts import Directions, Entry, pack
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused
from reports.workflow.rows import remembering
from reports.workflow.rows.planning import Plan, Target, plan_import
from reports.workflow.rows.storing import add_rows, new_keys, replace_rows
from reports.workflow.rows.uploads import start_import

_AT_IMPORT = "at the import"
_PART_PASTED = Remark(
    "", None, "Only part of it was pasted into the grid. Compare it with the rows."
)


def correct_import(pending: PendingImport, said: Directions) -> None:
    """`said` is all that is said of this upload, as `remembering.directions_of` gives it."""
    pending.sheets, pending.radio = list(said.sheets), said.radio
    pending.columns = {
        signature: {str(index): list(choice) for index, choice in chosen.items()}
        for signature, chosen in said.columns.items()
    }
    pending.choices = {own: getattr(said, own) for own in ("answers", "fill", "retyped", "skipped")}
    pending.save(update_fields=["sheets", "columns", "choices", "radio"])


def forget_corrections(pending: PendingImport, plan: Plan) -> None:
    remembering.forget(plan.transcript.directions)
    correct_import(pending, Directions(sheets=tuple(pending.sheets), radio=pending.radio))


@transaction.atomic
def finish_import(pending: PendingImport, plan: Plan, replaces_version: int | None) -> int:
    """Adds the rows, or with a version replaces those of that version. Returns their number."""
    if (done := lock(pending).imported_rows) is not None:
        return done
    if plan.transcript.faults:
        raise Refused("Nothing was imported, because the table has faults.")
    evaluation, rows = pending.evaluation, [entry.cells for entry in plan.transcript.entries]
    assert evaluation
    for antenna in plan.antennas:
        add_antenna(evaluation.device, antenna)
    keys = new_keys(len(rows))
    if replaces_version is None:
        add_rows(evaluation, rows, keys)
    else:
        replace_rows(evaluation, rows, replaces_version, keys)
    add_missing_radios(evaluation.device, plan.radios)
    _keep_source(evaluation, pending, plan, keys)
    for layout in plan.layouts:
        if layout.has_headings and (chosen := pending.columns.get(layout.signature)):
            RememberedColumns.objects.update_or_create({"columns": chosen}, pk=layout.signature)
    given = remembering.directions_of(pending).answers
    points = (own.point for own in plan.transcript.questions if own.point.key in given)
    remembering.remember_answers(points, pending.user)
    PendingImport.objects.filter(pk=pending.pk).update(
        content=b"", parsed=None, plan=None, imported_rows=len(rows)
    )
    return len(rows)


@transaction.atomic
def keep_pasted(evaluation: Evaluation, user: User, text: str) -> None:
    """For text of which the grid takes only a part. Its rows are found by their figures."""
    pending = start_import(evaluation, user, "", text.encode(errors="replace"))
    plan = plan_import(
        pending, replace(Target.of(evaluation), makes_antennas=False), need_gain=False
    )
    transcript = replace(plan.transcript, warnings=(_PART_PASTED, *plan.transcript.warnings))
    keys = new_keys(len(transcript.entries))
    _keep_source(evaluation, pending, replace(plan, transcript=transcript), keys)
    pending.delete()


def add_antenna(device: Device, antenna: inputs.Antenna) -> None:
    gains = [
        (
            as_decimal(own.frequency.low_mhz),
            as_decimal(own.frequency.high_mhz),
            as_decimal(own.gain_dbi),
        )
        for own in antenna.gains
    ]
    facts = {name: getattr(antenna, name) for name in ("name", "antenna_set", "kind", "maker")}
    loss_db = as_decimal(antenna.cable_loss_db)
    save_antenna(Antenna(device=device, cable_loss_db=loss_db, **facts), gains)


def _keep_source(
    evaluation: Evaluation, pending: PendingImport, plan: Plan, keys: list[str]
) -> None:
    transcript, user = plan.transcript, pending.user
    entries = tuple(
        Entry(own.sheet, own.line_number, own.cells, key)
        for own, key in zip(transcript.entries, keys, strict=True)
    )
    source = Source.objects.create(
        evaluation=evaluation,
        file=SourceFile.objects.create(content=pending.content, parsed=pending.parsed),
        file_name=pending.file_name,
        sha256=hashlib.sha256(pending.content).hexdigest(),
        imported_by=str(user),
        imported_at=timezone.now(),
        transcript=pack(replace(transcript, entries=entries)),
    )
    remembered = remembering.remembered_answers(pending, transcript.directions)
    for point in (question.point for question in transcript.questions):
        if point.answer and point.taken:
            how = _AT_IMPORT
            if point.key in remembered:
                how += f", by keeping {remembered[point.key]}"
            record_answer(source, user, point.question, point.taken.label, how, point.key)
    for correction in corrections(plan, pending.columns):
        record_answer(source, user, *correction)


def corrections(plan: Plan, own_columns: Mapping[str, Any]) -> Iterator[tuple[str, str, str]]:
    """What was corrected, to what, and how."""
    said, read = plan.transcript.directions, plan.transcript.sheets_read
    for layout in plan.layouts:
        how = _AT_IMPORT if layout.signature in own_columns else "as in an earlier import"
        for column in (column for column in layout.columns if column.chosen):
            heading = f", {quoted(column.heading)}" if column.heading else ""
            unit = f" ({column.unit})" if column.unit else ""
            yield f"Column {column.letters}{heading}", f"{ROLES[column.role].name}{unit}", how
    if left_out := [quoted(offer.name) for offer in plan.offers if offer.name not in read]:
        yield "Power tables that were not read", ", ".join(left_out), _AT_IMPORT
    for key, text in said.fill.items():
        yield f"{HEADINGS[key]} of the rows that have none", text, _AT_IMPORT
    for address, text in said.retyped.items():
        yield f"Cell {address.lstrip('!')}", f"retyped as {quoted(text)}", _AT_IMPORT
    for address in said.skipped:
        yield f"Line {address.lstrip('!')}", "left out", _AT_IMPORT
