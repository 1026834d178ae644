"""A table as strips of rows, between which a page may end.

WeasyPrint spends milliseconds and much memory on every cell of an HTML table. A strip is one box
to it, however many cells it holds.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise

from reports.documents.appearance import RULE, SHADE, TABLE_LOOKS, Palette
from reports.documents.blocks import Table, TableRow, WideRow
from reports.documents.fitting import fit_table, shared_headings
from reports.documents.lines import Line, Type
from reports.documents.pdf.drawing import CENTRE, LEFT, Box, Drawing
from reports.documents.text import Run, Text, plain

_RULE_PT = 0.5
_CAPTION = Type(8.5)
_CAPTION_GAP_PT = 3.5
_NEVER_SPLIT_PT = 190.0  # a table lower than this stays whole
_LEAST_PART_PT = 40.0  # of a longer one, no less is left alone at a page's foot or head
_LONG_TABLE_PT = 1000.0  # A longer one has strips of a least part, which are laid out sooner.
_MOST_LINES = 24  # a taller row is cut, so that it cannot outgrow a page
_TALLEST_STRIP_PT = 330.0


@dataclass(frozen=True, slots=True)
class Strip:
    drawing: Drawing
    subheading: str  # the one that it continues


@dataclass(frozen=True, slots=True)
class _SetRow:
    row: TableRow
    cells: list[list[Line]]
    height: float

    @property
    def is_subheading(self) -> bool:
        return isinstance(self.row, WideRow) and self.row.is_subheading

    @property
    def is_remark(self) -> bool:
        return isinstance(self.row, WideRow) and not self.row.is_subheading


class TableDrawer:
    def __init__(self, table: Table, width_pt: float, palette: Palette) -> None:
        self.table, self.width, self.palette = table, width_pt, palette
        self.look, fit = TABLE_LOOKS[table.style], fit_table(table, width_pt)
        self.type, self.bold = Type(fit.size_pt), Type(fit.size_pt, is_bold=True)
        self._wrap = cache(self.type.wrap)  # Most cells of a long table are repeats.
        self.edges = list(accumulate(fit.widths_pt, initial=0.0))

    def strips(self) -> Iterator[Strip]:
        rows = [part for row in self.table.rows for part in self._set(row)]
        total = sum(row.height for row in rows)
        drawing, done, continued, subheading = self._blank(), 0.0, "", ""
        for row, following in zip(rows, [*rows[1:], None], strict=False):
            self._draw_row(drawing, row)
            done += row.height
            if isinstance(row.row, WideRow) and row.is_subheading:
                subheading = plain(row.row.text)
            may_end = total > _NEVER_SPLIT_PT and min(done, total - done) >= _LEAST_PART_PT
            may_end &= total < _LONG_TABLE_PT or drawing.height >= _LEAST_PART_PT
            if (
                not following
                or drawing.height + following.height > _TALLEST_STRIP_PT
                or (may_end and not row.is_subheading and not following.is_remark)
            ):
                self._rule(drawing, drawing.height)
                yield Strip(drawing, continued)
                drawing = self._blank()
                continued = "" if following and following.is_subheading else subheading

    def head(self, continuing: Strip | None = None) -> Drawing:
        """The caption and the column heads; on a later page, never taller than on the first."""
        drawing = self._blank()
        if self.table.caption:
            lines = self._caption(self.table.caption)
            for more in ("", f": {continuing.subheading}".rstrip(": ")) if continuing else ():
                longer = self._caption(f"{self.table.caption} (continued{more})")
                lines = longer if len(longer) == len(lines) else lines
            drawing.write(lines, _CAPTION, 0, 0, LEFT)
            drawing.height = len(lines) * _CAPTION.leading_pt + _CAPTION_GAP_PT
        if any(column.heading for column in self.table.columns):
            self._draw_headings(drawing)
        return drawing

    def _blank(self) -> Drawing:
        return Drawing(self.width, is_labs=self.table.is_labs)

    def _caption(self, text: str) -> list[Line]:
        number = f"{self.table.number}. " if self.table.number else ""
        return _CAPTION.wrap((Run(number, "bold"), Run(text)), self.width)

    def _draw_headings(self, drawing: Drawing) -> None:
        columns, groups = self.table.columns, shared_headings(self.table.columns)
        starts = list(accumulate(map(len, groups), initial=0))
        spans = [(self.edges[start], self.edges[end]) for start, end in pairwise(starts)]
        names = [
            self.bold.wrap(group[0].heading, right - left - 2 * self.look.pad_x_pt)
            for group, (left, right) in zip(groups, spans, strict=True)
        ]
        units = self._wrapped(tuple(column.unit for column in columns))
        top, names_pt = drawing.height, self._height(max(map(len, names)))
        units_pt = max(map(len, units)) * self.type.leading_pt * any(c.unit for c in columns)
        drawing.height += names_pt + units_pt
        drawing.boxes.append(Box(0, top, self.width, names_pt + units_pt, self.palette.tint))
        for group, lines, span in zip(groups, names, spans, strict=True):
            height = names_pt if group[0].unit else names_pt + units_pt
            self._write(drawing, lines, self.bold, span, (top, height), group[0].is_words)
        units_box = top + names_pt - self.look.pad_y_pt, units_pt
        for lines, span, column in zip(units, pairwise(self.edges), columns, strict=True):
            self._write(drawing, lines, self.type, span, units_box, column.is_words)
        self._uprights(drawing, [self.edges[start] for start in starts], top, names_pt + units_pt)
        drawing.rules.append(Box(0, top - _RULE_PT, self.width, 2 * _RULE_PT, self.palette.accent))

    def _set(self, row: TableRow) -> Iterator[_SetRow]:
        if isinstance(row, WideRow):
            kind = self.bold if row.is_subheading else self.type
            cells = [kind.wrap(row.text, self.width - 2 * self.look.pad_x_pt)]
        else:
            cells = self._wrapped(row)
        for start in range(0, max(map(len, cells)), _MOST_LINES):
            part = [lines[start : start + _MOST_LINES] for lines in cells]
            yield _SetRow(row, part, self._height(max(map(len, part))))

    def _wrapped(self, row: tuple[Text, ...]) -> list[list[Line]]:
        return [
            self._wrap(cell, right - left - 2 * self.look.pad_x_pt)
            for cell, (left, right) in zip(row, pairwise(self.edges), strict=True)
        ]

    def _draw_row(self, drawing: Drawing, row: _SetRow) -> None:
        box = top, height = drawing.height, row.height
        drawing.height += height
        self._rule(drawing, top)
        if isinstance(row.row, WideRow):
            if row.is_subheading:
                drawing.boxes.append(Box(0, top, self.width, height, SHADE))
            kind = self.bold if row.is_subheading else self.type
            self._write(drawing, row.cells[0], kind, (0, self.width), box, is_words=True)
            self._uprights(drawing, [0, self.width], top, height)
            return
        if self.table.style in ("facts", "cover"):
            drawing.boxes.append(Box(0, top, self.edges[1], height, SHADE))
        cells = zip(row.cells, pairwise(self.edges), self.table.columns, strict=True)
        for lines, span, column in cells:
            if self.table.style == "legend":
                box = top, self._height(len(lines))
            self._write(drawing, lines, self.type, span, box, column.is_words)
        self._uprights(drawing, self.edges, top, height)

    def _write(
        self,
        drawing: Drawing,
        lines: list[Line],
        kind: Type,
        span: tuple[float, float],
        box: tuple[float, float],
        is_words: bool,
    ) -> None:
        top = box[0] + (box[1] - len(lines) * kind.leading_pt) / 2
        if is_words:
            drawing.write(lines, kind, span[0] + self.look.pad_x_pt, top, LEFT)
        else:
            drawing.write(lines, kind, sum(span) / 2, top, CENTRE)

    def _height(self, line_count: int) -> float:
        return line_count * self.type.leading_pt + 2 * self.look.pad_y_pt

    def _rule(self, drawing: Drawing, y: float) -> None:
        if self.table.style != "legend":
            drawing.rules.append(Box(0, y - _RULE_PT / 2, self.width, _RULE_PT, RULE))

    def _uprights(self, drawing: Drawing, edges: list[float], top: float, height: float) -> None:
        if self.table.style != "legend":
            drawing.rules += [Box(x - _RULE_PT / 2, top, _RULE_PT, height, RULE) for x in edges]
