import base64
import re
from collections import Counter
from dataclasses import replace
from io import BytesIO

import docx
import pytest
from PIL import Image

from reports.documents.pdf import render_pdf
from reports.documents.word import render_word
from tests.delivery.reading import pdf_text, word_text
from tests.documents.snapshots import DEVICE, ISSUED, LAB, row, snapshot


def opened(*rows, **choices):
    return docx.Document(BytesIO(render_word(snapshot(*rows, **choices))))


@pytest.mark.parametrize("layout", ["appendix", "report"])
def test_it_has_the_same_figures_as_the_pdf(layout):
    whole = snapshot(rules=("fcc", "fcc-exemption", "eu"), layout=layout, power_table=True)
    word, pdf = word_text(render_word(whole), body_only=True), pdf_text(render_pdf(whole))
    figure = re.compile(r"(?<![\w.])\d+\.\d{2,}\b")
    assert Counter(figure.findall(word)) == Counter(figure.findall(pdf))
    assert "0.20125 / 1.000 + 0.39512 / 1.000 = 0.5964 ≤ 1" in word


def test_headings_and_tables_are_real():
    file = opened()
    headings = [(p.style.name, p.text) for p in file.paragraphs if "Heading" in p.style.name]
    assert headings[:2] == [
        ("Heading 1", "Appendix C. Maximum Permissible Exposure"),
        ("Heading 2", "C.1 Applicable standard"),
    ]
    results = next(table for table in file.tables if "EIRP" in table._tbl.xml)
    assert results._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader")
    cells = {
        head.text: cell.text
        for head, cell in zip(results.row_cells(0), results.row_cells(2), strict=True)
    }
    assert (cells["EIRP\n(dBm)"], cells["Result"]) == ("30.05", "Complies")


def test_header_and_footer_identify_the_report_and_the_controlled_copy():
    section = opened(first_page=9, paper="Letter", report=replace(ISSUED, issued_on=None)).sections[
        0
    ]
    header, footer = section.header._element.xml, section.footer._element.xml
    assert all(text in header for text in (LAB.name, "NR-2026-014", "DRAFT"))
    assert all(text in footer for text in ("ZZZ-AP200", " PAGE ", "PDF is the controlled copy"))
    assert section._sectPr.xpath("w:pgNumType/@w:start") == ["9"]
    assert section.page_width.inches == 8.5


def test_the_contents_point_at_the_headings():
    body = opened(layout="report").element.body
    cited = [code.split()[1] for code in body.xpath(".//w:instrText/text()")]
    marked = body.xpath(
        "w:p[starts-with(w:pPr/w:pStyle/@w:val, 'Heading')]/w:bookmarkStart/@w:name"
    )
    assert len(cited) > 5
    assert cited == marked


def test_the_logo_and_charts_are_pictures():
    Image.new("RGB", (40, 20), "red").save(png := BytesIO(), "PNG")
    lab = replace(LAB, logo_png_base64=base64.b64encode(png.getvalue()).decode())
    file = opened(lab=lab, charts=True)
    assert "<w:drawing" in file.sections[0].header._element.xml
    charts = [part for part in file.part.related_parts.values() if "image" in part.content_type]
    assert len(file.inline_shapes) == len(charts) == 2
    assert all(Image.open(BytesIO(c.blob)).convert("L").getextrema()[0] < 90 for c in charts)


def test_what_a_user_typed_stays_text():
    typed = '</w:t><w:br/> & "示例" {PAGE}'
    device = replace(DEVICE, product=typed + "\x0b\x00", model_names="M" * 300)
    assert (
        word_text(render_word(snapshot([row(radio=typed)], device=device)), body_only=True).count(
            typed
        )
        >= 2
    )
