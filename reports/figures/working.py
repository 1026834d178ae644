"""A result's arithmetic, with the numbers filled in and the clause cited."""

import re
from collections.abc import Iterator
from math import isclose, sqrt

from reports.display import as_given, decibels, gain_down, operand
from reports.exposure import gains, power
from reports.exposure.inputs import Conditions, Row
from reports.exposure.methods import method_of
from reports.exposure.methods.wording import Step
from reports.exposure.results import GroupResult, RowResult
from reports.exposure.rules import RuleSet
from reports.exposure.solving import with_gain
from reports.exposure.units import to_db
from reports.figures.results import RowFigures, row_figures
from reports.figures.sums import group_figures

_MIMO_CLAUSE = "KDB 662911 D01"


def row_working(
    result: RowResult, row: Row, rule_set: RuleSet, conditions: Conditions
) -> list[Step]:
    if result.solved_gain_dbi is not None:
        row = with_gain(row, float(gain_down(result.solved_gain_dbi)))
    shown, method = row_figures(result, row, rule_set), method_of(rule_set, conditions)

    def filled(text: str) -> str:
        return re.sub(r"\{(\w+)\}", lambda name: getattr(shown, name[1]), text)

    steps: list[Step] = []
    if result.eirp_dbm is not None or result.power_dbm is not None:
        steps += _power_steps(row, shown)
        uses_gain = any(own.figure == "gain_dbi" for own in method.columns([result]))
        if result.eirp_dbm is not None and (uses_gain or result.power_dbm is None):
            steps += _eirp_steps(row, shown, result.eirp_dbm)
    for label, arithmetic, clause in method.steps(row, result):
        steps.append(Step(filled(label), filled(arithmetic), clause))
    if method.has_headroom and result.ratio is not None:
        steps += _headroom_steps(shown, result.ratio)
    return steps + ([Step("Undetermined", result.reason)] if result.reason else [])


def group_working(group: GroupResult, rule_set: RuleSet, conditions: Conditions) -> list[Step]:
    shown = group_figures(group, rule_set)
    steps = [
        Step(
            part.name,
            f"Row {part.share.row}: {part.value} / {part.limit} {part.unit} = {part.ratio}",
            part.route,
        )
        for part in shown.shares
        if part.share.ratio is not None and group.total_power_mw is None
    ]
    clause = method_of(rule_set).sum_clause(by_total_power=group.total_power_mw is not None)
    steps.append(Step("Sum", shown.written_out, clause))
    if group.min_distance_cm is not None:
        distance_cm = conditions.for_market(rule_set.market).distance_cm
        root = f"{as_given(distance_cm)} × √{operand(shown.sum_of_ratios)}"
        if not isclose(group.min_distance_cm, distance_cm * sqrt(group.sum_of_ratios or 0)):
            root = "√Σ(each radio’s highest ratio × distance²)"
        steps.append(Step("Minimum distance", f"{root} = {shown.min_distance_cm} cm, rounded up"))
    return steps


def _headroom_steps(shown: RowFigures, ratio: float) -> Iterator[Step]:
    """Another row of the band, or a sum, may leave less room than this row alone."""
    result = shown.result
    if result.min_distance_cm is not None:
        basis = "For every row of the mode and the sums that they are in:"
        if isclose(result.min_distance_cm, (result.distance_cm or 0) * sqrt(ratio)):
            basis = f"{shown.distance_cm} × √{operand(shown.ratio)} ="
        yield Step("Minimum distance", f"{basis} {shown.min_distance_cm} cm, rounded up")
    if result.solved_gain_dbi is not None:
        by_cap = "" if result.cap_gain_dbi is None else f"{gain_down(result.cap_gain_dbi)} dBi; "
        by_cap = by_cap and f"By the cap on radiated power, {by_cap}"
        lowest = "the lowest in the band, by any cap, exposure and co-location"
        gain = f"{by_cap}{lowest if by_cap else lowest.capitalize()}: {shown.max_gain_dbi} dBi"
        yield Step("Allowed gain", f"{gain}, rounded down")
    elif result.max_gain_dbi is not None and result.gain_dbi is not None:
        basis = "For each antenna, in every row of the band and the sums that they are in:"
        if isclose(result.max_gain_dbi, result.gain_dbi - to_db(ratio), abs_tol=1e-9):
            basis = f"{shown.gain_dbi} − 10 log({shown.ratio}) ="
        gain = f"{basis} {shown.max_gain_dbi} dBi"
        yield Step("Maximum gain", f"{gain}, rounded down, by exposure alone")


