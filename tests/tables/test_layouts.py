"""Tables in the layouts and words that labs use. `layouts/` has a file for each kind.

Figures are time-averaged EIRPs in dBm, calculated from the table. With `eirp` (each row's) or `top`
(the highest) it is read with no question. With `at_least`, some reading gives that much, or the
table is refused; any question holds the words in `asked`. Other keys are fields of each row.
"""

import tomllib
from pathlib import Path

import pytest

from reports.exposure import assess, shipped_rule_sets
from reports.tables.reading import Choices, read_table, weigh

CASES = {
    name: case
    for path in sorted((Path(__file__).parent / "layouts").glob("*.toml"))
    for name, case in tomllib.loads(path.read_text("utf-8")).items()
}
FCC = [shipped_rule_sets()["fcc"]]


def judge(table):
    return assess(table.rows, FCC)


def highest_eirp_dbm(table):
    """Under any one reading."""
    outcomes = [own.highest_eirp_dbm for each in weigh(table, judge) for own in each.outcomes]
    return max(
        [*(row.eirp_dbm for row in judge(table).assessments[0].rows), *filter(None, outcomes)]
    )


@pytest.mark.parametrize("name", [name for name in CASES if "at_least" not in CASES[name]])
def test_a_layout_is_read_with_no_question(name):
    case = dict(CASES[name])
    table = read_table(case.pop("table").encode(), ask_distances=False)
    assert (table.faults, table.points) == ([], [])
    result = judge(table)
    eirp_dbm = [row.eirp_dbm for row in result.assessments[0].rows]
    if "top" in case:
        assert max(eirp_dbm) == pytest.approx(case.pop("top"), abs=0.021)
    else:
        assert eirp_dbm == pytest.approx(case.pop("eirp"), abs=0.021)
    assert [found.message for found in result.findings if found.code == "printed-mismatch"] == []
    assert {row.distance_cm or 20 for row in table.rows} == {case.pop("distance_cm", 20)}
    for field, expected in case.items():
        assert [str(getattr(row, field)) for row in table.rows] == expected


@pytest.mark.parametrize("name", [name for name in CASES if "at_least" in CASES[name]])
def test_a_doubtful_table_is_never_too_low(name):
    case = CASES[name]
    data = case["table"].encode()
    table = read_table(data, ask_distances=False)
    questions = [point.question.lower() for point in table.points]
    assert not questions or case.get("asked", "") in " ".join(questions)
    if table.faults:
        assert all(fault.point or fault.cells for fault in table.faults), "it can be answered"
        return
    assert highest_eirp_dbm(table) >= case["at_least"] - 0.021
    if "distance_cm" in case:
        first = Choices(answers={point.key: point.readings[0].key for point in table.points})
        rows = read_table(data, first, ask_distances=False).rows
        assert {row.distance_cm for row in rows} == {case["distance_cm"]}
