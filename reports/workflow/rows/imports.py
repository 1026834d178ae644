"""Importing a table: it is kept, previewed and corrected, and then all its rows go in, or none."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from reports.display import as_decimal
from reports.exposure import antennas as inputs
from reports.exposure.names import first_spellings
from reports.models import Antenna, Evaluation, PendingImport, RememberedColumns, State, User
from reports.tables.parts import likely_radio, may_be_same_radio, new_antennas
from reports.tables.reading import Choices, Table, read_table
from reports.tables.reading.table import Record, Remark
from reports.tables.rows import read_row
from reports.workflow.devices.changes import add_missing_radios, save_antenna
from reports.workflow.locks import lock, lock_draft
from reports.workflow.refusals import Refused
from reports.workflow.rows.storing import add_rows, replace_rows

KEPT_FOR = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Plan:
    """What an import would do. The table's records are as they would be stored."""

    table: Table
    unnamed_rows: int  # that name no radio
    radios: list[str]  # to be added to the device
    antennas: list[inputs.Antenna]


@transaction.atomic
def start_import(evaluation: Evaluation, user: User, name: str, content: bytes) -> PendingImport:
    lock_draft(evaluation)
    PendingImport.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    return PendingImport.objects.create(
        evaluation=evaluation, user=user, file_name=name, content=content
    )


def plan_import(pending: PendingImport) -> Plan:
    evaluation, device = pending.evaluation, pending.evaluation.device
    known = device.antennas_by_name()
    remembered = dict(RememberedColumns.objects.values_list("signature", "columns"))
    columns = {
        signature: {int(index): (role, unit) for index, (role, unit) in chosen.items()}
        for signature, chosen in (remembered | pending.columns).items()
    }
    table = read_table(
        bytes(pending.content),
        Choices(tuple(pending.sheets), columns),
        distance_cm=float(evaluation.distance_cm),
        antennas=known,
    )
    radios = list(device.radios.values_list("name", flat=True))
    unnamed = [record for record in table.records if not record.row.radio]
    _name_radios(unnamed, pending.radio, [] if evaluation.rows.exists() else radios)
    spelt = first_spellings([*radios, *(record.cells["radio"] for record in table.records)])
    antennas = new_antennas(table.rows, known)
    if antennas and device.evaluations.filter(state=State.IN_REVIEW).exists():
        message = "No antenna is added while another evaluation of this device is in review."
        table.warnings.append(Remark("", None, message))
        antennas = []
    elif antennas and len(known) == 1:
        message = "The device will have several antennas: rows with no gain must then name theirs."
        table.warnings.append(Remark("", None, message))
    every = known | {antenna.name: antenna for antenna in antennas}
    table.records = [_as_stored(own, spelt, every, bool(antennas)) for own in table.records]
    added = [name for name in dict.fromkeys(spelt.values()) if name not in radios]
    return Plan(table, len(unnamed), added, antennas)


def _name_radios(records: list[Record], chosen: str, unused: list[str]) -> None:
    """Rows that went to another radio by mistake would drop out of the simultaneous sums."""
    names = [chosen or likely_radio(record.row) for record in records]
    is_one_radio = not chosen and len(unused) == len(set(names)) == 1
    if is_one_radio and may_be_same_radio(names[0], unused[0]):
        names = unused * len(names)
    for record, name in zip(records, names, strict=True):
        record.cells["radio"] = name


def _as_stored(
    record: Record,
    radios: Mapping[str, str],
    antennas: Mapping[str, inputs.Antenna],
    has_new_antennas: bool,
) -> Record:
    cells = record.cells | {"radio": radios[record.cells["radio"]]}
    if record.row.antenna and len(antennas) > 1:
        cells.setdefault("antenna", record.row.antenna)  # it was the device's only one
    if cells == record.cells and cells["radio"] == record.row.radio and not has_new_antennas:
        return record  # It would be read the same again.
    row = read_row(cells, antennas)
    if record.row.printed or record.row.cautions:
        cautions = tuple(dict.fromkeys((*record.row.cautions, *row.cautions)))
        row = replace(row, printed=record.row.printed, cautions=cautions)
    return Record(record.line_number, cells, row)


def correct_import(
    pending: PendingImport, sheets: list[str], columns: Mapping[str, object], radio: str
) -> None:
    pending.sheets, pending.columns, pending.radio = sheets, pending.columns | dict(columns), radio
    pending.save(update_fields=["sheets", "columns", "radio"])


def forget_corrections(pending: PendingImport, table: Table) -> None:
    RememberedColumns.objects.filter(pk__in=[block.signature for block in table.blocks]).delete()
    pending.columns = {}
    pending.save(update_fields=["columns"])


@transaction.atomic
def finish_import(pending: PendingImport, plan: Plan, replaces_version: int | None) -> int:
    """Adds the rows, or with a version replaces those of that version. Returns their number."""
    if (done := lock(pending).imported_rows) is not None:
        return done
    if plan.table.faults:
        raise Refused("Nothing was imported, because the table has faults.")
    evaluation, rows = pending.evaluation, [record.cells for record in plan.table.records]
    for antenna in plan.antennas:
        gains = [
            (
                as_decimal(own.frequency.low_mhz),
                as_decimal(own.frequency.high_mhz),
                as_decimal(own.gain_dbi),
            )
            for own in antenna.gains
        ]
        stored = Antenna(
            device=evaluation.device, name=antenna.name, antenna_set=antenna.antenna_set
        )
        save_antenna(stored, gains)
    if replaces_version is None:
        add_rows(evaluation, rows)
    else:
        replace_rows(evaluation, rows, replaces_version)
    add_missing_radios(evaluation.device, plan.radios)
    for block in plan.table.blocks:
        if block.heading_lines and (chosen := pending.columns.get(block.signature)):
            RememberedColumns.objects.update_or_create({"columns": chosen}, pk=block.signature)
    PendingImport.objects.filter(pk=pending.pk).update(content=b"", imported_rows=len(rows))
    return len(rows)
