"""Low-power equipment, which meets the basic restrictions at any distance: EN 62479, EN 50663."""

from collections.abc import Iterator, Sequence
from functools import cache

from reports.exposure.inputs import BodyPart, Conditions, Row, Span
from reports.exposure.methods import formulas, wording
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
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.spans import covers, touches


class LowPower(Method):
    kind = "low-power"
    title = "Low-power exclusion"
    subject = "Low-Power Exclusion"
    for_near = True
    weaker_counts_less = False
    exempts = "meets the low-power exclusion"
    bound = "level"
    sum_terms = ("Compared", "Level")
    routes = {"low-power": "Low power"}
    table = TableShape(
        caption="Low-power exclusion levels",
        quantity="Level for the head or trunk (mW)",
        legend="The greater of conducted power and EIRP is compared with the level, at any "
        "distance.",
        columns=(TableColumn("trunk", "Head or trunk", "mW"), TableColumn("limb", "Limb", "mW")),
        has_tiers=True,
    )

    def __init__(self, rule_set: RuleSet, conditions: Conditions) -> None:
        super().__init__(rule_set, conditions)
        self._level_mw = cache(self._look_up)
        self._far = FarRoute(self)

    def judge(self, source: Source) -> Outcome:
        emission = source.emission
        if (level_mw := self._level_mw(emission.frequency, source.body_part)) is None:
            outcome = self.no_limit(emission.frequency)
        elif (power_mw := greater_power_mw(emission)) is None:
            outcome = NO_GAIN if emission.eirp_dbm is None else NO_CONDUCTED_POWER
        else:
            outcome = Comparison("low-power", power_mw, level_mw).outcome()
        return self._far.judge(source) if source.is_far and outcome.verdict != "exempt" else outcome

    def _look_up(self, frequency: Span, body_part: BodyPart) -> float | None:
        of_tier = (line for line in self.rule_set.rows if line.tier == self.conditions.tier)
        lines = [line for line in of_tier if touches(line.frequency, frequency)]
        if not covers([line.frequency for line in lines], frequency):
            return None
        return min(line.figure(body_part) for line in lines) or None

    def level(self, line: LimitRow, frequency_mhz: float) -> float | None:
        return line.figure("trunk") or None

    def columns(self, results: Sequence[RowResult]) -> list[Column]:
        far = self._far.columns(results)
        powers = wording.POWER, wording.GAIN, wording.EIRP
        level = wording.THRESHOLD._replace(heading="Level")
        return [*powers, *([wording.ROUTE] if far else []), wording.COMPARED, level, *far]

    def steps(self, row: Row, result: RowResult) -> Iterator[Step]:
        if result.route == "mpe":
            yield from self._far.steps(row, result)
        elif result.route:
            yield Step("{route} route", GREATER_POWER, self.rule_set.citation)
            yield Step("Level", "{body_part}: {threshold_mw} mW", self.rule_set.citation)
            yield RATIO_STEP

    def requirement(self, results: Sequence[RowResult]) -> Iterator[Passage]:
        yield Words(
            f"Under {self.rule_set.citation}, equipment meets the basic restrictions at any "
            "distance if the greater of its time-averaged conducted power and EIRP is at most the "
            "level below."
        )
        yield OwnTable("Each level is the SAR limit times its averaging mass.")
        yield Companion("fallback", "mpe")

    def cells(self, tables: Tables) -> Iterator[Cell]:
        def level_mw(source: Source, _: Outcome) -> float | None:
            return self._level_mw(source.emission.frequency, source.body_part)

        yield GREATER_POWER_CELL
        touching = "(@_tier=Tier)*(@_from<={high})*(@_to>={low})"
        covering = "(@_tier=Tier)*(@_from<={low})*(@_reach>={high})"
        level = f"IF(SUM({covering})>0,MIN(IF({touching},INDEX(@_all,0,1+{{limb}}))),{DASH})"
        level = known("{low}", level.replace("@", tables.figures(self.rule_set)))
        yield Cell("level", "Level (mW)", level, level_mw, is_array=True)
        yield from self._far.cells(tables)
        is_low = "AND(COUNT({greater},{level})=2,N({greater})<=N({level})*(1+1E-12))"
        by_limits = f"AND({IS_FAR},NOT({is_low}))"
        near = known("{greater},{level}", "{greater}/{level}")
        yield formulas.ratio_cell(f"IF({by_limits},{{mpe}},{near})")
        yield formulas.verdict_cell(by_limits)