def _power_steps(row: Row, shown: RowFigures) -> Iterator[Step]:
    if len(row.chain_powers_dbm) > 1:
        terms = " + ".join(f"10^({as_given(dbm)}/10)" for dbm in row.chain_powers_dbm)
        total = decibels(power.chain_sum_dbm(row))
        yield Step("Chains", f"10 log[{terms}] = {total} dBm", _MIMO_CLAUSE)
    if (radiated := power.radiated_dbm(row)) is not None:
        yield Step("Measured EIRP", f"{_radiated_source(row)} = {decibels(radiated)} dBm")
    if shown.result.power_dbm is not None:
        yield Step("Power", f"From {_basis(row)}: P = {shown.power_dbm} dBm = {shown.power_mw} mW")


def _basis(row: Row) -> str:
    sources = []
    if (measured := power.measured_dbm(row)) is not None:
        sources.append(f"measured {decibels(measured)} dBm")
    if row.tune_up:
        declared = f"{row.tune_up}, " if row.tune_up.plus_db or row.tune_up.minus_db else ""
        sources.append(f"tune-up {declared}at most {decibels(row.tune_up.top_dbm)} dBm")
    if (radiated := power.radiated_dbm(row)) is not None:
        sources.append(f"measured EIRP {decibels(radiated)} dBm")
    return "; ".join(sources)


def _eirp_steps(row: Row, shown: RowFigures, eirp_dbm: float) -> Iterator[Step]:
    if shown.result.gain_dbi is not None:
        yield _gain_step(row, shown)
        terms = f"{shown.power_dbm} dBm + {_bracketed(shown.gain_dbi)} dBi"
        terms += f" − {as_given(row.cable_loss_db)} dB loss" if row.cable_loss_db else ""
    else:
        peak = f"{decibels(power.before_duty_dbm(row, eirp_dbm))} dBm"
        terms = f"From {_basis(row)}: {peak if row.duty_percent < 100 else 'EIRP'}"
    terms += f" + 10 log({as_given(row.duty_percent)}%)" if row.duty_percent < 100 else ""
    yield Step("EIRP", f"{terms} = {shown.eirp_dbm} dBm = {shown.eirp_mw} mW")


def _radiated_source(row: Row) -> str:
    sources = [] if row.eirp_dbm is None else [f"{as_given(row.eirp_dbm)} dBm"]
    if row.erp_dbm is not None:
        sources.append(f"ERP {as_given(row.erp_dbm)} dBm + 2.15")
    if row.field_dbuv_m is not None:
        field, metres = as_given(row.field_dbuv_m), as_given(row.field_distance_m)
        sources.append(f"{field} dBµV/m + 20 log({metres} m) − 104.77")
    return sources[0] if len(sources) == 1 else f"max({'; '.join(sources)})"


def _gain_step(row: Row, shown: RowFigures) -> Step:
    value = f"{shown.gain_dbi} dBi = {shown.gain_numeric} numeric"
    if row.directional_gain_dbi is not None or row.chain_count == 1:
        return Step("Gain", f"G = {value}")
    each, mimo = list(map(as_given, gains.chain_gains_dbi(row))), gains.mimo_applied(row)
    is_kdb = isclose(shown.result.gain_dbi or 0, gains.kdb_gain_dbi(row), abs_tol=1e-9)
    if not is_kdb and shown.result.solved_gain_dbi is None:
        in_phase = mimo == "correlated" and row.nss == 1
        formula = "10 log[(Σ√(P × G))² / ΣP]" if in_phase else "10 log[Σ(P × G) / ΣP]"
        return Step("Gain of unequal chains", f"{formula} = {value}")
    formula = {
        "cdd": f"max({', '.join(each)})",
        "uncorrelated": f"10 log[({' + '.join(f'10^({g}/10)' for g in each)}) / {len(each)}]",
        "correlated": f"10 log[({' + '.join(f'10^({g}/20)' for g in each)})² / {len(each)}]",
    }[mimo]
    if mimo == "correlated" and row.nss > 1:
        streams = f"{max(each, key=float)} + 10 log({len(each)} / {row.nss})"
        formula = f"min({formula}; {streams})"
    return Step(f"Directional gain ({mimo})", f"{formula} = {value}", _MIMO_CLAUSE)


def _bracketed(number: str) -> str:
    return f"({number})" if number.startswith("-") else number
