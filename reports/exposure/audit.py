"""Checks the results that an imported sheet prints against the calculation."""

from collections.abc import Iterator, Sequence

from reports.display import significant
from reports.exposure.inputs import Printed, Row
from reports.exposure.power import Emission, measured_dbm
from reports.exposure.results import Assessment, Finding, RowResult
from reports.exposure.units import DIPOLE_GAIN_DB, from_db, to_db

# Covers the constants that labs use for 1/4π, and figures that they rounded on the way.
TOLERANCE = 0.003


def printed_mismatches(
    rows: Sequence[Row], emissions: Sequence[Emission | None], assessments: Sequence[Assessment]
) -> Iterator[Finding]:
    for index, (row, emission) in enumerate(zip(rows, emissions, strict=True)):
        if emission is None or not row.printed:
            continue
        results = [assessment.rows[index] for assessment in assessments]
        for printed in row.printed:
            right = [
                value for value in _right(printed, row, emission, results) if value is not None
            ]
            if right and not any(_agrees(printed, value) for value in right):
                correct = significant(right[0] / printed.per_printed_unit)
                message = f"“{printed.heading}” is printed as {printed.text}; it is {correct}."
                yield Finding("printed-mismatch", "warning", message, index + 1)


def _agrees(printed: Printed, value: float) -> bool:
    in_decibels = printed.quantity.endswith("_dbm")
    # A sum of two figures that were each rounded to 0.01 dB may be out by 0.3% of the power.
    slack = to_db(1 + TOLERANCE) if in_decibels else TOLERANCE * abs(value)
    return abs(printed.value - value) <= printed.rounding + slack


def _right(
    printed: Printed, row: Row, emission: Emission, results: list[RowResult]
) -> list[float | None]:
    """The values that the printed figure may rightly be, the likeliest first."""
    averaged_dbm = emission.eirp_dbm
    if printed.quantity.startswith("erp"):
        averaged_dbm -= DIPOLE_GAIN_DB
    duty_db = to_db(row.duty_percent / 100)
    radiated_dbm = [averaged_dbm, averaged_dbm - duty_db]
    match printed.quantity:
        case "density_mw_cm2" | "limit_mw_cm2" | "ratio":
            return [getattr(result, printed.quantity) for result in results]
        case "eirp_dbm" | "erp_dbm":
            return [*radiated_dbm]
        case "eirp_mw" | "erp_mw":
            return _linear(*radiated_dbm)
        case "measured_mw":
            return _linear(measured_dbm(row))
        case "power_mw":
            return [*_linear(emission.power_dbm, measured_dbm(row)), emission.average_power_mw]
        case "gain_numeric":
            return _linear(emission.gain_dbi, *row.gains_dbi)
    return []


def _linear(*decibels: float | None) -> list[float | None]:
    return [from_db(value) for value in decibels if value is not None]
