"""Results as text, in the rule set's own unit, so that every page and document prints the same."""

from dataclasses import dataclass

from reports import display
from reports.exposure.inputs import Row
from reports.exposure.results import VERDICT_NAMES, GroupResult, Route, RowResult, Share
from reports.exposure.rules import RuleSet
from reports.exposure.units import DIPOLE_GAIN_DB, from_db

ROUTE_NAMES: dict[Route, str] = {
    "1-mw": "1 mW",
    "sar-based": "SAR-based",
    "mpe-based": "MPE-based",
    "eirp": "e.i.r.p.",
    "evaluated": "MPE ratio",
}


@dataclass(frozen=True, slots=True)
class RowFigures:
    result: RowResult
    row: Row
    frequency_mhz: str
    power_dbm: str
    power_mw: str
    gain_dbi: str
    gain_numeric: str
    eirp_dbm: str
    eirp_mw: str
    erp_dbm: str
    density: str
    limit: str
    e_v_m: str
    e_limit_v_m: str
    h_a_m: str
    h_limit_a_m: str
    route: str
    compared_mw: str
    threshold_mw: str
    ratio: str
    margin_db: str
    min_distance_cm: str
    max_gain_dbi: str
    verdict: str


@dataclass(frozen=True, slots=True)
class ShareFigures:
    share: Share
    route: str
    value: str
    limit: str
    unit: str
    ratio: str
    max_gain_dbi: str


@dataclass(frozen=True, slots=True)
class GroupFigures:
    result: GroupResult
    radios: str
    shares: tuple[ShareFigures, ...]
    written_out: str  # "0.2012 / 1.000 + 0.3951 / 1.000 = 0.5964 ≤ 1", or why there is no sum
    sum_of_ratios: str
    margin_db: str
    min_distance_cm: str
    max_gain_dbi: str
    verdict: str


def row_figures(result: RowResult, row: Row, rule_set: RuleSet) -> RowFigures:
    density, limit = _densities(result.density_mw_cm2, result.limit_mw_cm2, rule_set)
    e_v_m, e_limit = display.against(result.e_v_m, result.e_limit_v_m)
    h_a_m, h_limit = display.against(result.h_a_m, result.h_limit_a_m)
    compared_mw, threshold_mw = display.against(result.compared_mw, result.threshold_mw)
    erp_dbm = None if result.eirp_dbm is None else result.eirp_dbm - DIPOLE_GAIN_DB
    return RowFigures(
        result=result,
        row=row,
        frequency_mhz=str(row.frequency or display.UNKNOWN),
        power_dbm=display.decibels(result.power_dbm),
        power_mw=linear(result.power_dbm),
        gain_dbi=display.decibels(result.gain_dbi),
        gain_numeric=linear(result.gain_dbi),
        eirp_dbm=display.decibels(result.eirp_dbm),
        eirp_mw=linear(result.eirp_dbm),
        erp_dbm=display.decibels(erp_dbm),
        density=density,
        limit=limit,
        e_v_m=e_v_m,
        e_limit_v_m=e_limit,
        h_a_m=h_a_m,
        h_limit_a_m=h_limit,
        route=ROUTE_NAMES[result.route] if result.route else display.UNKNOWN,
        compared_mw=compared_mw,
        threshold_mw=threshold_mw,
        ratio=display.ratio(result.ratio),
        margin_db=display.margin(result.margin_db),
        min_distance_cm=display.distance_up(result.min_distance_cm),
        max_gain_dbi=display.gain_down(result.max_gain_dbi),
        verdict=VERDICT_NAMES[result.verdict],
    )


def group_figures(group: GroupResult, rule_set: RuleSet) -> GroupFigures:
    shares = tuple(_share_figures(share, rule_set) for share in group.shares)
    total = display.ratio(group.sum_of_ratios)
    if group.total_power_mw is not None:
        total = display.UNKNOWN
        power_mw = display.against(1.0, group.total_power_mw)[1]
        written_out = f"Time-averaged powers add to {power_mw} mW < 1 mW"
    elif group.sum_of_ratios is None:
        written_out = group.reason
    else:
        terms = " + ".join(f"{share.value} / {share.limit}" for share in shares)
        written_out = f"{terms} = {total} {'≤' if group.sum_of_ratios <= 1 else '>'} 1"
    return GroupFigures(
        result=group,
        radios=" + ".join(share.radio for share in group.shares),
        shares=shares,
        written_out=written_out,
        sum_of_ratios=total,
        margin_db=display.margin(group.margin_db),
        min_distance_cm=display.distance_up(group.min_distance_cm),
        max_gain_dbi=display.gain_down(group.max_gain_dbi),
        verdict=VERDICT_NAMES[group.verdict],
    )


def linear(decibels: float | None) -> str:
    """dBm as mW, or dBi as numeric gain."""
    return display.significant(None if decibels is None else from_db(decibels))


def _share_figures(share: Share, rule_set: RuleSet) -> ShareFigures:
    in_mw = share.route not in (None, "evaluated")
    value, limit = (
        display.against(share.value, share.limit)
        if in_mw
        else _densities(share.value, share.limit, rule_set)
    )
    return ShareFigures(
        share=share,
        route=ROUTE_NAMES[share.route] if share.route else "",
        value=value,
        limit=limit,
        unit="mW" if in_mw else rule_set.unit,
        ratio=display.ratio(share.ratio),
        max_gain_dbi=display.gain_down(share.max_gain_dbi),
    )


def _densities(density: float | None, limit: float | None, rule_set: RuleSet) -> tuple[str, str]:
    scale = rule_set.units_per_mw_cm2
    return display.against(density and density * scale, limit and limit * scale)
