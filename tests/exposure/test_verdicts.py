"""Limits, sums and verdicts. A sphere of 20 cm has 5026.548 cm², which is 37.0127 dB."""

import math

import pytest
from pytest import approx  # noqa: PT013

from reports.exposure import Conditions
from reports.exposure.antennas import Antenna, Gain
from reports.exposure.inputs import Span
from tests.exposure.rows import codes, row


@pytest.mark.parametrize(
    ("mhz", "limit"),
    [
        (1.9, 49.861),  # 180 / 1.9²
        ((13.553, 14.2), 0.89268),  # at the top
        ((902, 928), 0.60133),  # at the bottom
        ((20, 400), 0.2),  # inside
        (1.34, 100),  # the stricter of 100 and 100.2
    ],
)
def test_a_range_takes_its_strictest_limit(one, mhz, limit):
    assert one(row(mhz, 30, 0), distance_cm=3000).rows[0].limit_mw_cm2 == approx(limit, rel=1e-4)


@pytest.mark.parametrize("mhz", [0.125, (99_000, 122_000), (0.2, 0.4)])
def test_outside_the_table_is_no_pass(run, mhz):
    result = run(row(mhz, 0, 0))
    assert (result.verdict, ("no-limit", 1) in codes(result)) == ("undetermined", True)


def test_where_a_table_gives_no_density_the_field_does(one):
    rows = one(row(900, 30, 0), row(2450, 30, 0), rules="eu", tier="occupational").rows
    assert [own.limit_mw_cm2 for own in rows] == approx([90**2 / 3770, 140**2 / 3770])


def test_exactly_the_limit_passes_and_a_hair_more_fails(one):
    at_limit_dbm = 10 * math.log10(4 * math.pi * 400)
    assert one(row(2437, at_limit_dbm, 0)).verdict == "complies"
    assert one(row(2437, 30, 7.013)).verdict == "exceeds"


def test_the_worst_row_has_the_highest_ratio_not_the_highest_power(one):
    rows = row(450, 27.0, 0, band="UHF"), row(512, 27.3, 0, band="UHF")
    assert [own.power_dbm for own in one(*rows).worst] == [27.0]


def test_a_row_that_cannot_be_judged_is_not_hidden_by_its_mode(one):
    rows = row(2412, 20, 0, band="b"), row(2437, 10, band="b")
    assert [own.verdict for own in one(*rows).worst] == ["undetermined"]


def test_ratios_add_and_not_densities(run):
    rows = row((699, 716), 25, 6, radio="LTE"), row(2412, 28, 6, radio="WLAN")
    result = run(*rows, together=(("LTE", "WLAN"),))
    (assessment,) = result.assessments
    assert [own.verdict for own in assessment.rows] == ["complies", "complies"]
    assert assessment.simultaneous[0].sum_of_ratios == approx(0.25046 / 0.466 + 0.49972, rel=1e-4)
    assert (result.verdict, result.manual_distance_cm) == ("exceeds", 21)


def test_a_radio_in_no_set_counts_in_each(one):
    rows = (
        row(2441, 20, 0, radio="BT"),
        row(2437, 20, 3, radio="WLAN", antenna_set="Dipole"),
        row(2437, 20, 10, radio="WLAN", antenna_set="Panel"),
    )
    groups = one(*rows, together=(("BT", "WLAN"),)).simultaneous
    assert [g.sum_of_ratios for g in groups] == approx([299.53 / 5026.5, 1100 / 5026.5], rel=1e-4)


def test_a_radio_that_only_one_set_has_counts_in_the_others_too(run):
    rows = (
        row(2412, 30, 0, radio="A", antenna_set="Internal"),
        row(2412, 33, 0, radio="A", antenna_set="External"),
        row(5180, 30, 0, radio="B", antenna_set="Internal"),
    )
    result = run(*rows, together=(("A", "B"),))
    sums = [group.sum_of_ratios for group in result.assessments[0].simultaneous]
    assert sums == approx([2000 / 5026.55, 2995.26 / 5026.55], rel=1e-5)
    assert ("radio-not-in-set", None) in codes(result)


def test_radios_that_transmit_together_are_summed_though_their_sets_never_meet(run):
    rows = [row(2412, 35, 0, radio=name, antenna_set=f"{name} antenna") for name in "AB"]
    result = run(*rows, together=(("A", "B"),))
    assert result.assessments[0].highest_ratio == approx(2 * 3162.28 / 5026.55, rel=1e-5)
    assert (result.verdict, ("radio-not-in-set", None) in codes(result)) == ("exceeds", True)


