"""Nothing that a workbook says is dropped, whichever program saved it."""

import io
import zipfile

import pytest

from reports.tables.bounds import TableError
from reports.tables.files import read_sheets
from reports.tables.files.packing import pack_sheets, unpack_sheets
from reports.tables.files.sheet import Exact
from tests.files.office import notes_of
from tests.libreoffice import converted
from tests.tables.media_player import as_workbook

FORMATS = [
    (28, '0"±2"', "28±2"),
    (28.5, '0.0" ± 1.5 dB"', "28.5 ± 1.5 dB"),
    (28, '0"+1/-2"', "28+1/-2"),
    (25, '[>20]0"±2";0"±1"', "25±2"),
    (15, '[>20]0"±2";0"±1"', "15±1"),
    (-3, '0"±2";-0"±1"', "-3±1"),
    ("20", '@"±1"', "20±1"),
    (1.5, '"±"0.0', "±1.5"),
    (200, '0" mW"', "200 mW"),
    (5, 'General" W"', "5 W"),
    (-3, '0.0" dBd"', "-3.0 dBd"),
    (2412, '0.000," GHz"', "2.412 GHz"),
    (2412, '#,##0" MHz"', "2412 MHz"),
    (20, '0" dBm per chain"', "20 dBm"),
    (6, '"CH "0', "CH 6"),
    (0, '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', "0"),
    (-2, "0.00_);\\(0.00\\)", "-2.00"),
    (0.25, "0.0%", "25%"),
    (0.00012, "0.00E+00", "0.00012"),
    (21.4, "0", "21.4"),
]


def fill(book):
    sheet = book.worksheets()[0]
    for column, (value, code, _) in enumerate(FORMATS):
        write = sheet.write_string if isinstance(value, str) else sheet.write_number
        write(0, column, value, book.add_format({"num_format": code}))
    sheet.write_rich_string("A2", "2", book.add_format({"font_script": 1}), "1")
    sheet.merge_range("B2:C3", "merged")
    sheet.write("A3", "x")
    sheet.set_column(3, 4, None, None, {"hidden": True})
    sheet.write_comment("B1", "Each of\nfour chains")
    sheet.insert_textbox("F5", "Tolerance ±2 dB\nin all modes")
    sheet.set_header("&CGain 5 dBi &P")


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def sheet(request, tmp_path_factory):
    data = as_workbook({"Power": []}, fill)
    if request.param != "xlsx":
        (data,) = converted({"a.xlsx": data}, request.param, tmp_path_factory.mktemp("book"))
    return read_sheets(data)[0]


def test_a_format_keeps_its_tolerance_and_unit(sheet):
    assert sheet.lines[0].cells == [text for *_, text in FORMATS]
    assert notes_of([sheet], "number format") == ["per chain"]


def test_a_footnote_mark_is_no_digit(sheet):
    assert sheet.lines[1].cells[0] == "2¹"


def test_what_stands_outside_the_cells_is_noted(sheet):
    (comment,) = (note for note in sheet.notes if note.kind == "comment")
    assert (comment.text, comment.line, comment.column) == ("Each of four chains", 1, 1)
    assert notes_of([sheet], "text box") == ["Tolerance ±2 dB in all modes"]
    assert notes_of([sheet], "margin") == ["Gain 5 dBi"]


def test_hidden_columns_and_merges_are_marked(sheet):
    assert (sheet.hidden_columns, sheet.merges) == ({3, 4}, [(2, 3, 1, 2)])
    assert sheet.lines[2].cells == ["x", "merged", "merged"]


def test_a_sheet_comes_back_whole_from_its_stored_form(sheet):
    (again,) = unpack_sheets(pack_sheets([sheet]))
    assert again == sheet
    assert (type(again.lines[0].cells[0]), type(again.lines[1].cells[0])) == (Exact, str)
    with pytest.raises(TableError, match="Upload the file again"):
        unpack_sheets(pack_sheets([sheet])[:-9])


def with_cell(xml, old=b'<c r="A1"><v>7</v></c>'):
    content = io.BytesIO()
    source = zipfile.ZipFile(io.BytesIO(as_workbook({"Power": [[7]]})))
    with zipfile.ZipFile(content, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, xml))
    return content.getvalue()


@pytest.mark.parametrize(
    "xml",
    [
        b'<c r="A1" t="inlineStr"><v>50</v><is><t>50</t></is></c>',
        b'<c r="A1"><v>50</v><is><t>50</t></is></c>',
        b'<c r="A1" t="inlineStr"><v>50</v></c>',
        b'<c r="A1"><is><t>50</t></is></c>',
    ],
)
def test_a_cell_with_a_value_and_a_string_is_read_once(xml):
    assert read_sheets(with_cell(xml))[0].lines[0].cells == ["50"]


def test_a_sheet_that_links_to_nothing_is_damage():
    with pytest.raises(TableError, match="damaged"):
        read_sheets(with_cell(b"", b' r:id="rId1"'))
