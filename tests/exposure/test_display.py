from decimal import ROUND_HALF_UP, Context, Decimal

import pytest

from reports import display
from reports.exposure import Conditions, TuneUp, shipped_rule_sets
from reports.figures.results import row_figures
from reports.figures.sums import group_figures
from reports.figures.working import row_working
from tests.exposure.rows import row

RULE_SETS = shipped_rule_sets()


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        (display.decibels, 1.005, "1.01"),
        (display.decibels, -0.001, "0.00"),
        (display.decibels, None, "–"),
        (display.significant, 0.0015445, "0.001545"),
        (display.significant, 0.99996, "1.000"),
        (display.significant, 12345.0, "12350"),
        (display.ratio, 1.00007, "1.0001"),
        (display.ratio, 1.000004, "1.000004"),
        (display.ratio, 1.0, "1.000"),
        (display.margin, -0.0003, "-0.0003"),
        (display.distance_up, 55.511, "55.52"),
        (display.distance_up, 20.000000000000004, "20.00"),
        (display.gain_down, 8.309, "8.30"),
        (display.gain_down, -1.001, "-1.01"),
    ],
)
def test_rounding(show, value, text):
    assert show(value) == text


def test_a_failing_density_never_prints_as_its_limit(one):
    line = row(2437, 30, 7.013)
    shown = row_figures(one(line).rows[0], line, RULE_SETS["fcc"])
    assert (shown.density, shown.limit) == ("1.0001", "1.0000")


def test_figures_are_in_the_rule_sets_unit(one):
    line = row(2412, 23.71, 11)
    shown = row_figures(one(line, rules="ised").rows[0], line, RULE_SETS["ised"])
    assert (shown.density, shown.limit, shown.ratio) == ("5.885", "5.366", "1.097")


def test_a_sum_is_written_out(one):
    rows = row(2412, 26.53, 3.52, radio="A"), row(5180, 27.58, 5.40, radio="B")
    (group,) = one(*rows, together=(("A", "B"),)).simultaneous
    written_out = group_figures(group, RULE_SETS["fcc"]).written_out
    assert written_out == "0.20125 / 1.000 + 0.39512 / 1.000 = 0.5964 ≤ 1"


def test_the_arithmetic_has_its_numbers_and_its_clause(one):
    line = row(824, 32, 3, duty_percent=25, tune_up=TuneUp(31.13, 1, 1))
    steps = row_working(one(line).rows[0], line, RULE_SETS["fcc"], Conditions())
    by_label = {step.label: step for step in steps}
    assert (
        by_label["EIRP"].arithmetic == "32.13 dBm + 3.00 dBi + 10 log(25%) = 29.11 dBm = 814.6 mW"
    )
    assert by_label["Power density"].arithmetic == "S = 814.6 mW / (4π × (20 cm)²) = 0.1621 mW/cm²"
    assert by_label["Limit"].arithmetic.endswith("f/1500 = 0.5493 mW/cm²")
    assert "1.1310" in by_label["Limit"].clause


@pytest.mark.parametrize("exponent", range(-9, 0))
def test_four_digits_are_rounded_half_up_whatever_the_binary_value(exponent):
    for digits in (*range(10_000, 10_600), *range(99_400, 100_000), *range(10_005, 99_999, 170)):
        typed = Decimal(digits).scaleb(exponent)
        rounded = Context(prec=4, rounding=ROUND_HALF_UP).plus(typed)
        assert display.significant(float(typed)) == f"{rounded:f}"
