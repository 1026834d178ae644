"""The PDF as a file: its fonts, metadata, attachment and safety."""

import base64
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfReader

from reports.documents import fonts
from reports.documents.attachment import read_attachment
from reports.documents.blocks import Column, Document, Heading, Table
from reports.documents.errors import DocumentError
from reports.documents.pdf import render_document, render_pdf, warm_up
from reports.documents.pdf.engine import OwnAssets
from reports.documents.snapshot import EarlierRevision
from reports.exposure.antennas import Antenna
from reports.exposure.inputs import Printed
from tests.delivery.reading import pdf_text
from tests.documents.snapshots import DEVICE, ISSUED, LAB, many_rows, row, snapshot


@pytest.fixture(autouse=True)
def no_warnings(caplog):
    """WeasyPrint only logs a missing glyph, a failed fetch or a bad style."""
    yield
    assert [r.getMessage() for r in caplog.get_records("call") if r.name == "weasyprint"] == []


def fonts_of(pdf):
    page = PdfReader(BytesIO(pdf)).pages[0]
    own = (font.get_object() for font in page["/Resources"]["/Font"].values())
    return [font["/DescendantFonts"][0].get_object()["/FontDescriptor"] for font in own]


def test_it_is_marked_as_pdf_a_3b_with_metadata_and_bookmarks():
    reader = PdfReader(BytesIO(render_pdf(snapshot(charts=True))))
    marks = reader.xmp_metadata
    assert (marks.pdfaid_part, marks.pdfaid_conformance) == ("3", "B")
    assert "/OutputIntents" in reader.root_object
    assert reader.metadata.title == "Appendix C. Maximum Permissible Exposure – NR-2026-014"
    assert reader.metadata.author == LAB.name
    titles = [entry.title for entry in reader.outline if not isinstance(entry, list)]
    assert titles[1:] == [
        "C.1 Applicable standard",
        "C.2 Calculation method",
        "C.3 Results",
        "C.4 Conclusion",
    ]


def test_only_shipped_fonts_are_used_and_all_are_embedded():
    pdf = render_pdf(snapshot(charts=True))
    assert {str(font["/FontFamily"]) for font in fonts_of(pdf)} == {"Arimo", "Tinos"}
    assert all("/FontFile2" in font for font in fonts_of(pdf))
    assert "Figure C.2. The worst case against distance" in pdf_text(pdf)


def test_names_in_many_scripts_print():
    names = [
        "深圳市示例科技有限公司",
        "範例實驗室",
        "株式会社サンプル",
        "예제 주식회사",
        "Đường Łódź Москва™",
    ]
    rows = [row(radio=name, mode=name) for name in names]
    lab = replace(LAB, name=names[1], introduction=" ".join(names))
    text = pdf_text(render_pdf(snapshot(rows, lab=lab, charts=True)))
    assert all(text.count(name) >= 3 for name in names)


def test_every_character_that_is_accepted_has_a_glyph():
    accepted = [*fonts.glyphs(fonts.REGULAR), *list(fonts.glyphs(fonts.CJK))[::97]]
    text = " ".join(accepted)
    pdf = render_pdf(
        snapshot(lab=replace(LAB, introduction=text), device=replace(DEVICE, brand=text))
    )
    assert pdf_text(pdf).count("Ж") == 2


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"device": replace(DEVICE, applicant="บริษัท")}, "The device's applicant .* U\\+0E1A"),
        ({"device": replace(DEVICE, fcc_id="A\udcffB")}, "The device's FCC ID"),
        ({"lab": replace(LAB, name="Lab 🚀")}, "The lab's name .*rocket"),
        ({"report": replace(ISSUED, prepared_by="שרה")}, "The report's prepared by"),
        ({"antennas": (Antenna("A"), Antenna("B", maker="شركة"))}, "The maker of antenna 2"),
        ({"rows": [row(), row(mode="📡")]}, "The mode of row 2"),
    ],
)
def test_a_character_that_no_font_has_is_refused_by_field(changes, field):
    with pytest.raises(DocumentError, match=field):
        render_pdf(snapshot(**changes))


def test_shapeless_characters_are_dropped_and_accents_composed():
    device = replace(DEVICE, product="Cafe\u0301\u200b\x00\tbox\ufe0f")
    assert "Product Café box " in pdf_text(render_pdf(snapshot(device=device)))