def test_a_slip_of_case_or_spacing_splits_no_sum(run):
    rows = (
        row(2412, 35, 0, radio="WLAN 2.4 GHz", antenna_set="Internal"),
        row(5180, 10, 0, radio="WLAN 5 GHz", antenna_set="Internal"),
        row(5180, 35, 0, radio="wlan 5GHz", antenna_set="internal"),
    )
    result = run(*rows, together=(("wlan 2.4 ghz", "WLAN 5 GHz"),))
    (group,) = result.assessments[0].simultaneous
    assert group.sum_of_ratios == approx(2 * 3162.28 / 5026.55, rel=1e-5)
    assert result.verdict == "exceeds"


def test_a_radio_with_no_rows_is_not_left_out_of_a_sum(run):
    result = run(row(2412, 20, 2, radio="WLAN"), together=(("WLAN", "Zigbee"),))
    assert (result.verdict, ("unknown-radio", None) in codes(result)) == ("undetermined", True)


@pytest.mark.parametrize(
    ("rules", "mhz", "verdict"),
    [
        ("fcc", 6000, "undetermined"),
        ("fcc", (5925, 7125), "undetermined"),
        ("fcc", 6001, "complies"),
        ("ised", 2402, "undetermined"),
        ("ised-4", 2402, "undetermined"),
        ("ised-exemption", 2402, "undetermined"),
        ("eu", 2402, "undetermined"),
        ("icnirp-2020", 2402, "undetermined"),
        ("eu", 60480, "complies"),
    ],
)
def test_mpe_cannot_clear_a_portable_device(run, rules, mhz, verdict):
    result = run(row(mhz, 0, 0), rules=rules, distance_cm=19.9)
    assert result.verdict == verdict
    assert (("portable", 1) in codes(result)) == (verdict == "undetermined")


@pytest.mark.parametrize(
    ("rules", "line", "distance_cm", "verdict"),
    [
        ("fcc ised", (2412, 23.71, 11), 20, "exceeds"),
        ("fcc fcc-exemption", (2480, 0, 0), 1, "exempt"),  # portable, but exempt
        ("fcc fcc-exemption", (2480, 30, 0), 1, "undetermined"),
        ("fcc fcc-exemption", (6500, 20, 12), 20, "complies"),  # not exempt, but evaluated
        ("fcc fcc-exemption", (2412, 30, 7.005), 20, "complies"),
        ("fcc fcc-exemption", (900, 30, 4.79), 20, "complies"),
        ("ised fcc-exemption", (6500, 20, 12), 20, "not-exempt"),  # another market's limits
        ("fcc fcc-exemption", (10, -1, 60), 20, "exceeds"),  # exempt under 1 mW, yet over the limit
    ],
)
def test_each_market_is_cleared_by_its_limits_or_its_exemption(
    run, rules, line, distance_cm, verdict
):
    assert run(row(*line), rules=rules, distance_cm=distance_cm).verdict == verdict


def test_nothing_assessed_is_no_pass(run):
    assert run().verdict == "undetermined"
    assert run(row(2412, 0, 0), rules="").verdict == "undetermined"


@pytest.mark.parametrize(
    "bad",
    [
        {"distance_cm": 0},
        {"distance_cm": math.nan},
        {"distance_cm": math.inf},
        {"reflection": 0.5},
        {"tier": "public"},
    ],
)
def test_impossible_conditions_are_refused(bad):
    with pytest.raises(ValueError, match=next(iter(bad)).removesuffix("_cm")):
        Conditions(**bad)


@pytest.mark.parametrize(
    ("code", "number", "rows", "options"),
    [
        ("near-field", 1, [row(13.56, -20, 0)], {}),
        ("no-tune-up", 1, [row(2412, 0, 0)], {}),
        ("duty-factor", 1, [row(2412, 0, 0, duty_percent=50)], {}),
        ("implausible", 1, [row(2412, 200, 0)], {}),
        ("implausible", 1, [row(2.412, 20, 0)], {}),
        ("occupational", None, [row(2412, 0, 0)], {"tier": "occupational"}),
        ("superseded", None, [row(2412, 0, 0)], {"rules": "ised-4"}),
        ("simultaneous-unstated", None, [row(915, 0, 0, radio=name) for name in "AB"], {}),
        # 9.95 W/m² is under 10, but √(377 × 9.95) = 61.2 V/m is over 61.
        ("field-over-level", 1, [row(2412, 36.99, 0)], {"rules": "eu"}),
        (
            "antenna-not-assessed",
            None,
            [row(2412, 20, 2)],
            {"antennas": [Antenna("Yagi", (Gain(Span(2400, 2500), 14),))]},
        ),
    ],
)
def test_warnings(run, code, number, rows, options):
    assert (code, number) in codes(run(*rows, **options))
