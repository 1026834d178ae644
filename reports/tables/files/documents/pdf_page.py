"""A PDF's page as paragraphs and tables, from the top down."""

from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass, field

from reports.tables.files.documents.content import Box, Grid, Item, Paragraph
from reports.tables.files.documents.pdf_marks import Glyph, Marks, Rect
from reports.tables.files.documents.pdf_rules import ruled_tables
from reports.tables.files.documents.pdf_text import TextLine, cell_text, lines_of, turned_text

_MARGIN_SHARE = 0.14
_HEADING_SIZE = 1.15
_WATERMARK_SIZE = 3


@dataclass(slots=True)
class Placed:
    item: Item
    top: float
    in_margin: bool
    line: TextLine | None = None


@dataclass(slots=True)
class Page:
    number: int
    placed: list[Placed] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    stamp: str = ""  # a watermark, or other text that is not upright


def page_of(marks: Marks, number: int) -> Page:
    page = Page(number, comments=marks.comments)
    sizes = Counter(round(glyph.size, 1) for glyph in marks.glyphs)
    usual = sizes.most_common(1)[0][0] if sizes else 0
    loose: list[Glyph] = []
    stamped: list[Glyph] = []
    for glyph in marks.glyphs:
        is_stamp = glyph.turn % 90 or glyph.size > _WATERMARK_SIZE * usual
        (stamped if is_stamp else loose).append(glyph)

    def in_margin(top: float, bottom: float) -> bool:
        return bottom < _MARGIN_SHARE * marks.height or top > (1 - _MARGIN_SHARE) * marks.height

    for cells in _tables(marks):
        grid, outside = _filled(cells, loose, number)
        if len({box.left for box in grid.boxes if box.text}) > 1:
            _, top, _, bottom = _around(cells)
            page.placed.append(Placed(grid, top, in_margin(top, (top + bottom) / 2)))
            loose = outside
    for line in lines_of(loose):
        at_edge = in_margin(line.middle, line.middle)
        paragraph = Paragraph(line.text, number, line.size > _HEADING_SIZE * usual, at_edge)
        page.placed.append(Placed(paragraph, line.middle, at_edge, line))
    page.placed.sort(key=lambda each: each.top)
    page.stamp = f"{''.join(glyph.text for glyph in stamped)} {turned_text(loose)}".strip()
    return page


def _around(cells: list[Rect]) -> Rect:
    lefts, tops, rights, bottoms = zip(*cells, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _tables(marks: Marks) -> list[list[Rect]]:
    """The innermost first. A frame around the page's body parts what is above it from the rest."""
    tables: list[list[Rect]] = []
    for cells in ruled_tables(marks.rules):
        left, _, right, _ = _around(cells)
        frames = [x for x in cells if x[3] - x[1] > marks.height / 3 and x[::2] == (left, right)]
        parts: dict[int, list[Rect]] = {}
        for cell in cells:
            if cell not in frames:
                parts.setdefault(sum(frame[1] < cell[1] for frame in frames), []).append(cell)
        tables += parts.values()
    return sorted(tables, key=lambda cells: _around(cells)[3] - _around(cells)[1])


def _filled(cells: list[Rect], glyphs: list[Glyph], page: int) -> tuple[Grid, list[Glyph]]:
    """The table, and the characters that are outside it."""
    across = sorted({edge for cell in cells for edge in cell[::2]})
    down = sorted({edge for cell in cells for edge in cell[1::2]})
    inside: dict[Rect, list[Glyph]] = {cell: [] for cell in cells}
    at = {
        (column, row): inside[cell]
        for cell in sorted(cells, key=lambda x: (x[0] - x[2]) * (x[3] - x[1]))
        for column in range(bisect_right(across, cell[0]), bisect_right(across, cell[2]))
        for row in range(bisect_right(down, cell[1]), bisect_right(down, cell[3]))
    }
    outside: list[Glyph] = []
    for glyph in glyphs:
        column = bisect_right(across, (glyph.left + glyph.right) / 2)
        at.get((column, bisect_right(down, glyph.middle)), outside).append(glyph)
    boxes = [
        Box(
            bisect_left(down, top),
            bisect_left(down, bottom) - 1,
            left - across[0],
            right - across[0],
            cell_text(within, right - left),
            page,
        )
        for (left, top, right, bottom), within in inside.items()
    ]
    return Grid(sorted(boxes, key=lambda box: (box.top, box.left))), outside
