"""A sheet of results against limits: reports/exposure/mpe.py as formulas."""

from collections.abc import Iterator

from reports import display
from reports.documents.excel import formulas
from reports.documents.excel.formulas import DASH, known
from reports.documents.excel.inputs import label_columns, labels_of, rows_of
from reports.documents.excel.limits import LimitsSheet
from reports.documents.excel.sheet import Column, Line, Value
from reports.documents.snapshot import Snapshot
from reports.exposure.inputs import Row
from reports.exposure.results import VERDICT_NAMES, Assessment, RowResult
from reports.exposure.rules import MOBILE_DISTANCE_CM, SAR_UP_TO_MHZ, RuleSet
from reports.exposure.units import IMPEDANCE_OHM, W_M2_PER_MW_CM2, from_db

FREQUENCY = (
    Column("from", "From (MHz)", "plain", "{low}", width=9),
    Column("to", "To (MHz)", "plain", "{high}", width=9),
)
EIRP = Column("radiates", "EIRP (mW)", "figure", "{eirp_mw}")


def limit_table(
    snapshot: Snapshot, rule_set: RuleSet, assessment: Assessment, limits: LimitsSheet
) -> tuple[list[Column], Iterator[Line]]:
    columns = [*label_columns(snapshot), *FREQUENCY, EIRP, *_columns(rule_set, limits)]
    pairs = zip(rows_of(snapshot), assessment.rows, strict=True)
    return columns, (common_values(*pair) | _values(pair[1], rule_set) for pair in pairs)


def density_formula(rule_set: RuleSet) -> str:
    scale = "" if rule_set.units_per_mw_cm2 == 1 else f"*{rule_set.units_per_mw_cm2:g}"
    return f"Reflection*{{eirp_mw}}/(4*PI()*Distance_cm^2){scale}"


def unless_portable(rule_set: RuleSet, formula: str) -> str:
    portable = f"AND(Distance_cm<{MOBILE_DISTANCE_CM:g},{{low}}<={SAR_UP_TO_MHZ:g})"
    return f"IF({portable},{DASH},{formula})" if rule_set.mobile_only else formula


def common_values(row: Row, result: RowResult) -> dict[str, Value]:
    span = None if result.eirp_dbm is None else row.frequency
    return labels_of(result.row, row) | {
        "from": span.low_mhz if span else None,
        "to": span.high_mhz if span else None,
        "radiates": None if result.eirp_dbm is None else from_db(result.eirp_dbm),
        "ratio": result.ratio,
        "margin": result.margin_db,
        "verdict": VERDICT_NAMES[result.verdict],
    }


def _columns(rule_set: RuleSet, limits: LimitsSheet) -> Iterator[Column]:
    unit = rule_set.unit
    density = known("{eirp_mw}", density_formula(rule_set))
    yield Column("density", f"Power density ({unit})", "figure", density)
    limit = limits.look_up(rule_set, "density", f"power density ({unit})")
    yield Column("limit", f"Limit ({unit})", "figure", limit, is_array=True)
    if rule_set.prints_fields:
        to_w_m2 = "" if unit == "W/m²" else f"*{W_M2_PER_MW_CM2:g}"
        e = known("{density}", f"SQRT({IMPEDANCE_OHM:g}*{{density}}{to_w_m2})")
        yield Column("e", "E (V/m)", "figure", e)
        level = limits.look_up(rule_set, "e_v_m", "electric field (V/m)")
        yield Column("e_level", "E level (V/m)", "figure", level, is_array=True)
        yield Column("h", "H (A/m)", "figure", known("{e}", f"{{e}}/{IMPEDANCE_OHM:g}"))
        level = limits.look_up(rule_set, "h_a_m", "magnetic field (A/m)")
        yield Column("h_level", "H level (A/m)", "figure", level, is_array=True)
    ratio = known("{density},{limit}", unless_portable(rule_set, "{density}/{limit}"))
    yield Column("ratio", "Ratio", "ratio", ratio)
    yield formulas.MARGIN
    distance = known("{density},{limit}", "ROUNDUP(Distance_cm*SQRT({density}/{limit}),2)")
    yield Column("distance", "Minimum distance (cm)", "decibels", distance)
    gain = known("{margin}", known("{gain}", "INT(ROUND(({gain}+{margin})*100,9))/100"))
    yield Column("max_gain", "Maximum gain, by exposure alone (dBi)", "decibels", gain, width=14)
    yield formulas.verdict_column(is_exemption=False)


def _values(result: RowResult, rule_set: RuleSet) -> dict[str, Value]:
    scale, gain_dbi = rule_set.units_per_mw_cm2, result.max_gain_dbi
    return {
        "density": result.density_mw_cm2 and result.density_mw_cm2 * scale,
        "limit": result.limit_mw_cm2 and result.limit_mw_cm2 * scale,
        "e": result.e_v_m,
        "e_level": result.e_limit_v_m,
        "h": result.h_a_m,
        "h_level": result.h_limit_a_m,
        "distance": formulas.rounded_up(result.min_distance_cm),
        "max_gain": None if gain_dbi is None else float(display.gain_down(gain_dbi)),
    }
