"""Makes a sheet of each table of a document, with its caption and notes."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable

from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files.documents.captions import Placed, is_unruled_row, placed
from reports.tables.files.documents.content import CAPTION, Box, Item, Paragraph, one_line
from reports.tables.files.documents.continuations import joined
from reports.tables.files.sheet import Line, Merge, Note, Sheet

_TITLE_CHARACTERS = 70
_PLAIN_FIGURE = re.compile(r"[-−]?[0-9]+(?:[.,][0-9]+)?(?: ?± ?[0-9.,]+)?")


def sheets_of(items: Iterable[Item], notes: list[Note]) -> list[Sheet]:
    """`notes` are of the whole document, and go on its first sheet."""
    tables = placed(joined(items))
    if len(tables) > bounds.MAX_TABLES:
        raise TableError(bounds.TOO_MANY_TABLES)
    sheets, names, cells = [], Counter[str](), 0
    for number, table in enumerate(tables, 1):
        name = _name(number, table)
        names[name] += 1
        sheets.append(_sheet(name + (f" ({names[name]})" if names[name] > 1 else ""), table))
        if (cells := cells + sum(len(line.cells) for line in sheets[-1].lines)) > bounds.MAX_CELLS:
            raise TableError(bounds.TOO_MANY_CELLS)
    for sheet in sheets[:1]:
        sheet.notes += dict.fromkeys(notes)
    return sheets


def unruled_rows(items: Iterable[Item]) -> list[Paragraph]:
    return [item for item in items if isinstance(item, Paragraph) and is_unruled_row(item)]


def _name(number: int, table: Placed) -> str:
    """A caption's own number is kept, since a second one would mislead."""
    title = one_line(table.title).rstrip(":")
    if len(title) > _TITLE_CHARACTERS:
        title = title[: _TITLE_CHARACTERS - 1].rstrip() + "…"
    page = table.grid.boxes[0].page
    where = f", page {page}" if page else ""
    if CAPTION.match(title):
        return title + where
    return f"Table {number}{where}" + (f": {title}" if title else "")


def _sheet(name: str, table: Placed) -> Sheet:
    sheet = Sheet(name, origin="document")
    edges = table.grid.edges()
    merges: list[Merge] = []
    for paragraph in table.above:
        _add_prose(sheet, paragraph)
    rows = table.grid.rows()
    starts = [len(sheet.lines) + 1]
    for row in rows:
        starts.append(starts[-1] + _stacked(row))
    for index, row in enumerate(rows):
        page = row[0].page if row else sheet.lines[-1].page if sheet.lines else 0
        lines = [Line(number, [], page=page) for number in range(*starts[index : index + 2])]
        for box in row:
            left, right = (bisect_right(edges, edge) - 1 for edge in (box.left, box.right))
            texts = box.text.split("\n") if len(lines) > 1 else [box.text]
            for line, text in zip(lines, texts, strict=False):
                sheet.put(line.cells, left, one_line(f"{line.cell(left)} {text}"))
                line.prose = box.prose
            top, bottom = starts[index], starts[box.bottom + 1] - 1
            for first, last in [(top, bottom)] if len(texts) == 1 else _each(lines):
                if last > first or right > left + 1:
                    merges.append((first, last, left, max(left, right - 1)))
            sheet.notes += [Note("comment", text, top, left) for text in box.comments]
        if len(sheet.lines) + len(lines) > bounds.MAX_LINES:
            raise sheet.refusal(bounds.TOO_MANY_ROWS)
        sheet.lines += lines
    sheet.spread(merges)
    for paragraph in table.below:
        _add_prose(sheet, paragraph)
    for paragraph in table.further:
        sheet.notes += [Note("text", one_line(x)) for x in (paragraph.text, *paragraph.comments)]
    sheet.lines = [line for line in sheet.lines if line.prose or line.own_cells()]
    _drop_lines_of_merges_alone(sheet, rows, starts)
    return sheet


def _each(lines: list[Line]) -> list[tuple[int, int]]:
    return [(line.number, line.number) for line in lines]


def _drop_lines_of_merges_alone(sheet: Sheet, rows: list[list[Box]], starts: list[int]) -> None:
    """Such a line would repeat the one above it."""
    empty = {starts[index] for index, row in enumerate(rows) if not any(box.text for box in row)}
    sheet.lines = [line for line in sheet.lines if line.number not in empty]


def _add_prose(sheet: Sheet, paragraph: Paragraph) -> None:
    number = len(sheet.lines) + 1
    sheet.add(Line(number, [one_line(paragraph.text)], prose=True, page=paragraph.page))
    sheet.notes += [Note("comment", text, number, 0) for text in paragraph.comments]


def _stacked(row: list[Box]) -> int:
    """How many lines of figures share the row, with no rule between them."""
    stacks = [box.text.split("\n") for box in row if "\n" in box.text]
    of_figures = sum(all(map(_PLAIN_FIGURE.fullmatch, stack)) for stack in stacks)
    is_even = len({len(stack) for stack in stacks}) == 1
    is_merged = any(box.bottom > box.top for box in row if "\n" in box.text)
    return len(stacks[0]) if of_figures > 1 and is_even and not is_merged else 1
