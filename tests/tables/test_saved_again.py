"""One table, saved in each of the ways that people keep tables, gives one result."""

import csv
from itertools import groupby

import pytest

from reports.exposure.power import emission_of
from reports.tables.reading import read_table
from tests.libreoffice import converted
from tests.tables.media_player import HEADINGS, LINES, ROWS, as_text, as_workbook

FREQUENCY, POWER, TUNE_UP, GAIN = range(3, 7)
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def assert_same_result(data, pi="π"):
    table = read_table(data)
    assert (table.faults, table.warnings) == ([], [])
    assert len(table.rows) == 54
    for row, (radio, band, mode, mhz, power, tune_up, _) in zip(table.rows, ROWS, strict=True):
        assert (row.radio, row.band, row.mode) == (radio, band, mode.replace("π", pi))
        assert (row.frequency.low_mhz, row.frequency.high_mhz) == (float(mhz), float(mhz))
        eirp_dbm = float(tune_up.removesuffix("±2")) + 2 + 2.9
        found = row.measured_dbm, emission_of(row).eirp_dbm
        assert found == pytest.approx((float(power), eirp_dbm), abs=0.001)


def with_column(index, heading, write):
    changed = [[*row[:index], write(row[index]), *row[index + 1 :]] for row in ROWS]
    return [[*HEADINGS[:index], heading, *HEADINGS[index + 1 :]], *changed]


def with_figures(write):
    return [HEADINGS, *([*row[:3], *map(write, row[3:])] for row in ROWS)]


def labels_typed_once():
    lines = [HEADINGS]
    for above, row in zip([[], *ROWS], ROWS, strict=False):
        same = [above[: n + 1] == row[: n + 1] for n in range(3)]
        lines.append([*("" if same[n] else row[n] for n in range(3)), *row[3:]])
    return lines


def milliwatts(dbm):
    return f"{10 ** (float(dbm) / 10):.6g}"


TWO_ROWS = [
    ["Radio", "Band", "Mode", "Frequency", "Conducted power", "", "Antenna gain"],
    ["", "", "", "(MHz)", "Measured (dBm)", "Tune-up (dBm)", "(dBi)"],
]
WAYS = {
    "upper case": [[heading.upper() for heading in HEADINGS], *ROWS],
    "lower case": [[heading.lower() for heading in HEADINGS], *ROWS],
    "decimal commas": with_figures(lambda text: text.replace(".", ",")),
    "full-width figures": with_figures(lambda text: text.translate(FULL_WIDTH)),
    "padded cells": with_figures(lambda text: f" {text}\xa0"),
    "a title and notes": [["Power, model X1"], [], *LINES, [], ["Note 1: at 23 °C"]],
    "blank lines": [line for row in LINES for line in (row, [""] * 7)],
    "repeated headings": [*LINES[:20], HEADINGS, *LINES[20:40], [], HEADINGS, *LINES[40:]],
    "two-row headings": [*TWO_ROWS, *ROWS[:30], *TWO_ROWS, *ROWS[30:]],
    "labels typed once": labels_typed_once(),
    "columns reversed": [line[::-1] for line in LINES],
    "other columns": [
        ["No.", *HEADINGS, "Limit (dBm)", "Tester"],
        *([str(number), *row, "30", "AB"] for number, row in enumerate(ROWS, 1)),
    ],
    "target and tolerance apart": [
        [*HEADINGS[:5], "Target (dBm)", "Tolerance (dB)", HEADINGS[GAIN]],
        *([*row[:5], *row[TUNE_UP].split("±"), row[GAIN]] for row in ROWS),
    ],
    "GHz": with_column(FREQUENCY, "Freq. (GHz)", lambda mhz: f"{int(mhz) / 1000}"),
    "thousands": with_column(FREQUENCY, "Frequency (MHz)", lambda mhz: f"{int(mhz):,}"),
    "MHz in the cell": with_column(FREQUENCY, "Frequency", lambda mhz: f"{mhz} MHz"),
    "mW": with_column(POWER, "Output power [mW]", milliwatts),
    "W in the cell": with_column(POWER, "Power", lambda dbm: f"{milliwatts(float(dbm) - 30)}W"),
    "+/-": with_column(TUNE_UP, "Target power (dBm)", lambda text: text.replace("±", " +/- ")),
    "dBd": with_column(GAIN, "Gain (dBd)", lambda _: "0.75"),
    "numeric": with_column(GAIN, "Gain (numeric)", lambda _: "1.9498"),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_as_text(way, separator):
    assert_same_result(as_text(WAYS[way], separator).encode())


@pytest.mark.parametrize("way", WAYS)
def test_as_a_workbook(way):
    assert_same_result(as_workbook({"Power": WAYS[way]}))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_with_any_line_end_and_every_cell_quoted(end):
    assert_same_result(as_text(lineterminator=end, quoting=csv.QUOTE_ALL).encode())


@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1253",
        "gb18030",
        "cp932",
        "cp949",
        "cp950",
    ],
)
def test_in_an_encoding(encoding):
    assert_same_result(as_text().encode(encoding))


@pytest.mark.parametrize("encoding", ["cp1252", "cp1250", "mac_roman", "cp850"])
def test_in_an_encoding_without_greek(encoding):
    assert_same_result(as_text().replace("π", "pi").encode(encoding), pi="pi")


def merge_labels_and_gains(book):
    sheet, style = book.worksheets()[0], book.add_format()
    for column in (0, 1, 2, TUNE_UP, GAIN):
        runs = groupby(enumerate(ROWS, 1), lambda pair, at=column: (pair[1][0], pair[1][at]))
        for (_, text), run in runs:
            first, *others = (number for number, _ in run)
            if others:
                sheet.merge_range(first, column, others[-1], column, text, style)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_with_merged_cells_from_a_spreadsheet_program(kind, tmp_path):
    source = as_workbook({"Power": LINES}, merge_labels_and_gains)
    assert_same_result(*converted({"table.xlsx": source}, kind, tmp_path))


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (with_column(POWER, "Power", str), "“Power” has no unit"),
        (with_column(GAIN, "Gain", str), "“Gain” has no unit"),
        (with_column(TUNE_UP, "Tune-up (dBm)", lambda text: text.replace("±", "1")), "“412”"),
        (with_column(TUNE_UP, "Tune-up (dBm)", lambda text: text.replace("±", "?")), "“4?2”"),
        ([*LINES[:2], *([*row[:GAIN], ""] for row in ROWS[1:])], "Line 3: “Gain (dBi)” is missing"),
    ],
)
def test_a_way_that_loses_something_is_refused(lines, words):
    assert words in str(read_table(as_text(lines).encode()).faults[0])
