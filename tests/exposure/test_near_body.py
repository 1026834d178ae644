"""The SAR test exclusion, Canada's table, the EU's low-power level, and whole markets."""

import re
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from reports.exposure import assess, shipped_rule_sets
from tests.exposure.rows import SPHERE_CM2, codes, errors, row

approx = pytest.approx
V06, CANADA, EU = "fcc-sar-exclusion", "ised-sar-exemption", "eu-low-power"
APPENDIX_A = {  # KDB 447498 D01 v06, in whole mW at 5 to 25 mm
    150: (39, 77, 116, 155, 194),
    835: (16, 33, 49, 66, 82),
    2450: (10, 19, 29, 38, 48),
    5800: (6, 12, 19, 25, 31),
}


@pytest.mark.parametrize(("mhz", "published"), APPENDIX_A.items())
def test_step_a_gives_the_kdbs_table(one, mhz, published):
    rows = [row(mhz, 0, distance_cm=mm / 10) for mm in range(5, 30, 5)]
    assert tuple(round(own.threshold_mw) for own in one(*rows, rules=V06).rows) == published


@pytest.mark.parametrize(
    ("mhz", "distance_cm", "part", "route", "threshold_mw"),
    [
        (2450, 0.1, "trunk", "step-a", 9.583),  # 3 × 5 / √2.45
        (2450, 0.75, "trunk", "step-a", 13.416),  # halves down, to 7 mm
        (2450, 5.05, "limb", "step-a", 239.58),  # 7.5 × 50 / √2.45
        (2450, 10, "trunk", "step-b", 595.83),  # 95.83 + 50 × 10
        (900, 10, "trunk", "step-b", 458.11),  # 158.11 + 50 × 900 / 150
        ((150, 1400), 10, "trunk", "step-b", 369.93),  # at 369.9 MHz, under both ends
        (10, 10, "trunk", "step-c", 1015.35),  # (474.34 + 33.33) × 2
        (10, 0.5, "trunk", "step-c", 474.34),  # half of 474.34 × 2
    ],
)
def test_each_step_has_its_threshold(one, mhz, distance_cm, part, route, threshold_mw):
    (result,) = one(row(mhz, 0), rules=V06, distance_cm=distance_cm, body_part=part).rows
    assert (result.route, result.threshold_mw) == (route, approx(threshold_mw, rel=1e-4))


@pytest.mark.parametrize(
    ("mhz", "dbm", "unrounded", "value", "verdict"),
    [(2402, 9.82, 2.974, 3.1, "not-exempt"), (2600, 9.73, 3.031, 2.9, "exempt")],
)
def test_the_rules_rounding_decides_and_is_pointed_out(run, mhz, dbm, unrounded, value, verdict):
    result = run(row(mhz, dbm), rules=V06, distance_cm=0.5)
    (own,) = result.assessments[0].rows
    assert (own.exclusion_unrounded, own.exclusion_value) == (approx(unrounded, abs=1e-3), value)
    assert (result.verdict, own.ratio <= 1) == (verdict, verdict == "exempt")
    assert ("rounding-decides", 1) in codes(result)


def test_a_sum_adds_estimated_and_reported_sar_and_far_ratios(run):
    rows = [
        row(2480, 5, radio="BT"),
        row(2437, 18, radio="WLAN", reported_sar_w_kg=1.2),
        row(5180, 25, 5, radio="Roof", distance_cm=20),
    ]
    result = run(*rows, rules=V06, distance_cm=0.5, together=(("BT", "WLAN", "Roof"),))
    (assessed,) = result.assessments
    assert [own.verdict for own in assessed.rows] == ["exempt", "complies", "complies"]
    total = (3.1623 / 5 * 2.48**0.5 / 7.5 + 1.2) / 1.6 + 1000 / SPHERE_CM2
    assert assessed.simultaneous[0].sum_of_ratios == approx(total, rel=1e-4)
    assert (result.verdict, ("unconfirmed", None) in codes(result)) == ("not-exempt", True)


