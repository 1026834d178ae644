"""Reads ODS, with its merged cells, errors, per cents, comments and text boxes."""

from zipfile import ZipFile

from reports.tables import bounds
from reports.tables.files import markup
from reports.tables.files.markup import Attributes
from reports.tables.files.ods_values import Styles, cell_text, margins
from reports.tables.files.sheet import Line, Merge, Note, Sheet
from reports.tables.files.typography import raised

_CELLS = ("table:table-cell", "table:covered-table-cell")
_BREAKS = ("text:p", "text:s", "text:tab", "text:line-break")
_SIGNATURES = ("dc:creator", "dc:date", "meta:date-string", "svg:title", "svg:desc")


def read_ods(archive: ZipFile) -> list[Sheet]:
    data = archive.read("content.xml")
    for table in data.split(b"</table:table>"):
        if markup.has_too_many_lines(table, b"</table:table-row>", b"office:value-type"):
            raise bounds.TableError(bounds.TOO_MANY_ROWS)
    reader = _Reader()
    styles = archive.read("styles.xml") if "styles.xml" in archive.namelist() else b"<none/>"
    markup.parse(styles, reader.styles.start)
    markup.parse(data, reader.start, reader.end, reader.text)
    for sheet in reader.sheets[:1]:
        sheet.notes += [Note("margin", text) for text in margins(styles)]
    return reader.sheets


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.merges: list[Merge] = []
        self.styles = Styles()
        self.column_styles: dict[int, str] = {}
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
            self.superscript = attributes.get("text:style-name") in self.styles.raised
        elif name == "table:table-column":
            first = self.column
            self.column += _count(attributes, "table:number-columns-repeated")
            columns = range(first, min(self.column, bounds.MAX_COLUMNS))
            style = attributes.get("table:default-cell-style-name", "")
            self.column_styles |= dict.fromkeys(columns, style)
            if attributes.get("table:visibility", "visible") != "visible":
                self.sheets[-1].hidden_columns |= set(columns)
        elif name == "table:table":
            is_hidden = attributes.get("table:style-name") in self.styles.hidden
            self.sheets.append(Sheet(attributes["table:name"], hidden=is_hidden, origin="workbook"))
            self.number, self.column, self.merges, self.row = 1, 0, [], {}
        else:
            self.styles.start(name, attributes)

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
        style = self.cell.get("table:style-name") or self.column_styles.get(self.column, "")
        text, aside = cell_text(self.cell, self.shown, self.styles.divisor(style))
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
