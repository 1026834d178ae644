"""WordprocessingML for text. Written as strings: python-docx takes minutes over a long table."""

import re
from html import escape

from reports.documents.appearance import STYLE_COLOURS
from reports.documents.text import BOLD_STYLES, Run, Text, runs

_PROPERTIES = {
    "italic": "<w:i/>",
    "sup": '<w:vertAlign w:val="superscript"/>',
    "sub": '<w:vertAlign w:val="subscript"/>',
}
_LINE_BREAK = '</w:t><w:br/><w:t xml:space="preserve">'
_AROUND_LOG = re.compile(r"(?<=[0-9]) (?=log\b)|(?<=\blog) ")
KEEP_NEXT = "<w:keepNext/>"
TAB = "<w:r><w:tab/></w:r>"


def twips(points: float) -> int:
    return round(points * 20)


def paragraph(content: str, style: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def aligned(side: str) -> str:
    return f'<w:jc w:val="{side}"/>'


def text_runs(text: Text, size_pt: float | None = None) -> str:
    size = f'<w:sz w:val="{round(size_pt * 2)}"/>' if size_pt else ""
    return "".join(_run(run, size) for run in runs(text) if run.text)


def field(instruction: str, shown: str) -> str:
    """`shown` stands until the word processor works the field out."""
    marks = ("begin", "separate", "end")
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in marks)
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return begin + code + separate + text_runs(shown) + end


def bookmarked(content: str, name: str, number: int) -> str:
    start = f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'
    return f'{start}{content}<w:bookmarkEnd w:id="{number}"/>'


def border(side: str, colour: str, eighths: int = 4, space_pt: int = 0) -> str:
    return (
        f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{space_pt}" w:color="{colour[1:]}"/>'
    )


def _run(run: Run, size: str) -> str:
    bold = "<w:b/>" if run.style in BOLD_STYLES else ""
    colour = STYLE_COLOURS.get(run.style)
    ink = f'<w:color w:val="{colour[1:]}"/>' if colour else ""
    own = _PROPERTIES.get(run.style, "")
    # The schema fixes this order.
    properties = own + size if run.style == "italic" else bold + ink + size + own
    text = escape(run.text, quote=False).replace("\n", _LINE_BREAK)
    if "log" in text:
        text = _AROUND_LOG.sub("\N{NO-BREAK SPACE}", text)
    head = f"<w:rPr>{properties}</w:rPr>" if properties else ""
    return f'<w:r>{head}<w:t xml:space="preserve">{text}</w:t></w:r>'