@pytest.mark.parametrize("rules", [V06, "fcc-exemption"])
@pytest.mark.parametrize(
    ("sar", "part", "verdict"),
    [(1.6, "trunk", "complies"), (1.61, "trunk", "exceeds"), (3.9, "limb", "complies")],
)
def test_a_reported_sar_decides_its_row(run, rules, sar, part, verdict):
    line = row(2437, -10, 0, reported_sar_w_kg=sar, body_part=part)
    assert run(line, rules=rules, distance_cm=0.5).verdict == verdict


@pytest.mark.parametrize(
    ("mhz", "distance_cm", "options", "threshold_mw"),
    [
        (2450, 0.1, {}, 3),
        (2450, 1.49, {}, 7),
        (2402, 0.5, {}, 3.2618),  # 6 − 3 × 502 / 550
        ((2402, 2480), 0.5, {}, 2.9714),  # 3 − 30 / 1050
        ((1900, 2450), 4.5, {}, 209),
        (13.56, 19, {}, 362),
        (6000, 0.5, {}, 0.9130),  # 1 − 200 / 2300
        (2450, 0.5, {"body_part": "limb"}, 7.5),
        (2450, 0.5, {"body_part": "limb", "tier": "occupational"}, 15),
        (6500, 0.5, {"body_part": "limb"}, 1),
    ],
)
def test_canadas_table(one, mhz, distance_cm, options, threshold_mw):
    (result,) = one(row(mhz, 0, -3), rules=CANADA, distance_cm=distance_cm, **options).rows
    assert (result.compared_mw, result.threshold_mw) == approx((1, threshold_mw), rel=1e-4)


@pytest.mark.parametrize(
    ("rules", "dbm", "distance_cm", "route", "verdict"),
    [
        (CANADA, 2, 0.5, "sar-table", "not-exempt"),  # 1.6 mW conducted, but 3.2 mW EIRP
        (CANADA, 31, 20, "eirp", "exempt"),  # 2.5 W against 2.7 W
        (CANADA, 33, 30, "mpe", "complies"),
        (CANADA, 33, 20, "mpe", "exceeds"),
        (EU, 10, 0.5, "low-power", "exempt"),
        (EU, 10.1, 0.5, "low-power", "not-exempt"),
        (EU, 30, 20, "mpe", "complies"),
        (V06, 35, 20, "mpe", "exceeds"),
    ],
)
def test_a_row_takes_the_route_of_its_distance(one, rules, dbm, distance_cm, route, verdict):
    (result,) = one(row(2450, dbm, 3), rules=rules, distance_cm=distance_cm).rows
    assert (result.route, result.verdict) == (route, verdict)


@pytest.mark.parametrize(
    ("tier", "part", "level_mw"),
    [
        *(("general", "trunk", 20), ("general", "limb", 40)),
        *(("occupational", "trunk", 100), ("occupational", "limb", 200)),
    ],
)
def test_the_low_power_levels(one, tier, part, level_mw):
    result = one(row(2450, 10, 0), rules=EU, distance_cm=1, tier=tier, body_part=part)
    assert result.highest_ratio == approx(10 / level_mw)


@pytest.mark.parametrize(
    ("rules", "line", "code"),
    [
        (V06, row(6500, -20, 0), "no-route"),
        (V06, row(433, eirp_dbm=-20), "no-route"),
        (V06, row(0.125, eirp_dbm=-20, integral=True), "bad-input"),
        (V06, row(13.56, eirp_dbm=-20, integral=True, mode="Wireless charging"), "bad-input"),
        (V06, row(6500, 0, 0, reported_sar_w_kg=0.1), "bad-input"),
        (CANADA, row(2450, -20), "bad-input"),
        (CANADA, row(60480, -20, 0), "no-limit"),
        (EU, row(6.78, -20, 0), "no-limit"),
        (EU, row(2450, -20, (0, 0), nss=3), "bad-input"),
    ],
)
def test_no_route_is_no_pass(run, rules, line, code):
    result = run(line, rules=rules, distance_cm=0.5)
    assert (result.verdict, list(errors(result))) == ("undetermined", [code])


def test_an_integral_antennas_radiation_stands_for_its_power(run):
    line = row(13.56, field_dbuv_m=65.23, field_distance_m=3, integral=True)
    result = run(line, rules=V06, distance_cm=0.5)
    assert result.assessments[0].rows[0].compared_mw == approx(0.001, rel=1e-3)
    assert (result.verdict, ("integral", 1) in codes(result)) == ("exempt", True)