def test_markup_that_a_user_typed_stays_text():
    typed = '<b>x_{1}</b> &amp; "q" </style><img src="chart:0"> (a) \\'
    lab = replace(LAB, introduction=typed, name="</title><i>", accent_colour="red}p{display:none")
    text = pdf_text(
        render_pdf(snapshot([row(radio=typed)], lab=lab, device=replace(DEVICE, brand=typed)))
    )
    assert text.count(typed) >= 3
    assert "</title><i>" in text


def test_the_renderer_fetches_only_the_documents_own_assets(tmp_path):
    (file := tmp_path / "private.txt").write_text("private")
    fetcher = OwnAssets({"chart:0": b"<svg/>"})
    assert fetcher.fetch("chart:0").read() == b"<svg/>"
    for address in (file.as_uri(), "data:,text", "chart:1"):
        with pytest.raises(ValueError, match="not one of the document's assets"):
            fetcher.fetch(address)


def test_the_logo_is_on_every_page_and_a_broken_one_is_named():
    Image.new("RGBA", (40, 20), "red").save(png := BytesIO(), "PNG")
    lab = replace(LAB, logo_png_base64=base64.b64encode(png.getvalue()).decode())
    for page in PdfReader(BytesIO(render_pdf(snapshot(lab=lab)))).pages:
        assert b" Do" in page.get_contents().get_data()
    with pytest.raises(DocumentError, match="logo"):
        render_pdf(snapshot(lab=replace(LAB, logo_png_base64="bm90IGEgcGljdHVyZQ==")))


def test_downloads_at_once_are_each_right():
    warm_up()
    reports = [snapshot(report=replace(ISSUED, number=f"N-{n}")) for n in range(4)]
    alone = [pdf_text(render_pdf(report)) for report in reports]
    with ThreadPoolExecutor(4) as pool:
        assert [pdf_text(pdf) for pdf in pool.map(render_pdf, reports)] == alone


def test_progress_rises_to_one():
    shares = []
    render_pdf(snapshot(many_rows(100), power_table=True), shares.append)
    assert len(shares) > 5
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_missing_library_gives_its_cure(monkeypatch):
    class WithoutPango:
        def find_spec(self, name, *_):
            if name == "reports.documents.pdf.engine":
                raise OSError("cannot load library 'libpango-1.0-0'")

    monkeypatch.delitem(sys.modules, "reports.documents.pdf.engine")
    monkeypatch.setattr(sys, "meta_path", [WithoutPango(), *sys.meta_path])
    with pytest.raises(DocumentError, match=r"apt-get install libpango-1\.0-0"):
        render_pdf(snapshot())


def test_another_document_goes_on_the_same_letterhead():
    table = Table((Column("Case"), Column("Expected", "(mW)")), (("One", "1.000"),), "Cases")
    document = Document(title="Validation", lab=LAB, blocks=(Heading("Validation", 0), table))
    text = pdf_text(render_document(document))
    assert text.startswith(f"{LAB.name} Validation Cases Case Expected (mW) One 1.000 Page 1 of 1")


def test_the_attachment_carries_the_evaluation_and_nothing_private():
    misprint = Printed("density_mw_cm2", 9.0, 0.5, "Old density", "9")
    earlier = (EarlierRevision(1, date(2026, 1, 5), "A slip"),)
    report = replace(ISSUED, revision=2, reason="A complaint", earlier=earlier)
    whole = snapshot([row(printed=(misprint,))], report=report)
    pdf = render_pdf(whole)
    carried = read_attachment(pdf)
    assert carried.rows == (row(),)
    assert (carried.device, carried.rule_sets) == (whole.device, whole.rule_sets)
    assert carried.result.assessments == whole.result.assessments
    for private in (b"Tess", b"Rita", b"A slip", b"A complaint", b"Old density"):
        assert private in whole.to_json()
        assert private not in carried.to_json()
    assert "Old density" not in pdf_text(pdf)


def test_the_attachment_can_be_turned_off():
    with pytest.raises(DocumentError, match="carries no Farfield data"):
        read_attachment(render_pdf(snapshot(lab=replace(LAB, attach_data=False))))


@pytest.mark.parametrize("content", [b"", b"text", b"%PDF-1.7\n1 0 obj\n<<"])
def test_reading_the_attachment_of_something_else(content):
    with pytest.raises(DocumentError, match="not a PDF"):
        read_attachment(content)
