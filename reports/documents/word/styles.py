"""Named styles, so that a lab's own template can restyle what it merges."""

from reports.documents.appearance import BODY_PT, INK, MUTED, RULE, Palette
from reports.documents.word.languages import run_properties
from reports.documents.word.wordml import KEEP_NEXT, aligned, border, twips

PARAGRAPH_STYLES = {
    "body": "BodyText",
    "lead": "BodyText",
    "note": "TableNote",
    "small": "SmallPrint",
    "quote": "Quote",
    "subtitle": "Subtitle",
    "end": "EndMark",
}


def styles(palette: Palette, width_pt: float, language: str) -> str:
    """`language` is that of any Chinese, Japanese or Korean that is typed into the file later."""
    font, tag = run_properties(language)
    strong, muted = f"<w:b/>{_ink(palette.heading)}", _ink(MUTED)
    bar = f"<w:pBdr>{border('left', palette.accent, 16, 8)}</w:pBdr>"
    dots = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{twips(width_pt)}"/></w:tabs>'
    times = '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman"/>'
    paragraphs = (
        ("BodyText", "Body Text", BODY_PT, _spacing(0, 6, 1.15), ""),
        ("Title", "Title", 26, KEEP_NEXT + _spacing(52, 6), strong),
        ("Subtitle", "Subtitle", 14, _spacing(0, 28), muted),
        ("Heading1", "heading 1", 14, KEEP_NEXT + _spacing(12, 7) + _outline(0), strong),
        ("Heading2", "heading 2", 11.5, KEEP_NEXT + _spacing(12, 5) + _outline(1), strong),
        ("Heading3", "heading 3", 10, KEEP_NEXT + _spacing(10, 4) + _outline(2), strong),
        ("TOCHeading", "TOC Heading", 14, KEEP_NEXT + _spacing(12, 7), strong),
        ("TOC1", "toc 1", BODY_PT, dots + _spacing(4, 0), ""),
        ("TOC2", "toc 2", BODY_PT, dots + _spacing(2, 0) + '<w:ind w:left="280"/>', ""),
        ("Caption", "caption", 8.5, _spacing(4, 4), ""),
        ("TableText", "Table Text", 8, _spacing(0, 0), ""),
        ("TableNote", "Table Note", 8, _spacing(4, 8), muted),
        ("TableEnd", "Table End", 6, _spacing(0, 0), ""),
        ("Formula", "Formula", 11, _spacing(1, 1) + aligned("center"), times),
        ("SmallPrint", "Small Print", 8, _spacing(0, 4), ""),
        (
            "Quote",
            "Quote",
            BODY_PT,
            "<w:keepLines/>" + bar + _spacing(0, 7, 1.15) + '<w:ind w:left="220"/>',
            "",
        ),
        ("EndMark", "End Mark", BODY_PT, _spacing(8, 0) + aligned("center"), "<w:b/>"),
        ("Header", "header", 8.5, _spacing(0, 0), ""),
        ("LabName", "Lab Name", 12, _spacing(0, 0), strong),
        ("Footer", "footer", 8, _spacing(0, 0), muted),
    )
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    return f"""
        <w:docDefaults><w:rPrDefault><w:rPr>
          <w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial" {font}/>{_ink(INK)}
          <w:sz w:val="{round(BODY_PT * 2)}"/><w:lang w:val="en-GB" {tag}/>
        </w:rPr></w:rPrDefault></w:docDefaults>
        <w:style w:type="paragraph" w:default="1" w:styleId="Normal">
          <w:name w:val="Normal"/><w:qFormat/><w:pPr><w:widowControl/></w:pPr></w:style>
        {"".join(_paragraph_style(*entry) for entry in paragraphs)}
        <w:style w:type="table" w:default="1" w:styleId="TableNormal">
          <w:name w:val="Normal Table"/></w:style>
        <w:style w:type="table" w:customStyle="1" w:styleId="ReportTable">
          <w:name w:val="Report Table"/><w:basedOn w:val="TableNormal"/><w:tblPr>
          <w:tblBorders>{"".join(border(side, RULE) for side in sides)}</w:tblBorders>
        </w:tblPr></w:style>"""


def _paragraph_style(key: str, name: str, size_pt: float, layout: str, type_: str) -> str:
    return (
        f'<w:style w:type="paragraph" w:styleId="{key}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>{layout}</w:pPr>'
        f'<w:rPr>{type_}<w:sz w:val="{round(size_pt * 2)}"/></w:rPr></w:style>'
    )


def _spacing(before_pt: float, after_pt: float, lines: float = 1) -> str:
    gaps = f'w:before="{twips(before_pt)}" w:after="{twips(after_pt)}"'
    return f'<w:spacing {gaps} w:line="{round(240 * lines)}" w:lineRule="auto"/>'


def _outline(level: int) -> str:
    return f'<w:outlineLvl w:val="{level}"/>'


def _ink(colour: str) -> str:
    return f'<w:color w:val="{colour[1:]}"/>'
