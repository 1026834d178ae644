"""The tables of Word files and PDFs."""

import io

import docx
import pytest
from PIL import Image
from pypdf import PdfWriter
from pypdf.annotations import Text

from reports.documents.pdf import render_pdf
from reports.documents.word import render_word
from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files import read_sheets
from tests.documents.snapshots import snapshot
from tests.files.office import (
    HEADINGS,
    RULED,
    add_table,
    as_pdf,
    cells_of,
    element,
    html_table,
    long_report,
    notes_of,
    prose_of,
    saved,
)
from tests.libreoffice import converted

ROW = ["802.11b", "2412", "17.5", "18 ± 1", "-1.5"]
OTHER = ["802.11g", "2437", "19.5", "20 ± 1", "-1.5"]
LONG = [
    [f"802.11n HT20 MCS{n // 7} long guard", str(2400 + n), "12.5", f"{15 + n // 7} ± 1", "-1.5"]
    for n in range(100)
]
NEW_PAGE = '<div style="break-before: page"></div>'


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    merged = [[None, *x[1:3], None, x[4]] if n % 7 else x for n, x in enumerate(LONG)]
    files = {"repeated.docx": long_report(merged, True), "once.docx": long_report(merged, False)}
    pdfs = converted(files, "pdf", tmp_path_factory.mktemp("reports"))
    return files | dict(zip(("repeated.pdf", "once.pdf"), pdfs, strict=True))


@pytest.mark.parametrize("name", ["repeated.docx", "repeated.pdf", "once.pdf"])
def test_a_table_over_several_pages_is_one_with_its_merged_cells_spread(reports, name):
    pages = []
    (sheet,) = read_sheets(reports[name], lambda *progress: pages.append(progress))
    assert cells_of(sheet) == [HEADINGS, *LONG]
    caption = "Table 4: Conducted power"
    assert prose_of(sheet) == ["2 Results", caption, "Note: the tolerance is ±2 dB"]
    assert "The device is used at 25 cm." in notes_of([sheet], "text")
    assert "Example Lab Report 17" in notes_of([sheet], "margin")
    if name.endswith("pdf"):
        assert (sheet.name, sheet.lines[-1].page) == (f"{caption}, page 1", 3)
        assert pages == [(0, 3), (1, 3), (2, 3), (3, 3)]


@pytest.mark.parametrize("render", [render_pdf, render_word])
def test_our_own_report_is_read(render):
    sheets = read_sheets(render(snapshot(layout="report")))
    (table,) = (cells_of(sheet) for sheet in sheets if "Worst case of" in sheet.name)
    assert any("|2400-2483.5|26.53|449.8|3.52|" in "|".join(line) for line in table)
    assert {"Power (dBm)", "Power (mW)"} <= set(table[0]) or "(mW)" in table[1]
    assert not notes_of(sheets, "unread")


@pytest.mark.parametrize(
    "style",
    [
        "table {border-spacing: 0} td {border: 0.5px solid; padding: 3pt; background: #eee}",
        f"{RULED} td:first-child {{border-left: 0}} td:last-child {{border-right: 0}}",
        f"{RULED} body {{border: 1px solid; padding: 20pt; height: 20cm}}",
        f"{RULED} table {{width: 15cm; transform: translate(0, 8cm) rotate(-90deg)}}",
        (
            f"{RULED} body::after {{content: 'DRAFT'; position: absolute; top: 0; left: 5cm;"
            " font-size: 30pt; transform: rotate(-30deg)}"
        ),
    ],
    ids=["shaded", "open sides", "framed page", "sideways", "watermark"],
)
def test_however_a_table_is_ruled_its_cells_are_the_same(style):
    (sheet,) = read_sheets(as_pdf(html_table([HEADINGS, ROW, OTHER]), style))
    assert cells_of(sheet) == [HEADINGS, ROW, OTHER]


def test_a_pdf_keeps_superscripts_stacked_lines_and_comments():
    lines = [["MHz", "dBm", "Loss", "mW/cm<sup>2</sup>"]]
    lines += [["2412<br>2437", "17.5<br>18.5", "2<sup>1</sup>", "0.1<br>0.2"]]
    writer = PdfWriter(clone_from=io.BytesIO(as_pdf(html_table(lines))))
    writer.add_annotation(0, Text(text="Per chain", rect=(50, 50, 70, 70)))
    (sheet,) = read_sheets(written(writer))
    assert cells_of(sheet) == [
        ["MHz", "dBm", "Loss", "mW/cm²"],
        ["2412", "17.5", "2¹", "0.1"],
        ["2437", "18.5", "2¹", "0.2"],
    ]
    assert notes_of([sheet], "comment") == ["Per chain"]


