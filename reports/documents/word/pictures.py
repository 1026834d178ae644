"""The logo, charts and photographs as inline pictures."""

from io import BytesIO

from docx.parts.story import StoryPart
from docx.shared import Pt
from resvg_py import svg_to_bytes

from reports.documents import fonts
from reports.documents.blocks import Chart

_CHART_WIDTH_PX = 1400


def picture(part: StoryPart, content: bytes, width_pt: float, description: str) -> str:
    inline = part.new_pic_inline(BytesIO(content), Pt(width_pt))
    inline.docPr.set("descr", description)
    inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
    return f"<w:r><w:drawing>{inline.xml}</w:drawing></w:r>"


def chart_png(chart: Chart) -> bytes:
    faces = (*fonts.LATIN_FACES, fonts.CJK) if fonts.needs_cjk(chart.svg) else fonts.LATIN_FACES
    return svg_to_bytes(
        svg_string=chart.svg,
        width=_CHART_WIDTH_PX,
        background="white",
        skip_system_fonts=True,
        font_files=[str(face.path) for face in faces],
    )
