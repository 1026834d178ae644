"""A result's arithmetic, with the numbers filled in and the clause cited."""

from collections.abc import Iterator
from dataclasses import dataclass

from reports.display import as_given, decibels, significant
from reports.exposure import exemptions, power
from reports.exposure.inputs import Conditions, Row
from reports.exposure.results import GroupResult, RowResult
from reports.exposure.rules import RuleSet
from reports.exposure.units import to_db
from reports.figures.results import RowFigures, group_figures, row_figures

_MIMO_CLAUSE = "KDB 662911 D01"
_ROUTE_CLAUSES = {"1-mw": "(i)(A)", "sar-based": "(i)(B)", "mpe-based": "(i)(C)"}


@dataclass(frozen=True, slots=True)
class Step:
    label: str
    arithmetic: str
    clause: str = ""


def row_working(
    result: RowResult, row: Row, rule_set: RuleSet, conditions: Conditions
) -> list[Step]:
    shown = row_figures(result, row, rule_set)
    steps = [] if result.eirp_dbm is None else [*_power_steps(row, shown)]
    if result.density_mw_cm2 is not None:
        steps += _limit_steps(shown, rule_set, conditions)
    elif result.route:
        steps += _exemption_steps(shown, rule_set, conditions)
    return steps + ([Step("Undetermined", result.reason)] if result.reason else [])


def group_working(group: GroupResult, rule_set: RuleSet, conditions: Conditions) -> list[Step]:
    shown = group_figures(group, rule_set)
    steps = [
        Step(
            part.share.radio,
            f"Row {part.share.row}: {part.value} / {part.limit} {part.unit} = {part.ratio}",
            part.route,
        )
        for part in shown.shares
        if part.share.ratio is not None and group.total_power_mw is None
    ]
    clause = rule_set.method_citation or rule_set.citation
    if rule_set.kind == "fcc-exemption":
        clause = "47 CFR 1.1307(b)(3)(ii)" + ("(B)" if group.total_power_mw is None else "(A)")
    steps.append(Step("Sum", shown.written_out, clause))
    if group.min_distance_cm is not None:
        root = f"{as_given(conditions.distance_cm)} × √{shown.sum_of_ratios}"
        steps.append(Step("Minimum distance", f"{root} = {shown.min_distance_cm} cm, rounded up"))
    return steps


def _power_steps(row: Row, shown: RowFigures) -> Iterator[Step]:
    if len(row.chain_powers_dbm) > 1:
        terms = " + ".join(f"10^({as_given(dbm)}/10)" for dbm in row.chain_powers_dbm)
        total = decibels(power.chain_sum_dbm(row))
        yield Step("Chains", f"10 log[{terms}] = {total} dBm", _MIMO_CLAUSE)
    sources = []
    if (measured := power.measured_dbm(row)) is not None:
        sources.append(f"measured {decibels(measured)} dBm")
    if row.tune_up:
        sources.append(f"tune-up {row.tune_up}, at most {decibels(row.tune_up.top_dbm)} dBm")
    radiated = power.radiated_dbm(row)
    if radiated is not None:
        yield Step("Measured EIRP", f"{_radiated_source(row)} = {decibels(radiated)} dBm")
        sources.append(f"measured EIRP {decibels(radiated)} dBm")
    basis = "; ".join(sources)
    if shown.result.power_dbm is not None:
        yield Step("Power", f"From {basis}: P = {shown.power_dbm} dBm = {shown.power_mw} mW")
    if shown.result.gain_dbi is not None:
        yield _gain_step(row, shown)
        terms = f"{shown.power_dbm} dBm + {_bracketed(shown.gain_dbi)} dBi"
        terms += f" − {as_given(row.cable_loss_db)} dB loss" if row.cable_loss_db else ""
    else:
        peak_dbm = (shown.result.eirp_dbm or 0) - to_db(row.duty_percent / 100)
        terms = f"From {basis}: {decibels(peak_dbm)} dBm"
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
    gains, mimo = list(map(as_given, power.chain_gains_dbi(row))), power.mimo_applied(row)
    formula = {
        "cdd": f"max({', '.join(gains)})",
        "uncorrelated": f"10 log[({' + '.join(f'10^({g}/10)' for g in gains)}) / {len(gains)}]",
        "correlated": f"10 log[({' + '.join(f'10^({g}/20)' for g in gains)})² / {len(gains)}]",
    }[mimo]
    return Step(f"Directional gain ({mimo})", f"{formula} = {value}", _MIMO_CLAUSE)


