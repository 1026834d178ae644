"""Has WeasyPrint lay the pages out and write PDF/A-3b. Importing this loads its libraries."""

import math
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from weasyprint import CSS, DEFAULT_OPTIONS, HTML, Attachment
from weasyprint.images import get_image_from_uri
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reports.documents import attachment, fonts
from reports.documents.appearance import SIDE_MARGIN_PT
from reports.documents.blocks import Document
from reports.documents.characters import texts_of
from reports.documents.images import media_type
from reports.documents.lines import Type
from reports.documents.pdf.drawing import CENTRE, Drawing
from reports.documents.pdf.frame import Frame
from reports.documents.pdf.markup import Markup, TablePart
from reports.documents.pdf.pen import Pen, shipped_fonts
from reports.documents.text import Run

_PIXELS_PER_PT = 4 / 3
_LOGO = "logo:0"


class OwnAssets(URLFetcher):  # type: ignore[misc]
    """Serves the document's own charts and images from memory, and refuses all else."""

    def __init__(self, assets: dict[str, bytes]) -> None:
        super().__init__(allowed_protocols=())
        self._assets = assets

    def fetch(self, url: str, headers: object = None) -> Any:
        if url not in self._assets:
            raise ValueError(f"{url} is not one of the document's assets.")
        content = self._assets[url]
        kind = "image/svg+xml" if url.startswith("chart:") else media_type(content)
        return URLFetcherResponse(url, content, {"Content-Type": kind})


class _Painter:
    """What the pictures of one document share."""

    def __init__(self, pen: Pen, picture_count: int, progress: Callable[[float], None]) -> None:
        self.pen = pen
        self.last_head: tuple[object, object] | None = None
        self._count, self._progress, self._reported = picture_count, progress, 0.0

    def reached(self, index: int, start: float, end: float) -> None:
        share = start + (end - start) * index / self._count
        if share >= self._reported + 0.05:
            self._reported = share
            self._progress(share)


class _Picture:
    """What WeasyPrint takes for an image: it asks for the size, and later for the paint."""

    def __init__(self, source: Drawing | TablePart, index: int, painter: _Painter) -> None:
        self._part = source if isinstance(source, TablePart) else None
        self._drawing = source.strip.drawing if isinstance(source, TablePart) else source
        self._index, self._painter = index, painter

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, ...]:
        self._painter.reached(self._index, 0.3, 0.6)
        width, height = self._drawing.width, self._drawing.height
        return width * _PIXELS_PER_PT, height * _PIXELS_PER_PT, width / height

    def draw(self, stream: Any, width: float, height: float, style: object) -> None:
        painter, part = self._painter, self._part
        painter.reached(self._index, 0.6, 0.95)
        stream.transform(a=_PIXELS_PER_PT, d=_PIXELS_PER_PT)
        if part and painter.last_head != (stream, part.drawer):
            painter.last_head = stream, part.drawer
            head = part.drawer.head(None if part.is_first else part.strip)
            with stream.stacked():
                stream.transform(f=-head.height)
                painter.pen.paint(stream, head)
        painter.pen.paint(stream, self._drawing)


def write_pdf(document: Document, data: bytes | None, progress: Callable[[float], None]) -> bytes:
    frame = Frame(document)
    markup = Markup(document, frame)
    configuration = shipped_fonts(any(map(fonts.needs_cjk, texts_of(document))))
    painter = _Painter(Pen(configuration, document.languages), len(markup.drawings), progress)
    images = {
        address: _Picture(source, index, painter)
        for index, (address, source) in enumerate(markup.drawings.items())
    }
    fetcher = OwnAssets(markup.assets | ({_LOGO: frame.logo.content} if frame.logo else {}))
    pages = HTML(string=markup.html, url_fetcher=fetcher).render(
        configuration, stylesheets=[_stylesheet()], cache=images, pdf_variant="pdf/a-3b"
    )
    logo = frame.logo and get_image_from_uri(images, fetcher, DEFAULT_OPTIONS, _LOGO)
    for index, page in enumerate(pages.pages):
        for entry in markup.contents:
            if entry.anchor in page.anchors:
                entry.set_page(document.first_page + index)
        footer = frame.footer(index, len(pages.pages))
        page.paint = partial(_paint_page, page.paint, painter.pen, frame, logo, footer)
    attachments = [_attachment(data, fetcher)] if data else None
    return bytes(pages.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments))


def _paint_page(
    paint_body: Callable[..., None],
    pen: Pen,
    frame: Frame,
    logo: Any,
    footer: Drawing,
    stream: Any,
    scale: float,
) -> None:
    """Outside WeasyPrint's own painting, the stream's unit is the point."""
    pen.paint(stream, frame.header)
    if logo and frame.logo:
        with stream.stacked():
            stream.transform(e=SIDE_MARGIN_PT, f=frame.logo_top_pt)
            # PDF/A forbids interpolated images.
            style = {"image_rendering": "crisp-edges"}
            logo.draw(stream, frame.logo.width_pt, frame.logo.height_pt, style)
    paint_body(stream, scale)
    pen.paint(stream, footer)
    if frame.document.is_draft:
        mark, kind, turn = Drawing(0), Type(130, is_bold=True), math.sqrt(0.5)
        mark.write([[Run("DRAFT")]], kind, 0, -kind.leading_pt / 2, CENTRE)
        with stream.stacked():
            stream.set_alpha(0.06)
            stream.transform(turn, -turn, turn, turn, frame.page_width / 2, frame.page_height / 2)
            pen.paint(stream, mark)


def _attachment(data: bytes, fetcher: OwnAssets) -> Any:
    return Attachment(
        string=data,
        name=attachment.FILE_NAME,
        description="The inputs, limits and results of this evaluation",
        relationship="Data",
        url_fetcher=fetcher,
    )


@cache
def _stylesheet() -> Any:
    source = Path(__file__).with_name("print.css").read_text("utf-8")
    return CSS(string=source, url_fetcher=OwnAssets({}))
