"""Reads a parsed file for one evaluation, and writes down what came of it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from reports.exposure import Result, Row
from reports.exposure.antennas import Antenna
from reports.exposure.names import first_spellings
from reports.tables.bounds import MAX_COLUMNS
from reports.tables.chains import antennas_named
from reports.tables.files.sheet import Line, Sheet, column_letters
from reports.tables.parts import likely_radio, with_antenna
from reports.tables.reading import Cell, Choices, Table, accounts_by_line, read_table
from reports.tables.reading.table import Record, Remark
from reports.workflow.evidence.settings import Setting
from reports.workflow.evidence.transcripts import Directions, Entry, Transcript

_COLUMNS = {column_letters(index): index for index in range(MAX_COLUMNS)}


def read(sheets: Sequence[Sheet], directions: Directions, setting: Setting) -> Table:
    """With the device's antennas, or with those that it had if the file no longer fits them."""
    mended = [_mended(sheet, directions) for sheet in sheets]
    choices = Choices(directions.sheets, directions.columns, directions.answers, directions.fill)

    def read_with(antennas: Mapping[str, Antenna]) -> Table:
        return read_table(
            mended,
            choices,
            distance_cm=setting.least_distance_cm,
            antennas=antennas,
            need_gain=directions.need_gain and setting.need_gain,
            solve_gain=setting.conditions.solve_gain,
        )

    table = read_with(setting.antennas)
    then = {antenna.name: antenna for antenna in directions.antennas}
    return read_with(then) if table.faults and then != setting.antennas else table


def entries_of(table: Table, directions: Directions, setting: Setting) -> list[Entry]:
    """The rows as they would be stored."""
    records = [] if table.faults else table.records
    radios = [own.row.radio or directions.radio or likely_radio(own.row) for own in records]
    spelt = first_spellings([*directions.radios, *radios])
    entries, then = [], {antenna.name: antenna for antenna in directions.antennas}
    for record, radio in zip(records, radios, strict=True):
        cells = record.cells | {"radio": spelt[radio]}
        if record.row.antenna and len(setting.antennas) > 1:
            cells.setdefault("antenna", record.row.antenna)  # it was the device's only one
        cells = with_antenna(cells, directions.naming)
        if directions.states_losses and not antennas_named(record.row.antenna, then):
            cells.setdefault("cable_loss", "0")
        entries.append(Entry(record.sheet, record.line_number, cells))
    return entries


def rows_as_read(table: Table, entries: Sequence[Entry], setting: Setting) -> list[Row]:
    """With the sheet's printed results and cautions, which no cell holds."""
    has_other_antennas = table.request.antennas != setting.antennas

    def row_of(record: Record, entry: Entry) -> Row:
        if entry.cells == record.cells and not has_other_antennas:
            return record.row
        row = setting.row(entry.cells)
        if not (record.row.printed or record.row.cautions):
            return row
        cautions = tuple(dict.fromkeys((*record.row.cautions, *row.cautions)))
        return replace(row, printed=record.row.printed, cautions=cautions)

    return list(map(row_of, table.records, entries))


def transcribe(
    table: Table, directions: Directions, entries: Sequence[Entry], result: Result, basis: str
) -> Transcript:
    """`result` is that of `rows_as_read`. The questions are left to `weighing`."""
    is_one_sheet = len(table.sheet_names) < 2

    def remark(number: int, message: str) -> Remark:
        entry = entries[number - 1]
        return Remark("" if is_one_sheet else entry.sheet, entry.line_number, message)

    headings: dict[str, list[int]] = defaultdict(list)
    for block in table.blocks:
        headings[block.sheet.name] += [line.number for line in block.heading_lines]
    cautions = {
        caution: number
        for number, record in reversed(list(enumerate(table.records[: len(entries)], 1)))
        for caution in record.row.cautions
    }
    return Transcript(
        directions=directions,
        entries=tuple(entries),
        faults=tuple(table.faults),
        warnings=(*table.warnings, *(remark(n, text) for text, n in reversed(cautions.items()))),
        notes=tuple(table.notes),
        wrong_results=tuple(
            remark(found.row, found.message)
            for found in result.findings
            if found.code == "printed-mismatch" and found.row
        ),
        printed_count=sum(len(record.row.printed) for record in table.records),
        sheets_read=tuple(table.sheets_read),
        heading_lines=dict(headings),
        accounts=_accounts(table),
        basis=basis,
    )


def _mended(sheet: Sheet, directions: Directions) -> Sheet:
    if not (directions.retyped or directions.skipped):
        return sheet
    retyped: dict[int, dict[int, str]] = defaultdict(dict)
    for address, text in directions.retyped.items():
        if (cell := cell_at(address)) and cell.sheet == sheet.name:
            retyped[cell.line_number][cell.column] = text

    def mended(line: Line) -> Line:
        cells = list(line.cells)
        for column, text in retyped.get(line.number, {}).items():
            sheet.put(cells, column, text)
        return replace(line, cells=cells)

    skipped = set(directions.skipped)
    kept = (x for x in sheet.lines if Cell(sheet.name, x.number, 0, "").line_address not in skipped)
    return replace(sheet, lines=[line for line in map(mended, kept) if any(line.cells)])


def cell_at(address: str) -> Cell | None:
    """The reverse of `Cell.address`."""
    match = re.fullmatch(r"(.*)!([A-Z]{1,2})([0-9]{1,7})", address, re.DOTALL)
    if match is None or match[2] not in _COLUMNS:
        return None
    return Cell(match[1], int(match[3]), _COLUMNS[match[2]], "")


def _accounts(table: Table) -> dict[str, dict[int, str]]:
    letters: dict[str, dict[int, str]] = {sheet.name: {} for sheet in table.request.sheets}
    for (sheet, number), accounts in accounts_by_line(table).items():
        letters[sheet][number] = "".join([own[0] if own else " " for own in accounts])
    return letters
