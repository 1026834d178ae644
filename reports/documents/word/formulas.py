"""Equations in a table without rules: not every word processor can show an equation object."""

from reports.documents.appearance import INK
from reports.documents.blocks import Formula, Fraction
from reports.documents.lines import Type
from reports.documents.text import Text, joined
from reports.documents.word.tables import grid, grid_cell, grid_row
from reports.documents.word.wordml import KEEP_NEXT, border, paragraph, text_runs

_TYPE = Type(11, is_maths=True)
_GAP_PT = 38.0
_SLACK_PT = 7.0


def word_formula(formula: Formula) -> str:
    cells: list[tuple[float, str]] = []
    for equation in formula.equations:
        if cells:
            cells.append((_GAP_PT, _line("")))
        cells += map(_part, equation)
    row = grid_row("".join(grid_cell(content, width_pt) for width_pt, content in cells))
    return grid([width_pt for width_pt, _ in cells], row)


def _part(part: Text | Fraction) -> tuple[float, str]:
    if not isinstance(part, Fraction):
        return _TYPE.width(part) + _SLACK_PT, _line(part)
    top = joined("√(", part.top, ")") if part.is_top_under_root else part.top
    bar = f"<w:pBdr>{border('bottom', INK, space_pt=1)}</w:pBdr>"
    width_pt = max(_TYPE.width(top), _TYPE.width(part.bottom)) + _SLACK_PT
    return width_pt, _line(top, bar) + _line(part.bottom)


def _line(text: Text, properties: str = "") -> str:
    return paragraph(text_runs(text), "Formula", KEEP_NEXT + properties)
