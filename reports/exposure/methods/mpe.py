"""Limits of power density, met by the far-field formula S = EIRP / 4πR²."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache

from reports.display import as_given, significant
from reports.exposure.gains import array_gain_db
from reports.exposure.inputs import TIER_NAMES, Conditions, Row, Span
from reports.exposure.methods import wording
from reports.exposure.methods.formulas import DASH, Cell, Tables, known, ratio_cell, verdict_cell
from reports.exposure.methods.protocol import NO_GAIN, Method, Outcome, Source, undetermined
from reports.exposure.methods.wording import (
    Column,
    OwnTable,
    Passage,
    Step,
    TableColumn,
    TableShape,
    Words,
)
from reports.exposure.results import RowResult, Share, Verdict
from reports.exposure.rules import MOBILE_DISTANCE_CM, SAR_UP_TO_MHZ, LimitRow, RuleSet
from reports.exposure.units import IMPEDANCE_OHM, W_M2_PER_MW_CM2, from_db, ratio_of, to_db

_NEAR = (
    "near-body",
    (
        "Above 6 GHz the limits are applied under 20 cm. So near the body the far-field formula "
        "may not hold, and an authority may ask for the power density to be measured."
    ),
)


class Mpe(Method):
    kind = "limits"
    title = "Table of limits"
    subject = "Maximum Permissible Exposure"
    for_far = has_headroom = True
    bound = "limit"
    sum_terms = ("S", "Limit")
    routes = {"mpe": "MPE"}  # where another method hands a row over
    table = TableShape(
        caption="Limits",
        quantity="Power density ({unit})",
        legend="* marks a plane-wave equivalent. Where a line has no S, the limit is the stricter "
        "of E²/377 and 377·H².",
        columns=(
            TableColumn("e_v_m", "Electric field, E", "V/m", is_term=True),
            TableColumn("h_a_m", "Magnetic field, H", "A/m", is_term=True),
            TableColumn("density", "Power density, S", None, is_term=True),
            TableColumn("minutes", "Averaging time", "minutes", is_term=True),
        ),
        needs_any=("density", "e_v_m", "h_a_m"),
        has_tiers=True,
        details=("unit", "mobile_only", "prints_fields"),
    )

    def __init__(self, rule_set: RuleSet, conditions: Conditions) -> None:
        super().__init__(rule_set, conditions)
        self.limit = cache(lambda span: rule_set.limit_mw_cm2(conditions.tier, span))
        self._field_levels = cache(self._look_up_field_levels)

    def judge(self, source: Source) -> Outcome:
        row, emission, distance_cm, _ = source
        if emission.eirp_dbm is None:
            return NO_GAIN
        area_cm2 = 4 * math.pi * distance_cm**2
        density = self.conditions.reflection * from_db(emission.eirp_dbm) / area_cm2
        if (limit := self.limit(emission.frequency)) is None:
            outcome = self.no_limit(emission.frequency)._replace(density_mw_cm2=density)
            return self._with_fields(outcome, emission.frequency)
        ratio = ratio_of(density, limit.value)
        figures = limit.frequency_mhz, density, limit.value, distance_cm * math.sqrt(ratio)
        if not source.is_far and self.rule_set.needs_20_cm(emission.frequency):
            reason = (
                f"At {distance_cm:g} cm, under 20 cm, the device is portable: at or below 6 GHz "
                f"SAR or an exemption applies, not {self.rule_set.citation}."
            )
            outcome = Outcome("undetermined", None, *figures, reason=reason, error="portable")
            return self._with_fields(outcome, emission.frequency)
        max_gain_dbi = None
        if emission.gain_dbi is not None:
            max_gain_dbi = emission.gain_dbi - to_db(ratio) - array_gain_db(row)
        warnings = (_NEAR,) if self.rule_set.mobile_only and not source.is_far else ()
        verdict: Verdict = "complies" if ratio <= 1 else "exceeds"
        outcome = Outcome(verdict, ratio, *figures, max_gain_dbi, warnings=warnings)
        return self._with_fields(outcome, emission.frequency)

    def sum_verdicts(self, shares: Sequence[Share]) -> tuple[Verdict, Verdict]:
        return "complies", "exceeds"

    def _with_fields(self, outcome: Outcome, frequency: Span) -> Outcome:
        if not self.rule_set.prints_fields:
            return outcome
        e_v_m = math.sqrt(IMPEDANCE_OHM * (outcome.density_mw_cm2 or 0) * W_M2_PER_MW_CM2)
        e_level, h_level = self._field_levels(frequency)
        h_a_m = e_v_m / IMPEDANCE_OHM
        return outcome._replace(e_v_m=e_v_m, e_limit_v_m=e_level, h_a_m=h_a_m, h_limit_a_m=h_level)

    def _look_up_field_levels(self, frequency: Span) -> tuple[float | None, float | None]:
        e = self.rule_set.e_limit_v_m(self.conditions.tier, frequency)
        h = self.rule_set.h_limit_a_m(self.conditions.tier, frequency)
        return e.value if e else None, h.value if h else None

    def level(self, line: LimitRow, frequency_mhz: float) -> float | None:
        limit_mw_cm2 = self.rule_set.row_limit_mw_cm2(line, frequency_mhz)
        return limit_mw_cm2 and limit_mw_cm2 * self.rule_set.units_per_mw_cm2

    def columns(self, results: Sequence[RowResult]) -> list[Column]:
        gains = wording.GAIN, Column("gain_numeric", "Gain", "numeric")
        return [wording.POWER, wording.POWER_MW, *gains, wording.EIRP, *densities(self.rule_set)]

    def steps(self, row: Row, result: RowResult) -> Iterator[Step]:
        if result.density_mw_cm2 is None:
            return
        rule_set, unit, reflection = self.rule_set, self.rule_set.unit, self.conditions.reflection
        factor = "" if reflection == 1 else f"{as_given(reflection)} × "
        density = f"{{density}} {unit}"
        if unit != "mW/cm²":
            density = f"{significant(result.density_mw_cm2)} mW/cm² = {density}"
        formula = f"S = {factor}{{eirp_mw}} mW / (4π × ({{distance_cm}} cm)²)"
        yield Step("Power density", f"{formula} = {density}", rule_set.method_citation)
        if result.e_v_m is not None:
            fields = "E = √(377 × S in W/m²) = {e_v_m} V/m; H = E / 377 = {h_a_m} A/m"
            yield Step("Field strength", fields)
        if row.frequency and (level := self.limit(row.frequency)):
            line = level.row
            given = [f"({line.e_v_m.text})²/377"] if line.e_v_m else []
            given += [f"377 × ({line.h_a_m.text})²"] if line.h_a_m else []
            formula = line.density.text if line.density else f"min[{'; '.join(given)}] W/m²"
            where = f"{line.frequency} MHz, at f = {as_given(level.frequency_mhz)}"
            equals = "" if line.density and not line.density.b else f"{formula} = "
            yield Step("Limit", f"{where}: {equals}{{limit}} {unit}", rule_set.citation)
        if result.ratio is not None:
            yield Step("Ratio", "{density} / {limit} = {judged}")

    def requirement(self, results: Sequence[RowResult]) -> Iterator[Passage]:
        rule_set, tier = self.rule_set, TIER_NAMES[self.conditions.tier].lower()
        text = f"The limits are those of {rule_set.citation}, for {tier}."
        nearest_cm = min((own.distance_cm or 0 for own in results), default=0)
        if rule_set.mobile_only and nearest_cm >= MOBILE_DISTANCE_CM:
            farther = " or more" if any(own.distance_cm != nearest_cm for own in results) else ""
            text += (
                " They apply to mobile and fixed devices, which are used at 20 cm or more from "
                f"the body; this device is assessed at {as_given(nearest_cm)} cm{farther}."
            )
        if rule_set.superseded_by:
            text += f" These limits have been replaced by those of {rule_set.superseded_by}."
        yield Words(text)
        yield OwnTable("f is the frequency in MHz.")

    def cells(self, tables: Tables) -> Iterator[Cell]:
        rule_set = self.rule_set
        yield from self._comparison_cells(tables)
        if rule_set.prints_fields:
            to_w_m2 = "" if rule_set.unit == "W/m²" else f"*{W_M2_PER_MW_CM2:g}"
            e = known("{density}", f"SQRT({IMPEDANCE_OHM:g}*{{density}}{to_w_m2})")
            yield Cell("e", "E (V/m)", e, lambda _, own: own.e_v_m)
            level = tables.lowest(rule_set, "e_v_m", "electric field (V/m)")
            yield Cell("e_level", "E level (V/m)", level, self._level_of(0), is_array=True)
            h = known("{e}", f"{{e}}/{IMPEDANCE_OHM:g}")
            yield Cell("h", "H (A/m)", h, lambda _, own: own.h_a_m)
            level = tables.lowest(rule_set, "h_a_m", "magnetic field (A/m)")
            yield Cell("h_level", "H level (A/m)", level, self._level_of(1), is_array=True)
        yield ratio_cell(self._ratio_formula())
        yield verdict_cell("TRUE")

    def fallback_cells(self, tables: Tables) -> Iterator[Cell]:
        """For the sheet of another method, ending in `mpe`."""
        yield from self._comparison_cells(tables)
        yield Cell(
            "mpe", "MPE ratio", self._ratio_formula(), lambda own, _: self.judge(own).ratio, "ratio"
        )

    def _comparison_cells(self, tables: Tables) -> Iterator[Cell]:
        unit, scale = self.rule_set.unit, self.rule_set.units_per_mw_cm2

        def density(source: Source, _: Outcome) -> float | None:
            density_mw_cm2 = self.judge(source).density_mw_cm2
            return density_mw_cm2 and density_mw_cm2 * scale

        def limit(source: Source, _: Outcome) -> float | None:
            level = self.limit(source.emission.frequency)
            return level.value * scale if level else None

        formula = "Reflection*{eirp_mw}/(4*PI()*{d}^2)" + ("" if scale == 1 else f"*{scale:g}")
        yield Cell("density", f"Power density ({unit})", known("{eirp_mw}", formula), density)
        formula = tables.lowest(self.rule_set, "density", f"power density ({unit})")
        yield Cell("limit", f"Limit ({unit})", formula, limit, is_array=True)

    def _level_of(self, index: int) -> Callable[[Source, Outcome], float | None]:
        return lambda source, _: self._field_levels(source.emission.frequency)[index]

    def _ratio_formula(self) -> str:
        ratio = "{density}/{limit}"
        if self.rule_set.mobile_only:
            portable = f"AND({{d}}<{MOBILE_DISTANCE_CM:g},{{low}}<={SAR_UP_TO_MHZ:g})"
            ratio = f"IF({portable},{DASH},{ratio})"
        return known("{density},{limit}", ratio)


def densities(rule_set: RuleSet) -> list[Column]:
    return [
        Column("density", "Power density", rule_set.unit, is_key=True),
        Column("limit", "Limit", rule_set.unit, is_key=True),
    ]


class FarRoute:
    """Route `mpe` of another method: the limits of its rule set's fallback judge the row."""

    def __init__(self, method: Method) -> None:
        self._rule_set = method.rule_set
        fallback = method.rule_set.fallback
        self._limits = Mpe(fallback, method.conditions) if fallback else None

    def judge(self, source: Source) -> Outcome:
        if self._limits is None:
            reason = f"No table of limits stands behind {self._rule_set.citation} for this row."
            return undetermined("no-route", reason)
        return self._limits.judge(source)._replace(route="mpe", max_gain_dbi=None)

    def columns(self, results: Sequence[RowResult]) -> list[Column]:
        is_taken = any(own.route == "mpe" for own in results)
        return densities(self._limits.rule_set) if is_taken and self._limits else []

    def steps(self, row: Row, result: RowResult) -> Iterator[Step]:
        return self._limits.steps(row, result) if self._limits else iter(())

    def cells(self, tables: Tables) -> Iterator[Cell]:
        if self._limits:
            return self._limits.fallback_cells(tables)
        return iter([Cell("mpe", "MPE ratio", DASH, lambda *_: None, "ratio")])
