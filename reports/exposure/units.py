"""Physical constants and unit conversions."""

import math
from collections.abc import Sequence

DIPOLE_GAIN_DB = 2.15
IMPEDANCE_OHM = 377.0
W_M2_PER_MW_CM2 = 10.0
FIELD_TO_EIRP_DB = 104.77
_LIGHT_CM_MHZ = 29979.2458


def from_db(decibels: float) -> float:
    """dBm to mW, or dBi to numeric gain."""
    return math.pow(10, decibels / 10)


def to_db(linear: float) -> float:
    """mW to dBm, or numeric gain to dBi."""
    return 10 * math.log10(linear)


def near_field_cm(frequency_mhz: float) -> float:
    """λ/2π, the edge of the reactive near field."""
    return _LIGHT_CM_MHZ / frequency_mhz / (2 * math.pi)


def ratio_of(value: float, limit: float) -> float:
    """value / limit, so that a value typed at its limit is still at it after a trip through dB."""
    ratio = value / limit
    return 1.0 if abs(ratio - 1) < 1e-12 else ratio


def margin_db(ratio: float | None) -> float | None:
    """How far under its limit a ratio is; negative when over."""
    return None if ratio is None else 0.0 - to_db(ratio)


def half_up(value: float, places: int) -> float:
    """For a rule that lays down its own rounding. Binary noise does not decide a half."""
    scale = math.pow(10, places)
    return math.floor(round(value * scale, 9) + 0.5) / scale


def highest_if_known(values: Sequence[float | None]) -> float | None:
    """An unknown value may be the highest."""
    known = [value for value in values if value is not None]
    return max(known) if known and len(known) == len(values) else None
