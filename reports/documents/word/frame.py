"""The header and footer, with page fields."""

from docx.parts.story import StoryPart

from reports.documents.appearance import RULE, palette_of, text_width_pt
from reports.documents.blocks import Document
from reports.documents.images import logo_of
from reports.documents.lines import Type
from reports.documents.text import Run
from reports.documents.word.pictures import picture
from reports.documents.word.tables import grid, grid_cell, grid_row
from reports.documents.word.wordml import aligned, border, field, paragraph, text_runs

END_BOOKMARK = "FarfieldEnd"
_CONTROLLED_COPY = "This Word file is for editing. The issued PDF is the controlled copy."
_PAGE_NUMBER_PT = 130.0


def header(document: Document, part: StoryPart) -> str:
    width_pt, logo = text_width_pt(document.paper), logo_of(document.lab)
    lines = [text_runs(line) for line in document.header]
    lines += [text_runs((Run("DRAFT", "fail"),))] * document.is_draft
    right = "".join(paragraph(line, "Header", aligned("right")) for line in lines or [""])
    right_pt = min(Type(8.5).width("\n".join(document.header)) + 45, width_pt * 0.45)
    cells = []
    if logo:
        image = picture(part, logo.content, logo.width_pt, "Logo")
        cells.append((logo.width_pt + 10, paragraph(image, "Header")))
    name_pt = width_pt - right_pt - sum(width for width, _ in cells)
    fits = Type(12, is_bold=True).width(document.masthead) <= name_pt
    name = paragraph(text_runs(document.masthead, None if fits else 9), "LabName")
    rule = border("bottom", palette_of(document.lab).accent, 10)
    return _band([*cells, (name_pt, name), (right_pt, right)], rule)


def footer(document: Document) -> str:
    prefix, first = text_runs(document.page_prefix), str(document.first_page)
    # NUMPAGES counts from 1, wherever the numbering starts.
    last = "NUMPAGES" if document.first_page == 1 else f"PAGEREF {END_BOOKMARK}"
    page = text_runs("Page ") + prefix + field("PAGE", first)
    page += text_runs(" of ") + prefix + field(last, first)
    lines = page, text_runs(document.version)
    right = "".join(paragraph(line, "Footer", aligned("right")) for line in lines)
    left = "".join(paragraph(text_runs(s), "Footer") for s in (*document.footer, _CONTROLLED_COPY))
    cells = [(text_width_pt(document.paper) - _PAGE_NUMBER_PT, left), (_PAGE_NUMBER_PT, right)]
    return _band(cells, border("top", RULE))


def _band(cells: list[tuple[float, str]], rule: str) -> str:
    borders = f"<w:tcBorders>{rule}</w:tcBorders>"
    row = grid_row("".join(grid_cell(content, width, borders) for width, content in cells))
    return grid([width for width, _ in cells], row, padding_pt=(0, 4)) + paragraph("", "TableEnd")