def test_a_new_caption_starts_a_new_table_and_a_continued_one_does_not():
    first, second = html_table([HEADINGS, ROW]), html_table([HEADINGS, OTHER])
    body = f"<p>Table 1: Antenna A{first}{NEW_PAGE}<p>Table 1 (continued){second}"
    one, two = read_sheets(as_pdf(f"{body}{NEW_PAGE}<p>Table 2: Antenna B</p>{first}"))
    assert (cells_of(one), cells_of(two)) == ([HEADINGS, ROW, OTHER], [HEADINGS, ROW])
    assert (one.name, two.name) == ("Table 1: Antenna A, page 1", "Table 2: Antenna B, page 3")


def test_a_word_cell_is_read_as_it_is_shown():
    document = docx.Document()
    cells = add_table(document, [["a", "b", "c", "d", "e"], [""] * 5]).rows[1].cells
    run = "<w:r><w:rPr>{}</w:rPr><w:t>{}</w:t></w:r>".format
    contents = [
        [run("", 18), '<w:r><w:sym w:font="Symbol" w:char="F0B1"/></w:r>', run("", 2)],
        ["<w:del><w:r><w:delText>17</w:delText></w:r></w:del>", f"<w:ins>{run('', 27)}</w:ins>"],
        [run("", 2), run('<w:vertAlign w:val="superscript"/>', 1)],
        [f"<w:sdt><w:sdtContent>{run('', 6)}</w:sdtContent></w:sdt>"],
        [run("<w:strike/>", 1), run("", 2), run("<w:vanish/>", 3)],
    ]
    for cell, pieces in zip(cells, contents, strict=True):
        cell.paragraphs[0]._p.extend(map(element, pieces))
    document.add_comment(cells[0].paragraphs[0].runs[0], "Per chain")
    (sheet,) = read_sheets(saved(document))
    assert cells_of(sheet)[1] == ["18±2", "27", "2¹", "6", "2"]
    assert notes_of([sheet], "comment") == ["Per chain", "Struck out: 1", "Hidden text: 3"]


def test_paragraphs_go_to_the_table_that_they_speak_of():
    document = docx.Document()
    add_table(document, [HEADINGS, ROW])
    for text in ("Remarks:", "1. Powers are per chain", "The gain is 6 dBi in the table below."):
        document.add_paragraph(text)
    add_table(document.add_table(1, 1).cell(0, 0), [HEADINGS, OTHER])
    first, second = read_sheets(saved(document))
    assert prose_of(first) == ["Remarks:", "1. Powers are per chain"]
    assert prose_of(second) == ["The gain is 6 dBi in the table below."]
    assert cells_of(second) == [HEADINGS, OTHER]


def written(writer):
    content = io.BytesIO()
    writer.write(content)
    return content.getvalue()


def blank_pages(count, password=""):
    writer = PdfWriter()
    for _ in range(count):
        writer.add_blank_page(595, 842)
    if password:
        writer.encrypt(password)
    return written(writer)


def scan():
    content = io.BytesIO()
    Image.new("L", (595, 842), 250).save(content, "PDF")
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: as_pdf(html_table([HEADINGS, ROW]), "td {padding: 9pt}"), "without ruled.*Upload"),
        (scan, "Page 1 of the PDF is scanned.*Upload the Word file"),
        (lambda: blank_pages(1, "secret"), "has a password"),
        (lambda: blank_pages(300), "no ruled table"),
        (lambda: blank_pages(301), "more than 300 pages"),
        (lambda: saved(docx.Document()), "has no table"),
    ],
)
def test_a_document_that_cannot_be_read_is_refused_with_what_to_do(make, words):
    with pytest.raises(TableError, match=words):
        read_sheets(make())


def test_pages_that_cannot_be_read_are_named_beside_those_that_can():
    unruled = as_pdf(html_table([HEADINGS, OTHER]), "td {padding: 9pt}")
    writer = PdfWriter()
    for part in (as_pdf(html_table([HEADINGS, ROW])), unruled, scan()):
        writer.append(io.BytesIO(part))
    sheets = read_sheets(written(writer))
    assert [cells_of(sheet) for sheet in sheets] == [[HEADINGS, ROW]]
    assert [text[:28] for text in notes_of(sheets, "unread")] == [
        "Page 3 of the PDF is scanned",
        "Page 2 of the PDF has a tabl",
    ]


def test_an_old_word_file_is_refused_by_name(reports, tmp_path):
    (old,) = converted({"a.docx": reports["once.docx"]}, "doc", tmp_path)
    with pytest.raises(TableError, match="save it as DOCX"):
        read_sheets(old)


def test_a_pdf_that_takes_too_long_is_given_up(reports, monkeypatch):
    monkeypatch.setattr(bounds, "MAX_PDF_SECONDS", 0.01)
    with pytest.raises(TableError, match="too intricate"):
        read_sheets(reports["once.pdf"])
