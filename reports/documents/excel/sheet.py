"""Writes a sheet from top to bottom. Only a Formula becomes a formula: a string stays text."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from reports.display import UNKNOWN
from reports.documents.excel.styles import Style, Styles
from reports.documents.text import clean
from reports.exposure.results import PASSING, VERDICT_NAMES

Value = str | float | None

# In a formula, {key} is that column's cell on the same line, and # is the line's number.
ROW_TABLE_HEADING = 4  # the same on every sheet, so that a power row has one line number
_LINES_A_PAGE = 54
_MOST_PERCENT = 80  # at which those lines fit on Letter paper
_UPRIGHT_WIDTH = 76  # characters on an upright page, unscaled, even in a wide substitute font
_WIDTH_A_PAGE = 210  # characters; any more would print too small to read


class Formula(NamedTuple):
    text: str
    value: Value  # shown until the spreadsheet calculates
    is_array: bool = False


Line = Mapping[str, Value | Formula]


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    heading: str
    style: Style
    formula: str = ""  # for every line, whose value is then what the formula gives
    is_array: bool = False
    width: float = 10


@dataclass(frozen=True, slots=True)
class Table:
    sheet: str
    letters: dict[str, str]
    first: int
    count: int

    def references(self) -> dict[str, str]:
        return {key: f"'{self.sheet}'!{letter}#" for key, letter in self.letters.items()}

    def cell(self, key: str, index: int) -> str:
        return f"'{self.sheet}'!${self.letters[key]}${self.first + index}"

    def column(self, key: str) -> str:
        last = self.first + max(self.count, 1) - 1
        return f"{self.cell(key, 0)}:${self.letters[key]}${last}"


class Sheet:
    def __init__(
        self, worksheet: Worksheet, styles: Styles, define_name: Callable[[str, str], object]
    ) -> None:
        self.worksheet = worksheet
        self.define_name = define_name
        self.line = 0  # the next to be written, from 0
        self._styles = styles
        self._widths: dict[int, float] = {}
        self._page_starts: list[int] = []

    def note(self, text: str, style: Style = "note") -> None:
        self.write(0, text, style)
        self.line += 1

    def section(self, title: str, lines: int = 0) -> None:
        """Starts a printed page unless the `lines` under the title fit on this one."""
        self.line += 1
        if self.line + lines - max(self._page_starts, default=0) > _LINES_A_PAGE:
            self._page_starts.append(self.line)
            self.worksheet.set_h_pagebreaks(self._page_starts)
            self._scale_to_width()
        self.note(title, "section")

    def fact(self, label: str, text: str, columns: int) -> None:
        """A label, and its text across the next columns."""
        self.write(0, label, "text")
        self.worksheet.merge_range(self.line, 1, self.line, columns, "", self._styles.of("text"))
        self.write(1, text, "text")
        # Spreadsheets do not fit a line's height to merged cells.
        self.worksheet.set_row(self.line, 2 + 12 * (1 + len(text.encode()) // (15 * columns)))
        self.line += 1

    def row_table(
        self, columns: Sequence[Column], lines: Iterable[Line], outside: Mapping[str, str]
    ) -> Table:
        """A sheet's only table, with a line for each power row."""
        self.line = ROW_TABLE_HEADING
        self.worksheet.freeze_panes(ROW_TABLE_HEADING + 1, 0)
        self.worksheet.repeat_rows(ROW_TABLE_HEADING)
        self.worksheet.repeat_columns(0)
        self.worksheet.set_landscape()
        width = sum(column.width for column in columns)
        self.worksheet.fit_to_pages(math.ceil(width / _WIDTH_A_PAGE), 0)
        return self.table(columns, lines, outside)

    def table(
        self,
        columns: Sequence[Column],
        lines: Iterable[Line],
        outside: Mapping[str, str] | None = None,
    ) -> Table:
        """`outside` names cells of other tables. A column of this one hides the same key there."""
        letters = {column.key: xl_col_to_name(index) for index, column in enumerate(columns)}
        names = {**(outside or {}), **{key: f"{letter}#" for key, letter in letters.items()}}
        formulas = [column.formula.format_map(names) for column in columns]
        self._head(columns)
        first = self.line
        for line in lines:
            for index, column in enumerate(columns):
                cell = line.get(column.key)
                if isinstance(cell, Formula):
                    cell = cell._replace(text=cell.text.format_map(names))
                elif column.formula:
                    cell = Formula(formulas[index], cell, column.is_array)
                self.write(index, cell, column.style)
            self.line += 1
        for index, column in enumerate(columns):
            if column.style == "verdict" and self.line > first:
                self._colour_verdicts(first, index)
        return Table(self.worksheet.name, letters, first + 1, self.line - first)

    def write(self, column: int, cell: Value | Formula, style: Style) -> None:
        at = self.line, column
        if isinstance(cell, Formula):
            text = cell.text.replace("#", str(self.line + 1))
            shown = (
                self._styles.of(style, cell.value),
                UNKNOWN if cell.value is None else cell.value,
            )
            if cell.is_array:
                self.worksheet.write_array_formula(*at, *at, text, *shown)
            else:
                self.worksheet.write_formula(*at, text, *shown)
        elif cell is None or cell == "":
            self.worksheet.write_blank(*at, None, self._styles.of(style))
        elif isinstance(cell, str) or not math.isfinite(cell):
            text = clean(str(cell))
            # XlsxWriter would take <r>…</r> for its own markup, and write it unescaped.
            text += " " * text.endswith("</r>")
            self.worksheet.write_string(*at, text, self._styles.of(style))
        else:
            self.worksheet.write_number(*at, cell, self._styles.of(style, cell))

    def _head(self, columns: Sequence[Column]) -> None:
        lines = max(math.ceil(len(column.heading) / (column.width - 2)) for column in columns)
        self.worksheet.set_row(self.line, 4 + 12 * lines)
        for index, column in enumerate(columns):
            self._widths[index] = max(column.width, self._widths.get(index, 0))
            self.worksheet.set_column(index, index, self._widths[index])
            self.write(index, column.heading, "heading")
        self.line += 1
        self._scale_to_width()

    def _scale_to_width(self) -> None:
        """Excel ignores the page breaks of a sheet that it fits to the page by itself."""
        if self._page_starts:
            width = sum(self._widths.values()) + len(self._widths)
            percent = 100 * _UPRIGHT_WIDTH / max(width, 1)
            self.worksheet.set_print_scale(int(min(percent, _MOST_PERCENT)))

    def _colour_verdicts(self, first: int, column: int) -> None:
        for verdict, name in VERDICT_NAMES.items():
            colour = "pass" if verdict in PASSING else "fail" if verdict == "exceeds" else "doubt"
            rule = {"type": "cell", "criteria": "==", "value": f'"{name}"'}
            rule["format"] = self._styles.colours[colour]
            self.worksheet.conditional_format(first, column, self.line - 1, column, rule)
