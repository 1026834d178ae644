"""What only a workbook can say: other sheets, hidden parts, comments and number formats."""

import io

import pytest
import xlsxwriter

from reports.tables.reading import read_table
from tests.tables.test_layouts import highest_eirp_dbm

HEADINGS = ["Mode", "Frequency (MHz)", "Measured power (dBm)", "Gain (dBi)"]
MEASURED = [HEADINGS, ["802.11b", 2437, 27, 8]]
TARGET = [["Mode", "Frequency (MHz)", "Target (dBm)", "Gain (dBi)"], ["802.11b", 2437, 28, 8]]
BY_MODE = [["Mode", "Target (dBm)", "Tolerance (dB)"], ["802.11b", 28, 2]]


def with_column(lines, heading, cell):
    return [[*lines[0], heading], [*lines[1], cell]]


def hide_last_column(book):
    book.worksheets()[0].set_column(4, 4, None, None, {"hidden": True})


def merge_headings(book):
    for cells, text in (("A1:A2", "Mode"), ("B1:C1", "Power (mW)"), ("D1:D2", "Gain (dBi)")):
        book.worksheets()[0].merge_range(cells, text)


def formatted(code):
    return lambda book: book.worksheets()[0].write(1, 2, 28, book.add_format({"num_format": code}))


def comment(row, text):
    return lambda book: book.worksheets()[0].write_comment(row, 2, text)


# Each is 30 dBm into 8 dBi: the sheets, and what else is done to the workbook.
SETTLED = {
    "a sheet of tune-ups": ({"Power": MEASURED, "Tune-up": BY_MODE}, None),
    "the same, first": ({"Sheet1": BY_MODE, "Sheet2": MEASURED}, None),
    "the same, hidden": ({"A": MEASURED, "B": BY_MODE}, lambda book: book.worksheets()[1].hide()),
    "a sheet named for its tune-ups": (
        {
            "Power": MEASURED,
            "Tune up": [["Mode", "Frequency (MHz)", "Power (dBm)"], ["11b", 2437, 30]],
        },
        None,
    ),
    "tune-ups by channel": (
        {"Power": MEASURED, "Tune-up": [["Mode", "CH1", "CH6"], ["802.11b", "26±2", "28±2"]]},
        None,
    ),
    "tune-ups by band": (
        {"Power": MEASURED, "Tune-up (dBm)": [["", "2.4 GHz", "5 GHz"], ["802.11b", 30, "-"]]},
        None,
    ),
    "a sheet of antennas": (
        {
            "Power": [["Frequency (MHz)", "Power (dBm)"], [2437, 30]],
            "Antenna": [["Type", "Band", "Gain (dBi)"], ["PIFA", "2.4G", 8], ["PIFA", "5G", 9]],
        },
        None,
    ),
    "a cover sheet": ({"Cover": [["Model", "X2"], ["Tolerance", "±2 dB"]], "Power": TARGET}, None),
    "a sheet of equipment": (
        {
            "Power": with_column(MEASURED, "Tune-up (dBm)", 30),
            "Bench": [["Instrument", "Model", "Cal due"], ["Horn, 12 dBi", 311700, "2027-01-01"]],
        },
        None,
    ),
    "headings merged down beside the channels": (
        {"A": [["Mode", "Power (mW)", "", "Gain (dBi)"], ["", 2412, 2437], ["11b", 500, 1000, 8]]},
        merge_headings,
    ),
    "a hidden tolerance": ({"A": with_column(TARGET, "Tolerance (dB)", 2)}, hide_last_column),
    "a hidden tune-up": ({"A": with_column(MEASURED, "Tune-up (dBm)", 30)}, hide_last_column),
    "a format with a unit": ({"A": TARGET}, formatted('0.0" ± 2 dB"')),
    "a format with two signs": ({"A": TARGET}, formatted('0" +2/-3"')),
    "a format with escapes": ({"A": TARGET}, formatted("0\\±\\2")),
    "a comment on the heading": ({"A": TARGET}, comment(0, "Tolerance ±2 dB")),
    "a comment on the cell": ({"A": TARGET}, comment(1, "AB:\n+/-2 dB tolerance")),
}
DOUBTFUL = {
    "a hidden loss": (
        {"A": with_column([HEADINGS, ["11b", 2437, 30, 8]], "Cable loss (dB)", 3)},
        hide_last_column,
    ),
    "a hidden sheet of powers": (
        {"A": MEASURED, "B": [HEADINGS, ["802.11g", 2437, 30, 8]]},
        lambda book: book.worksheets()[1].hide(),
    ),
    "tune-ups in prose": ({"A": MEASURED, "B": [["The 802.11b target is 28 ± 2 dBm."]]}, None),
    "tune-ups with no headings": ({"A": MEASURED, "Tune-up": [["802.11b", 30], ["11g", 25]]}, None),
    "tune-ups under other words": (
        {"A": MEASURED, "Tune-up": [["Rate", "Value"], ["CCK", 30], ["OFDM", 25]]},
        None,
    ),
    "a sheet of limits from the factory": (
        {
            "A": MEASURED,
            "Spec": [["Mode", "Lower limit (dBm)", "Upper limit (dBm)"], ["11b", 26, 30]],
        },
        None,
    ),
    "a sheet in another language": (
        {"A": MEASURED, "Tehot": [["Tila", "Enintään (dBm)"], ["802.11b", 30]]},
        None,
    ),
    "chains in the sheet's name": ({"TxBF 4x4": [HEADINGS, ["HE20", 5745, 26, 6]]}, None),
    "beamforming on another sheet": ({"A": TARGET, "B": [["It uses 2x2 beamforming."]]}, None),
    "a tolerance in the sheet's name": ({"Targets +-2dB": TARGET}, None),
    "a comment that tells of chains": (
        {"A": [[*HEADINGS[:3], "Directional gain (dBi)"], ["HT20", 2437, 26, 9]]},
        comment(1, "one chain only; there are two"),
    ),
    "a format that says per chain": (
        {"A": [HEADINGS, ["HT20", 2437, 28, 7]]},
        formatted('0" per chain"'),
    ),
}


def read(sheets, finish):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line)
        if finish:
            finish(book)
    return read_table(content.getvalue())


@pytest.mark.parametrize("name", SETTLED)
def test_a_workbook_is_read_with_no_question(name):
    table = read(*SETTLED[name])
    assert (table.faults, table.points) == ([], [])
    assert highest_eirp_dbm(table) == pytest.approx(38)


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_doubtful_workbook_is_asked_about(name):
    table = read(*DOUBTFUL[name])
    assert (table.faults, bool(table.points)) == ([], True)
    assert highest_eirp_dbm(table) >= 37.999
