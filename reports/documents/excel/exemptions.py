"""A sheet of results against an exemption: reports/exposure/exemptions.py as formulas."""

from collections.abc import Iterator

from reports.documents.excel import formulas, mpe
from reports.documents.excel.formulas import DASH, known
from reports.documents.excel.inputs import label_columns, rows_of
from reports.documents.excel.limits import LimitsSheet
from reports.documents.excel.sheet import Column, Line, Value
from reports.documents.snapshot import Snapshot
from reports.exposure.exemptions import ExemptionCheck
from reports.exposure.mpe import LimitCheck
from reports.exposure.power import Emission, emission_of
from reports.exposure.results import Assessment
from reports.exposure.rules import MOBILE_DISTANCE_CM, RuleSet
from reports.exposure.units import DIPOLE_GAIN_DB, from_db, near_field_cm
from reports.figures.results import ROUTE_NAMES


def exemption_table(
    snapshot: Snapshot, rule_set: RuleSet, assessment: Assessment, limits: LimitsSheet
) -> tuple[list[Column], Iterator[Line]]:
    by_routes = rule_set.kind == "fcc-exemption"
    columns = [*label_columns(snapshot), *mpe.FREQUENCY]
    columns += (_route_columns if by_routes else _eirp_columns)(rule_set, limits)
    columns += [formulas.MARGIN, formulas.verdict_column(is_exemption=True)]
    if by_routes and assessment.simultaneous:
        columns += _share_columns(rule_set, limits)
    return columns, _lines(snapshot, rule_set, assessment)


def _eirp_columns(rule_set: RuleSet, limits: LimitsSheet) -> Iterator[Column]:
    yield mpe.EIRP
    watts = limits.look_up(rule_set, "threshold_w", "EIRP (W)")
    yield Column("table", "Table value (W)", "figure", watts, is_array=True)
    yield Column("eirp-threshold", "Threshold (mW)", "figure", known("{table}", "{table}*1000"))
    ratio = known("{radiates},{eirp-threshold}", "{radiates}/{eirp-threshold}")
    yield Column("ratio", "Ratio", "ratio", _unless_near(rule_set, ratio))


def _route_columns(rule_set: RuleSet, limits: LimitsSheet) -> Iterator[Column]:
    """47 CFR 1.1307(b)(3)(i). The 1 mW route's ratio is the power in mW."""
    yield Column("1-mw", "Time-averaged power P (mW)", "figure", "{average_mw}")
    yield Column(
        "erp", "ERP (mW)", "figure", known("{eirp}", f"10^(({{eirp}}-{DIPOLE_GAIN_DB})/10)")
    )
    corners = ",".join(map(_pth, ("{from}", "MEDIAN({from},1500,{to})", "{to}")))
    pth = f"IF(AND({{from}}>=300,{{to}}<=6000,Distance_cm<=40),MIN({corners}),{DASH})"
    yield Column("sar-based-threshold", "SAR-based Pth (mW)", "figure", known("{1-mw}", pth))
    ratio = known("{sar-based-threshold}", "MAX({1-mw},{erp})/{sar-based-threshold}")
    yield Column("sar-based", "SAR-based ratio", "ratio", ratio)
    watts = limits.look_up(rule_set, "threshold_w", "ERP at 1 m (W)")
    yield Column("table", "Table ERP at 1 m (W)", "figure", watts, is_array=True)
    far = f"Distance_cm>={near_field_cm(1)!r}/{{from}}"  # λ/2π
    threshold = known("{table}", f"IF({far},{{table}}*(Distance_cm/100)^2*1000,{DASH})")
    yield Column("mpe-based-threshold", "MPE-based threshold (mW)", "figure", threshold)
    ratio = known("{mpe-based-threshold}", "{erp}/{mpe-based-threshold}")
    yield Column("mpe-based", "MPE-based ratio", "ratio", ratio)
    route = (
        f'IF({{ratio}}={{1-mw}},"{ROUTE_NAMES["1-mw"]}",'
        f'IF({{ratio}}={{sar-based}},"{ROUTE_NAMES["sar-based"]}","{ROUTE_NAMES["mpe-based"]}"))'
    )
    yield Column("route", "Route", "plain", known("{ratio}", route))
    lowest = _lowest("{1-mw},{sar-based},{mpe-based}", DASH)
    yield Column("ratio", "Ratio", "ratio", _unless_near(rule_set, lowest))


def _share_columns(rule_set: RuleSet, limits: LimitsSheet) -> Iterator[Column]:
    """1.1307(b)(3)(ii)(B): never by the 1 mW route; with no other route, by the MPE ratio."""
    evaluated = DASH
    if fallback := rule_set.fallback:
        limit = limits.look_up(fallback, "density", f"power density ({fallback.unit}), for sums")
        yield Column("limit", f"MPE limit ({fallback.unit})", "figure", limit, is_array=True)
        ratio = f"{mpe.density_formula(fallback)}/{{limit}}"
        evaluated = known("{limit}", mpe.unless_portable(fallback, ratio))
    yield Column("share", "Ratio in a sum", "ratio", _lowest("{sar-based},{mpe-based}", evaluated))


def _pth(mhz: str) -> str:
    erp_20_cm = f"MIN(2.04*{mhz},3060)"
    return f"{erp_20_cm}*(MEDIAN(0.5,Distance_cm,20)/20)^LOG10({erp_20_cm}*SQRT({mhz}/1000)/60)"


def _lowest(cells: str, otherwise: str) -> str:
    return f"IF(COUNT({cells})>0,MIN({cells}),{otherwise})"


def _unless_near(rule_set: RuleSet, formula: str) -> str:
    near = f"IF(Distance_cm<{MOBILE_DISTANCE_CM:g},{DASH},{formula})"
    return near if rule_set.mobile_only else formula


def _lines(snapshot: Snapshot, rule_set: RuleSet, assessment: Assessment) -> Iterator[Line]:
    check = ExemptionCheck(rule_set, snapshot.conditions)
    fallback = LimitCheck(rule_set.fallback, snapshot.conditions) if rule_set.fallback else None
    for row, result in zip(rows_of(snapshot), assessment.rows, strict=True):
        emission = emission_of(row)
        working = _working(emission, check, fallback) if emission else {}
        route = ROUTE_NAMES[result.route] if result.route else None
        yield working | mpe.common_values(row, result) | {"route": route}


def _working(
    emission: Emission, check: ExemptionCheck, fallback: LimitCheck | None
) -> dict[str, Value]:
    """The routes that were not taken, which a result does not keep."""
    level = check.rule_set.threshold_w(emission.frequency)
    values: dict[str, Value] = {
        "erp": from_db(emission.eirp_dbm - DIPOLE_GAIN_DB),
        "table": level.value if level else None,
    }
    if fallback:
        outcome = fallback(emission)
        limit = outcome.get("limit_mw_cm2")
        values["limit"] = limit and limit * fallback.rule_set.units_per_mw_cm2
        values["share"] = outcome.get("ratio")
    routes = check.routes(emission)
    for route in routes:
        values |= {route.route: route.ratio, f"{route.route}-threshold": route.threshold_mw}
    if ratios := [route.ratio for route in routes if route.route != "1-mw"]:
        values["share"] = min(ratios)
    return values
