"""Checks the results that a sheet or an exhibit prints against the calculation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reports.display import decibels, significant
from reports.exposure.inputs import Printed, Row
from reports.exposure.power import (
    Emission,
    before_duty_dbm,
    emission_of,
    field_eirp_dbm,
    measured_dbm,
)
from reports.exposure.results import PASSING, VERDICT_NAMES, Assessment, Finding, RowResult
from reports.exposure.rules import MOBILE_DISTANCE_CM
from reports.exposure.units import DIPOLE_GAIN_DB, from_db, to_db

# Covers the constants that labs use for 1/4π, and figures that they rounded on the way.
TOLERANCE = 0.003
_FIELD_SLACK_DB = 0.08  # At 3 m, labs subtract 95.2, 95.23 or 95.3.
# The fields of a result that a printed figure may rightly be, the likeliest first.
_RESULT_FIELDS = {
    **{name: (name,) for name in ("density_mw_cm2", "limit_mw_cm2", "ratio", "threshold_mw")},
    **{name: (name,) for name in ("min_distance_cm", "margin_db", "max_gain_dbi")},
    "estimated_sar_w_kg": ("estimated_sar_w_kg",),
    "exclusion_value": ("exclusion_unrounded", "exclusion_value"),
}
_HIGHER_FLATTERS = ("limit_mw_cm2", "threshold_mw", "margin_db", "max_gain_dbi", "passes")
_ROUNDED = {"min_distance_cm": 1, "max_gain_dbi": -1, "margin_db": -1}  # up or down, to be safe
_Results = list[tuple[str, RowResult]]  # with the key of each one's rule set


class _Right(NamedTuple):
    value: float
    rules: str = ""  # blank where no rule set bears on it
    words: str = ""  # in place of a figure


@dataclass(frozen=True, slots=True)
class Comparison:
    """One printed figure beside the right one."""

    row: int  # from 1
    printed: Printed
    outcome: Literal["right", "wrong", "unchecked"]
    value: float | None = None  # in the quantity's own unit
    rules: str = ""
    words: str = ""
    note: str = ""  # why it is unchecked

    @property
    def right(self) -> str:
        """In the printed unit."""
        if self.words or self.value is None:
            return self.words
        shown = decibels if _is_in_decibels(self.printed) else significant
        return shown(self.value / self.printed.per_printed_unit)

    @property
    def flatters(self) -> bool:
        """Whether the mistake makes the device look safer than it is."""
        if self.outcome != "wrong" or self.value is None:
            return False
        return (self.printed.value > self.value) == (self.printed.quantity in _HIGHER_FLATTERS)


def compare_printed(rows: Sequence[Row], assessments: Sequence[Assessment]) -> list[Comparison]:
    return [
        comparison
        for index, row in enumerate(rows)
        if row.printed
        for comparison in _compare(index, row, emission_of(row), assessments)
    ]


def printed_mismatches(
    rows: Sequence[Row], emissions: Sequence[Emission | None], assessments: Sequence[Assessment]
) -> Iterator[Finding]:
    for index, (row, emission) in enumerate(zip(rows, emissions, strict=True)):
        for own in _compare(index, row, emission, assessments) if row.printed else ():
            if own.outcome == "wrong":
                heading, text = own.printed.heading, own.printed.text
                right = f"the result is “{own.words}”" if own.words else f"it is {own.right}"
                message = f"“{heading}” is printed as {text}; {right}."
                yield Finding("printed-mismatch", "warning", message, index + 1)


def _compare(
    index: int, row: Row, emission: Emission | None, assessments: Sequence[Assessment]
) -> Iterator[Comparison]:
    results = [(assessment.rules, assessment.rows[index]) for assessment in assessments]
    if len(results) > 1:  # The rule set that the row was written for comes first.
        results.sort(key=lambda own: -_count_agreeing(row, own, *_RESULT_FIELDS))
    for printed in row.printed:
        rights = _rights(printed, row, emission, results) if emission else []
        if not rights:
            reason = next((own.reason for _, own in results if own.reason), "")
            note = reason or "The chosen rule sets give no such figure for this row."
            yield Comparison(index + 1, printed, "unchecked", note=note)
        elif agreeing := next((own for own in rights if _agrees(printed, own.value)), None):
            yield Comparison(index + 1, printed, "right", *agreeing)
        else:
            yield Comparison(index + 1, printed, "wrong", *rights[0])


def _is_in_decibels(printed: Printed) -> bool:
    return printed.quantity.endswith(("_dbm", "_db", "_dbi"))


def _agrees(printed: Printed, value: float) -> bool:
    if printed.quantity == "passes":
        return printed.value == value
    # A sum of two figures that were each rounded to 0.01 dB may be out by 0.3% of the power.
    slack = to_db(1 + TOLERANCE) if _is_in_decibels(printed) else TOLERANCE * abs(value)
    if printed.quantity == "field_eirp_dbm":
        slack = _FIELD_SLACK_DB
    error = printed.value - value
    is_safe_rounding = error * _ROUNDED.get(printed.quantity, 0) > 0
    return abs(error) <= printed.rounding * (2 if is_safe_rounding else 1) + slack


def _count_agreeing(row: Row, result: tuple[str, RowResult], *quantities: str) -> int:
    return sum(
        any(_agrees(printed, right.value) for right in _of_results(printed, [result]))
        for printed in row.printed
        if printed.quantity in quantities
    )


def _rights(printed: Printed, row: Row, emission: Emission, results: _Results) -> list[_Right]:
    """What the printed figure may rightly be, the likeliest first."""
    if printed.quantity == "passes":
        return _verdicts(row, results)
    if printed.quantity in _RESULT_FIELDS:
        return list(_of_results(printed, results))
    return [
        _Right(value) for value in _of_row(printed.quantity, row, emission) if value is not None
    ]


def _of_results(printed: Printed, results: _Results) -> Iterator[_Right]:
    for rules, result in results:
        for name in _RESULT_FIELDS[printed.quantity]:
            if (value := getattr(result, name)) is None:
                continue
            yield _Right(value, rules)
            if name == "margin_db" and value > 0:  # Some labs print the level less the limit.
                yield _Right(-value, rules)
            if name == "min_distance_cm" and value < printed.value == MOBILE_DISTANCE_CM:
                yield _Right(MOBILE_DISTANCE_CM, rules)


def _verdicts(row: Row, results: _Results) -> list[_Right]:
    """Under the rule sets whose limit the row prints, or else under all of them."""
    meant = [own for own in results if _count_agreeing(row, own, "limit_mw_cm2", "threshold_mw")]
    known = [(key, own.verdict) for key, own in meant or results if own.verdict != "undetermined"]
    known.sort(key=lambda own: (own[1] != "exceeds", own[1] not in PASSING))
    columns = sum(printed.quantity == "passes" for printed in row.printed)
    return [
        _Right(float(verdict in PASSING), rules, VERDICT_NAMES[verdict])
        for rules, verdict in (known if columns > 1 else known[:1])
    ]


def _of_row(quantity: str, row: Row, emission: Emission) -> list[float | None]:
    radiated_dbm: list[float | None] = []
    if (averaged_dbm := emission.eirp_dbm) is not None:
        averaged_dbm -= DIPOLE_GAIN_DB * quantity.startswith("erp")
        radiated_dbm = [averaged_dbm, before_duty_dbm(row, averaged_dbm)]
    match quantity:
        case "eirp_dbm" | "erp_dbm":
            return radiated_dbm
        case "eirp_mw" | "erp_mw":
            return _linear(*radiated_dbm)
        case "measured_mw":
            return _linear(measured_dbm(row))
        case "power_mw":
            return [*_linear(emission.power_dbm, measured_dbm(row)), emission.average_power_mw]
        case "gain_numeric":
            return _linear(emission.gain_dbi, *row.gains_dbi)
        case "field_eirp_dbm" if (from_field := field_eirp_dbm(row)) is not None:
            return [from_field, *radiated_dbm]
    return []


def _linear(*levels_db: float | None) -> list[float | None]:
    return [from_db(value) for value in levels_db if value is not None]
