"""Text and rules at fixed places, in points from the top left."""

from dataclasses import dataclass, field
from typing import NamedTuple

from reports.documents.appearance import INK, STYLE_COLOURS
from reports.documents.fonts import Face
from reports.documents.lines import Line, Type

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
_RISE_EM = {"sup": 0.36, "sub": -0.18}


class Label(NamedTuple):
    x: float
    baseline: float
    text: str
    face: Face
    size_pt: float
    colour: str


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    colour: str


@dataclass(slots=True)
class Drawing:
    """Painted in this order: boxes, rules, strokes, labels."""

    width: float
    height: float = 0.0
    is_labs: bool = False  # its text is in the lab's language
    boxes: list[Box] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    strokes: list[list[tuple[float, float]]] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def write(
        self, lines: list[Line], kind: Type, x: float, top: float, align: float, colour: str = INK
    ) -> None:
        """`x` is the lines' left end, middle or right end, as `align` says."""
        for index, line in enumerate(lines):
            left = x - align * kind.line_width(line) if align else x
            baseline = top + (index + 0.5) * kind.leading_pt + 0.35 * kind.size_pt
            for run in line:
                is_last = run is line[-1]
                # The space keeps neighbouring cells apart in copied and searched text.
                text = run.text + " " if is_last else run.text
                y = baseline - _RISE_EM.get(run.style, 0) * kind.size_pt
                face, size_pt = kind.face(run.style), kind.size_of(run.style)
                ink = STYLE_COLOURS.get(run.style, colour)
                self.labels.append(Label(left, y, text, face, size_pt, ink))
                if not is_last:
                    left += kind.run_width(run)
