"""One page of a source file's sheet, each line beside the rows that were read from it."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from django.core.paginator import Paginator

from reports.models import Evaluation
from reports.models.evidence import Source
from reports.tables.columns import COLUMNS
from reports.tables.files.sheet import Line, Sheet, column_letters
from reports.tables.reading import Cell
from reports.web.requests import Request
from reports.workflow.evidence.links import differing, rows_of
from reports.workflow.evidence.standing import Standing, sheets_of
from reports.workflow.evidence.transcripts import Cells, Transcript

LINES_A_PAGE = 100
_LONGEST_LABEL = 16
_ACCOUNTS = {"u": "used", "c": "checked", "h": "harmless", "o": "open"}


@dataclass(frozen=True, slots=True)
class ShownCell:
    text: str
    account: str
    retyped: str | None
    span: int


@dataclass(frozen=True, slots=True)
class ShownRow:
    number: int | None  # None once it is deleted
    values: list[tuple[str, str, str | None]]  # a heading, as read, and as edited since
    is_edited: bool
    is_lower: bool


@dataclass(frozen=True, slots=True)
class ShownLine:
    line: Line
    cells: list[ShownCell]
    is_left_out: bool
    rows: list[ShownRow]
    remarks: list[str]


def sheet_page(
    request: Request, evaluation: Evaluation, source: Source, standing: Standing
) -> dict[str, Any]:
    """`sheet` names the sheet, and `line` or `page` the part of it."""
    transcript = standing.transcript
    sheets = {sheet.name: sheet for sheet in sheets_of(source) if sheet.lines}
    names = (request.GET.get("sheet"), *transcript.sheets_read, *sheets)
    if (sheet := next((sheets[name] for name in names if name in sheets), None)) is None:
        return {}
    places = {str(line.number): index for index, line in enumerate(sheet.lines)}
    wanted = places.get(request.GET.get("line", ""))
    number = request.GET.get("page") if wanted is None else wanted // LINES_A_PAGE + 1
    page = Paginator(sheet.lines, LINES_A_PAGE).get_page(number)
    lines = [*_headings_above(sheet, page[0], transcript), *page]
    width = max(len(line.cells) for line in lines)
    rows, remarks = _rows(evaluation, standing, sheet, lines), defaultdict(list)
    for remark in (*transcript.faults, *transcript.warnings, *transcript.wrong_results):
        if remark.sheet in ("", sheet.name):
            remarks[remark.line_number].append(remark.message)
    skipped = transcript.directions.skipped
    return {
        "sheet": sheet,
        "sheet_names": list(sheets),
        "page": page,
        "letters": [column_letters(index) for index in range(width)],
        "lines": [
            ShownLine(
                line,
                _cells(sheet, line, width, transcript),
                Cell(sheet.name, line.number, 0, "").line_address in skipped,
                rows[line.number],
                remarks[line.number],
            )
            for line in lines
        ],
    }


def _headings_above(sheet: Sheet, first: Line, transcript: Transcript) -> list[Line]:
    """The last lines of headings before a later page."""
    above = sorted(n for n in transcript.heading_lines.get(sheet.name, ()) if n < first.number)
    last = {number for place, number in enumerate(above[::-1]) if above[-1] - number == place}
    return [line for line in sheet.lines if line.number in last]


def _cells(sheet: Sheet, line: Line, width: int, transcript: Transcript) -> list[ShownCell]:
    """A merged cell is shown once, and a title or note runs across the sheet."""
    letters = transcript.accounts.get(sheet.name, {}).get(line.number, "")
    starts = [index for index in range(width) if index not in line.spanned]
    if list(line.own_cells()) == [0] and len(line.cell(0)) > _LONGEST_LABEL:
        starts = [0]
    return [
        ShownCell(
            line.cell(index),
            _ACCOUNTS.get(letters[index : index + 1], ""),
            transcript.directions.retyped.get(Cell(sheet.name, line.number, index, "").address),
            following - index,
        )
        for index, following in pairwise([*starts, width])
    ]


def _rows(
    evaluation: Evaluation, standing: Standing, sheet: Sheet, lines: list[Line]
) -> dict[int, list[ShownRow]]:
    stored, shown = rows_of(evaluation), {line.number for line in lines}
    numbers = {key: number for number, key in enumerate(stored, 1)}
    lowered = {entry.key for entry in standing.lowered}
    rows = defaultdict(list)
    for entry in standing.transcript.entries:
        if entry.sheet == sheet.name and entry.line_number in shown:
            values = _values(entry.cells, stored.get(entry.key, entry.cells))
            is_edited = any(now is not None for _, _, now in values)
            rows[entry.line_number].append(
                ShownRow(numbers.get(entry.key), values, is_edited, entry.key in lowered)
            )
    return rows


def _values(read: Cells, now: Cells) -> list[tuple[str, str, str | None]]:
    edited = differing(read, now)
    return [
        (own.heading, read.get(own.key, ""), now.get(own.key, "") if own.key in edited else None)
        for own in COLUMNS
        if own.key in read or own.key in edited
    ]