def _limit_steps(shown: RowFigures, rule_set: RuleSet, conditions: Conditions) -> Iterator[Step]:
    result, unit, distance = shown.result, rule_set.unit, as_given(conditions.distance_cm)
    factor = "" if conditions.reflection == 1 else f"{as_given(conditions.reflection)} × "
    density = f"{shown.density} {unit}"
    if unit != "mW/cm²":
        density = f"{significant(result.density_mw_cm2)} mW/cm² = {density}"
    formula = f"S = {factor}{shown.eirp_mw} mW / (4π × ({distance} cm)²)"
    yield Step("Power density", f"{formula} = {density}", rule_set.method_citation)
    if result.e_v_m is not None:
        fields = f"E = √(377 × S in W/m²) = {shown.e_v_m} V/m; H = E / 377 = {shown.h_a_m} A/m"
        yield Step("Field strength", fields)
    if shown.row.frequency and (
        level := rule_set.limit_mw_cm2(conditions.tier, shown.row.frequency)
    ):
        line = level.row
        given = [f"({line.e_v_m.text})²/377"] if line.e_v_m else []
        given += [f"377 × ({line.h_a_m.text})²"] if line.h_a_m else []
        formula = line.density.text if line.density else f"min[{'; '.join(given)}] W/m²"
        where = f"{line.frequency} MHz, at f = {as_given(level.frequency_mhz)}"
        equals = "" if line.density and not line.density.b else f"{formula} = "
        yield Step("Limit", f"{where}: {equals}{shown.limit} {unit}", rule_set.citation)
    if result.ratio is None:
        return
    yield _ratio_step(shown, shown.density, shown.limit)
    root = f"{distance} × √{shown.ratio}"
    yield Step("Minimum distance", f"{root} = {shown.min_distance_cm} cm, rounded up")
    if result.max_gain_dbi is not None:
        gain = f"{shown.gain_dbi} − 10 log({shown.ratio}) = {shown.max_gain_dbi} dBi"
        yield Step("Maximum gain", f"{gain}, rounded down, by exposure alone")


def _exemption_steps(
    shown: RowFigures, rule_set: RuleSet, conditions: Conditions
) -> Iterator[Step]:
    route, at_mhz = shown.result.route or "", shown.result.limit_frequency_mhz
    clause = rule_set.citation
    if route in _ROUTE_CLAUSES:
        clause = f"47 CFR 1.1307(b)(3){_ROUTE_CLAUSES[route]}"
    erp = f"ERP ({shown.eirp_dbm} − 2.15 = {shown.erp_dbm} dBm)"
    compared = {
        "1-mw": "Time-averaged conducted power",
        "sar-based": f"The greater of time-averaged conducted power and {erp}",
        "mpe-based": erp,
    }.get(route, "Time-averaged EIRP")
    yield Step(f"{shown.route} route", f"{compared} = {shown.compared_mw} mW", clause)
    threshold = f"{shown.threshold_mw} mW"
    if route == "sar-based" and at_mhz:
        used_cm = as_given(exemptions.sar_distance_cm(conditions.distance_cm))
        erp_20, x = exemptions.erp_20_cm_mw(at_mhz), exemptions.sar_exponent(at_mhz)
        formula = f"Pth = {significant(erp_20)} × ({used_cm} / 20)^{significant(x)}"
        threshold = f"At {as_given(at_mhz)} MHz: {formula} = {threshold}"
    elif at_mhz and shown.row.frequency and (level := rule_set.threshold_w(shown.row.frequency)):
        formula = level.row.threshold_w.text if level.row.threshold_w else ""
        if route == "mpe-based":
            formula += f" × ({as_given(conditions.distance_cm / 100)} m)²"
        threshold = f"At f = {as_given(at_mhz)}: {formula} W = {threshold}"
    yield Step("Threshold", threshold, clause)
    yield _ratio_step(shown, shown.compared_mw, shown.threshold_mw)


def _ratio_step(shown: RowFigures, value: str, limit: str) -> Step:
    sign = "≤" if (shown.result.ratio or 0) <= 1 else ">"
    return Step("Ratio", f"{value} / {limit} = {shown.ratio} {sign} 1; margin {shown.margin_db} dB")


def _bracketed(number: str) -> str:
    return f"({number})" if number.startswith("-") else number
