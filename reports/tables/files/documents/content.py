"""A document as paragraphs and tables, whichever kind of file it came from."""

import re
from dataclasses import dataclass, field

SAME_EDGE_PT = 4
CAPTION = re.compile(r"(?:tab(?:le|elle|leau|la|ella|\.)|表|표) ?[A-Z]?[-.]?[0-9]", re.IGNORECASE)
_FIGURE = re.compile(
    r"[-+−–<>≤≥~(]? ?[.,]?[0-9](?:[-+−–±~/.,%()*⁰-⁹¹²³ 0-9]|[eE](?=[-+])|dB[a-zµ/]*|[kMG]Hz|m?W)*"
)


@dataclass(slots=True)
class Paragraph:
    text: str  # a wide gap is a tab
    page: int = 0
    is_heading: bool = False
    in_margin: bool = False  # near the top or the bottom of its page
    comments: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Box:
    """A cell, over rows `top` to `bottom` and from `left` to `right` in points."""

    top: int
    bottom: int
    left: float
    right: float
    text: str  # with its line breaks
    page: int = 0
    comments: list[str] = field(default_factory=list)
    prose: bool = False  # a paragraph between two parts of the table


@dataclass(slots=True)
class Grid:
    """A table. Its boxes are in reading order, and its left edge is at 0."""

    boxes: list[Box]

    @property
    def height(self) -> int:
        return max(box.bottom for box in self.boxes) + 1

    def rows(self) -> list[list[Box]]:
        """The boxes that start in each row."""
        rows: list[list[Box]] = [[] for _ in range(self.height)]
        for box in self.boxes:
            rows[box.top].append(box)
        return rows

    def edges(self) -> list[float]:
        edges: list[float] = []
        for edge in sorted({edge for box in self.boxes for edge in (box.left, box.right)}):
            if not edges or edge - edges[-1] > SAME_EDGE_PT:
                edges.append(edge)
        return edges


Item = Paragraph | Grid


def is_figure(text: str) -> bool:
    return len(text) < 60 and bool(_FIGURE.fullmatch(one_line(text)))


def one_line(text: str) -> str:
    return " ".join(text.split())
