"""Whatever they are given, the parsers raise only their own error."""

import contextlib
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reports.exposure import assess, shipped_rule_sets
from reports.tables import cells
from reports.tables.bounds import TableError
from reports.tables.columns import HEADINGS
from reports.tables.export import rows_as_csv, rows_as_workbook
from reports.tables.reading import Choices, read_table
from reports.tables.roles import ROLES
from reports.tables.rows import read_row
from reports.tables.text import says_nothing, tidy
from tests.depth import tries
from tests.tables.media_player import LINES, as_text, as_workbook

FCC = [shipped_rule_sets()["fcc"]]
PARSERS = [getattr(cells, name) for name in dir(cells) if name.startswith("parse_")]
WORDS = (
    "0 1 2 20 2412 1,250 1.250 999999 1e999 1e-999 . , - + ± ~ / : % ( ) * = ' \" − ２ ² ٣ "
    "dBm mW W dB dBi dBd MHz GHz m V/m numeric to max n/a nan inf #N/A cdd 2x2 Total Note:"
)
PIECES = [*WORDS.split(), " "]
NUMBERS = st.sampled_from(["0", "1", "2.5", "20", "-3", "2412", "14±2", "0.5", ""])
CELLS = NUMBERS | st.lists(st.sampled_from(PIECES), max_size=6).map("".join) | st.text(max_size=8)
OTHER_HEADINGS = (
    "Power|Gain|Unit|Target (mW)|Tolerance (%)|Tolerance (dB)|Tolerance - (dB)|Power (W)|NTX|"
    "Duty cycle|Duty (0-1)|EIRP (mW)|Tune-up EIRP (dBm)|S (W/m2)|Ratio|Distance|Boost (dBm)|"
    "Ant 1 tune-up (dBm)|Ant 2 tune-up (dBm)|Array gain (dB)|Gain (numeric)|Channel / Freq|"
)
HEADS = st.sampled_from([*HEADINGS.values(), *OTHER_HEADINGS.split("|")])
UNITS = sorted({unit for role in ROLES.values() if role.quantity for unit in role.quantity.units})
ANSWERS = st.tuples(st.sampled_from(sorted(ROLES)), st.sampled_from(["", *UNITS]))
WORKBOOK = as_workbook({"Power": LINES[:4]})


def assert_read_or_refused(data, choices=None):
    """A table without faults has rows, and each has a result or lies outside the limit table."""
    try:
        table = read_table(data, choices)
    except TableError:
        return None
    if not table.faults:
        assert table.rows
        assert all(row.eirp_dbm is not None for row in assess(table.rows, FCC).assessments[0].rows)
    return table


@given(CELLS)
@settings(max_examples=tries(500))
def test_a_cell_is_read_or_refused(text):
    for parse in PARSERS:
        with contextlib.suppress(cells.CellError):
            parse(text)


@given(st.dictionaries(st.sampled_from(list(HEADINGS)), CELLS, max_size=8))
def test_a_row_with_a_problem_never_passes(typed):
    row = read_row(typed)
    assert not row.problems or assess([row], FCC).verdict == "undetermined"


@given(
    st.lists(HEADS, max_size=5),
    st.lists(st.lists(CELLS, min_size=5, max_size=5), min_size=1, max_size=3),
    st.sampled_from(",;\t"),
    st.dictionaries(st.integers(0, 7), ANSWERS, max_size=3),
)
@settings(max_examples=tries(300))
def test_a_table_is_read_or_refused_whatever_the_answers(headings, rows, separator, answers):
    lines = [LINES[0][3:5] + LINES[0][6:] + headings]
    lines += [["2412", "20", "2", *row[: len(headings)]] for row in rows]
    data = as_text(lines, separator, escapechar="\\").encode()
    if table := assert_read_or_refused(data):
        assert_read_or_refused(data, Choices(columns={b.signature: answers for b in table.blocks}))


@given(st.lists(st.lists(HEADS | CELLS, max_size=5), max_size=6))
def test_any_lines_are_read_or_refused(lines):
    assert_read_or_refused("\n".join(map(",".join, lines)).encode())


@pytest.mark.parametrize("data", [as_text(LINES[:4]).encode(), WORKBOOK], ids=["csv", "xlsx"])
@given(st.floats(0, 1), st.integers(0, 20), st.binary(max_size=8))
def test_a_damaged_file_is_read_or_refused(data, place, length, junk):
    start = int(place * len(data))
    assert_read_or_refused(data[:start] + junk + data[start + length :])


@given(st.data())
def test_a_workbook_with_other_values_inside_is_read_or_refused(data):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as source, zipfile.ZipFile(content, "w") as target:
        changed = data.draw(st.sampled_from([n for n in source.namelist() if n.startswith("xl/")]))
        for name in source.namelist():
            parts = source.read(name).decode().split('"')
            if name == changed:
                value = data.draw(st.sampled_from(["", "-1", "0", "99999999", "ZZZ1", "a1", "s"]))
                parts[2 * data.draw(st.integers(0, len(parts) // 2 - 1)) + 1] = value
            target.writestr(name, '"'.join(parts))
    assert_read_or_refused(content.getvalue())


LABELS = (st.text("=+-@'\",;|#*:.aZ09 é天", max_size=8) | HEADS).map(tidy)
LABELS = LABELS.filter(lambda text: text not in ('"', "''"))  # ditto marks
STORED = st.fixed_dictionaries(
    {
        "frequency": st.sampled_from(["2412", "902.50", "2412-2462", "2.4 GHz", "13.56"]),
        "power": st.sampled_from(["20", "-3.50", "+4", "200 mW", "1.250", "20,5"]),
        "gain": st.sampled_from(["0", "-1.5", "2 dBd"]),
    },
    optional={
        **dict.fromkeys(("radio", "band", "mode", "antenna", "antenna_set"), LABELS),
        "tune_up": st.sampled_from(["24±2", "-2±1", "22-24", "23 +1/-3", "25"]),
        "duty": st.sampled_from(["1/4", "25%", "0.5"]),
        "cable_loss": st.just("1.0"),
    },
).map(lambda row: {key: text for key, text in row.items() if not says_nothing(text)})


@pytest.mark.parametrize("export", [rows_as_csv, rows_as_workbook])
@given(st.lists(STORED, min_size=1, max_size=4))
def test_exported_rows_import_unchanged(export, rows):
    table = read_table(export(rows))
    assert table.faults == []
    assert [record.cells for record in table.records] == rows
