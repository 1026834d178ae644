"""Reads ODS, with its merged cells, errors, per cents, comments and text boxes."""

import math
import re
from zipfile import ZipFile

from reports.tables import bounds
from reports.tables.files import markup
from reports.tables.files.markup import Attributes
from reports.tables.files.number_formats import Look, look_between
from reports.tables.files.sheet import Line, Merge, Note, Sheet
from reports.tables.files.typography import raised

_CELLS = ("table:table-cell", "table:covered-table-cell")
_BREAKS = ("text:p", "text:s", "text:tab", "text:line-break")
_SIGNATURES = ("dc:creator", "dc:date", "meta:date-string", "svg:title", "svg:desc")
_DIGITS = re.compile(r"[0-9]+(?:[.,'\xa0\u202f][0-9]+)*(?:E[-+]?[0-9]+)?|[.,][0-9]+")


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
        self.merges: list[Merge] = []
        self.hidden_styles: set[str] = set()
        self.raised_styles: set[str] = set()
        self.style = ""
        self.row: Attributes = {}
        self.cell: Attributes = {}
        self.cells: list[str] = []
        self.shown: list[str] = []
        self.aside: list[str] = []  # the text of a comment or a drawing
        self.within: list[str] = []  # the open elements of that
        self.superscript = False
        self.number = self.column = self.cell_count = 0

    def start(self, name: str, attributes: Attributes) -> None:
        if self.within or name == "office:annotation" or name.startswith("draw:"):
            self.within.append(name)
            self.aside.append(" " * (name in _BREAKS))
        elif name in _CELLS:
            self.cell, self.shown = attributes, []
        elif name in _BREAKS:
            self.shown.append(" ")
        elif name == "table:table-row":
            self.row, self.cells, self.column = attributes, [], 0
        else:
            self.start_rarer(name, attributes)

    def start_rarer(self, name: str, attributes: Attributes) -> None:
        if name == "text:span":
            self.superscript = attributes.get("text:style-name") in self.raised_styles
        elif name == "table:table-column":
            first = self.column
            self.column += _count(attributes, "table:number-columns-repeated")
            if attributes.get("table:visibility", "visible") != "visible":
                hidden = range(first, min(self.column, bounds.MAX_COLUMNS))
                self.sheets[-1].hidden_columns |= set(hidden)
        elif name == "table:table":
            is_hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheets.append(Sheet(attributes["table:name"], hidden=is_hidden, origin="workbook"))
            self.number, self.column, self.merges, self.row = 1, 0, [], {}
        elif name == "style:style":
            self.style = attributes["style:name"]
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)
        elif re.match("super|[1-9]", attributes.get("style:text-position", "")):
            self.raised_styles.add(self.style)

    def text(self, text: str) -> None:
        if not self.within:
            self.shown.append(raised(text) if self.superscript else text)
        elif self.within[-1] not in _SIGNATURES:
            self.aside.append(text)

    def end(self, name: str) -> None:
        if self.within:
            self.within.pop()
            if not self.within:
                self.end_aside(name)
        elif name in _CELLS:
            self.end_cell()
        elif name == "table:table-row":
            self.end_row()
        elif name == "text:span":
            self.superscript = False
        elif name == "table:table":
            self.sheets[-1].spread(self.merges)

    def end_aside(self, name: str) -> None:
        text, self.aside = " ".join("".join(self.aside).split()), []
        if text and self.sheets:
            place = (self.number, self.column) if self.row else (None, None)
            is_comment = name == "office:annotation"
            self.sheets[-1].notes.append(
                Note("comment" if is_comment else "text box", text, *place)
            )

    def end_cell(self) -> None:
        repeats = _count(self.cell, "table:number-columns-repeated")
        text, aside = _cell_text(self.cell, self.shown)
        if text:
            for index in range(self.column, self.column + repeats):
                self.sheets[-1].put(self.cells, index, text)
                if aside:
                    self.sheets[-1].note_format(aside, self.number, index)
            bottom = self.number + _count(self.cell, "table:number-rows-spanned") - 1
            right = self.column + _count(self.cell, "table:number-columns-spanned") - 1
            if (bottom, right) != (self.number, self.column):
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


def _cell_text(cell: Attributes, pieces: list[str]) -> tuple[str, str]:
    """With the words of its format that are no part of the value."""
    shown = "".join(pieces).strip()
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error" or shown.startswith(("#", "Err:")):
        return shown or "#VALUE!", ""
    if kind in ("float", "currency", "percentage"):
        value = float(cell["office:value"])
        look = _look_of(shown[:255], value, kind == "percentage")
        return look.number(value), look.aside
    if kind in ("date", "time"):
        return cell.get("office:date-value", "a time of day"), ""
    if kind is None and not pieces and "table:formula" in cell:
        return "=" + cell["table:formula"].partition("=")[2], ""
    return shown or cell.get("office:string-value", ""), ""


def _look_of(shown: str, value: float, is_per_cent: bool) -> Look:
    """ODS saves a cell as it is shown, so its format is what stands around the value's digits."""
    if re.fullmatch(r"[-0-9 ]+/[0-9 ]+", shown):
        return Look(kind="per cent")
    for match in _DIGITS.finditer(shown):
        before, after = shown[: match.start()], shown[match.end() :]
        if is_per_cent:
            return look_between(before, after.replace("%", "", 1), kind="per cent")
        if "E" in match[0]:
            return look_between(before, after)
        digits = int(re.sub("[^0-9]", "", match[0]))
        decimals = re.search("[.,]([0-9]{1,20})$", match[0])
        for divisor in (1, 10**3, 10**6, 10**9):
            for places in (len(decimals[1]), 0) if decimals else (0,):
                scaled = abs(value) / divisor * 10**places
                if math.isclose(scaled, digits, abs_tol=0.51) and (digits or divisor == 1):
                    return look_between(before, after, places, divisor)
    return Look(kind="per cent" if is_per_cent else "number")
