"""Exemption from SAR evaluation by a table of frequency and distance: RSS-102 Issue 6, 6.3."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cache

from reports.display import as_given
from reports.exposure.inputs import BodyPart, Conditions, Row, Span
from reports.exposure.methods import formulas, wording
from reports.exposure.methods.eirp_exemption import EirpExemption
from reports.exposure.methods.formulas import DASH, IS_FAR, Cell, Tables, known
from reports.exposure.methods.mpe import FarRoute
from reports.exposure.methods.protocol import (
    NO_CONDUCTED_POWER,
    NO_GAIN,
    Method,
    Outcome,
    Source,
)
from reports.exposure.methods.thresholds import (
    GREATER_POWER,
    GREATER_POWER_CELL,
    RATIO_STEP,
    Comparison,
    greater_power_mw,
)
from reports.exposure.methods.wording import (
    Column,
    Companion,
    OwnTable,
    Passage,
    Step,
    TableColumn,
    TableShape,
    Words,
)
from reports.exposure.results import RowResult
from reports.exposure.rules import SAR_UP_TO_MHZ, LimitRow, RuleSet

_COLUMNS_MM = tuple(range(5, 55, 5))
_LIMB_FACTOR, _OCCUPATIONAL_FACTOR = 2.5, 5.0
_LAST_LINE_MHZ = 5800.0  # a table that reaches this is continued to 6 GHz
_ONE_MW_UP_TO_MHZ = 30_000.0
_ONE_MW_CLAUSE = "ISED notice 2021-DRS0005"
_NERVES = (
    "nerve-stimulation",
    "Under 10 MHz, nerve stimulation needs an assessment of its own, which this is not.",
)


def column_mm(distance_cm: float) -> int:
    """Between two columns, the one nearer to the body."""
    return _COLUMNS_MM[max(bisect_right(_COLUMNS_MM, round(distance_cm * 10, 9)) - 1, 0)]


class SarTable(Method):
    kind = "sar-table"
    title = "SAR exemption by frequency and distance"
    subject = "SAR Evaluation Exemption"
    for_near = True
    weaker_counts_less = False
    exempts = "is exempt from SAR evaluation"
    routes = {"sar-table": "SAR table", "1-mw": "1 mW"}
    table = TableShape(
        caption="Exemption limits in mW, by frequency and distance",
        quantity="Limit at 5 mm or less (mW)",
        legend="Limits in mW. The first line holds below its frequency too. Between lines the "
        "limit is interpolated, and between columns the nearer to the body is taken.",
        columns=tuple(
            TableColumn(str(mm), {5: "≤ 5", 50: "≥ 50"}.get(mm, str(mm)), "mm")
            for mm in _COLUMNS_MM
        ),
        has_points=True,
    )

    def __init__(self, rule_set: RuleSet, conditions: Conditions) -> None:
        super().__init__(rule_set, conditions)
        self._lines = sorted(rule_set.rows, key=lambda line: line.frequency.low_mhz)
        self._mhz = [line.frequency.low_mhz for line in self._lines]
        self._lowest = cache(self._look_up)
        self._threshold = cache(self._find_threshold)
        self._far = FarRoute(self)
        exemption = rule_set.far_exemption
        self._eirp = EirpExemption(exemption, conditions) if exemption else None

    def judge(self, source: Source) -> Outcome:
        outcome = self._judge_far(source) if source.is_far else self._judge_near(source)
        if source.emission.frequency.low_mhz < 10:
            return outcome._replace(warnings=(*outcome.warnings, _NERVES))
        return outcome

    def _judge_far(self, source: Source) -> Outcome:
        if self._eirp and (by_eirp := self._eirp.judge(source)).verdict == "exempt":
            return by_eirp
        return self._far.judge(source)

    def _judge_near(self, source: Source) -> Outcome:
        emission = source.emission
        if (threshold := self._threshold(emission.frequency, *source[2:])) is None:
            return self.no_limit(emission.frequency)
        if (power_mw := greater_power_mw(emission)) is None:
            return NO_GAIN if emission.eirp_dbm is None else NO_CONDUCTED_POWER
        threshold_mw, at_mhz, route = threshold
        return Comparison(route, power_mw, threshold_mw, at_mhz).outcome()

    def _find_threshold(
        self, frequency: Span, distance_cm: float, body_part: BodyPart
    ) -> tuple[float, float, str] | None:
        """The lowest over the row's range, where that is, and by which route."""
        low_mhz, high_mhz = frequency.low_mhz, frequency.high_mhz
        if high_mhz > _ONE_MW_UP_TO_MHZ:
            return None
        found = [(1.0, high_mhz, "1-mw")] if high_mhz > SAR_UP_TO_MHZ else []
        if low_mhz <= SAR_UP_TO_MHZ:
            part = Span(low_mhz, min(high_mhz, SAR_UP_TO_MHZ))
            if (lowest := self._lowest(part, column_mm(distance_cm))) is None:
                return None
            found.append((lowest[0] * self._factor(body_part), lowest[1], "sar-table"))
        return min(found)

    def _factor(self, body_part: BodyPart | None) -> float:
        """Never both."""
        if self.conditions.tier == "occupational":
            return _OCCUPATIONAL_FACTOR
        return _LIMB_FACTOR if body_part == "limb" else 1.0

    def _look_up(self, frequency: Span, mm: int) -> tuple[float, float] | None:
        if len(self._mhz) < 2 or self._mhz[-1] < min(frequency.high_mhz, _LAST_LINE_MHZ):
            return None
        lowest = min((self._at(mhz, mm), mhz) for mhz in frequency.corners(*self._mhz))
        return lowest if lowest[0] > 0 else None

    def _at(self, mhz: float, mm: int) -> float:
        above = min(max(bisect_left(self._mhz, mhz), 1), len(self._mhz) - 1)
        first, second = (line.figure(str(mm)) for line in self._lines[above - 1 : above + 1])
        share = max(mhz - self._mhz[above - 1], 0) / (self._mhz[above] - self._mhz[above - 1])
        value = first + (second - first) * share
        return min(value, second) if share > 1 else value

    def level(self, line: LimitRow, frequency_mhz: float) -> float | None:
        return line.figure("5") or None

    def columns(self, results: Sequence[RowResult]) -> list[Column]:
        route = [wording.ROUTE] if any(own.route != "sar-table" for own in results) else []
        powers = wording.POWER, wording.GAIN, wording.EIRP
        return [*powers, *route, wording.COMPARED, wording.THRESHOLD, *self._far.columns(results)]

    def steps(self, row: Row, result: RowResult) -> Iterator[Step]:
        if result.route == "mpe":
            yield from self._far.steps(row, result)
        elif result.route == "eirp" and self._eirp:
            yield from self._eirp.steps(row, result)
        elif result.route:
            clause, table = _ONE_MW_CLAUSE, ""
            if result.route == "sar-table":
                clause, factor = self.rule_set.citation, self._factor(result.body_part)
                table = f"At {as_given(result.limit_frequency_mhz)} MHz, in the column of "
                table += f"{column_mm(result.distance_cm or 0)} mm"
                table += ": " if factor == 1 else f", times {factor:g}: "
            yield Step("{route} route", GREATER_POWER, clause)
            yield Step("Threshold", f"{table}{{threshold_mw}} mW", clause)
            yield RATIO_STEP

    def requirement(self, results: Sequence[RowResult]) -> Iterator[Passage]:
        yield Words(
            f"Under {self.rule_set.citation}, a transmitter that is used under 20 cm from the body "
            "is exempt from SAR evaluation if the greater of its time-averaged conducted power and "
            f"EIRP is at most the limit below. The limit is {_LIMB_FACTOR:g} times as high for a "
            f"limb, or {_OCCUPATIONAL_FACTOR:g} times in a controlled environment."
        )
        yield OwnTable(
            "The first line holds for lower frequencies too. Between frequencies the limit is "
            "interpolated, and between distances the shorter one is taken. As a strict choice of "
            "this report, the last slope is continued from 5,800 to 6,000 MHz."
        )
        if any(own.route == "1-mw" for own in results):
            yield Words(f"From 6 to 30 GHz the limit is 1 mW ({_ONE_MW_CLAUSE}).", "body")
        yield Companion("far_exemption", "eirp")
        yield Companion("fallback", "mpe")

    def notes(self, results: Sequence[RowResult]) -> Iterator[str]:
        nearer = {own.distance_cm or 0.5 for own in results if own.route == "sar-table"}
        if typed := " and ".join(as_given(cm) for cm in sorted(nearer) if cm < 0.5):
            yield f"The column of 0.5 cm (5 mm) stands in for {typed} cm."

    def sum_note(self) -> str:
        return "For the SAR exemption, adding the whole ratios is a strict choice of this report."

    def cells(self, tables: Tables) -> Iterator[Cell]:
        def threshold_mw(source: Source, _: Outcome) -> float | None:
            return (self._threshold(source.emission.frequency, *source[2:]) or (None,))[0]

        yield GREATER_POWER_CELL
        mm = known("{low}", "5*MEDIAN(1,INT(ROUND({d}*2,9)),10)")
        yield Cell("mm", "Column (mm)", mm, lambda own, _: column_mm(own.distance_cm), "plain")
        formula = known("{low}", _threshold_formula(tables.figures(self.rule_set)))
        yield Cell("threshold", "Threshold under 20 cm (mW)", formula, threshold_mw, is_array=True)
        far = "{mpe}"
        if self._eirp:
            yield from self._eirp.fallback_cells(tables)
            by_eirp = "AND(ISNUMBER({eirp_ratio}),N({eirp_ratio})<=1+1E-12)"
            far = f"IF({by_eirp},{{eirp_ratio}},{far})"
        yield from self._far.cells(tables)
        near = known("{greater},{threshold}", "{greater}/{threshold}")
        yield formulas.ratio_cell(f"IF({IS_FAR},{far},{near})")
        yield formulas.verdict_cell(f"AND({IS_FAR},NOT({by_eirp}))" if self._eirp else IS_FAR)


