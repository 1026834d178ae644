"""Time-averaged EIRP against a threshold by frequency, as in RSS-102."""

from collections.abc import Iterator, Sequence
from functools import cache

from reports.display import as_given
from reports.exposure.inputs import Conditions, Row
from reports.exposure.methods import wording
from reports.exposure.methods.formulas import (
    DASH,
    IS_FAR,
    Cell,
    Tables,
    known,
    ratio_cell,
    verdict_cell,
)
from reports.exposure.methods.protocol import NO_GAIN, Method, Outcome, Source, undetermined
from reports.exposure.methods.thresholds import RATIO_STEP, Comparison
from reports.exposure.methods.wording import (
    Column,
    OwnTable,
    Passage,
    Step,
    TableColumn,
    TableShape,
    Words,
)
from reports.exposure.results import RowResult
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.units import from_db


class EirpExemption(Method):
    kind = "eirp-exemption"
    title = "EIRP exemption"
    subject = "RF Exposure Exemption"
    for_far = True
    routes = {"eirp": "e.i.r.p."}
    table = TableShape(
        caption="Exemption thresholds",
        quantity="EIRP (W)",
        legend="The time-averaged EIRP is compared with the threshold.",
        columns=(TableColumn("threshold_w", "Threshold EIRP", "W", is_term=True),),
        details=("mobile_only",),
    )

    def __init__(self, rule_set: RuleSet, conditions: Conditions) -> None:
        super().__init__(rule_set, conditions)
        self._threshold_w = cache(rule_set.threshold_w)

    def judge(self, source: Source) -> Outcome:
        emission = source.emission
        if self.rule_set.mobile_only and not source.is_far:
            return portable(self.rule_set, source)
        if emission.eirp_dbm is None:
            return NO_GAIN
        if (level := self._threshold_w(emission.frequency)) is None:
            return self.no_limit(emission.frequency)
        eirp_mw = from_db(emission.eirp_dbm)
        return Comparison("eirp", eirp_mw, level.value * 1000, level.frequency_mhz).outcome()

    def level(self, line: LimitRow, frequency_mhz: float) -> float | None:
        return line.threshold_w.at(frequency_mhz) if line.threshold_w else None

    def columns(self, results: Sequence[RowResult]) -> list[Column]:
        eirp_mw = wording.COMPARED._replace(heading="EIRP")
        return [wording.POWER, wording.GAIN, wording.EIRP, eirp_mw, wording.THRESHOLD]

    def steps(self, row: Row, result: RowResult) -> Iterator[Step]:
        level = row.frequency and self._threshold_w(row.frequency)
        if result.route and level and (term := level.row.threshold_w):
            clause, at = self.rule_set.citation, as_given(level.frequency_mhz)
            yield Step("{route} route", "Time-averaged EIRP = {compared_mw} mW", clause)
            yield Step("Threshold", f"At f = {at}: {term.text} W = {{threshold_mw}} mW", clause)
            yield RATIO_STEP

    def requirement(self, results: Sequence[RowResult]) -> Iterator[Passage]:
        scope = "that is used at 20 cm or more " if self.rule_set.mobile_only else ""
        yield Words(
            f"Under {self.rule_set.citation}, a device {scope}is exempt from routine evaluation "
            "if its time-averaged EIRP is at most the threshold for its frequency."
        )
        yield OwnTable("f is the frequency in MHz.")

    def cells(self, tables: Tables) -> Iterator[Cell]:
        *working, ratio = self.fallback_cells(tables)
        yield from (*working, ratio_cell(ratio.formula), verdict_cell("FALSE"))

    def fallback_cells(self, tables: Tables) -> Iterator[Cell]:
        """Ending in `eirp_ratio`."""

        def threshold_mw(source: Source, _: Outcome) -> float | None:
            level = self._threshold_w(source.emission.frequency)
            return level.value * 1000 if level else None

        watts = tables.lowest(self.rule_set, "threshold_w", "EIRP (W)")
        formula = f"IFERROR(1000*{watts},{DASH})"
        yield Cell("eirp_threshold", "EIRP threshold (mW)", formula, threshold_mw, is_array=True)
        formula = known("{eirp_mw},{eirp_threshold}", "{eirp_mw}/{eirp_threshold}")
        if self.rule_set.mobile_only:
            formula = f"IF({IS_FAR},{formula},{DASH})"
        yield Cell("eirp_ratio", "EIRP ratio", formula, lambda s, _: self.judge(s).ratio, "ratio")


def portable(rule_set: RuleSet, source: Source) -> Outcome:
    return undetermined(
        "portable",
        f"At {source.distance_cm:g} cm, under 20 cm, the device is portable: "
        f"{rule_set.citation} does not apply. SAR or a SAR exemption does.",
    )
