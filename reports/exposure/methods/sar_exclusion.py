"""The SAR test exclusion of KDB 447498 D01 v06, 4.3.1 and 4.3.2. It uses conducted power alone."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

from reports.display import as_given, significant
from reports.exposure.inputs import BodyPart, Conditions, Row, Span
from reports.exposure.methods import formulas, reported_sar, wording
from reports.exposure.methods.formulas import DASH, IS_FAR, OVER_ONE, Cell, Tables, known
from reports.exposure.methods.mpe import FarRoute
from reports.exposure.methods.protocol import (
    NO_CONDUCTED_POWER,
    Method,
    Outcome,
    Part,
    Source,
    undetermined,
)
from reports.exposure.methods.thresholds import RATIO_STEP, Comparison
from reports.exposure.methods.wording import (
    Column,
    Companion,
    Equations,
    Passage,
    Step,
    TableColumn,
    TableShape,
    Words,
)
from reports.exposure.results import RowResult, Share
from reports.exposure.rules import SAR_UP_TO_MHZ, LimitRow, RuleSet
from reports.exposure.units import half_up

_STEPS = {"step-a": "4.3.1 a)", "step-b": "4.3.1 b)", "step-c": "4.3.1 c)"}
_SAR_DIVISORS: dict[BodyPart, float] = {"trunk": 7.5, "limb": 18.75}  # 4.3.2 b), up to 50 mm
_SAR_BEYOND_W_KG: dict[BodyPart, float] = {"trunk": 0.4, "limb": 1.0}
_JUST_UNDER_100_MHZ = math.nextafter(100, 0)


def whole_mm(distance_cm: float) -> int:
    """Halves down, and at least 5. What is under 20 cm stays under it."""
    return min(max(math.ceil(round(distance_cm * 10 - 0.5, 9)), 5), 199)


def threshold_mw(n: float, mhz: float, mm: int) -> float:
    if mhz < 100:
        at_100_mhz = threshold_mw(n, 100, mm) if mm > 50 else threshold_mw(n, 100, 50) / 2
        return at_100_mhz * (1 + math.log10(100 / mhz))
    beyond_mw = max(mm - 50, 0) * min(mhz / 150, 10)
    return n * min(mm, 50) / math.sqrt(mhz / 1000) + beyond_mw


def _lowest_threshold(n: float, frequency: Span, mm: int) -> tuple[float, float]:
    """And where it is. Step b has a minimum where its two terms balance."""
    balance_mhz = (75 * n * 50 * math.sqrt(1000) / max(mm - 50, 1e-9)) ** (2 / 3)
    corners = frequency.corners(_JUST_UNDER_100_MHZ, 100.0, balance_mhz, 1500.0)
    return min((threshold_mw(n, mhz, mm), mhz) for mhz in corners)


class SarExclusion(Method):
    kind = "sar-exclusion"
    title = "SAR test exclusion"
    subject = "SAR Test Exclusion"
    procedure = "KDB 447498 D01 v06"
    for_near = takes_reported_sar = True
    needs_gain = False
    exempts = "is excluded from SAR testing"
    sum_terms = ("SAR", "Limit")
    routes = {"step-a": "Step a", "step-b": "Step b", "step-c": "Step c"} | reported_sar.ROUTES
    table = TableShape(
        caption="Numeric thresholds",
        quantity="Numeric threshold, head or trunk",
        legend="N of step a, which steps b and c build on. The lowest of each column counts, for "
        "both tiers and every frequency up to 6 GHz.",
        columns=(TableColumn("trunk", "Head or trunk (1 g)"), TableColumn("limb", "Limb (10 g)")),
    )

    def __init__(self, rule_set: RuleSet, conditions: Conditions) -> None:
        super().__init__(rule_set, conditions)
        self._far = FarRoute(self)
        self._threshold = cache(_lowest_threshold)
        self._n = {
            part: min((line.figure(part) for line in rule_set.rows), default=0.0)
            for part in _SAR_DIVISORS
        }

    def judge(self, source: Source) -> Outcome:
        if reported := reported_sar.judge(source):
            return reported
        if source.is_far:
            return self._far.judge(source)
        frequency, power_mw = source.emission.frequency, source.emission.average_power_mw
        if frequency.high_mhz > SAR_UP_TO_MHZ:
            reason = f"Above 6 GHz and under 20 cm, {self.rule_set.citation} has no exclusion."
            return undetermined("no-route", reason)
        if not (n := self._n[source.body_part]):
            return self.no_limit(frequency)
        if power_mw is None:
            return NO_CONDUCTED_POWER
        mm, root_ghz = whole_mm(source.distance_cm), math.sqrt(frequency.high_mhz / 1000)
        lowest_mw, at_mhz = self._threshold(n, frequency, mm)
        route = "step-c" if at_mhz < 100 else "step-b" if mm > 50 else "step-a"
        outcome = Comparison(route, power_mw, lowest_mw, round(at_mhz, 9)).outcome()
        unrounded = power_mw / mm * root_ghz
        if mm > 50:
            return outcome._replace(estimated_sar_w_kg=_SAR_BEYOND_W_KG[source.body_part])
        outcome = outcome._replace(estimated_sar_w_kg=unrounded / _SAR_DIVISORS[source.body_part])
        if route != "step-a":
            return outcome
        value = half_up(half_up(power_mw, 0) / mm * root_ghz, 1)
        outcome = outcome._replace(exclusion_value=value, exclusion_unrounded=unrounded)
        if (value <= n) == (outcome.verdict == "exempt"):
            return outcome
        message = (
            f"The value is {significant(unrounded)} unrounded, but {value:.1f} with the rounding "
            f"that the rule lays down, against {n:.1f}. The rule’s value decides."
        )
        return outcome._replace(
            verdict="exempt" if value <= n else "not-exempt",
            ratio=value / n or 1.0,
            warnings=(("rounding-decides", message),),
        )

    def part(self, source: Source, outcome: Outcome) -> Part:
        if outcome.route == "mpe":
            return super().part(source, outcome)
        sar_w_kg = source.row.reported_sar_w_kg or outcome.estimated_sar_w_kg
        return reported_sar.part(sar_w_kg, source.body_part, outcome.route)

    def sum_warnings(self, parts: Sequence[tuple[Source, Share]]) -> Iterator[tuple[str, str]]:
        estimated = [source for source, share in parts if share.route in _STEPS]
        routes = {share.route for _, share in parts}
        unread = {
            "the estimated SAR of a limb": any(own.body_part == "limb" for own in estimated),
            "the estimated SAR beyond 50 mm": any(whole_mm(s.distance_cm) > 50 for s in estimated),
            "the adding of SAR and MPE ratios": "mpe" in routes and len(routes) > 1,
        }
        for fact in (fact for fact, is_used in unread.items() if is_used):
            check = f"The reviewer compares it with {self.procedure}, 4.3.2 and 7.2."
            yield "unconfirmed", f"A sum rests on {fact}, which is unconfirmed. {check}"

    def level(self, line: LimitRow, frequency_mhz: float) -> float | None:
        return line.figure("trunk") or None

    def columns(self, results: Sequence[RowResult]) -> list[Column]:
        routes = {own.route for own in results}
        columns = [wording.POWER, wording.COMPARED._replace(heading="Power")]
        if "mpe" in routes:
            columns += [wording.GAIN, wording.EIRP]
        if routes != {"step-a"}:
            columns += [wording.ROUTE, wording.THRESHOLD]
        if "step-a" in routes:
            columns += [
                Column("exclusion_unrounded", "Value", "unrounded", is_key=True),
                Column("exclusion_value", "Value", "by the rule", is_key=True),
                Column("exclusion_limit", "At most", is_key=True),
            ]
        return [*columns, *reported_sar.columns(results), *self._far.columns(results)]

    def steps(self, row: Row, result: RowResult) -> Iterator[Step]:
        if result.route == reported_sar.ROUTE:
            yield from reported_sar.steps(row, result)
        elif result.route == "mpe":
            yield from self._far.steps(row, result)
        elif result.route in _STEPS and row.frequency:
            yield from self._exclusion_steps(result, row.frequency.high_mhz)

    def _exclusion_steps(self, result: RowResult, top_mhz: float) -> Iterator[Step]:
        part, mm = result.body_part or "trunk", whole_mm(result.distance_cm or 0)
        n, mhz = f"{self._n[part]:.1f}", significant(result.limit_frequency_mhz, 5)
        clause = f"{self.procedure}, {_STEPS[result.route or '']}"
        per_mm = f" mW / {mm} mm) × √{as_given(top_mhz / 1000)}"
        yield Step("{route}", "Time-averaged conducted power = {compared_mw} mW", clause)
        if result.route == "step-a":
            whole_mw = as_given(half_up(result.compared_mw or 0, 0))
            sign = "≤" if result.verdict == "exempt" else ">"
            yield Step("Unrounded", f"({{compared_mw}}{per_mm} = {{exclusion_unrounded}}")
            value = f"({whole_mw}{per_mm} = {{exclusion_value}} {sign} {n}"
            yield Step("By the rule", value, clause)
        else:
            at_mhz = min(max(result.limit_frequency_mhz or 0, 100), SAR_UP_TO_MHZ)
            formula = f"{n} × 50 / √{significant(at_mhz / 1000)}"
            formula += f" + {mm - 50} × {significant(min(at_mhz / 150, 10))}" if mm > 50 else " / 2"
            if result.route == "step-c":
                formula = f"({formula}) × (1 + log(100 / {mhz}))"
            yield Step("Threshold", f"At {mhz} MHz: {formula} = {{threshold_mw}} mW", clause)
            yield RATIO_STEP
        if self.conditions.together:
            formula = f"({{compared_mw}}{per_mm} / {_SAR_DIVISORS[part]:g} = " if mm <= 50 else ""
            sar = f"{formula}{{estimated_sar_w_kg}} W/kg"
            yield Step("Estimated SAR", sar, self.sum_clause(False))

    def requirement(self, results: Sequence[RowResult]) -> Iterator[Passage]:
        routes = {own.route for own in results}
        yield Words(
            f"Under {self.rule_set.citation}, a transmitter from 100 MHz to 6 GHz that is used at "
            "up to 50 mm from the body needs no SAR test (step a) if"
        )
        yield Equations(((("P", "d"), " × √f ≤ N"),))
        yield Words(
            "where P is the time-averaged conducted power in whole mW, d the distance in whole mm "
            "and at least 5, and f the frequency in GHz. The value is rounded to one decimal. N is "
            f"{self._n['trunk']:.1f} for the head or trunk (SAR over 1 gram) and "
            f"{self._n['limb']:.1f} for the limbs (over 10 grams).",
            "body",
            is_maths=True,
        )
        if routes & {"step-b", "step-c"}:
            text = (
                "Beyond 50 mm (step b), P may be up to the power that gives N at 50 mm, plus "
                "(d − 50) × f / 0.15 mW up to 1.5 GHz, or (d − 50) × 10 mW above."
            )
            yield Words(text, "body", is_maths=True)
        if "step-c" in routes:
            text = (
                "Under 100 MHz (step c), P may be up to the power of step b at 100 MHz, times "
                "1 + log(0.1 / f). At 50 mm or less, it may be half of that at 50 mm."
            )
            yield Words(text, "body", is_maths=True)
        yield Companion("fallback", "mpe")

    def notes(self, results: Sequence[RowResult]) -> Iterator[str]:
        nearer = {own.distance_cm or 0.5 for own in results if own.route in _STEPS}
        if typed := " and ".join(as_given(cm) for cm in sorted(nearer) if cm < 0.5):
            yield f"As the rule lays down, 0.5 cm (5 mm) stands in for {typed} cm."
        yield from reported_sar.notes(results)

    def sum_clause(self, by_total_power: bool) -> str:
        return f"{self.procedure}, 4.3.2"

    def sum_note(self) -> str:
        return (
            "In the SAR test exclusion’s sum, an excluded radio counts by its estimated SAR: "
            "(P / d) × √f / 7.5 W/kg up to 50 mm and 0.4 W/kg beyond, against 1.6 W/kg. For a limb "
            "these are 18.75, 1.0 and 4.0. P is not rounded here."
        )

    def cells(self, tables: Tables) -> Iterator[Cell]:
        def if_near(formula: str) -> str:
            return known("{threshold}", formula)

        def of_step(figure: str) -> formulas.Value:
            return lambda _, own: getattr(own, figure) if own.route in _STEPS else None

        name = tables.figures(self.rule_set)
        n = f"MIN(INDEX({name}_all,0,1+{{limb}}))"
        yield Cell("n", "N", known("{low}", n), lambda own, _: self._n[own.body_part], "plain")
        mm = known("{low}", "MEDIAN(5,-INT(ROUND(0.5-{d}*10,9)),199)")
        yield Cell("mm", "d (mm)", mm, lambda own, _: whole_mm(own.distance_cm), "plain")
        yield reported_sar.cell()
        valid = f"AND(NOT({IS_FAR}),{{high}}<={SAR_UP_TO_MHZ:g},NOT({reported_sar.IS_GIVEN}))"
        formula = known("{average_mw}", f"IF({valid},{_threshold_formula()},{DASH})")
        yield Cell("threshold", "Threshold (mW)", formula, of_step("threshold_mw"))
        per_mm = "/{mm}*SQRT({high}/1000)"
        is_a = "AND({mm}<=50,{high}>=100,{threshold}>={n}*{mm}/SQRT({high}/1000)*(1-1E-12))"
        formula = if_near(f"IF({is_a},{{average_mw}}{per_mm},{DASH})")
        yield Cell("unrounded", "Step a, unrounded", formula, of_step("exclusion_unrounded"))
        value = known("{unrounded}", f"ROUND(ROUND(ROUND(ROUND({{average_mw}},9),0){per_mm},9),1)")
        yield Cell("value", "Step a, by the rule", value, of_step("exclusion_value"), "plain")
        divisor, beyond = (
            f"IF({{limb}}=1,{own['limb']},{own['trunk']})"
            for own in (_SAR_DIVISORS, _SAR_BEYOND_W_KG)
        )
        formula = if_near(f"IF({{mm}}>50,{beyond},{{average_mw}}{per_mm}/{divisor})")
        yield Cell("sar", "Estimated SAR (W/kg)", formula, of_step("estimated_sar_w_kg"))
        yield from self._far.cells(tables)
        ratio = "{average_mw}/{threshold}"
        differs = f"AND(ISNUMBER({{value}}),(N({{value}})>{{n}})<>({ratio}{OVER_ONE}))"
        near = if_near(f"IF({differs},IF({{value}}=0,1,{{value}}/{{n}}),{ratio})")
        other = f"IF({reported_sar.IS_GIVEN},{{reported_ratio}},IF({IS_FAR},{{mpe}},"
        yield formulas.ratio_cell(f"{other}{near}))")
        yield formulas.verdict_cell(f"OR({reported_sar.IS_GIVEN},{IS_FAR})")
        if self.conditions.together:
            share = other + if_near(f"{{sar}}/{reported_sar.LIMIT}") + "))"
            yield self.share_cell(share)


def _threshold_formula() -> str:
    def from_100_mhz(mhz: str) -> str:
        return f"({{n}}*MIN({{mm}},50)/SQRT({mhz}/1000)+MAX({{mm}}-50,0)*MIN({mhz}/150,10))"

    balance = "(3750*{n}*SQRT(1000)/MAX({mm}-50,1E-9))^(2/3)"
    corners = ("{high}", f"MEDIAN(MAX({{low}},100),{balance},{{high}})")
    above = f"MIN({','.join(map(from_100_mhz, corners))})"
    at_100_mhz = f"IF({{mm}}>50,{from_100_mhz('100')},{{n}}*25/SQRT(0.1))"
    below = f"{at_100_mhz}*(1+LOG10(100/MIN({{high}},100)))"
    return f"MIN(IF({{high}}>=100,{above},1E+99),IF({{low}}<100,{below},1E+99))"
