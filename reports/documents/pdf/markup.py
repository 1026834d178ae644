"""A document as HTML, in which tables and formulas are pictures that are painted later."""

from dataclasses import dataclass
from hashlib import sha256
from html import escape

from reports.documents import fonts
from reports.documents.appearance import STYLE_COLOURS, palette_of, text_width_pt
from reports.documents.blocks import (
    Block,
    Chart,
    Contents,
    Document,
    Formula,
    Heading,
    Paragraph,
    Picture,
    Signatures,
    Table,
    Together,
    numbered_headings,
)
from reports.documents.images import Bitmap
from reports.documents.pdf.contents import ContentsEntry, anchor_of
from reports.documents.pdf.drawing import Drawing
from reports.documents.pdf.formulas import draw_formula
from reports.documents.pdf.frame import Frame
from reports.documents.pdf.tables import Strip, TableDrawer
from reports.documents.text import Run, Text, plain, runs, unbroken

_TAGS = {"bold": "b", "italic": "i", "sup": "sup", "sub": "sub", "muted": "span"}


@dataclass(frozen=True, slots=True)
class TablePart:
    drawer: TableDrawer
    strip: Strip
    is_first: bool


class Markup:
    """`html` names each of `drawings` and `assets` by its address, and nothing else."""

    def __init__(self, document: Document, frame: Frame) -> None:
        self._document = document
        self._palette = palette_of(document.lab)
        self._width = text_width_pt(document.paper)
        self.drawings: dict[str, Drawing | TablePart] = {}
        self.assets: dict[str, bytes] = {}
        self.contents: list[ContentsEntry] = []
        body = "".join(map(self._block, document.blocks))
        self.html = f'<!doctype html><html lang="en">{self._head(frame)}<body>{body}</body></html>'

    def _head(self, frame: Frame) -> str:
        document, palette = self._document, self._palette
        facts = {
            "author": document.lab.name,
            "description": document.subject,
            "generator": document.software,
            "dcterms.created": f"{document.dated}T00:00:00Z" if document.dated else "",
        }
        metadata = "".join(
            f'<meta name="{name}" content="{escape(plain(value))}">'
            for name, value in facts.items()
            if value
        )
        style = f"""
            @page {{ size: {frame.page_width}pt {frame.page_height}pt;
                margin-top: {frame.top_pt}pt; margin-bottom: {frame.bottom_pt}pt }}
            h1, h2, h3, .title {{ color: {palette.heading} }}
            .quote {{ border-left-color: {palette.accent} }}"""
        title = escape(plain(document.title))
        return f"<head><title>{title}</title>{metadata}<style>{style}</style></head>"

    def _block(self, block: Block) -> str:
        match block:
            case Heading(level=level):
                anchor = f' id="{escape(anchor_of(block))}"' if block.number else ""
                return self._element(f"h{level + 1}", block.label, anchor)
            case Paragraph():
                return self._element("p", block.text, f' class="{block.style}"', block.is_labs)
            case Table():
                return self._table(block)
            case Formula():
                picture = self._picture(draw_formula(block, self._width))
                return f'<div class="formula">{picture}</div>'
            case Chart():
                address = f"chart:{len(self.assets)}"
                self.assets[address] = block.svg.encode()
                return self._figure(f'<img src="{address}">', block)
            case Picture():
                return self._figure(self._bitmap(block.image), block)
            case Signatures():
                people = "".join(self._signature(*person) for person in block.people)
                return f'<div class="signatures">{people}</div>'
            case Contents():
                entries = "".join(map(self._contents_entry, numbered_headings(self._document)))
                return f"<nav>{entries}</nav>"
            case Together():
                inner = "".join(map(self._block, block.blocks))
                return f'<div class="{"cover" if block.is_cover else "together"}">{inner}</div>'

    def _table(self, table: Table) -> str:
        drawer = TableDrawer(table, self._width, self._palette)
        strips = "".join(
            self._picture(TablePart(drawer, strip, is_first=index == 0))
            for index, strip in enumerate(drawer.strips())
        )
        # The padding, repeated on each page, is where the head is painted.
        style = f"padding-top: {drawer.head().height:.2f}pt"
        return f'<div class="table {table.style}-table" style="{style}">{strips}</div>'

    def _figure(self, image: str, block: Chart | Picture) -> str:
        caption = (Run(f"{block.number}. ", "bold"), Run(block.caption))
        return f"<figure>{image}{self._element('figcaption', caption)}</figure>"

    def _signature(self, role: str, name: str, image: Bitmap | None) -> str:
        line = self._element("p", (Run(f"{role} ", "muted"), Run(name)), is_labs=True)
        return f"<div>{self._bitmap(image) if image else ''}{line}</div>"

    def _bitmap(self, image: Bitmap) -> str:
        address = f"bitmap:{sha256(image.content).hexdigest()}"  # so it is embedded once
        self.assets[address] = image.content
        size = f"width: {image.width_pt:.2f}pt; height: {image.height_pt:.2f}pt"
        return f'<img src="{address}" style="{size}">'

    def _contents_entry(self, heading: Heading) -> str:
        self.contents.append(entry := ContentsEntry(heading, self._width))
        return f'<a href="#{escape(entry.anchor)}">{self._picture(entry.drawing)}</a>'

    def _picture(self, drawing: Drawing | TablePart) -> str:
        address = f"drawing:{len(self.drawings)}"
        self.drawings[address] = drawing
        return f'<img src="{address}">'

    def _element(self, tag: str, text: Text, attributes: str = "", is_labs: bool = False) -> str:
        if fonts.needs_cjk(words := plain(text)):
            attributes += f' lang="{self._document.languages.of(words, is_labs).lower()}"'
        return f"<{tag}{attributes}>{''.join(map(_run, runs(text)))}</{tag}>"


def _run(run: Run) -> str:
    text = escape(run.text).replace("\n", "<br>")
    if not run.style:
        return unbroken(text)
    tag, colour = _TAGS.get(run.style, "b"), STYLE_COLOURS.get(run.style)
    return f'<{tag} style="color: {colour}">{text}</{tag}>' if colour else f"<{tag}>{text}</{tag}>"
