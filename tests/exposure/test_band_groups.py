"""Which rows are in a cellular band, however the band is written and in whichever cell."""

import pytest

from tests.exposure.rows import SPHERE_CM2, codes, errors, row

WLAN = row(2437, 30, 4, radio="WLAN")  # 2,512 mW


@pytest.mark.parametrize(
    ("radio", "band", "labels"),
    [
        ("WWAN", "n2", {"band": "Band 2", "mode": "NR QPSK"}),
        ("WWAN", "WCDMA B2", {"band": "B2", "mode": "HSDPA"}),
        ("LTE", "B2", {"mode": "B2 QPSK"}),
        ("LTE", "B2", {"band": "PCS high", "mode": "QPSK"}),
        ("LTE", "B2", {"band": "LTE Band 2", "mode": "RMC"}),
        ("LTE", "B2", {"mode": "20 QPSK"}),  # a bandwidth, and not band 20
        ("LTE 1", "B2", {"mode": "QPSK"}),  # the first modem, and not band 1
    ],
)
def test_a_bands_strongest_row_is_in_its_sum(one, radio, band, labels):
    rows = row(1855, 20, 0, radio=radio, band=band), row(1900, 30, 5, radio=radio, **labels), WLAN
    (group,) = one(*rows, together=((f"{radio}:{band}", "WLAN"),)).simultaneous
    assert group.sum_of_ratios == pytest.approx((10**3.5 + 10**3.4) / SPHERE_CM2)
    assert group.verdict == "exceeds"


def test_a_bandwidth_is_not_taken_for_the_overlapping_band_of_that_number(one):
    rows = row(1720, 20, 0, radio="LTE", band="B4"), row(1750, 30, 5, radio="LTE", mode="3 QPSK")
    assert one(*rows, WLAN, together=(("LTE:B4", "WLAN"),)).verdict == "exceeds"


def test_a_row_whose_mode_names_another_band_at_that_frequency_is_not(one):
    rows = row(1855, 20, 0, radio="LTE", band="B2"), row(1900, 30, 5, radio="LTE", mode="B25")
    (group,) = one(*rows, WLAN, together=(("LTE:B2", "WLAN"),)).simultaneous
    assert group.sum_of_ratios == pytest.approx((100 + 10**3.4) / SPHERE_CM2)


def test_less_power_clears_the_sum_of_a_row_that_only_its_mode_places(run):
    rows = (
        row(1880, 20, 0, radio="LTE", band="B2"),
        row(1880, 36, 0, radio="LTE", mode="B2"),
        row(1880, 36.5, 0, radio="LTE", mode="B25"),
        WLAN,
    )
    # (3,981 + 2,512) mW / 5,026.5 cm² is 1.292, or 1.11 dB; 20 cm × √1.292 is 22.7 cm.
    (market,) = run(*rows, together=(("LTE:B2", "WLAN"),)).markets
    assert "1.2 dB less power, or by a distance of at least 23 cm" in market.remedy


@pytest.mark.parametrize("labels", [{"radio": "LTE B30"}, {"radio": "LTE", "mode": "B30 QPSK"}])
def test_a_cap_is_checked_wherever_the_band_is_named(run, labels):
    # 250 mW is 24 dBm.
    assert ("over-cap", 1) in codes(run(row(2310, 25, 0, **labels)))


@pytest.mark.parametrize(
    ("labels", "is_refused"),
    [
        ({"radio": "LTE", "band": "B5", "mode": "GPRS"}, True),
        ({"radio": "LTE B5/GSM 850"}, True),
        ({"radio": "GSM", "band": "B5", "mode": "WCDMA"}, False),
        ({"radio": "GSM/LTE", "mode": "LTE B5"}, False),
    ],
)
def test_only_a_gsm_row_may_be_a_frame_average(run, labels, is_refused):
    assert ("bad-input" in errors(run(row(836, 24, **labels), solve_gain=True))) == is_refused
