"""What must hold for any device, under every shipped rule set."""

import math
from dataclasses import replace

from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from reports.exposure import Span
from reports.exposure.results import PASSING
from tests.depth import tries
from tests.exposure.rows import row

LIMITS = st.sampled_from(["fcc", "ised", "ised-4", "eu", "icnirp-2020"])
ANY_RULES = LIMITS | st.sampled_from(["fcc-exemption", "ised-exemption"])
TIERS = st.sampled_from(["general", "occupational"])
EDGES = st.sampled_from([30, 48, 100, 300, 400, 1500, 2000, 6000])
MHZ = EDGES | st.floats(math.log(30), math.log(99_000)).map(math.exp).filter(lambda f: f >= 30)
DISTANCES = st.floats(20, 500)
ROWS = st.builds(
    row,
    MHZ,
    st.floats(-20, 45),
    st.floats(-5, 20),
    radio=st.sampled_from("ABC"),
    mode=st.sampled_from("xy"),
    antenna_set=st.sampled_from(["", "in", "out"]),
    duty_percent=st.floats(1, 100),
    cable_loss_db=st.floats(0, 3),
)
TABLES = st.lists(ROWS, min_size=1, max_size=8)
quick = settings(max_examples=80)


def all_together(rows):
    return (tuple(sorted({own.radio for own in rows})),)


@quick
@given(ROWS, LIMITS, TIERS, DISTANCES, st.sampled_from([1, 2.56, 4]))
def test_density_at_the_minimum_distance_is_the_limit(one, line, rules, tier, distance, reflection):
    result = one(line, rules=rules, tier=tier, distance_cm=distance, reflection=reflection).rows[0]
    eirp_mw = 10 ** ((line.measured_dbm + line.gains_dbi[0] - line.cable_loss_db) / 10)
    there = (
        reflection * eirp_mw * line.duty_percent / 100 / (4 * math.pi * result.min_distance_cm**2)
    )
    assert there == approx(result.limit_mw_cm2)


@quick
@given(TABLES, LIMITS, DISTANCES)
def test_a_group_reaches_one_at_its_maximum_gain(one, rows, rules, distance):
    options = {"rules": rules, "distance_cm": distance, "together": all_together(rows)}
    rows = [replace(own, antenna_set="") for own in rows]  # another set's antennas are others
    gain_dbi = one(*rows, **options).simultaneous[0].max_gain_dbi
    at_most = [replace(own, gains_dbi=(gain_dbi,)) for own in rows]
    assert one(*at_most, **options).simultaneous[0].sum_of_ratios == approx(1)


@quick
@given(TABLES, ANY_RULES, st.floats(0.1, 500), st.floats(0, 20))
def test_more_power_never_helps(one, rows, rules, distance, more_db):
    options = {"rules": rules, "distance_cm": distance, "together": all_together(rows)}
    louder = [replace(rows[0], measured_dbm=rows[0].measured_dbm + more_db), *rows[1:]]
    before, after = one(*rows, **options), one(*louder, **options)
    assert before.verdict in PASSING or after.verdict not in PASSING
    assert (after.rows[0].ratio or 0) >= (before.rows[0].ratio or 0) * (1 - 1e-11)


@quick
@given(TABLES, ANY_RULES, st.floats(0.1, 500), st.randoms())
def test_row_order_changes_nothing(one, rows, rules, distance, random):
    def outcome(table):
        own = one(*table, rules=rules, distance_cm=distance, together=all_together(rows))
        sums = {group.antenna_set: group.sum_of_ratios for group in own.simultaneous}
        worst = {(r.antenna_set, r.radio, r.band, r.mode): r.ratio for r in own.worst}
        return own.verdict, own.highest_ratio, own.min_distance_cm, sums, worst

    assert outcome(random.sample(rows, len(rows))) == outcome(rows)


@settings(max_examples=tries(200))
@given(ROWS, MHZ, MHZ, ANY_RULES, TIERS, st.floats(0.1, 500))
def test_a_range_is_never_laxer_than_a_point_in_it(one, line, low, high, rules, tier, distance):
    point = line.frequency.low_mhz
    wide = replace(line, frequency=Span(min(low, point), max(high, point)))
    narrow, ranged = one(line, wide, rules=rules, tier=tier, distance_cm=distance).rows
    assume(ranged.ratio is not None)
    assert ranged.ratio >= narrow.ratio * (1 - 1e-11)
