"""Every line of every shipped table, against formulas written out apart from the data files."""

from math import sqrt

import pytest

from reports.exposure import Span, shipped_rule_sets

RULES = shipped_rule_sets()


def fcc(f):
    return (
        [
            (0.3, 1.34, 614, 1.63, 100, 30),
            (1.34, 30, 824 / f, 2.19 / f, 180 / f / f, 30),
            (30, 300, 27.5, 0.073, 0.2, 30),
            (300, 1500, None, None, f / 1500, 30),
            (1500, 1e5, None, None, 1, 30),
        ],
        [
            (0.3, 3, 614, 1.63, 100, 6),
            (3, 30, 1842 / f, 4.89 / f, 900 / f / f, 6),
            (30, 300, 61.4, 0.163, 1, 6),
            (300, 1500, None, None, f / 300, 6),
            (1500, 1e5, None, None, 5, 6),
        ],
    )


def canada_above_150_ghz(f):
    period = 6 if f < 15000 else 616000 / f**1.2
    general = 15e4, 3e5, 0.158 * sqrt(f), 0.000421 * sqrt(f), 0.0000667 * f, period
    occupational = 15e4, 3e5, 0.354 * sqrt(f), 0.00094 * sqrt(f), 0.000333 * f, period
    return period, general, occupational


def ised(f):
    period, general, occupational = canada_above_150_ghz(f)
    root4 = sqrt(sqrt(f))
    return (
        [
            (10, 20, 27.46, 0.0728, 2, 6),
            (20, 48, 58.07 / root4, 0.154 / root4, 8.944 / sqrt(f), 6),
            (48, 300, 22.06, 0.05852, 1.291, 6),
            (300, 6000, 3.142 * f**0.3417, 0.008335 * f**0.3417, 0.02619 * f**0.6834, 6),
            (6000, 15e4, 61.4, 0.163, 10, period),
            general,
        ],
        [
            (10, 20, 61.4, 0.163, 10, 6),
            (20, 48, 129.8 / root4, 0.3444 / root4, 44.72 / sqrt(f), 6),
            (48, 100, 49.33, 0.1309, 6.455, 6),
            (100, 6000, 15.6 * root4, 0.04138 * root4, 0.6455 * sqrt(f), 6),
            (6000, 15e4, 137, 0.364, 50, period),
            occupational,
        ],
    )


def ised_4(f):
    period, general, occupational = canada_above_150_ghz(f)
    return (
        [
            (0.003, 1, 280, 2.19, None, 6),
            (1, 10, 280 / f, 2.19 / f, None, 6),
            (10, 30, 28, 2.19 / f, None, 6),
            (30, 300, 28, 0.073, 2, 6),
            (300, 1500, 1.585 * sqrt(f), 0.0042 * sqrt(f), f / 150, 6),
            (1500, 15e4, 61.4, 0.163, 10, period),
            general,
        ],
        [
            (0.003, 1, 600, 4.9, None, 6),
            (1, 10, 600 / f, 4.9 / f, None, 6),
            (10, 30, 60, 4.9 / f, None, 6),
            (30, 300, 60, 0.163, 10, 6),
            (300, 1500, 3.54 * sqrt(f), 0.0094 * sqrt(f), f / 30, 6),
            (1500, 15e4, 137, 0.364, 50, period),
            occupational,
        ],
    )


def eu(f):
    ghz = f / 1000
    period = 6 if ghz < 10 else 68 / ghz**1.05
    return (
        [
            (10, 400, 28, 0.073, 2, 6),
            (400, 2000, 1.375 * sqrt(f), 0.0037 * sqrt(f), f / 200, 6),
            (2000, 3e5, 61, 0.16, 10, period),
        ],
        [
            (10, 400, 61, None, None, 6),
            (400, 2000, 0.003 * sqrt(f * 1e6), None, None, 6),  # The Directive's f is in Hz.
            (2000, 6000, 140, None, None, 6),
            (6000, 3e5, 140, None, 50, period),
        ],
    )


def icnirp_2020(f):
    return (
        [
            (30, 400, 27.7, 0.073, 2, 30),
            (400, 2000, 1.375 * sqrt(f), 0.0037 * sqrt(f), f / 200, 30),
            (2000, 3e5, None, None, 10, 30),
        ],
        [
            (30, 400, 61, 0.16, 10, 30),
            (400, 2000, 3 * sqrt(f), 0.008 * sqrt(f), f / 40, 30),
            (2000, 3e5, None, None, 50, 30),
        ],
    )


def fcc_exemption(f):
    return [
        (0.3, 1.34, 1920),
        (1.34, 30, 3450 / f / f),
        (30, 300, 3.83),
        (300, 1500, 0.0128 * f),
        (1500, 1e5, 19.2),
    ]


def ised_exemption(f):
    return [
        (0.003, 20, 1),
        (20, 48, 4.49 / sqrt(f)),
        (48, 300, 0.6),
        (300, 6000, 1.31e-2 * f**0.6834),
        (6000, 3e5, 5),
    ]


def japan(f):
    return (
        [
            (30, 300, 27.5, 0.0728, 0.2, 6),
            (300, 1500, 1.585 * sqrt(f), sqrt(f) / 237.8, f / 1500, 6),
            (1500, 3e5, 61.4, 0.163, 1, 6),
        ],
        [],
    )


LIMITS = {"fcc": fcc, "ised": ised, "ised-4": ised_4, "eu": eu, "icnirp-2020": icnirp_2020}
LIMITS |= {"japan": japan} | dict.fromkeys(("korea", "new-zealand", "uk"), lambda f: (eu(f)[0], []))
# Plain figures, which the validation's own answers hold cell by cell.
FIGURES = {"fcc-sar-exclusion", "ised-sar-exemption", "eu-low-power"}
EXEMPTIONS = {"fcc-exemption": fcc_exemption, "ised-exemption": ised_exemption}


def frequencies(rows, lines):
    """Just inside both ends of each line, shipped or expected, so that no edge can move."""
    ends = [(row.frequency.low_mhz, row.frequency.high_mhz) for row in rows]
    for low, high in (*ends, *(line[:2] for line in lines)):
        yield from (low * 1.0001, high / 1.0001)


def test_every_shipped_table_is_checked_here():
    assert RULES.keys() == LIMITS.keys() | EXEMPTIONS.keys() | FIGURES


@pytest.mark.parametrize("key", LIMITS)
@pytest.mark.parametrize(("index", "tier"), [(0, "general"), (1, "occupational")])
def test_limits(key, index, tier):
    for f in frequencies(RULES[key].rows_of(tier), LIMITS[key](1)[index]):
        [(e, h, s, minutes)] = [line[2:] for line in LIMITS[key](f)[index] if line[0] < f < line[1]]
        level = RULES[key].limit_mw_cm2(tier, Span(f, f))
        terms = level.row.e_v_m, level.row.h_a_m, level.row.density, level.row.minutes
        assert [term and term.at(f) for term in terms] == pytest.approx([e, h, s, minutes]), f
        allowed = s or min(e * e / 377, 377 * h * h if h else 1e99)
        assert level.value == pytest.approx(allowed if key in ("fcc", "japan") else allowed / 10), f
        assert level.row.plane_wave == (key == "fcc" and f < 30)


@pytest.mark.parametrize("key", EXEMPTIONS)
def test_exemptions(key):
    for f in frequencies(RULES[key].rows, EXEMPTIONS[key](1)):
        [watts] = [watts for low, high, watts in EXEMPTIONS[key](f) if low < f < high]
        assert RULES[key].threshold_w(Span(f, f)).value == pytest.approx(watts), f
