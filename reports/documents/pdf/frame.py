"""The header and footer of every page. The margins grow to hold long names."""

from reports.documents.appearance import (
    MUTED,
    PAPER_PT,
    RULE,
    SIDE_MARGIN_PT,
    palette_of,
    text_width_pt,
)
from reports.documents.blocks import Document
from reports.documents.errors import DocumentError
from reports.documents.images import logo_of
from reports.documents.lines import Type
from reports.documents.pdf.drawing import LEFT, RIGHT, Box, Drawing
from reports.documents.text import Run

_EDGE_PT = 30.0
_GAP_PT = 14.0
_MOST_MARGINS_PT = 380.0
_SMALL = Type(8)
_REFERENCE = Type(8.5)
_PAGE_NUMBER_PT = 130.0


class Frame:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.logo = logo_of(document.lab)
        self.page_width, self.page_height = PAPER_PT[document.paper]
        self._width = text_width_pt(document.paper)
        self.header = self._draw_header()
        self._footer = _SMALL.wrap("\n".join(document.footer), self._width - _PAGE_NUMBER_PT)
        self.top_pt = self.header.height + _GAP_PT + 2
        self.bottom_pt = _EDGE_PT + max(len(self._footer), 2) * _SMALL.leading_pt + 4 + _GAP_PT
        if self.top_pt + self.bottom_pt > _MOST_MARGINS_PT:
            raise DocumentError(
                "The page's header and footer are too long to leave room for the report. Shorten "
                "the lab's name or telephone, the report number, the FCC ID or the ISED number."
            )

    @property
    def logo_top_pt(self) -> float:
        logo_pt = self.logo.height_pt if self.logo else 0
        return _EDGE_PT + (self.header.height - 5 - _EDGE_PT - logo_pt) / 2

    def footer(self, index: int, page_count: int) -> Drawing:
        document, drawing = self.document, Drawing(self.page_width, is_labs=True)
        top = self.page_height - self.bottom_pt + _GAP_PT
        drawing.rules.append(Box(SIDE_MARGIN_PT, top, self._width, 0.5, RULE))
        drawing.write(self._footer, _SMALL, SIDE_MARGIN_PT, top + 4, LEFT, MUTED)
        page, last = document.first_page + index, document.first_page + page_count - 1
        text = f"Page {document.page_prefix}{page} of {document.page_prefix}{last}"
        lines = _SMALL.wrap(f"{text}\n{document.version}", _PAGE_NUMBER_PT - 5)
        drawing.write(lines, _SMALL, SIDE_MARGIN_PT + self._width, top + 4, RIGHT, MUTED)
        return drawing

    def _draw_header(self) -> Drawing:
        document, palette = self.document, palette_of(self.document.lab)
        reference = (
            Run("\n".join(document.header)),
            Run("\n" if document.header and document.is_draft else ""),
            Run("DRAFT" if document.is_draft else "", "fail"),
        )
        right = _REFERENCE.wrap(reference, self._width * 0.45)
        indent = self.logo.width_pt + 10 if self.logo else 0
        room = self._width - indent - max(map(_REFERENCE.line_width, right)) - 15
        kind = Type(12, is_bold=True)
        if kind.width(document.masthead) > room:
            kind = Type(9, is_bold=True)
        left = kind.wrap(document.masthead, room)
        left_pt, right_pt = len(left) * kind.leading_pt, len(right) * _REFERENCE.leading_pt
        height = max(left_pt, right_pt, self.logo.height_pt if self.logo else 22)
        drawing = Drawing(self.page_width, _EDGE_PT + height + 5, is_labs=True)
        x, top = SIDE_MARGIN_PT + indent, _EDGE_PT + (height - left_pt) / 2
        drawing.write(left, kind, x, top, LEFT, palette.heading)
        x, top = SIDE_MARGIN_PT + self._width, _EDGE_PT + (height - right_pt) / 2
        drawing.write(right, _REFERENCE, x, top, RIGHT)
        drawing.rules.append(Box(SIDE_MARGIN_PT, drawing.height, self._width, 1.2, palette.accent))
        return drawing
