"""Why a row cannot be assessed at all."""

import re
from collections.abc import Iterator

from reports.exposure.inputs import (
    BODY_PART_NAMES,
    MAX_CHAINS,
    MAX_DISTANCE_CM,
    MIN_DISTANCE_CM,
    Problem,
    Row,
)
from reports.exposure.rules import SAR_UP_TO_MHZ

_CHARGER = re.compile(r"\b(?:wpt|wpc|wlc|qi2?)\b|charg|wireless power", re.IGNORECASE)


def what_is_missing(row: Row) -> str:
    """Why the row cannot be assessed, or nothing. Rows may come from a program, unchecked."""
    if row.problems:
        return " ".join(problem.message for problem in row.problems)
    if row.frequency is None or not 0 < row.frequency.low_mhz <= row.frequency.high_mhz < 1e12:
        return "The frequency is missing or impossible."
    if not 0 < row.duty_percent <= 100:
        return "The duty factor must be above 0 and at most 100%."
    if not 0 <= row.cable_loss_db <= 400:
        return "The cable loss must be from 0 to 400 dB."
    if row.field_dbuv_m is not None and not 0 < (row.field_distance_m or 0) < 1e9:
        return "A field strength needs the distance at which it was measured."
    tune_up = row.tune_up.top_dbm if row.tune_up else None
    conducted = (row.measured_dbm, tune_up, *row.chain_powers_dbm)
    radiated = (row.eirp_dbm, row.erp_dbm, row.field_dbuv_m)
    for decibels in (*conducted, *radiated, *row.gains_dbi, row.directional_gain_dbi):
        if decibels is not None and not -400 <= decibels <= 400:
            return f"{decibels} is not a possible power or gain in decibels."
    if 1 < len(row.gains_dbi) < len(row.chain_powers_dbm):
        return "A chain has a power and no gain."
    if radiated == (None, None, None) and conducted == (None, None):
        return "The power is missing."
    return next((problem.message for problem in misfits(row)), "")


def misfits(row: Row) -> Iterator[Problem]:
    """Cells that cannot hold together with the rest of their row."""
    if row.distance_cm is not None and not MIN_DISTANCE_CM <= row.distance_cm <= MAX_DISTANCE_CM:
        yield Problem("distance", f"{row.distance_cm:g} cm is not a possible distance.")
    if row.body_part is not None and row.body_part not in BODY_PART_NAMES:
        yield Problem("body_part", "The body part must be trunk or limb.")
    if row.nss != 1 and not 1 <= row.nss <= (MAX_CHAINS if _has_only_dg(row) else row.chain_count):
        chains = f"{row.chain_count} chain{'s' * (row.chain_count > 1)}"
        yield Problem("nss", f"NSS is {row.nss}, but the row has {chains}: give at most as many.")
    if (sar_w_kg := row.reported_sar_w_kg) is not None:
        if not 0 < sar_w_kg < 1000:
            yield Problem("reported_sar", f"{sar_w_kg:g} W/kg is not a possible reported SAR.")
        elif row.frequency and row.frequency.high_mhz > SAR_UP_TO_MHZ:
            yield Problem("reported_sar", "Reported SAR (W/kg) holds only up to 6 GHz.")
    if row.integral and (cause := _why_not_integral(row)):
        yield Problem("gain", f"The gain “integral” {cause}")


def _has_only_dg(row: Row) -> bool:
    return row.directional_gain_dbi is not None and row.chain_count == 1


def _why_not_integral(row: Row) -> str:
    if (row.eirp_dbm, row.erp_dbm, row.field_dbuv_m) == (None, None, None):
        return "needs a measured EIRP, ERP or field strength. With a conducted power, give dBi."
    if row.frequency and row.frequency.low_mhz < 10:
        return "is not accepted under 10 MHz. For a wireless charger, KDB 680106 applies."
    if _CHARGER.search(f"{row.radio} {row.mode}"):
        return "cannot clear a wireless charger. KDB 680106 applies."
    return ""
