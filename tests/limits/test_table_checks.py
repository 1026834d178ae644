from dataclasses import replace

import pytest

from reports.exposure import Span, shipped_rule_sets
from reports.exposure.terms import parse_term
from reports.workflow.limits.changes import changed_details, changed_lines
from reports.workflow.limits.checks import faults_in_rows, gaps_and_overlaps
from reports.workflow.limits.questions import questions

RULES = shipped_rule_sets()
FCC = RULES["fcc"]


def edited(rule_set, tier, low_mhz, **changes):
    changes = {k: parse_term(v) if isinstance(v, str) else v for k, v in changes.items()}
    rows = [
        replace(row, **changes) if (row.tier, row.frequency.low_mhz) == (tier, low_mhz) else row
        for row in rule_set.rows
    ]
    return replace(rule_set, rows=tuple(rows))


def faults(rule_set):
    return [fault.message for fault in (*faults_in_rows(rule_set), *gaps_and_overlaps(rule_set))]


@pytest.mark.parametrize("key", RULES)
def test_a_shipped_table_has_no_fault_and_raises_no_question(key):
    backwards = replace(RULES[key], rows=RULES[key].rows[::-1])
    assert faults(RULES[key]) == faults(backwards) == questions(backwards) == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"frequency": Span(301, 1500)}, "There is a gap: no line covers 300-301 MHz."),
        ({"frequency": Span(299, 1500)}, "299-1500 MHz overlaps the line for 30-300 MHz."),
        ({"density": None}, "This line has no limit. Give S, E or H."),
        ({"density": "f^6"}, "“f^6” is 7.29e+14 at 300 MHz, which cannot be a limit."),
    ],
)
def test_faults(changes, message):
    assert faults(edited(FCC, "general", 300, **changes)) == [message]


def test_a_line_inside_another_is_an_overlap_and_no_gap():
    inner = replace(FCC.rows[2], frequency=Span(50, 60))
    assert faults(replace(FCC, rows=(*FCC.rows, inner))) == [
        "50-60 MHz overlaps the line for 30-300 MHz."
    ]


def test_an_exemption_needs_a_threshold_on_each_line():
    table = edited(RULES["ised-exemption"], "general", 48, threshold_w=None)
    assert faults(table) == ["This line has no threshold."]


def test_900_over_f_is_caught_by_e_and_at_both_edges():
    assert questions(edited(FCC, "occupational", 3, density="900/f"), FCC) == [
        (
            "Occupational: for 3-30 MHz, S = 900/f disagrees with E = 1842/f. "
            "At 30 MHz S is 30.00 mW/cm², but E²/377 is 1.000."
        ),
        "Occupational: at 3 MHz the limit jumps from 100.0 to 300.0 mW/cm².",
        "Occupational: at 30 MHz the limit jumps from 30.00 to 1.000 mW/cm².",
    ]


@pytest.mark.parametrize(
    ("key", "tier", "low_mhz", "changes", "words"),
    [
        ("fcc", "general", 1.34, {"density": "180/f"}, "S = 180/f disagrees with E"),
        ("fcc", "general", 1.34, {"density": "180/f", "e_v_m": None}, "disagrees with H"),
        ("fcc", "general", 30, {"h_a_m": "0.73"}, "disagrees with H = 0.73"),
        ("fcc", "general", 300, {"density": "f/1400"}, "from 1.071 to 1.000"),
        ("fcc", "occupational", 1500, {"density": "0.5"}, "above the occupational limit"),
        ("fcc", "general", 1500, {"frequency": Span(1500, 1e4)}, "covers 0.3-10000 MHz, where"),
        ("ised-4", "general", 1, {"h_a_m": "21.9/f"}, "H jumps from 2.190 to 21.90 A/m"),
        ("eu", "occupational", 400, {"e_v_m": "30 f^0.5"}, "at 400 MHz the limit jumps"),
        ("fcc-exemption", "general", 1.34, {"threshold_w": "3450/f"}, "from 115.0 to 3.830 W"),
        ("ised-exemption", "general", 48, {"threshold_w": "0.7"}, "from 0.6481 to 0.7000 W"),
    ],
)
def test_slips_are_questioned(key, tier, low_mhz, changes, words):
    assert words in " ".join(questions(edited(RULES[key], tier, low_mhz, **changes), RULES[key]))


def test_the_wrong_unit_is_questioned_even_with_no_fields_to_disagree():
    table = RULES["icnirp-2020"]
    table = replace(table, unit="mW/cm²", rows=table.rows[2:3])
    assert questions(table) == [
        (
            "General: at 2450 MHz the limit is 10.00 mW/cm², where the FCC and ICNIRP allow 1. "
            "Check the unit."
        )
    ]


def test_allowing_portable_devices_is_questioned():
    assert questions(replace(FCC, mobile_only=False), FCC) == [
        "A device can pass under 20 cm, which revision 1 forbids."
    ]


def test_what_was_confirmed_is_not_asked_again_until_it_changes():
    stepped = edited(FCC, "general", 1500, density="0.5")
    assert len(questions(stepped, FCC)) == 1
    assert questions(stepped, stepped) == []
    assert len(questions(edited(FCC, "general", 1500, density="0.4"), stepped)) == 1


def test_changes_say_which_way_each_limit_moves():
    after = edited(FCC, "occupational", 3, density="900/f")
    after = edited(after, "general", 1500, density="0.5")
    after = edited(after, "general", 30, minutes="6")
    after = edited(after, "general", 0.3, frequency=Span(0.1, 1.34))
    assert [change.effect for change in changed_lines(FCC, after)] == [
        "Added",
        "Removed",
        "Same limit",
        "Stricter by a factor of up to 2.000",
        "Laxer by a factor of up to 30.00",
    ]


def test_another_unit_changes_every_line():
    after = replace(FCC, unit="W/m²")
    assert changed_details(FCC, after) == [("Unit of S", "mW/cm²", "W/m²")]
    assert [change.effect for change in changed_lines(FCC, after)] == 10 * [
        "Stricter by a factor of up to 10.00"
    ]
