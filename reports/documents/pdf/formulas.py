"""Sets a line of equations, with built-up fractions and roots."""

from reports.documents.appearance import INK
from reports.documents.blocks import Formula, Fraction
from reports.documents.lines import Type
from reports.documents.pdf.drawing import CENTRE, LEFT, Box, Drawing
from reports.documents.text import Text, runs

_TYPE = Type(11, is_maths=True)
_HALF_PT = _TYPE.leading_pt + 3
_ROOT_PT = 8.0
_GAP_PT = 38.0


def draw_formula(formula: Formula, width_pt: float) -> Drawing:
    parts = [part for equation in formula.equations for part in equation]
    is_tall = any(isinstance(part, Fraction) for part in parts)
    drawing = Drawing(width_pt, _HALF_PT * (2 if is_tall else 1))
    axis = drawing.height / 2
    x = (width_pt - sum(map(_width, parts)) - _GAP_PT * (len(formula.equations) - 1)) / 2
    for equation in formula.equations:
        for part in equation:
            width = _width(part)
            if isinstance(part, Fraction):
                drawing.rules.append(Box(x, axis - 0.3, width, 0.6, INK))
                top = axis - _TYPE.leading_pt - 1.5
                _draw_half(drawing, part.top, part.is_top_under_root, x + width / 2, top)
                _draw_half(drawing, part.bottom, False, x + width / 2, axis + 2)
            else:
                drawing.write([runs(part)], _TYPE, x, axis - _TYPE.leading_pt / 2, LEFT)
            x += width
        x += _GAP_PT
    return drawing


def _width(part: Text | Fraction) -> float:
    if not isinstance(part, Fraction):
        return _TYPE.width(part)
    top = _TYPE.width(part.top) + _ROOT_PT * part.is_top_under_root
    return max(top, _TYPE.width(part.bottom)) + 6


def _draw_half(drawing: Drawing, text: Text, is_root: bool, middle: float, top: float) -> None:
    middle += _ROOT_PT / 2 * is_root
    drawing.write([runs(text)], _TYPE, middle, top, CENTRE)
    if is_root:
        left, foot = middle - _TYPE.width(text) / 2 - _ROOT_PT, top + _TYPE.leading_pt - 1.5
        tick = [(left, foot - 4), (left + 1.6, foot - 5), (left + 3.8, foot)]
        drawing.strokes.append([*tick, (left + 7, top + 0.8), (2 * middle - left - 7, top + 0.8)])
