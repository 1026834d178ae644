"""What is drawn on a PDF's page: characters and straight rules, in points from its top left.

PDFium finds them about ten times as fast as pdfplumber's own parser does.
"""

import math
from collections import Counter
from collections.abc import Iterator
from ctypes import c_double, c_float, c_int
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from pypdfium2 import PdfMatrix, PdfPage, raw

from reports.tables.files.typography import from_symbol_font

_THICKEST_PT = 3.5
_SHORTEST_PT = 3
_MOST_SEGMENTS = 20_000
_SCAN_SHARE, _SCAN_CHARACTERS = 0.6, 200
# PDFium's marks for a hyphen at the end of a line, and for a character that it cannot name.
_STAND_INS = {0: "\ufffd", 2: "-", 0xFFFE: "-", 0xAD: "-"}
Rect = tuple[float, float, float, float]  # left, top, right, bottom


class Glyph(NamedTuple):
    text: str
    left: float
    right: float
    middle: float
    baseline: float
    size: float
    turn: int  # degrees from the page's own direction


@dataclass(slots=True)
class Marks:
    height: float
    glyphs: list[Glyph]
    rules: list[Rect]
    comments: list[str]
    is_scan: bool


def marks_of(page: PdfPage) -> Marks:
    text = page.get_textpage()
    turns = [
        round(math.degrees(raw.FPDFText_GetCharAngle(text.raw, index))) % 360
        if not raw.FPDFText_IsGenerated(text.raw, index)
        else None
        for index in range(text.count_chars())
    ]
    square = Counter(turn for turn in turns if turn is not None and turn % 90 == 0)
    main = square.most_common(1)[0][0] if square else 0
    upright = PdfMatrix().rotate(main, ccw=True).mirror(False, True)
    left, top, right, bottom = upright.on_rect(*page.get_bbox())
    upright = upright.translate(-left, -top)
    glyphs = list(_glyphs(text.raw, turns, main, upright))
    rules: list[Rect] = []
    count = raw.FPDFPage_CountObjects(page.raw)
    objects = [raw.FPDFPage_GetObject(page.raw, index) for index in range(count)]
    pictured = _collect(objects, upright, rules)
    is_scan = pictured > _SCAN_SHARE * (right - left) * (bottom - top)
    is_scan = is_scan and (len(glyphs) < _SCAN_CHARACTERS or not rules)
    marks = Marks(bottom - top, glyphs, rules, list(_comments(page.raw)), is_scan)
    page.close()
    return marks


def _glyphs(text: Any, turns: list[int | None], main: int, upright: PdfMatrix) -> Iterator[Glyph]:
    a, b, c, d, e, f = upright.get()
    box, x, y = raw.FS_RECTF(), c_double(), c_double()
    for index, turn in enumerate(turns):
        if turn is None:
            continue
        code = raw.FPDFText_GetUnicode(text, index)
        raw.FPDFText_GetLooseCharBox(text, index, box)
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        x0, x1 = a * box.left + c * box.top + e, a * box.right + c * box.bottom + e
        y0, y1 = b * box.left + d * box.top + f, b * box.right + d * box.bottom + f
        sign = _STAND_INS.get(code) or (chr(code) if code < 0xD800 else _rare(code))
        if math.isfinite(x0 + x1 + y0 + y1):
            baseline = b * x.value + d * y.value + f
            turned = (turn - main) % 360
            yield Glyph(
                sign, min(x0, x1), max(x0, x1), (y0 + y1) / 2, baseline, abs(y1 - y0), turned
            )


def _rare(code: int) -> str:
    return from_symbol_font(chr(code)) if 0xE000 <= code <= 0x10FFFF else "\ufffd"


def _collect(objects: list[Any], matrix: PdfMatrix, rules: list[Rect]) -> float:
    """Adds the objects' rules, and gives the area of their pictures."""
    pictured = 0.0
    sides = c_float(), c_float(), c_float(), c_float()
    for each in objects:
        kind = raw.FPDFPageObj_GetType(each)
        if kind == raw.FPDF_PAGEOBJ_FORM:
            count = raw.FPDFFormObj_CountObjects(each)
            inner = [raw.FPDFFormObj_GetObject(each, index) for index in range(count)]
            pictured += _collect(inner, _matrix(each).multiply(matrix), rules)
        elif kind != raw.FPDF_PAGEOBJ_TEXT and raw.FPDFPageObj_GetBounds(each, *sides):
            left, top, right, bottom = rect = _placed(matrix, *(side.value for side in sides))
            if min(right - left, bottom - top) <= _THICKEST_PT:
                rules += [rect] * _is_rule(rect)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                rules += filter(_is_rule, _strokes(each, _matrix(each).multiply(matrix)))
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                pictured += (right - left) * (bottom - top)
    return pictured


def _placed(matrix: PdfMatrix, x0: float, y0: float, x1: float, y1: float) -> Rect:
    return _around([matrix.on_point(x0, y0), matrix.on_point(x1, y1)])


def _around(points: list[tuple[float, float]]) -> Rect:
    across, down = zip(*points, strict=True)
    return min(across), min(down), max(across), max(down)


def _is_rule(rect: Rect) -> bool:
    thickness, length = sorted((rect[2] - rect[0], rect[3] - rect[1]))
    return thickness <= _THICKEST_PT and _SHORTEST_PT < length < math.inf


def _matrix(drawn: Any) -> PdfMatrix:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(drawn, matrix)
    return PdfMatrix.from_raw(matrix)


def _strokes(path: Any, matrix: PdfMatrix) -> list[Rect]:
    """A shading has none: Word shades a cell's text apart from the cell."""
    fill, stroked, x, y = c_int(), c_int(), c_float(), c_float()
    raw.FPDFPath_GetDrawMode(path, fill, stroked)
    shapes: list[list[tuple[float, float]]] = []
    for index in range(min(raw.FPDFPath_CountSegments(path), _MOST_SEGMENTS)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not shapes or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            shapes.append([])
        shapes[-1].append(matrix.on_point(x.value, y.value))
    if stroked.value:
        return [_around(list(ends)) for shape in shapes for ends in pairwise(shape)]
    rects = [_around(shape) for shape in shapes]
    if len(rects) == 2:  # Perhaps a border, filled between two rectangles.
        (l0, t0, r0, b0), (l1, t1, r1, b1) = sorted(rects, key=lambda x: x[0] + x[1] - x[2] - x[3])
        sides = (l0, t0, l1, b0), (l0, t0, r0, t1), (r1, t0, r0, b0), (l0, b1, r0, b0)
        rects += [side for side in sides if side[0] < side[2] and side[1] < side[3]]
    return rects


def _comments(page: Any) -> Iterator[str]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        if raw.FPDFAnnot_GetSubtype(annotation) != raw.FPDF_ANNOT_LINK:
            size = raw.FPDFAnnot_GetStringValue(annotation, b"Contents", None, 0)
            buffer = (raw.FPDF_WCHAR * (size // 2 + 1))()
            raw.FPDFAnnot_GetStringValue(annotation, b"Contents", buffer, size)
            if text := bytes(buffer).decode("utf-16-le", "replace").strip("\0 "):
                yield text
        raw.FPDFPage_CloseAnnot(annotation)
