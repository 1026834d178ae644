"""No printed figure misleads: typed back in, each gives a ratio of at most 1."""

from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reports import display
from reports.exposure import shipped_rule_sets
from reports.figures.sums import group_figures
from tests.depth import tries
from tests.exposure.rows import SPHERE_CM2, codes, row

approx = pytest.approx
ROWS = st.lists(
    st.builds(
        lambda mhz, dbm, dbi, chains, **fields: row(mhz, dbm, (dbi,) * chains, **fields),
        st.sampled_from([915, 2437, 5180, 5785]),
        st.floats(10, 33),
        st.floats(-3, 12),
        st.sampled_from([1, 2, 4]),
        radio=st.sampled_from("AB"),
        mode=st.sampled_from("xy"),
        mimo=st.sampled_from(["cdd", "correlated", "uncorrelated"]),
        cable_loss_db=st.sampled_from([0, 1.5]),
        distance_cm=st.sampled_from([None, None, 45]),
    ),
    min_size=1,
    max_size=6,
)


def test_a_maximum_gain_is_each_antennas_in_every_mode(one):
    rows = [
        row(2437, dbm, (2,) * 4, mode=mimo, mimo=mimo)
        for dbm, mimo in ((28.5, "cdd"), (25.5, "correlated"))
    ]
    result = one(*rows, distance_cm=25)
    # 4π × 25² is 38.951 dB; less 25.5 dBm, less 6.021 dB for four correlated chains.
    assert [own.max_gain_dbi for own in (*result.worst, *result.bands)] == approx(
        [7.430] * 3, abs=1e-3
    )


def test_a_maximum_gain_holds_for_the_strongest_channel(one):
    result = one(row(5180, 20, 8, mode="a"), row(5785, 24, 3, mode="a"))
    assert display.gain_down(result.worst[0].max_gain_dbi) == "13.01"


@settings(max_examples=tries(150))
@given(ROWS, st.sampled_from(["fcc", "ised"]))
def test_a_printed_gain_or_distance_can_be_typed_in(one, rows, rules):
    options = {"rules": rules, "together": (tuple({own.radio: None for own in rows}),)}
    result = one(*rows, **options)

    def with_gain(gain_dbi, is_fed):
        gain = float(display.gain_down(gain_dbi))
        pairs = zip(rows, result.rows, strict=True)
        fitted = [
            replace(r, gains_dbi=(gain,) * r.chain_count) if is_fed(o) else r for r, o in pairs
        ]
        return one(*fitted, **options)

    for shown in (*result.worst, *result.bands):
        if shown.max_gain_dbi is not None:
            key = shown.radio, shown.band
            tried = with_gain(shown.max_gain_dbi, lambda own, key=key: (own.radio, own.band) == key)
            assert max(own.ratio for own in tried.rows if (own.radio, own.band) == key) <= 1
            assert tried.highest_ratio <= max(1, result.highest_ratio)
    (group,) = result.simultaneous
    assert with_gain(group.max_gain_dbi, lambda _: True).highest_ratio <= 1
    for shown in (*result.worst, *result.bands, group, result):
        distance_cm = max(float(display.distance_up(shown.min_distance_cm)), 20)
        moved = [replace(own, distance_cm=distance_cm) for own in rows]
        assert one(*moved, **options).highest_ratio <= 1


@settings(max_examples=tries(150))
@given(st.lists(st.floats(0.001, 0.9), min_size=2, max_size=4), st.sampled_from(["fcc", "ised"]))
def test_a_sum_adds_up_as_printed(one, ratios, rules):
    _check_sum(one, ratios, rules)


def test_halves_that_exceed_are_not_printed_as_exact(one):
    assert _check_sum(one, [0.50004, 0.50004], "fcc").endswith("= 1.0001 > 1")


def _check_sum(one, ratios, rules):
    rows = [
        row(2437, 10 * float(Decimal(own * SPHERE_CM2).log10()), 0, radio=str(n))
        for n, own in enumerate(ratios)
    ]
    (group,) = one(*rows, rules=rules, together=(tuple(own.radio for own in rows),)).simultaneous
    text = group_figures(group, shipped_rule_sets()[rules]).written_out
    terms, total = text.split(" = ")
    total = Decimal(total.split()[0])
    added = sum(Decimal(a) / Decimal(b) for a, b in (t.split(" / ") for t in terms.split(" + ")))
    assert abs(added - total) <= Decimal(5).scaleb(total.as_tuple().exponent - 1)
    return text


@pytest.mark.parametrize(
    ("powers", "gains", "mimo", "gain_dbi", "is_said"),
    [
        # (1000 × 10 + 10 × 1) / 1010 is 9.961 dB, where the KDB's (10 + 1) / 2 is 7.404.
        ((30, 10), (10, 0), "uncorrelated", 9.961, True),
        # (√10000 + √10)² / 1010 is 10.227 dB, against (√10 + 1)² / 2, which is 9.376.
        ((30, 10), (10, 0), "correlated", 10.227, True),
        ((10, 30), (10, 0), "uncorrelated", 7.404, False),
        ((20.2, 20), (10, 0), "uncorrelated", 7.404, False),
    ],
)
def test_unequal_chains_are_weighted_where_that_gives_more(
    run, powers, gains, mimo, gain_dbi, is_said
):
    result = run(row(2437, None, gains, chain_powers_dbm=powers, mimo=mimo))
    assert result.assessments[0].rows[0].gain_dbi == approx(gain_dbi, abs=1e-3)
    assert (("unequal-chains", 1) in codes(result)) == is_said


def test_a_small_excess_that_turns_the_verdict_is_said(run):
    # By the KDB, 900.0 mW × 5.5 is 0.9848; weighted, 4770 + 423 mW is 1.033.
    result = run(row(2437, None, (10, 0), chain_powers_dbm=(26.785, 26.264), mimo="uncorrelated"))
    (warning,) = (own for own in result.findings if own.code == "unequal-chains")
    assert result.verdict == "complies"
    assert ("0.9848" in warning.message, "1.033" in warning.message) == (True, True)


def test_the_one_milliwatt_total_takes_each_radios_strongest_row(one):
    rows = [row(60480, dbm, 30, radio=radio) for radio in "AB" for dbm in (-10, -2)]
    result = one(*rows, rules="fcc-exemption", distance_cm=0.5, together=(("A", "B"),))
    assert [own.verdict for own in result.rows] == ["exempt"] * 4
    assert result.verdict == "not-exempt"  # 0.631 mW twice
