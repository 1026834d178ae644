import tomllib
from pathlib import Path

import pytest

from reports.exposure import assess, shipped_rule_sets
from reports.exposure.antennas import Antenna, Gain
from reports.exposure.inputs import Span
from reports.tables.bounds import TableError
from reports.tables.reading import Choices, read_table, weigh

CASES = {
    name: case
    for path in sorted(Path(__file__).parent.glob("*.toml"))
    for name, case in tomllib.loads(path.read_text("utf-8")).items()
}
FCC = [shipped_rule_sets()["fcc"]]


def said(remarks):
    return "\n".join(map(str, remarks))


@pytest.mark.parametrize("name", [name for name in CASES if "refused" not in CASES[name]])
def test_a_table_is_read(name):
    case = dict(CASES[name])
    table = read_table(case.pop("table").encode())
    assert said(table.faults) == ""
    result = assess(table.rows, FCC)
    eirp_dbm = [row.eirp_dbm for row in result.assessments[0].rows]
    assert eirp_dbm == pytest.approx(case.pop("eirp"), abs=0.006)
    wrong = {found.row for found in result.findings if found.code == "printed-mismatch"}
    assert sorted(wrong) == case.pop("wrong", [])
    warned = case.pop("warned", [])
    assert [words for words in warned if words not in said(table.warnings)] == []
    assert warned or said(table.warnings) == ""
    asked, questions = case.pop("asked", []), said(point.question for point in table.points)
    assert [words for words in asked if words not in questions] == []
    assert asked or questions == ""
    if highest := case.pop("highest", None):
        weighed = weigh(table, lambda read: assess(read.rows, FCC))
        outcomes = [outcome.highest_eirp_dbm for each in weighed for outcome in each.outcomes]
        assert max(outcomes) == pytest.approx(highest, abs=0.006)
    for field, expected in case.items():
        assert [str(getattr(row, field)) for row in table.rows] == expected


@pytest.mark.parametrize("name", [name for name in CASES if "refused" in CASES[name]])
def test_a_table_is_refused_with_its_cause(name):
    try:
        faults = said(read_table(CASES[name]["table"].encode()).faults)
    except TableError as error:
        faults = str(error)
    for words in CASES[name]["refused"]:
        assert words in faults


def test_answers_settle_unknown_headings_and_units():
    data = b"Taajuus,Teho,Vahvistus\n2.4,100,2\n"
    (block,) = read_table(data).blocks
    answers = {0: ("frequency", "GHz"), 1: ("power", "mW"), 2: ("gain", "dBd")}
    table = read_table(data, Choices(columns={block.signature: answers}))
    assert table.faults == []
    assert table.records[0].cells == {"frequency": "2.4 GHz", "power": "100 mW", "gain": "2 dBd"}


def test_gains_may_come_from_the_antennas():
    antennas = {"Whip": Antenna("Whip", (Gain(Span(2400, 2500), 5),))}
    data = b"Antenna,Frequency (MHz),Power (dBm)\nwhip,2412,20\n,5180,20\n"
    table = read_table(data, antennas=antennas)
    assert table.rows[0].gains_dbi == (5,)
    assert [(fault.line_number, "5180" in fault.message) for fault in table.faults] == [(3, True)]


def test_what_was_skipped_or_filled_is_listed():
    table = read_table(
        b"Bench 4\nMode,Frequency (MHz),Power (dBm),Gain (dBi),Operator\n"
        b"a,2412,20,2,x\n,2437,20,2,x\n,2462,20,2,x\n"
    )
    assert said(table.notes).splitlines() == [
        "Line 1: Skipped “Bench 4”.",
        "Line 2: Not imported: “Operator”.",
        "“Mode” was filled in from above on lines 4-5.",
    ]