def test_streams_lower_the_gain_of_correlated_chains(one):
    result = one(row(5180, 20, (5,) * 4, mimo="correlated", nss=2))
    assert result.rows[0].gain_dbi == approx(8.0103, abs=1e-4)


def test_each_radio_and_market_has_its_own_distance(run):
    rows = row(2437, 30, 0, radio="A"), row(5180, 36, 0, radio="B", distance_cm=40)
    options = {"together": (("A", "B"),), "market_distances_cm": (("Canada", 30),)}
    fcc, ised = run(*rows, rules="fcc ised", **options).assessments
    assert [own.distance_cm for own in (*fcc.rows, *ised.rows)] == [20, 40, 30, 40]
    assert fcc.simultaneous[0].sum_of_ratios == approx((1000 + 3981.07 / 4) / SPHERE_CM2)
    assert fcc.simultaneous[0].min_distance_cm == approx(20 * (4981.07 / SPHERE_CM2) ** 0.5)


def test_one_rule_set_clears_its_market_unless_a_limit_is_exceeded(run):
    cleared = run(row(2480, 0, 0), rules=f"fcc {V06}", distance_cm=0.5)
    assert (cleared.verdict, errors(cleared)) == ("exempt", {})
    assert run(row(2480, 0, 0), rules=f"fcc {V06} ised", distance_cm=0.5).verdict == "undetermined"
    both = run(row(2480, 0, 40), rules="fcc fcc-exemption")
    assert [own.verdict for own in both.assessments] == ["exceeds", "exempt"]
    assert both.verdict == "exceeds"


def test_the_named_route_is_taken_only_where_it_holds(one):
    rows = row(2480, -3, 0), row(2480, 2, 0)
    result = one(*rows, rules="fcc-exemption", distance_cm=1, route="1-mw")
    assert [own.route for own in result.rows] == ["1-mw", "sar-based"]


def test_a_market_that_is_not_cleared_says_what_would_clear_it(run):
    # 10 mW against 3 mW is 5.23 dB; the table has 16 mW at 15 mm.
    (market,) = run(row(2450, 10, 0), rules=CANADA, distance_cm=0.5).markets
    wanted = ("5.3 dB less power", "at least 1.5 cm", "a SAR test")
    assert [part for part in wanted if part not in market.remedy] == []


@pytest.mark.parametrize(
    ("rules", "limit"), [("japan", 0.6), ("korea", 0.45), ("new-zealand", 0.45), ("uk", 0.45)]
)
def test_further_markets_at_900_mhz(one, rules, limit):
    assert one(row(900, 20, 0), rules=rules).rows[0].limit_mw_cm2 == approx(limit)


def test_an_unknown_method_is_refused():
    with pytest.raises(ValueError, match="no method 'dish'"):
        assess([row(2450, 0, 0)], [replace(shipped_rule_sets()["fcc"], kind="dish")])


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(
            st.sampled_from("AB"), st.sampled_from([915, 2450]), st.floats(0, 25), st.floats(-6, 6)
        ),
        min_size=2,
        max_size=8,
    ),
    st.sampled_from([V06, CANADA, EU, "fcc-exemption"]),
)
def test_what_would_clear_a_market_does_and_less_would_not(run, lines, rules):
    def market(less_db=0.0, distance_cm=0.5):
        rows = [row(mhz, dbm - less_db, dbi, radio=radio) for radio, mhz, dbm, dbi in lines]
        together = (tuple({own.radio: None for own in rows}),)
        return run(*rows, rules=rules, distance_cm=distance_cm, together=together).markets[0]

    assume(remedy := market().remedy)
    less_db = float(re.search(r"([0-9.]+) dB less", remedy)[1])
    assert (market(less_db).verdict, market(less_db - 0.1).verdict) == ("exempt", "not-exempt")
    if rules == EU and "distance" not in remedy:  # a row under the level counts so at any distance
        assert market(distance_cm=1000).verdict == "not-exempt"
        return
    distance_cm = float(re.search(r"at least ([0-9.]+) cm", remedy)[1])
    assert market(distance_cm=distance_cm).verdict in ("exempt", "complies")
