"""What a method is given, and what it must give back."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import ClassVar, NamedTuple

from reports.exposure.inputs import BodyPart, Conditions, Row, Span
from reports.exposure.methods.formulas import Cell, Tables
from reports.exposure.methods.wording import Column, Passage, Step, TableShape
from reports.exposure.power import Emission
from reports.exposure.results import RowResult, Share, Verdict
from reports.exposure.rules import MOBILE_DISTANCE_CM, LimitRow, RuleSet


class Source(NamedTuple):
    """A power row where it is used."""

    row: Row
    emission: Emission
    distance_cm: float
    body_part: BodyPart

    @property
    def is_far(self) -> bool:
        return self.distance_cm >= MOBILE_DISTANCE_CM


class Outcome(NamedTuple):
    """A method's part of a `RowResult`, in that order; then its error's code and its warnings."""

    verdict: Verdict
    ratio: float | None = None  # at most 1 exactly where the row passes
    limit_frequency_mhz: float | None = None
    density_mw_cm2: float | None = None
    limit_mw_cm2: float | None = None
    min_distance_cm: float | None = None
    max_gain_dbi: float | None = None
    e_v_m: float | None = None
    e_limit_v_m: float | None = None
    h_a_m: float | None = None
    h_limit_a_m: float | None = None
    route: str | None = None
    compared_mw: float | None = None
    threshold_mw: float | None = None
    reason: str = ""
    exclusion_value: float | None = None
    exclusion_unrounded: float | None = None
    estimated_sar_w_kg: float | None = None
    error: str = ""
    warnings: tuple[tuple[str, str], ...] = ()


class Part(NamedTuple):
    """A row's part in a sum: value / limit = ratio."""

    ratio: float | None
    route: str | None = None
    value: float | None = None
    limit: float | None = None
    unit: str = ""


def undetermined(error: str, reason: str) -> Outcome:
    return Outcome("undetermined", error=error, reason=reason)


NO_GAIN = undetermined("bad-input", "The antenna gain is missing.")
NO_CONDUCTED_POWER = undetermined(
    "no-route",
    "Only the radiated power is known, and every exemption route that is valid here needs the "
    "conducted power. Give that or the antenna gain; for a built-in antenna with no port, give "
    "the gain as “integral”.",
)


class Method(ABC):
    """One rule set under some conditions. An instance may remember what it has looked up."""

    kind: ClassVar[str]  # stored with each table
    title: ClassVar[str]
    subject: ClassVar[str]  # of its document
    table: ClassVar[TableShape]
    routes: ClassVar[dict[str, str]] = {}  # keys and names
    choosable_routes: ClassVar[tuple[str, ...]] = ()
    procedure: ClassVar[str] = ""  # set where a market accepts several, but only one at a time
    for_near: ClassVar[bool] = False  # the choice for a product that is used under 20 cm
    for_far: ClassVar[bool] = False
    needs_gain: ClassVar[bool] = True
    takes_reported_sar: ClassVar[bool] = False
    exempts: ClassVar[str] = "is exempt from routine evaluation"  # follows “the device”
    bound: ClassVar[str] = "threshold"
    sum_terms: ClassVar[tuple[str, str]] = ("Compared", "Threshold")
    exempt_total_mw: ClassVar[float | None] = None  # radios that add to less need no sum
    weaker_counts_less: ClassVar[bool] = True  # in a sum; not where it may change its route
    has_headroom: ClassVar[bool] = False  # every ratio goes as gain over distance squared

    def __init__(self, rule_set: RuleSet, conditions: Conditions) -> None:
        self.rule_set = rule_set
        self.conditions = conditions

    # The law

    @abstractmethod
    def judge(self, source: Source) -> Outcome: ...

    def part(self, source: Source, outcome: Outcome) -> Part:
        if outcome.density_mw_cm2 is not None:
            compared = outcome.density_mw_cm2, outcome.limit_mw_cm2, "mW/cm²"
        else:
            compared = outcome.compared_mw, outcome.threshold_mw, "mW"  # type: ignore[assignment]
        return Part(outcome.ratio, outcome.route, *compared)

    def sum_verdicts(self, shares: Sequence[Share]) -> tuple[Verdict, Verdict]:
        """For a sum of at most 1, and for one above. Ratios to limits alone exempt nothing."""
        is_evaluation = all(share.route == "mpe" for share in shares)
        return ("complies", "exceeds") if is_evaluation else ("exempt", "not-exempt")

    def sum_warnings(self, parts: Sequence[tuple[Source, Share]]) -> Iterator[tuple[str, str]]:
        yield from ()

    def no_limit(self, frequency: Span) -> Outcome:
        part = "" if frequency.low_mhz == frequency.high_mhz else "all of "
        reason = f"The table of {self.rule_set.citation} does not cover {part}{frequency} MHz."
        return undetermined("no-limit", reason)

    # What pages and documents show

    @abstractmethod
    def level(self, line: LimitRow, frequency_mhz: float) -> float | None:
        """The one figure that stands for a line of the table, in `table.quantity`."""

    @abstractmethod
    def columns(self, results: Sequence[RowResult]) -> list[Column]:
        """What follows the frequency, up to the ratio, for these results."""

    @abstractmethod
    def steps(self, row: Row, result: RowResult) -> Iterator[Step]:
        """The arithmetic that follows the row's power and EIRP."""

    @abstractmethod
    def requirement(self, results: Sequence[RowResult]) -> Iterator[Passage]: ...

    @abstractmethod
    def cells(self, tables: Tables) -> Iterator[Cell]:
        """The workbook's columns. They end in `ratio`, and may add `verdict` and `share`."""

    def share_cell(self, formula: str) -> Cell:
        """For a method whose rows count in a sum by other than their own ratio."""
        return Cell("share", "Ratio in a sum", formula, lambda *own: self.part(*own).ratio, "ratio")

    def notes(self, results: Sequence[RowResult]) -> Iterator[str]:
        """What a reader of these results must be told."""
        yield from ()

    def sum_clause(self, by_total_power: bool) -> str:
        return self.rule_set.method_citation or self.rule_set.citation

    def sum_note(self) -> str:
        return ""
