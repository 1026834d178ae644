"""The Word file, which labs merge into their own reports."""

from dataclasses import replace
from datetime import UTC, datetime
from io import BytesIO
from typing import Any

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt

from reports.documents.appearance import PAPER_PT, SIDE_MARGIN_PT, palette_of, text_width_pt
from reports.documents.blocks import Document
from reports.documents.snapshot import Snapshot
from reports.documents.structure import build_document
from reports.documents.text import plain
from reports.documents.word.body import Body
from reports.documents.word.frame import footer, header
from reports.documents.word.languages import in_language
from reports.documents.word.styles import styles

__all__ = ["render_word"]

_LONGEST_PROPERTY = 255


def render_word(snapshot: Snapshot) -> bytes:
    """Anyone can edit it, so it has no signature images. Raises DocumentError."""
    unsigned = replace(snapshot.report, preparer_png_base64="", approver_png_base64="")
    document, file = build_document(replace(snapshot, report=unsigned)), docx.Document()
    section = file.sections[0]
    _set_up_page(section, document)
    _describe(file.core_properties, document)
    languages = document.languages
    language = languages.lab or languages.applicant
    own_styles = styles(palette_of(document.lab), text_width_pt(document.paper), language)
    file.styles.element[:] = _elements(own_styles)
    top, bottom = section.header.part, section.footer.part
    for part, xml in ((top, header(document, top)), (bottom, footer(document))):
        part.element[:] = _elements(in_language(xml, languages, is_labs=True))
    _drop_second_styles(file)
    _fill_body(file, document)
    # Only the word processor knows its page numbers, which the contents and the footer cite.
    needs_update = snapshot.options.layout == "report" or document.first_page != 1
    file.settings.element[:] = _elements(
        '<w:updateFields w:val="true"/>'
        * needs_update
        + '<w:compat><w:compatSetting w:name="compatibilityMode" '
        'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
    )
    output = BytesIO()
    file.save(output)
    return output.getvalue()


def _drop_second_styles(file: Any) -> None:
    """python-docx's template has a copy of its own styles for Word 2010, which is not valid."""
    for key, relation in list(file.part.rels.items()):
        if relation.reltype.endswith("/stylesWithEffects"):
            del file.part.rels[key]


def _fill_body(file: Any, document: Document) -> None:
    """Parsed whole: moving a long table from one tree to another takes lxml quadratic time."""
    content = "".join(Body(document, file.part).parts())
    root = parse_xml(f"<w:document {nsdecls('w', 'r')}><w:body>{content}</w:body></w:document>")
    root[0].append(file.element.body.sectPr)
    for number, picture in enumerate(root.iter(qn("wp:docPr")), 2):  # 1 is the logo
        picture.set("id", str(number))
    file.part._element = root


def _set_up_page(section: Any, document: Document) -> None:
    section.page_width, section.page_height = map(Pt, PAPER_PT[document.paper])
    section.left_margin = section.right_margin = Pt(SIDE_MARGIN_PT)
    section.top_margin = section.bottom_margin = Pt(68)
    section.header_distance = section.footer_distance = Pt(26)
    (numbering,) = _elements(f'<w:pgNumType w:start="{document.first_page:d}"/>')
    section._sectPr.find(qn("w:pgMar")).addnext(numbering)


def _describe(properties: Any, document: Document) -> None:
    properties.title = plain(document.title)[:_LONGEST_PROPERTY]
    properties.subject = plain(document.subject)[:_LONGEST_PROPERTY]
    properties.author = plain(document.lab.name)[:_LONGEST_PROPERTY]
    properties.comments = f"Made by {document.software}. The issued PDF is the controlled copy."
    properties.created = properties.modified = datetime.now(UTC)


def _elements(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'r')}>{xml}</w:body>"))
