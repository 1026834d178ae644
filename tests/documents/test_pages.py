"""How pages look, read back by a second PDF library."""

import re
from dataclasses import replace

import pypdfium2
import pytest

from reports.documents.errors import DocumentError
from reports.documents.pdf import render_pdf
from reports.documents.snapshot import DeviceFacts
from reports.documents.structure import printed_rows
from tests.delivery.reading import pdf_pages
from tests.documents.snapshots import ISSUED, LAB, many_rows, row, snapshot

HEADING = re.compile(r"(C\.)?\d(\.\d)? [A-Z][a-z]+[A-Za-z ]*|Table .*|Radio \d.*")
LONG = "Very long name " * 13 + "W" * 5


def lines_of(page):
    """Each line of text as (top, bottom, left, right, text), in points from the page's top."""
    text, height = page.get_textpage(), page.get_height()
    boxes = (text.get_rect(index) for index in range(text.count_rects()))
    return sorted(
        (
            height - top,
            height - bottom,
            left,
            right,
            text.get_text_bounded(left, bottom, right, top),
        )
        for left, bottom, right, top in boxes
    )


def check_pages(pdf):
    for page in pypdfium2.PdfDocument(pdf):
        lines = lines_of(page)
        assert min(line[2] for line in lines) > 50
        assert max(line[3] for line in lines) < page.get_width() - 50
        footer_top = next(line[0] for line in lines if line[4].startswith("Page "))
        body = [line for line in lines if line[0] < footer_top - 3]
        assert body[-1][1] < footer_top - 10, "the body runs into the footer"
        assert body[-1][1] > 0.3 * page.get_height(), "a nearly empty page"
        last_line = [line[4].strip() for line in body if line[1] > body[-1][1] - 4]
        assert not (len(last_line) == 1 and HEADING.fullmatch(last_line[0])), "a stranded heading"


@pytest.mark.parametrize("count", range(1, 60, 4))
def test_pages_break_well_wherever_the_tables_end(count):
    layout, paper = ("appendix", "A4") if count % 8 == 1 else ("report", "Letter")
    check_pages(
        render_pdf(snapshot(many_rows(count), power_table=True, layout=layout, paper=paper))
    )


def test_600_rows_with_long_names_lose_nothing_and_repeat_their_heads():
    long = snapshot(
        many_rows(600, name_length=200),
        power_table=True,
        results="band",
        layout="report",
        lab=replace(LAB, name=LONG),
        device=DeviceFacts(LONG, LONG, LONG, LONG, LONG),
    )
    pdf = render_pdf(long)
    check_pages(pdf)
    numbers = []
    for page in pdf_pages(pdf):
        if found := re.findall(r" (\d+) 24\d\d [\d.]+ [\d.]+ 3\.00 [\d. ]+?Complies", page):
            assert "No. Frequency Measured" in page
            numbers += map(int, found)
    assert numbers == list(range(1, 601))
    assert printed_rows(long) == 603


def test_a_table_head_is_visible_on_each_page_that_its_table_reaches():
    lab = replace(LAB, accent_colour="#000080")
    pdf = render_pdf(snapshot(many_rows(150), power_table=True, results="worst", lab=lab))
    continued = [index for index, page in enumerate(pdf_pages(pdf)) if "(continued" in page]
    assert len(continued) >= 2
    for index in continued:
        picture = pypdfium2.PdfDocument(pdf)[index].render().to_pil().convert("RGB")
        colours = picture.crop((0, 70, 595, 125)).getcolors(100_000)
        assert sum(n for n, (red, _, blue) in colours if red > 200 and blue > red + 10) > 5000


def test_a_cell_taller_than_a_page_is_continued():
    words = [f"word{number}" for number in range(1500)]
    pdf = render_pdf(snapshot([row()], device=DeviceFacts(product=" ".join(words))))
    assert re.findall(r"word\d+", " ".join(pdf_pages(pdf))) == words
    check_pages(pdf)


def test_a_header_that_would_fill_the_page_is_refused():
    with pytest.raises(DocumentError, match="report number"):
        render_pdf(snapshot(report=replace(ISSUED, number="9" * 5000)))


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_paper(paper, size):
    page = pypdfium2.PdfDocument(render_pdf(snapshot(paper=paper)))[0]
    assert tuple(map(round, page.get_size())) == size
