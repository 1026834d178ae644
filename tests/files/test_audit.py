"""Each kind of printed result, against figures worked by hand."""

from dataclasses import replace

import pytest

from reports.exposure import Conditions, Row, Span, assess, shipped_rule_sets
from reports.exposure.audit import compare_printed
from reports.exposure.inputs import Printed

# 1 W EIRP at 20 cm is 0.19894 of the limit: 7.013 dB under it, which it meets at 8.921 cm.
FAR = Row(Span(2412, 2412), measured_dbm=24, gains_dbi=(6,))
OVER = replace(FAR, measured_dbm=34)
# 9.594 mW / 5 mm × √2.402 = 2.974, but 10 mW gives 3.1. The threshold is 15 / √2.402 = 9.678 mW.
NEAR = Row(Span(2402, 2402), measured_dbm=9.82, gains_dbi=(0,), distance_cm=0.5)
# 95 dBµV/m at 3 m is 95 + 9.542 − 104.77 = −0.23 dBm.
FIELD = Row(Span(915, 915), field_dbuv_m=95, field_distance_m=3)
EXCLUSION = "fcc-sar-exclusion"


def compared(row, rules, *figures):
    printed = tuple(
        Printed(kind, float(text), 0.5 / 10 ** len(text.partition(".")[2]), "Heading", text)
        for kind, text in figures
    )
    rows = [replace(row, printed=printed)]
    result = assess(rows, [shipped_rule_sets()[key] for key in rules.split()], Conditions())
    comparisons = compare_printed(rows, result.assessments)
    mismatches = [own for own in result.findings if own.code == "printed-mismatch"]
    assert len(mismatches) == sum(own.outcome == "wrong" for own in comparisons)
    return comparisons


@pytest.mark.parametrize(
    ("row", "rules", "kind", "accepted", "mistaken", "right"),
    [
        (FAR, "fcc", "min_distance_cm", "8.92 8.93 9 20", "8.5", "8.921"),
        (OVER, "fcc", "min_distance_cm", "28.21 29", "20", "28.21"),
        (FAR, "fcc", "margin_db", "7.01 7.0 -7.01", "8.01", "7.01"),
        (OVER, "fcc", "margin_db", "-2.99", "2.99", "-2.99"),
        (FAR, "fcc", "max_gain_dbi", "13.01 13", "13.5", "13.01"),
        (FAR, "fcc", "passes", "1", None, "Complies"),
        (OVER, "fcc", "passes", "0", "1", "Exceeds the limit"),
        (FIELD, "fcc", "field_eirp_dbm", "-0.23 -0.20 -0.30", "-9.77", "-0.23"),
        (NEAR, EXCLUSION, "exclusion_value", "2.974 2.97 3.0 3.1", "2.79", "2.974"),
        (NEAR, EXCLUSION, "passes", "0", "1", "Not exempt"),
        (NEAR, EXCLUSION, "threshold_mw", "9.68 10", "19", "9.678"),
        (NEAR, EXCLUSION, "estimated_sar_w_kg", "0.397 0.40", "0.159", "0.3965"),
    ],
)
def test_a_figure_is_right_as_labs_round_it_and_wrong_otherwise(
    row, rules, kind, accepted, mistaken, right
):
    for text in accepted.split():
        assert compared(row, rules, (kind, text))[0].outcome == "right", text
    (own,) = compared(row, rules, (kind, mistaken or "0"))
    assert (own.outcome, own.right, own.flatters) == ("wrong", right, bool(mistaken))


def test_what_no_rule_set_gives_is_unchecked_with_the_reason():
    passes, value = compared(NEAR, "fcc", ("passes", "1"), ("exclusion_value", "2.97"))
    assert (passes.outcome, value.outcome) == ("unchecked", "unchecked")
    assert "portable" in passes.note


def test_a_row_is_held_to_the_rule_set_whose_limit_it_prints():
    row = replace(FAR, measured_dbm=30)  # 0.792 mW/cm²: within the FCC's 1, over Canada's 0.537
    for limit, outcome, ratio in (("1.0", "right", "0.7920"), ("0.537", "wrong", "1.476")):
        figures = ("limit_mw_cm2", limit), ("passes", "1"), ("ratio", "0.100")
        _, passes, printed_ratio = compared(row, "ised fcc", *figures)
        assert (passes.outcome, printed_ratio.right) == (outcome, ratio)
