"""A row's result as text, in the rule set's own unit. A figure is worked out only if it is read."""

from collections.abc import Callable
from dataclasses import dataclass

from reports import display
from reports.exposure.inputs import BODY_PART_NAMES, Row
from reports.exposure.methods import ROUTE_NAMES
from reports.exposure.results import VERDICT_NAMES, RowResult
from reports.exposure.rules import RuleSet
from reports.exposure.units import DIPOLE_GAIN_DB, from_db


def _pair(own: "RowFigures", value: str, limit: str, scale: float = 1) -> tuple[str, str]:
    figures = getattr(own.result, value), getattr(own.result, limit)
    return display.against(*(figure and figure * scale for figure in figures))


def _densities(own: "RowFigures") -> tuple[str, str]:
    scale = (own.rule_set.fallback or own.rule_set).units_per_mw_cm2
    return _pair(own, "density_mw_cm2", "limit_mw_cm2", scale)


def _judged(own: "RowFigures") -> str:
    sign = "≤" if (own.result.ratio or 0) <= 1 else ">"
    return f"{own.ratio} {sign} 1; margin {own.margin_db} dB"


def _gain_dbi(own: "RowFigures") -> str:
    """A solved gain is the most that is allowed, so it is never rounded up."""
    show = display.decibels if own.result.solved_gain_dbi is None else display.gain_down
    return show(own.result.gain_dbi)


def _erp_dbm(own: "RowFigures") -> str:
    eirp_dbm = own.result.eirp_dbm
    return display.decibels(None if eirp_dbm is None else eirp_dbm - DIPOLE_GAIN_DB)


def _exclusion_limit(own: "RowFigures") -> str:
    """The unrounded value is to its limit as the power is to its threshold."""
    result = own.result
    if not (result.exclusion_unrounded and result.compared_mw and result.threshold_mw):
        return display.UNKNOWN
    return _one_decimal(result.exclusion_unrounded * result.threshold_mw / result.compared_mw)


def _one_decimal(value: float | None) -> str:
    return display.UNKNOWN if value is None else f"{value:.1f}"


_FIGURES: dict[str, Callable[["RowFigures"], str]] = {
    "frequency_mhz": lambda own: str(own.row.frequency or display.UNKNOWN),
    "power_dbm": lambda own: display.decibels(own.result.power_dbm),
    "power_mw": lambda own: linear(own.result.power_dbm),
    "gain_dbi": _gain_dbi,
    "gain_numeric": lambda own: linear(own.result.gain_dbi),
    "eirp_dbm": lambda own: display.decibels(own.result.eirp_dbm),
    "eirp_mw": lambda own: linear(own.result.eirp_dbm),
    "erp_dbm": _erp_dbm,
    "distance_cm": lambda own: display.as_given(own.result.distance_cm),
    "body_part": lambda own: BODY_PART_NAMES[own.result.body_part or "trunk"],
    "density": lambda own: _densities(own)[0],
    "limit": lambda own: _densities(own)[1],
    "e_v_m": lambda own: _pair(own, "e_v_m", "e_limit_v_m")[0],
    "e_limit_v_m": lambda own: _pair(own, "e_v_m", "e_limit_v_m")[1],
    "h_a_m": lambda own: _pair(own, "h_a_m", "h_limit_a_m")[0],
    "h_limit_a_m": lambda own: _pair(own, "h_a_m", "h_limit_a_m")[1],
    "route": lambda own: ROUTE_NAMES.get(own.result.route or "", display.UNKNOWN),
    "compared_mw": lambda own: _pair(own, "compared_mw", "threshold_mw")[0],
    "threshold_mw": lambda own: _pair(own, "compared_mw", "threshold_mw")[1],
    "exclusion_value": lambda own: _one_decimal(own.result.exclusion_value),
    "exclusion_limit": _exclusion_limit,
    "reported_sar_w_kg": lambda own: display.as_given(own.row.reported_sar_w_kg),
    "ratio": lambda own: display.ratio(own.result.ratio),
    "judged": _judged,
    "margin_db": lambda own: display.margin(own.result.margin_db),
    "min_distance_cm": lambda own: display.distance_up(own.result.min_distance_cm),
    "max_gain_dbi": lambda own: display.gain_down(own.result.max_gain_dbi),
    "verdict": lambda own: VERDICT_NAMES[own.result.verdict],
}


@dataclass(frozen=True, slots=True)
class RowFigures:
    """Its figures are attributes. One with no entry above is the result's, to four digits."""

    result: RowResult
    row: Row
    rule_set: RuleSet

    def __getattr__(self, name: str) -> str:
        if name in _FIGURES:
            return _FIGURES[name](self)
        if name not in RowResult.__slots__:
            raise AttributeError(name)
        return display.significant(getattr(self.result, name))


def row_figures(result: RowResult, row: Row, rule_set: RuleSet) -> RowFigures:
    return RowFigures(result, row, rule_set)


def linear(decibels: float | None) -> str:
    """dBm as mW, or dBi as numeric gain."""
    return display.significant(None if decibels is None else from_db(decibels))
