"""Makes a sheet of each table of a document, with its caption and notes."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable

from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files.documents.captions import Captioned, captioned
from reports.tables.files.documents.content import CAPTION, Box, Grid, Item, Paragraph, one_line
from reports.tables.files.documents.continuations import joined
from reports.tables.files.sheet import Line, Merge, Note, Sheet

_TITLE_CHARACTERS = 70
_PLAIN_FIGURE = re.compile(r"[-−]?[0-9]+(?:[.,][0-9]+)?(?: ?[-–~±] ?[0-9.,]+)?")


def sheets_of(items: Iterable[Item], notes: list[Note]) -> list[Sheet]:
    """`notes` are of the whole document, and go on its first sheet."""
    tables = captioned(joined(items))
    if len(tables) > bounds.MAX_TABLES:
        raise TableError(bounds.TOO_MANY_TABLES)
    # Where the document numbers its tables, a second numbering would mislead.
    is_numbered = any(CAPTION.match(table.title) for table in tables)
    sheets, names, cells = [], Counter[str](), 0
    for number, table in enumerate(tables, 1):
        name = _name(table, "Table" if is_numbered else f"Table {number}")
        names[name] += 1
        sheets.append(_sheet(name + (f" ({names[name]})" if names[name] > 1 else ""), table))
        if (cells := cells + sum(len(line.cells) for line in sheets[-1].lines)) > bounds.MAX_CELLS:
            raise TableError(bounds.TOO_MANY_CELLS)
    for sheet in sheets[:1]:
        sheet.notes += dict.fromkeys(notes)
    return sheets


def _name(table: Captioned, label: str) -> str:
    title = one_line(table.title).rstrip(":")
    if len(title) > _TITLE_CHARACTERS:
        title = title[: _TITLE_CHARACTERS - 1].rstrip() + "…"
    page = table.grid.boxes[0].page
    where = f", page {page}" if page else ""
    return title + where if CAPTION.match(title) else label + where + (title and f": {title}")


def _sheet(name: str, table: Captioned) -> Sheet:
    sheet = Sheet(name, origin="document")
    for paragraph in table.above:
        _add_prose(sheet, paragraph)
    _add_grid(sheet, table.grid)
    for paragraph in table.below:
        _add_prose(sheet, paragraph)
    for paragraph in table.further:
        sheet.notes += [Note("text", one_line(x)) for x in (paragraph.text, *paragraph.comments)]
    return sheet


def _next_number(sheet: Sheet) -> int:
    return sheet.lines[-1].number + 1 if sheet.lines else 1


def _add_prose(sheet: Sheet, paragraph: Paragraph) -> None:
    number = _next_number(sheet)
    sheet.add(Line(number, [one_line(paragraph.text)], prose=True, page=paragraph.page))
    sheet.notes += [Note("comment", text, number, 0) for text in paragraph.comments]


def _add_grid(sheet: Sheet, grid: Grid) -> None:
    """A row in which no text starts has no line, since it would only repeat a merged cell."""
    edges, rows = grid.edges(), grid.rows()
    starts = [_next_number(sheet)]
    for row in rows:
        starts.append(starts[-1] + _count_lines(row))
    merges: list[Merge] = []
    for index, row in enumerate(rows):
        numbers = range(starts[index], starts[index + 1])
        lines = [Line(number, [], prose=row[0].prose, page=row[0].page) for number in numbers]
        for box in row:
            left, stop = (bisect_right(edges, edge) - 1 for edge in (box.left, box.right))
            columns = range(left, max(stop, left + 1))
            if box.text:
                merges += _put(sheet, box, lines, columns, starts[box.bottom + 1] - 1)
            sheet.notes += [Note("comment", text, starts[index], left) for text in box.comments]
        for line in lines:
            sheet.add(line)
    sheet.spread([each for each in merges if each[0] < each[1] or each[2] < each[3]])


def _put(sheet: Sheet, box: Box, lines: list[Line], columns: range, last: int) -> list[Merge]:
    """Gives the extent of each cell that the box makes."""

    def put(line: Line, column: int, text: str) -> None:
        sheet.put(line.cells, column, one_line(f"{line.cell(column)} {text}"))

    if len(lines) > 1 and "\n" in box.text:
        for line, text in zip(lines, box.text.split("\n"), strict=True):
            put(line, columns[0], text)
        return [(line.number, line.number, columns[0], columns[-1]) for line in lines]
    heading, _, under = box.text.rpartition("\n")
    units = re.findall(r"\([^()]{1,12}\)", under)
    if len(units) == len(columns) > 1 and "".join(units) == "".join(under.split()):
        for column, unit in zip(columns, units, strict=True):
            put(lines[0], column, f"{heading} {unit}")
        return [(lines[0].number, last, column, column) for column in columns]
    put(lines[0], columns[0], box.text)
    return [(lines[0].number, last, columns[0], columns[-1])]


def _count_lines(row: list[Box]) -> int:
    """Several lines of figures may share a row, with no rule between them."""
    stacks = [box.text.split("\n") for box in row if "\n" in box.text]
    of_figures = sum(all(map(_PLAIN_FIGURE.fullmatch, stack)) for stack in stacks)
    is_even = len({len(stack) for stack in stacks}) == 1
    is_merged = any(box.bottom > box.top for box in row if "\n" in box.text)
    if of_figures > 1 and is_even and not is_merged:
        return len(stacks[0])
    return int(any(box.text for box in row))
