"""The highest antenna gain that a module may have, and groups that name bands."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reports import display
from tests.depth import tries
from tests.exposure.rows import SPHERE_CM2, antenna, codes, errors, row

approx = pytest.approx
UPLINKS = {
    "B2": (1850, 1910),
    "B4": (1710, 1755),
    "B5": (824, 849),
    "B12": (699, 716),
    "B30": (2305, 2315),
    "B71": (663, 698),
    "n71": (663, 698),
    "n77": (3700, 3980),
}
WLAN = row((2412, 2462), 25, 5, radio="WLAN")


def band(name, dbm=25, dbi=None, **fields):
    radio = "NR" if name[0] == "n" else "LTE"
    return row(UPLINKS[name], dbm, dbi, **{"radio": radio, "band": name, **fields})


def allowed(assessment):
    return [
        (display.gain_down(own.allowed_gain_dbi), own.binds) for own in assessment.allowed_gains
    ]


def test_a_published_modules_gains(run):
    result = run(*map(band, ["B2", "B4", "B5", "B12", "B30"]), rules="fcc ised", solve_gain=True)
    fcc, ised = ([own.allowed_gain_dbi for own in each.rows] for each in result.assessments)
    assert fcc == approx([8.00, 5.00, 9.41, 8.70, -1.02], abs=0.02)
    assert ised[2:4] == approx([6.12, 5.64], abs=0.02)
    binding = [by for _, by in allowed(result.assessments[0])]
    assert binding == ["cap", "cap", "exposure", "exposure", "cap"]
    assert (result.verdict, errors(result)) == ("complies", {})
    assert result.assessments[0].bands[4].max_gain_dbi == approx(-1.02, abs=0.01)


def test_duty_lowers_the_exposure_but_not_the_cap(one):
    line = row(824, 32.13, radio="GSM", band="GSM 850", duty_percent=25, cable_loss_db=1)
    (result,) = one(line, solve_gain=True).rows
    assert (result.allowed_gain_dbi, result.cap_gain_dbi) == approx((9.30, 9.47), abs=0.005)


@pytest.mark.parametrize("mode", ["GPRS", "Frame average"])
def test_no_gain_is_solved_from_what_may_be_a_frame_average(run, mode):
    result = run(row(824, 26.1, radio="GSM", band="GSM 850", mode=mode), solve_gain=True)
    assert (result.verdict, "burst power" in errors(result)["bad-input"]) == ("undetermined", True)


def test_only_declared_bands_share_what_the_others_leave(one):
    rows = band("B2"), band("B71"), band("n71"), band("n77", 27), WLAN
    together = ("LTE", "WLAN"), ("NR", "WLAN"), ("lte:Band 2", "NR:n71", "WLAN")
    result = one(*rows, solve_gain=True, together=together)
    # WLAN leaves 0.8011. At 663 MHz, 25 dBm and 0 dBi the ratio is 0.1423.
    assert allowed(result) == [
        ("8.01", "cap"),
        ("7.50", "co-location"),
        ("4.49", "co-location"),
        ("3.00", "cap"),
    ]
    assert [share.band for share in result.simultaneous[0].shares] == ["B71", "2412-2462 MHz"]
    assert result.verdict == "complies"


def test_a_band_is_assessed_at_the_lowest_gain_of_its_rows(one):
    rows = band("B2", 20), band("B2", 25, band="LTE Band 2"), band("B2", 22, stated_chains=2)
    result = one(*rows, solve_gain=True)
    assert [own.allowed_gain_dbi for own in result.rows] == approx([13.01, 8.01, 8.00], abs=0.005)
    assert [own.gain_dbi for own in result.rows] == approx([8.00, 8.00, 11.01], abs=0.005)


def test_a_radio_with_rows_of_both_kinds_keeps_what_its_given_gain_takes(one):
    rows = band("B2", 25, 7.9), band("B71"), band("n71"), replace(WLAN, gains_dbi=(8,))
    result = one(*rows, solve_gain=True, together=(("LTE", "NR", "WLAN"),))
    left = 1 - (10**3.3 + 10**3.29) / SPHERE_CM2
    assert [own.ratio for own in result.rows[1:3]] == approx([10**3.29 / SPHERE_CM2, left])
    assert result.verdict == "complies"


def test_a_group_that_leaves_no_room_allows_no_gain(run):
    full = replace(WLAN, gains_dbi=(10,))
    rows = band("B2"), full, replace(full, radio="Mesh")
    result = run(*rows, solve_gain=True, together=(("LTE", "WLAN", "Mesh"),))
    (assessed,) = result.assessments
    assert (result.verdict, assessed.rows[0].allowed_gain_dbi) == ("exceeds", None)
    assert "LTE + WLAN + Mesh leaves no room" in errors(result)["no-room"]


def test_a_band_in_no_row_is_an_error(run):
    result = run(band("B2"), band("n71"), solve_gain=True, together=(("LTE:B66", "NR:n71"),))
    assert (result.verdict, "LTE:B66" in errors(result)["unknown-radio"]) == ("undetermined", True)


def test_a_radio_with_a_colon_is_matched_first(one):
    rows = band("B2", 30, 0), band("B4", 20, 0, radio="LTE:B2"), WLAN
    (group,) = one(*rows, together=(("LTE:B2", "WLAN"),)).simultaneous
    assert group.sum_of_ratios == approx(1100 / SPHERE_CM2)


def test_two_bands_of_one_radio_are_added_and_each_bands_worst_is_marked(one):
    rows = band("B2", 20, 0), band("B4", 23, 0), band("B30", 10, 0)
    pairs = ("LTE:B2", "LTE:B4"), ("LTE:B2", "LTE:B30"), ("LTE:B4", "LTE:B30")
    groups = one(*rows, together=pairs).simultaneous
    assert groups[0].sum_of_ratios == approx(299.53 / SPHERE_CM2, rel=1e-4)
    assert [own.is_worst for own in groups] == [True, False, True]


@pytest.mark.parametrize(
    ("line", "is_module", "severities"),
    [
        (band("B30", 25, 10), False, ["warning"]),
        (band("B30", 25, 0, duty_percent=10), False, ["warning"]),
        (band("B30", 25, -1.03), False, []),
        (band("B30", 25, 10, radio="Telemetry", band=""), False, []),
        (band("B30", 25, 10), True, ["error"]),
    ],
)
def test_a_given_gain_over_the_cap(run, line, is_module, severities):
    found = run(line, solve_gain=is_module).findings
    assert [own.severity for own in found if own.code == "over-cap"] == severities


@pytest.mark.parametrize(("name", "is_doubted"), [("n77", True), ("B2", False)])
def test_a_gain_that_an_unread_cap_decides_is_unconfirmed(run, name, is_doubted):
    assert (("unconfirmed", 1) in codes(run(band(name), solve_gain=True))) == is_doubted


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"distance_cm": 5}, "portable"),
        ({"rules": "fcc-sar-exclusion", "distance_cm": 19}, "no-route"),
        ({"antennas": [antenna("Whip", (1850, 1910, 9))]}, "antenna-not-assessed"),
    ],
)
def test_no_pass_where_the_gain_cannot_be_solved_or_is_contradicted(run, options, code):
    result = run(band("B2"), solve_gain=True, **options)
    assert (result.verdict, list(errors(result))) == ("undetermined", [code])


@settings(max_examples=tries(100))
@given(
    st.lists(st.tuples(st.sampled_from(list(UPLINKS)), st.floats(15, 30)), min_size=2, max_size=6),
    st.lists(st.lists(st.integers(0, 8), min_size=2, max_size=4), max_size=4),
    st.sampled_from(["fcc", "ised", "eu"]),
)
def test_antennas_of_the_printed_gains_comply_and_break_no_cap(run, bands, picks, rules):
    rows = [*(band(name, dbm) for name, dbm in bands), WLAN]
    names = ["WLAN", *(n for own in rows[:-1] for n in (own.radio, f"{own.radio}:{own.band}"))]
    together = tuple(tuple(names[n % len(names)] for n in pick) for pick in picks)
    (solved,) = run(*rows, rules=rules, together=together, solve_gain=True).assessments
    gains = {
        own.band: float(display.gain_down(own.allowed_gain_dbi)) for own in solved.allowed_gains
    }
    fitted = [replace(own, gains_dbi=(gains[own.band],)) for own in rows[:-1]]
    host = run(*fitted, WLAN, rules=rules, together=together)
    assert (solved.verdict, host.verdict) == ("complies", "complies")
    assert "over-cap" not in {own.code for own in host.findings}


def test_a_bands_table_names_what_decides_it(one):
    rows = WLAN, band("B2", 20), band("B2", 25), band("B71")
    together = ("WLAN",), ("LTE:B71", "WLAN"), ("LTE", "WLAN:2.4 GHz")
    second, low = one(*rows, solve_gain=True, together=together).allowed_gains
    assert (second.row, second.power_dbm, second.cap) == (3, 25, "2 W EIRP, 47 CFR 24.232(c)")
    gains = second.cap_gain_dbi, second.alone_gain_dbi, second.together_gain_dbi
    assert gains == approx((8.010, 12.013, 11.049), abs=1e-3)
    assert (low.together, low.allowed_gain_dbi) == (("LTE:B71", "WLAN"), approx(7.503, abs=1e-3))
