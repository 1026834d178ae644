"""A line of the contents. Its page number is painted in afterwards, to spare a second layout."""

from reports.documents.appearance import BODY_PT, RULE
from reports.documents.blocks import Heading
from reports.documents.lines import Type
from reports.documents.pdf.drawing import LEFT, RIGHT, Box, Drawing
from reports.documents.text import runs

_INDENT_PT = 18.0
_PAGE_NUMBER_PT = 24.0


class ContentsEntry:
    def __init__(self, heading: Heading, width_pt: float) -> None:
        self.anchor = anchor_of(heading)
        is_main = heading.level == 1
        self._type, gap = Type(BODY_PT, is_bold=is_main), 4.5 if is_main else 1.5
        number_x, text_x = (0, _INDENT_PT) if is_main else (_INDENT_PT, 2.5 * _INDENT_PT)
        lines = self._type.wrap(heading.text, width_pt - text_x - 2 * _PAGE_NUMBER_PT)
        self.drawing = Drawing(width_pt, gap + len(lines) * self._type.leading_pt)
        self.drawing.write([runs(heading.number)], self._type, number_x, gap, LEFT)
        self.drawing.write(lines, self._type, text_x, gap, LEFT)
        start = text_x + self._type.line_width(lines[-1]) + 5
        leader = Box(start, self.drawing.height - 3, width_pt - _PAGE_NUMBER_PT - start, 0.4, RULE)
        self.drawing.rules.append(leader)

    def set_page(self, number: int) -> None:
        top = self.drawing.height - self._type.leading_pt
        self.drawing.write([runs(str(number))], self._type, self.drawing.width, top, RIGHT)


def anchor_of(heading: Heading) -> str:
    return f"section-{heading.number}"
