"""Reads ODS, with its merged cells, errors and per cents."""

import re
from zipfile import ZipFile

from reports.tables import bounds
from reports.tables.files import markup
from reports.tables.files.markup import Attributes
from reports.tables.files.number_formats import as_per_cent, formatter
from reports.tables.files.sheet import Line, Sheet

_CELLS = ("table:table-cell", "table:covered-table-cell")
_BREAKS = ("text:p", "text:s", "text:tab", "text:line-break")
_ASIDES = ("office:annotation", "draw:frame")
_SHOWN = re.compile(r"[-0-9]+(?:[.,]([0-9]+))? ?([%a-zA-Z]*)")


def read_ods(archive: ZipFile) -> list[Sheet]:
    data = archive.read("content.xml")
    for table in data.split(b"</table:table>"):
        if markup.has_too_many_lines(table, b"</table:table-row>", b"office:value-type"):
            raise bounds.TableError(bounds.TOO_MANY_ROWS)
    reader = _Reader()
    markup.parse(data, reader.start, reader.end, reader.text)
    return reader.sheets


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.merges: list[tuple[int, int, int, int]] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.row: Attributes = {}
        self.cell: Attributes = {}
        self.cells: list[str] = []
        self.shown: list[str] = []
        self.number = self.column = self.asides = self.cell_count = 0

    def start(self, name: str, attributes: Attributes) -> None:
        if self.asides or name in _ASIDES:
            self.asides += 1
        elif name in _CELLS:
            self.cell, self.shown = attributes, []
        elif name in _BREAKS:
            self.shown.append(" ")
        elif name == "table:table-row":
            self.row, self.cells, self.column = attributes, [], 0
        elif name == "table:table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheets.append(Sheet(attributes["table:name"], hidden=hidden, origin="workbook"))
            self.number, self.merges = 1, []
        elif name == "style:style":
            self.style = attributes["style:name"]
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        if not self.asides:
            self.shown.append(text)

    def end(self, name: str) -> None:
        if self.asides:
            self.asides -= 1
        elif name in _CELLS:
            self.end_cell()
        elif name == "table:table-row":
            self.end_row()
        elif name == "table:table":
            self.sheets[-1].spread(self.merges)

    def end_cell(self) -> None:
        repeats = _count(self.cell, "table:number-columns-repeated")
        if text := _cell_text(self.cell, self.shown):
            for index in range(self.column, self.column + repeats):
                self.sheets[-1].put(self.cells, index, text)
            if (
                "table:number-rows-spanned" in self.cell
                or "table:number-columns-spanned" in self.cell
            ):
                bottom = self.number + _count(self.cell, "table:number-rows-spanned") - 1
                right = self.column + _count(self.cell, "table:number-columns-spanned") - 1
                self.merges.append((self.number, bottom, self.column, right))
        self.column += repeats

    def end_row(self) -> None:
        repeats = _count(self.row, "table:number-rows-repeated")
        hidden = self.row.get("table:visibility", "visible") != "visible"
        for offset in range(repeats if self.cells else 0):
            self.sheets[-1].add(Line(self.number + offset, self.cells.copy(), hidden))
            self.cell_count += len(self.cells)
            if self.cell_count > bounds.MAX_CELLS:
                raise bounds.TableError(bounds.TOO_MANY_CELLS)
        self.number += repeats


def _count(attributes: Attributes, name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _cell_text(cell: Attributes, pieces: list[str]) -> str:
    shown = "".join(pieces).strip()
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error" or shown.startswith(("#", "Err:")):
        return shown or "#VALUE!"
    if kind == "percentage" or (kind == "float" and "/" in shown):
        return as_per_cent(float(cell["office:value"]))
    if kind in ("float", "currency"):
        places, unit = match.groups("") if (match := _SHOWN.fullmatch(shown)) else ("", "")
        return formatter(f'0.{"0" * len(places)}"{unit}"')(float(cell["office:value"]))
    if kind in ("date", "time"):
        return cell.get("office:date-value", "a time of day")
    if kind is None and not pieces and "table:formula" in cell:
        return "=" + cell["table:formula"].partition("=")[2]
    return shown or cell.get("office:string-value", "")
