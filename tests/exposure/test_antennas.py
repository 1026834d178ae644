"""Rows and the device's antennas cannot disagree. FCC, 20 cm, where the limit is 1 mW/cm²."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reports.exposure import Conditions, assess, shipped_rule_sets
from reports.exposure.names import same_name
from reports.exposure.trials import verdict_alone
from tests.depth import tries
from tests.exposure.rows import SPHERE_CM2, antenna, codes, errors, row, typed

approx = pytest.approx
LOW, HIGH = (2400, 2483.5), (5150, 5850)
ROW = {"radio": "WLAN", "frequency": "2437", "tune_up": "27"}
STRONG = antenna("Ant 1", (*LOW, 12))
PAIR = [antenna(name, (*LOW, 6)) for name in "AB"]


def ratio(eirp_dbm):
    return approx(10 ** (eirp_dbm / 10) / SPHERE_CM2, rel=1e-5)


@pytest.mark.parametrize(
    ("cells", "antennas", "eirp_dbm"),
    [
        ({"antenna": "Ant1", "gain": "2"}, [STRONG], 39),
        ({"antenna": "antenna #01", "gain": "2"}, [STRONG], 39),
        ({"antenna": "Ant 1", "directional_gain": "5"}, [STRONG], 39),
        ({"antenna": "Ant 1", "cable_loss": "3"}, [replace(STRONG, cable_loss_db=0.5)], 38.5),
        ({"antenna": "A + B", "mimo": "4x4 beamforming"}, PAIR, 27 + 6 + 10 * math.log10(4)),
        # Over a range, the highest of its gains; among chains, the lowest of their losses.
        (
            {"antenna": "Ant 1", "frequency": "2412-2462"},
            [antenna("Ant 1", (2400, 2440, 2), (2440, 2500, 12))],
            39,
        ),
        (
            {"antenna": "A + B", "mimo": "cdd"},
            [replace(STRONG, name=name, cable_loss_db=db) for name, db in (("A", 6), ("B", 1))],
            38,
        ),
    ],
)
def test_a_row_never_understates_its_antenna(run, cells, antennas, eirp_dbm):
    result = run(*typed([ROW | cells], antennas), antennas=antennas)
    assert (result.verdict, result.assessments[0].highest_ratio) == ("exceeds", ratio(eirp_dbm))


def test_a_dual_band_antenna_is_assessed_in_both_bands(run):
    antennas = [antenna("Dual", (*LOW, 2), (*HIGH, 14)), antenna("Small", (*HIGH, 3))]
    lines = [ROW | {"antenna": "Dual"}, ROW | {"frequency": "5180", "antenna": "Small"}]
    result = run(*typed(lines, antennas), antennas=antennas)
    assert result.verdict == "undetermined"
    message = errors(result)["antenna-not-assessed"]
    assert [
        part for part in ("“Dual”", "5150-5850", "2.505", "rows of its own") if part not in message
    ] == []


@pytest.mark.parametrize(
    ("spare", "more"),
    [
        (antenna("Spare", (*LOW, 1)), []),
        (antenna("Spare", (*LOW, 12)), [ROW | {"antenna": "Spare", "tune_up": "15"}]),
        (antenna("Spare", (*HIGH, 20)), []),
    ],
    ids=["weaker", "stronger at lower power", "in a band that no row touches"],
)
def test_another_antenna_may_be_harmless(run, spare, more):
    antennas = [antenna("Main", (*LOW, 3)), spare]
    result = run(*typed([ROW | {"antenna": "Main"}, *more], antennas), antennas=antennas)
    assert (result.verdict, errors(result)) == ("complies", {})


def test_antennas_of_different_sets_meet_where_each_set_has_one_radio(run):
    sets = (("A", "Dipole", 2), ("B", "Dipole", 2), ("A", "Panel", 8.5), ("B", "Blade", 8.5))
    lines = [ROW | {"radio": r, "antenna_set": name, "gain": str(dbi)} for r, name, dbi in sets]
    result = run(*typed(lines), together=(("A", "B"),))
    assert result.verdict == "exceeds"
    assert result.assessments[0].highest_ratio == ratio(35.5 + 10 * math.log10(2))


def test_radios_that_add_to_over_one_must_be_stated_alone(run):
    rows = typed([ROW | {"radio": radio, "gain": "8.5"} for radio in "AB"])
    unstated = run(*rows)
    assert unstated.verdict == "complies"
    assert "add to 1.412" in errors(unstated)["unstated-sum"]
    assert errors(run(*rows, alone=("a", "B"))) == {}
    weak = run(*typed([ROW | {"radio": radio, "gain": "2"} for radio in "AB"]))
    assert (errors(weak), ("simultaneous-unstated", None) in codes(weak)) == ({}, True)


def test_an_unstated_radio_may_join_any_group(run):
    rows = typed([ROW | {"radio": radio, "gain": "6"} for radio in "ABC"])
    assert "A + B + C" in errors(run(*rows, together=(("A", "B"),)))["unstated-sum"]


def test_a_radio_without_rows_and_one_in_two_bands_draw_warnings():
    rows = typed([ROW | {"gain": "0"}, ROW | {"gain": "0", "frequency": "5180"}])
    result = assess(rows, [shipped_rule_sets()["fcc"]], Conditions(), radios=["wlan", "Zigbee"])
    found = {own.code: own.message for own in result.findings}
    assert found.keys() == {"radio-no-rows", "radio-spans-bands"}
    assert "Zigbee" in found["radio-no-rows"]


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("Ant 1", "ANT_01", True),
        ("Ａｎｔ１", "Antenna-1", True),
        ("Ant 1", "Ant 10", False),
        ("WLAN 2.4G", "WLAN 24G", False),
        ("DECT", "DECT+", False),
    ],
)
def test_names_are_one_despite_a_slip(one, other, is_same):
    assert same_name(one, other) == is_same


BANDS = {"2437": LOW, "5180": HIGH}
GAINS = st.integers(-2, 14)
ANTENNAS = st.lists(
    st.tuples(
        st.dictionaries(st.sampled_from([LOW, HIGH]), GAINS, min_size=1),
        st.sampled_from(["", "", "In", "Out"]),
        st.sampled_from([0, 0, 0.5, 3]),
    ),
    min_size=1,
    max_size=3,
)
LINES = st.lists(
    st.fixed_dictionaries(
        {
            "frequency": st.sampled_from(list(BANDS)),
            "tune_up": st.integers(18, 30).map(str),
            "antenna": st.sampled_from(["Ant 1", "ant1", "Ant-2", "ANT 3", "Ant 1 + Ant 2", ""]),
        },
        # What was typed before the antennas were edited.
        optional={
            "gain": GAINS.map(str),
            "directional_gain": GAINS.map(str),
            "cable_loss": st.sampled_from(["1", "4"]),
        },
    ),
    min_size=1,
    max_size=4,
)


@settings(max_examples=tries(400))
@given(ANTENNAS, LINES)
def test_no_antenna_gives_more_than_a_passing_report_assessed(run, declared, lines):
    """In each band an antenna takes some row's power, or a chain's, so at least the lowest."""
    antennas = [
        antenna(
            f"Ant {n}", *((*s, g) for s, g in gains.items()), antenna_set=name, cable_loss_db=db
        )
        for n, (gains, name, db) in enumerate(declared, 1)
    ]
    lines = [line | {"radio": line["frequency"]} for line in lines]
    together = (tuple({line["radio"]: None for line in lines}),)
    rows = typed(lines, antennas)
    result = run(*rows, antennas=antennas, together=together)
    fcc = [shipped_rule_sets()["fcc"]]
    assert verdict_alone(rows, fcc, Conditions(together=together), antennas) == result.verdict
    if errors(result):
        assert result.verdict not in ("complies", "exempt")
        return
    for antenna_set in ("In", "Out"):
        total = 0
        for frequency, span in BANDS.items():
            in_band = [n for n, line in enumerate(lines) if line["frequency"] == frequency]
            net = [
                g[span] - db for g, name, db in declared if span in g and name in ("", antenna_set)
            ]
            if in_band and net:
                least_dbm = min(
                    int(lines[n]["tune_up"]) - 3.011 * ("+" in lines[n]["antenna"]) for n in in_band
                )
                least = 10 ** ((least_dbm + max(net)) / 10) / SPHERE_CM2
                assert max(result.assessments[0].rows[n].ratio for n in in_band) >= least * 0.998
                total += least
        assert result.assessments[0].highest_ratio >= total * 0.998
        assert total <= 1 or result.verdict == "exceeds"


@pytest.mark.parametrize(
    ("declared", "fields", "shown"),
    [
        ({}, {"antenna": "Ant 1", "gains_dbi": (2,)}, "1.580"),
        ({}, {"antenna": "Ant 1", "gains_dbi": (12,), "cable_loss_db": 3}, "1.580"),
        ({}, {"antenna": "Ant 1", "gains_dbi": (12,), "directional_gain_dbi": 5}, "1.580"),
        ({}, {"directional_gain_dbi": 5}, "1.580"),
        ({}, {"gains_dbi": (2, 2), "directional_gain_dbi": 6}, "3.969"),  # keeps its 4 dB
        ({}, {"gains_dbi": (2, 2), "directional_gain_dbi": 2, "mimo": "correlated"}, "3.161"),
        ({"cable_loss_db": 1}, {"gains_dbi": (2,), "cable_loss_db": 5}, "1.255"),
        ({}, {"antenna": "Ant 1", "gains_dbi": (12,)}, None),
        ({}, {"directional_gain_dbi": 12}, None),
        ({}, {"gains_dbi": (12, 3), "directional_gain_dbi": 9.5}, None),
        ({}, {"antenna": "Ant 1", "eirp_dbm": 30}, None),
    ],
)
def test_rows_from_a_program_cannot_understate_an_antenna_either(run, declared, fields, shown):
    line = replace(row(2437, 27), **fields)
    found = errors(run(line, antennas=[replace(STRONG, **declared)])).get(
        "antenna-not-assessed", ""
    )
    assert (f"a ratio of {shown}," in found) if shown else not found


def test_a_slightly_stronger_spare_counts_where_it_crosses_the_limit(run):
    spare = antenna("Spare", (*LOW, 10.018))  # the limit is reached at 10.0127 dBi
    assert run(row(2437, 27, 10.012), antennas=[spare]).verdict == "undetermined"


def test_an_antenna_of_every_set_is_summed_in_a_set_where_no_row_has_it(run):
    antennas = [
        antenna("Panel", (*LOW, 8.5)),
        antenna("Small", (*LOW, 0), (*HIGH, 0), antenna_set="In"),
        antenna("Blade", (*HIGH, 8.5), antenna_set="Out"),
    ]
    lines = [
        ROW | {"antenna": "Panel", "antenna_set": "In"},
        ROW | {"gain": "0", "antenna": "Other", "antenna_set": "Out"},
        *(ROW | {"radio": "B", "frequency": "5180", "antenna": own} for own in ("Small", "Blade")),
    ]
    result = run(*typed(lines, antennas), antennas=antennas, together=(("WLAN", "B"),))
    assert "would add to 1.412" in errors(result)["antenna-not-assessed"]


def test_each_chain_takes_its_own_antenna():
    antennas = [antenna(name, (*LOW, dbi)) for name, dbi in (("A", 1), ("B", 5), ("C", 9))]
    lines = [
        ROW | {"antenna": "A + B + C"},
        ROW | {"antenna": "A + B + C", "power_1": "20", "power_3": "20"},
        ROW | {"antenna": "A + B", "power_1": "20", "power_2": "20", "power_3": "20"},
        ROW | {"gain_1": "2", "gain_2": "7"},
        ROW | {"gain_1": "2", "power_1": "20", "power_2": "20"},
    ]
    rows = typed(lines, antennas)
    assert [own.gains_dbi for own in rows if not own.problems] == [(1, 5, 9), (1, 9), (2, 7)]
    assert typed([ROW], antennas[2:])[0].gains_dbi == (9,)  # the only one needs no naming


def test_ranges_that_only_meet_at_an_edge_are_different_bands(run):
    spare = antenna("Spare", (1755, 1780, 20))
    assert run(row((1710, 1755), 20, 0), antennas=[spare]).verdict == "complies"
    assert run(row(1755, 20, 0), antennas=[spare]).verdict == "undetermined"
