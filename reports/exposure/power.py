"""From a row's measurements to what it radiates, which is the same under every rule set."""

import math
from dataclasses import dataclass

from reports.exposure.completeness import what_is_missing
from reports.exposure.gains import directional_gain_dbi
from reports.exposure.inputs import (
    Row,
    Span,
)
from reports.exposure.units import DIPOLE_GAIN_DB, FIELD_TO_EIRP_DB, from_db, to_db

_BANDS = (
    (863, 870, "868 MHz"),
    (902, 928, "915 MHz"),
    (2400, 2500, "2.4 GHz"),
    (5150, 5925, "5 GHz"),
    (5925, 7125, "6 GHz"),
)


@dataclass(frozen=True, slots=True)
class Emission:
    frequency: Span
    power_dbm: float | None  # None where only a radiated power is known
    gain_dbi: float | None
    eirp_dbm: float | None  # None where only a conducted power is known, and no gain
    average_power_mw: float | None  # the P of 47 CFR 1.1307(b)(3): after duty, before loss


def emission_of(row: Row) -> Emission | None:
    """None where the row lacks something, which `what_is_missing` names."""
    if row.frequency is None or what_is_missing(row):
        return None
    gain_dbi = directional_gain_dbi(row)
    measured, radiated = measured_dbm(row), radiated_dbm(row)
    power_dbm = _highest(measured, row.tune_up.top_dbm if row.tune_up else None)
    if radiated is not None and measured is not None and power_dbm is not None:
        radiated += power_dbm - measured  # what it would radiate at the top of its tune-up range
    if gain_dbi is not None:
        implied = None if radiated is None else radiated - gain_dbi + row.cable_loss_db
        power_dbm = _highest(power_dbm, implied)
        radiated = None if power_dbm is None else power_dbm + gain_dbi - row.cable_loss_db
    elif measured is None and radiated is not None:
        # With no gain and no conducted figure, a tune-up can only be for the radiated power.
        radiated, power_dbm = _highest(radiated, power_dbm), None
    duty_db = to_db(row.duty_percent / 100)
    conducted = _highest(power_dbm, radiated) if row.integral else power_dbm
    average_mw = None if conducted is None else from_db(conducted + duty_db)
    eirp_dbm = None if radiated is None else radiated + duty_db
    return Emission(row.frequency, power_dbm, gain_dbi, eirp_dbm, average_mw)


def before_duty_dbm(row: Row, average_dbm: float) -> float:
    """The burst's power, from its time average."""
    return average_dbm - to_db(row.duty_percent / 100)


def chain_sum_dbm(row: Row) -> float | None:
    return to_db(math.fsum(map(from_db, row.chain_powers_dbm))) if row.chain_powers_dbm else None


def measured_dbm(row: Row) -> float | None:
    """The measured conducted total: the higher of the chains' sum and a stated total."""
    return _highest(row.measured_dbm, chain_sum_dbm(row))


def radiated_dbm(row: Row) -> float | None:
    """The measured EIRP, before duty, from whichever radiated figure gives the most."""
    from_erp = None if row.erp_dbm is None else row.erp_dbm + DIPOLE_GAIN_DB
    return _highest(row.eirp_dbm, _highest(from_erp, field_eirp_dbm(row)))


def field_eirp_dbm(row: Row) -> float | None:
    if row.field_dbuv_m is None or not row.field_distance_m:
        return None
    return row.field_dbuv_m + 20 * math.log10(row.field_distance_m) - FIELD_TO_EIRP_DB


def band_of(row: Row) -> str:
    """The band as given, else the range itself, else the common band that holds the channel."""
    if row.band or row.frequency is None:
        return row.band
    is_channel = row.frequency.low_mhz == row.frequency.high_mhz
    return (is_channel and common_band(row.frequency)) or f"{row.frequency} MHz"


def common_band(frequency: Span) -> str:
    """The licence-free band that holds all of it, if any does."""
    for low_mhz, high_mhz, name in _BANDS:
        if low_mhz <= frequency.low_mhz and frequency.high_mhz <= high_mhz:
            return name
    return ""


def _highest(one: float | None, other: float | None) -> float | None:
    if one is None or other is None:
        return other if one is None else one
    return max(one, other)
