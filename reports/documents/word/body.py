"""A document's blocks as Word paragraphs, tables and fields."""

from collections.abc import Iterator, Sequence

from docx.parts.story import StoryPart

from reports.documents.appearance import CHART_WIDTH_PT, palette_of, text_width_pt
from reports.documents.blocks import (
    Block,
    Chart,
    Contents,
    Document,
    Formula,
    Heading,
    Paragraph,
    Picture,
    Table,
    Together,
    numbered_headings,
)
from reports.documents.text import Run, plain
from reports.documents.word import wordml
from reports.documents.word.formulas import word_formula
from reports.documents.word.frame import END_BOOKMARK
from reports.documents.word.languages import in_language
from reports.documents.word.pictures import chart_png, picture
from reports.documents.word.styles import PARAGRAPH_STYLES
from reports.documents.word.tables import word_table
from reports.documents.word.wordml import KEEP_NEXT, aligned, paragraph, text_runs


class Body:
    def __init__(self, document: Document, part: StoryPart) -> None:
        self._document, self._part = document, part
        self._headings = numbered_headings(document)
        self._stands_alone = Contents() in document.blocks
        self._after_cover = False

    def parts(self) -> Iterator[str]:
        return self._blocks(self._document.blocks, together=False)

    def _blocks(self, blocks: Sequence[Block], together: bool) -> Iterator[str]:
        for block, following in zip(blocks, [*blocks[1:], None], strict=False):
            has_note = isinstance(following, Paragraph) and following.style == "note"
            keep = has_note or (together and following is not None)
            if isinstance(block, Together):
                yield from self._blocks(block.blocks, together=not block.is_cover)
                self._after_cover = block.is_cover
                continue
            is_labs = isinstance(block, Paragraph | Table) and block.is_labs
            yield in_language(self._block(block, keep, has_note), self._document.languages, is_labs)

    def _block(self, block: Block, keep: bool, has_note: bool) -> str:
        match block:
            case Heading():
                return self._heading(block)
            case Paragraph():
                return _paragraph(block, keep)
            case Table():
                end = "" if has_note else paragraph("", "TableEnd", KEEP_NEXT * keep)
                return self._table(block, keep) + end
            case Formula():
                return word_formula(block) + paragraph("", "TableEnd", KEEP_NEXT)
            case Chart():
                return self._figure(block, chart_png(block), CHART_WIDTH_PT)
            case Picture():
                return self._figure(block, block.image.content, block.image.width_pt)
            case Contents():
                return self._contents()
        raise TypeError(f"A Word file cannot hold {type(block).__name__}.")

    def _heading(self, heading: Heading) -> str:
        """An appendix is a chapter of the report that it is merged into."""
        content, style = text_runs(heading.label), f"Heading{heading.level + 1}"
        if self._stands_alone:
            style = f"Heading{heading.level}" if heading.number else "TOCHeading"
            style = style if heading.level else "Title"
        if heading.number:
            index = self._headings.index(heading) + 1
            content = wordml.bookmarked(content, _bookmark(index), index)
        new_page, self._after_cover = self._after_cover, False
        return paragraph(content, style, "<w:pageBreakBefore/>" * new_page)

    def _table(self, table: Table, keep: bool) -> str:
        width_pt, palette = text_width_pt(self._document.paper), palette_of(self._document.lab)
        caption = _caption(table, KEEP_NEXT) if table.caption else ""
        return caption + word_table(table, width_pt, palette, keep)

    def _figure(self, block: Chart | Picture, content: bytes, width_pt: float) -> str:
        image = picture(self._part, content, width_pt, plain(block.caption))
        centred = aligned("center")
        return paragraph(image, "Caption", KEEP_NEXT + centred) + _caption(block, centred)

    def _contents(self) -> str:
        """Page references, and no TOC field: LibreOffice leaves that blank until it is updated."""
        entries = []
        for index, heading in enumerate(self._headings, 1):
            page = wordml.field(f"PAGEREF {_bookmark(index)} \\h", " ")
            entries.append(text_runs(heading.label) + wordml.TAB + page)
        pairs = zip(entries, self._headings, strict=True)
        return "".join(paragraph(entry, f"TOC{heading.level}") for entry, heading in pairs)


def _paragraph(block: Paragraph, keep: bool) -> str:
    content = text_runs(block.text)
    if block.style == "end":
        content = wordml.bookmarked(content, END_BOOKMARK, 0)
    keep = keep or block.style == "lead"
    return paragraph(content, PARAGRAPH_STYLES[block.style], KEEP_NEXT * keep)


def _caption(block: Table | Chart | Picture, properties: str) -> str:
    text = Run(f"{block.number}. ", "bold"), Run(block.caption)
    return paragraph(text_runs(text), "Caption", properties)


def _bookmark(index: int) -> str:
    return f"_Toc{index:09d}"
