"""Which side of each boundary in the rules a row falls on."""

from dataclasses import replace

import pytest

from reports.exposure import Conditions, TuneUp, assess, shipped_rule_sets
from tests.exposure.rows import codes, errors, row

approx = pytest.approx
RULES = shipped_rule_sets()
V06, CANADA, FCC = "fcc-sar-exclusion", "ised-sar-exemption", "fcc-exemption"


@pytest.mark.parametrize(
    ("rules", "mhz", "distance_cm", "route", "threshold_mw"),
    [
        (FCC, 1000, 20, "sar-based", 2040),
        (FCC, 6000, 40, "mpe-based", 3072),
        (FCC, 1000, 39, "sar-based", 2040),
        (FCC, 6000, 20, "sar-based", 3060),
        (FCC, 6001, 20, "mpe-based", 768),
        (FCC, 300, 40, "mpe-based", 612.8),
        (V06, 100, 5, "step-a", 474.342),
        (V06, 6000, 5.1, "step-b", 71.2372),
        (V06, 10, 5, "step-c", 474.342),
        (V06, 10, 5.1, "step-c", 950.017),
        (V06, 2500, 19.99, "step-b", 1584.868),
        (CANADA, 30_000, 1, "1-mw", 1),
        (CANADA, 6000, 1, "sar-table", 4.91304),
    ],
)
def test_the_route_and_threshold_at_an_edge(one, rules, mhz, distance_cm, route, threshold_mw):
    (result,) = one(row(mhz, 20, 2.15), rules=rules, distance_cm=distance_cm).rows
    assert (result.route, result.threshold_mw) == (route, approx(threshold_mw, rel=1e-5))


def test_the_sar_based_route_ends_at_40_cm():
    rows = [row(1500, 34, 2.15, distance_cm=cm) for cm in (40, 40.5)]
    no_table = replace(RULES[FCC], rows=())
    assessed = assess(rows, [no_table]).assessments[0]
    assert [(own.route, own.verdict) for own in assessed.rows] == [
        ("sar-based", "exempt"),
        ("1-mw", "not-exempt"),
    ]


@pytest.mark.parametrize(
    ("fields", "sar_w_kg", "is_doubted"),
    [
        ({"distance_cm": 5}, 0.026667, False),  # 10 mW / 50 mm × √1 / 7.5
        ({"distance_cm": 5.1}, 0.4, True),
        ({"distance_cm": 5, "body_part": "limb"}, 0.010667, True),
        ({"distance_cm": 5, "body_part": "limb", "reported_sar_w_kg": 0.2}, 0.2, False),
    ],
)
def test_a_sum_is_unconfirmed_only_where_it_uses_an_unread_estimate(
    run, fields, sar_w_kg, is_doubted
):
    rows = row(1000, 10, radio="A", **fields), row(2450, 0, radio="B")
    result = run(*rows, rules=V06, distance_cm=0.5, together=(("A", "B"),))
    assert result.assessments[0].simultaneous[0].shares[0].value == approx(sar_w_kg, rel=1e-4)
    assert (("unconfirmed", None) in codes(result)) == is_doubted


def test_a_sum_of_far_radios_is_not_unconfirmed(run):
    result = run(*(row(2450, 0, 0, radio=own) for own in "AB"), rules=V06, together=(("A", "B"),))
    assert (result.verdict, ("unconfirmed", None) in codes(result)) == ("complies", False)


@pytest.mark.parametrize(("chains", "gain_dbi"), [(4, 0), (5, 6.990)])
def test_cdd_has_no_array_gain_up_to_four_chains(one, chains, gain_dbi):
    (result,) = one(row(2450, 0, (0,) * chains, mimo="cdd")).rows
    assert result.gain_dbi == approx(gain_dbi, abs=1e-3)


def test_a_sum_that_is_over_without_its_unknown_radio_exceeds(run):
    rows = [*(row(2450, 35, 0, radio=own) for own in "AB"), row(2450, radio="C")]
    assert run(*rows, together=(("A", "B", "C"),)).verdict == "exceeds"


