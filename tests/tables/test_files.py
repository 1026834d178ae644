"""The stated limits, files that are no tables, and what a workbook's cells can hide."""

import io
import zipfile

import pytest

from reports.tables.bounds import TableError
from reports.tables.reading import Choices, read_table
from tests.tables.media_player import as_text, as_workbook

HEADINGS = ["Frequency (MHz)", "Power (dBm)", "Gain (dBi)"]
ROW = ["2412", "20", "2"]
SAVERS = {
    "csv": lambda lines: as_text(lines).encode(),
    "xlsx": lambda lines: as_workbook({"Power": lines}),
}


def archive(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as target:
        for name, data in parts.items():
            target.writestr(name, data)
    return content.getvalue()


def ods(rows_repeated=1, columns_repeated=1):
    def cells(texts, repeats):
        cell = '<table:table-cell office:value-type="string" table:number-columns-repeated="{}">'
        return "".join(
            f"{cell.format(repeats)}<text:p>{t}</text:p></table:table-cell>" for t in texts
        )

    table = (
        f'<table:table table:name="Power"><table:table-row>{cells(HEADINGS, 1)}</table:table-row>'
        f'<table:table-row table:number-rows-repeated="{rows_repeated}">'
        f"{cells(ROW, columns_repeated)}</table:table-row></table:table>"
    )
    return archive({"content.xml": table})


@pytest.mark.parametrize("kind", SAVERS)
def test_20000_rows_are_read_and_one_more_is_refused(kind):
    assert len(read_table(SAVERS[kind]([HEADINGS, *[ROW] * 20_000])).records) == 20_000
    with pytest.raises(TableError, match="more than 20,000 rows"):
        read_table(SAVERS[kind]([HEADINGS, *[ROW] * 20_001]))


@pytest.mark.parametrize("kind", SAVERS)
def test_200_columns_are_read_and_one_more_is_refused(kind):
    def table(width):
        return SAVERS[kind]([HEADINGS + ["Remark"] * (width - 3), ROW + ["ok"] * (width - 3)])

    assert len(read_table(table(200)).records) == 1
    with pytest.raises(TableError, match="more than 200 columns"):
        read_table(table(201))


def test_10_megabytes_are_read_and_a_byte_more_is_refused():
    data = as_text([[*HEADINGS, "Remark"], *[[*ROW, "x" * 10_000]] * 1040]).encode()
    assert len(read_table(data.ljust(10 * 2**20, b"\n")).records) == 1040
    with pytest.raises(TableError, match="larger than 10 MB"):
        read_table(data.ljust(10 * 2**20 + 1, b"\n"))


def test_repeated_cells_count_towards_the_limits():
    assert len(read_table(ods(rows_repeated=3)).records) == 3
    with pytest.raises(TableError, match="more than 20,000 rows"):
        read_table(ods(rows_repeated=10**9))
    with pytest.raises(TableError, match="more than 200 columns"):
        read_table(ods(columns_repeated=10**9))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: archive({"xl/workbook.xml": bytes(61 * 2**20)}), "unpacks to more than 60 MB"),
        (lambda: archive({"notes.txt": ""}), "not a workbook"),
        (lambda: archive({"word/document.xml": ""}), "damaged"),
        (lambda: archive({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "damaged"),
        (lambda: SAVERS["xlsx"]([HEADINGS, ROW])[:-200], "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (lambda: b"%PDF-1.7", "PDF is damaged"),
        (lambda: b"<html><table>", "web page"),
    ],
)
def test_a_file_that_is_no_table_is_refused(make, words):
    with pytest.raises(TableError, match=words):
        read_table(make())


def workbook_with(heading, write):
    def finish(book):
        write(book.worksheets()[0], lambda code: book.add_format({"num_format": code}))

    return read_table(as_workbook({"Power": [[*HEADINGS, heading], ROW]}, finish))


def test_a_cell_formatted_as_per_cent_is_no_fraction_of_one():
    table = workbook_with("Duty (%)", lambda sheet, style: sheet.write("D2", 0.25, style("0%")))
    assert table.rows[0].duty_percent == 25


def test_a_number_is_not_rounded_to_its_format():
    table = workbook_with("Tune-up (dBm)", lambda sheet, style: sheet.write("D2", 21.4, style("0")))
    assert table.rows[0].tune_up.top_dbm == 21.4


@pytest.mark.parametrize(
    ("write", "words"),
    [
        (lambda sheet, style: sheet.write("D2", 46370, style("d-mmm")), "is a date"),
        (lambda sheet, _: sheet.write_formula("D2", "=1/0", None, "#DIV/0!"), "#DIV/0!"),
        (lambda sheet, _: sheet.write_formula("D2", "=B2+2", None, ""), "no saved result"),
    ],
)
def test_a_cell_that_has_lost_its_value_is_not_a_blank(write, words):
    (fault,) = workbook_with("Tune-up (dBm)", write).faults
    assert words in fault.message


def test_a_hidden_row_is_read():
    table = read_table(
        as_workbook(
            {"Power": [HEADINGS, ROW, ROW]},
            lambda book: book.worksheets()[0].set_row(2, options={"hidden": True}),
        )
    )
    assert len(table.records) == 2
    assert "line 3" in table.warnings[0].message


def test_no_sheet_with_powers_is_passed_over():
    data = as_workbook({"Cover": [["Title"]], "A": [HEADINGS, ROW], "B": [HEADINGS, ROW, ROW]})
    assert "“A”, “B”" in read_table(data).faults[0].message
    chosen = read_table(data, Choices(sheets=("B",)))
    assert (len(chosen.records), chosen.faults) == (2, [])