def _threshold_formula(name: str) -> str:
    lines, top = f"{name}_from", f"MIN({{high}},{SAR_UP_TO_MHZ:g})"

    def at(mhz: str) -> str:
        below = f'MEDIAN(1,COUNTIF({lines},"<"&{mhz}),ROWS({lines})-1)'
        first, second = (f"INDEX({name}_all,{below}+{step},{{mm}}/5)" for step in (0, 1))
        start, end = (f"INDEX({lines},{below}+{step})" for step in (0, 1))
        value = f"{first}+({second}-{first})*MAX({mhz}-{start},0)/({end}-{start})"
        return f"MIN({value},IF({mhz}>{end},{second},1E+99))"

    inside = f"IF(({lines}>{{low}})*({lines}<{top}),INDEX({name}_all,0,{{mm}}/5),1E+99)"
    factor = f'IF(Tier="occupational",{_OCCUPATIONAL_FACTOR:g},IF({{limb}}=1,{_LIMB_FACTOR:g},1))'
    table = f"MIN({at('{low}')},{at(top)},{inside})*{factor}"
    one_mw = f"IF({{high}}>{SAR_UP_TO_MHZ:g},1,1E+99)"
    lowest = f"IF({{low}}>{SAR_UP_TO_MHZ:g},1,MIN({table},{one_mw}))"
    reaches = f"OR({{low}}>{SAR_UP_TO_MHZ:g},MAX({lines})>=MIN({{high}},{_LAST_LINE_MHZ:g}))"
    return f"IF(AND({{high}}<={_ONE_MW_UP_TO_MHZ:g},{reaches}),{lowest},{DASH})"