def test_one_milliwatt_in_all_is_not_under_it(run):
    rows = [row(60480, 0, 30, radio=own, duty_percent=50) for own in "AB"]
    assert run(*rows, rules=FCC, distance_cm=0.5, together=(("A", "B"),)).verdict == "not-exempt"


def test_unstated_radios_whose_sum_cannot_be_made_are_an_error(run):
    rows = [row(13.56, -1, 0, radio=own) for own in "AB"]  # each under 1 mW, with no other route
    assert "cannot be shown" in errors(run(*rows, rules=FCC, distance_cm=0.5))["unstated-sum"]


def test_a_limit_from_a_magnetic_field_alone():
    lines = tuple(replace(own, density=None, e_v_m=None) for own in RULES["eu"].rows)
    (result,) = assess([row(2450, 30, 0)], [replace(RULES["eu"], rows=lines)]).assessments[0].rows
    assert result.limit_mw_cm2 == approx(377 * 0.16**2 / 10)
    assert (result.e_v_m, result.h_a_m) == approx((27.386, 0.072643), rel=1e-4)


@pytest.mark.parametrize("key", [V06, CANADA, "eu-low-power"])
def test_a_table_that_lacks_a_figure_or_its_limits_passes_nothing(key):
    lines = tuple(replace(own, figures=()) for own in RULES[key].rows)
    bare = replace(RULES[key], rows=lines, fallback=None, far_exemption=None)
    rows = [row(2450, -30, 0, distance_cm=cm) for cm in (1, 20)]
    (assessed,) = assess(rows, [bare], Conditions()).assessments
    assert [own.verdict for own in assessed.rows] == ["undetermined"] * 2


def test_in_a_market_that_is_not_cleared_every_rule_set_has_its_say(run):
    turned = run(row(2402, 9.82, -10), rules=f"fcc {V06}", distance_cm=0.5)
    assert {"portable", "rounding-decides"} <= {own.code for own in turned.findings}


@pytest.mark.parametrize(
    ("line", "power_dbm", "eirp_dbm"),
    [
        (row(2450, 10, eirp_dbm=15, tune_up=TuneUp(12)), 12, 17),  # radiated, then tuned up
        (row(2450, 10, 3, eirp_dbm=15, cable_loss_db=1), 13, 15),  # which implies more power
        (row(2450, 10, 3, eirp_dbm=11), 10, 13),
        (row(2450, eirp_dbm=15, tune_up=TuneUp(16)), None, 16),
        (row(2450, tune_up=TuneUp(16)), 16, None),
    ],
)
def test_conducted_and_radiated_power_together(one, line, power_dbm, eirp_dbm):
    (result,) = one(line).rows
    assert (result.power_dbm, result.eirp_dbm) == approx((power_dbm, eirp_dbm))


def test_duty_lowers_the_conducted_power_that_is_compared(one):
    (result,) = one(row(2450, 10, duty_percent=25), rules=V06, distance_cm=0.5).rows
    assert result.compared_mw == approx(2.5)


def test_a_small_excess_of_unequal_chains_that_turns_a_sum_is_said(run):
    # By the KDB 450 mW × 5.5 is 0.4924, and weighted 0.5166. The other radio takes 0.4997.
    chains = row(2437, None, (10, 0), chain_powers_dbm=(23.775, 23.254), mimo="uncorrelated")
    rows = row(5180, 34, 0, radio="B"), replace(chains, radio="A")
    assert ("unequal-chains", 2) in codes(run(*rows, together=(("A", "B"),)))
    assert ("unequal-chains", 2) not in codes(run(*rows, alone=("A", "B")))


def test_a_gain_that_only_another_rule_set_needs_hides_no_remedy(run):
    american, canadian = run(row(2450, 15), rules=f"fcc {V06} {CANADA}", distance_cm=0.5).markets
    assert ("a SAR test" in american.remedy, canadian.remedy) == (True, "")
