"""One rule set's part of a snapshot."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from reports.display import as_given
from reports.documents.blocks import Heading
from reports.documents.citations import citation_for
from reports.documents.snapshot import Snapshot
from reports.documents.text import listed
from reports.exposure.assessment import worst_row
from reports.exposure.methods import ROUTE_NAMES, method_of
from reports.exposure.methods.protocol import Method
from reports.exposure.methods.wording import ROUTE, Column
from reports.exposure.results import PASSING, Assessment, RowResult
from reports.exposure.rules import MOBILE_DISTANCE_CM, RuleSet
from reports.figures.results import RowFigures, row_figures

_MOST_MIXED_COLUMNS = 6  # of a method; a wider table is split by route


@dataclass(frozen=True)
class Batch:
    """Rows that one table shows."""

    results: Sequence[RowResult]
    columns: list[Column]
    at: str
    routes: str = ""  # where other tables show other routes

    def caption(self, text: str) -> str:
        return listed((listed((text, self.routes), ": "), self.at))


@dataclass(frozen=True)
class Assessed:
    snapshot: Snapshot
    rule_set: RuleSet
    assessment: Assessment

    @cached_property
    def method(self) -> Method:
        return method_of(self.rule_set, self.snapshot.conditions.for_market(self.rule_set.market))

    @cached_property
    def results(self) -> Sequence[RowResult]:
        """Of every row. A snapshot of format 1 has only the assessment's distance."""
        if self.snapshot.format_version > 1:
            return self.assessment.rows
        return [
            replace(own, distance_cm=self.assessment.distance_cm) for own in self.assessment.rows
        ]

    @cached_property
    def distances_cm(self) -> list[float]:
        known = {own.distance_cm for own in self.results if own.distance_cm is not None}
        return sorted(known) or [self.assessment.distance_cm]

    @property
    def distance(self) -> str:
        """In cm, such as “20” or “0.5 to 20”."""
        return _from_to(self.distances_cm)

    @property
    def citation(self) -> str:
        return citation_for(self.rule_set.citation, self.assessment.tier)

    @property
    def at(self) -> str:
        return f"at {self.distance} cm"

    @property
    def is_near(self) -> bool:
        return self.method.for_near and self.distances_cm[0] < MOBILE_DISTANCE_CM

    @property
    def applies(self) -> bool:
        """Not where it gives no verdict and another rule set clears its market."""
        return self.assessment.verdict != "undetermined" or not any(
            market.verdict in PASSING and self.rule_set.key in market.rules
            for market in self.snapshot.result.markets
        )

    @cached_property
    def columns(self) -> list[Column]:
        return self._columns_of(self.results)

    @property
    def uses_gain(self) -> bool:
        return any(own.figure == "gain_dbi" for own in self.columns)

    @property
    def uses_far_field(self) -> bool:
        """An exemption does where it hands a row, or a row's part in a sum, to the limits."""
        shares = (own for group in self.assessment.simultaneous for own in group.shares)
        return (
            self.method.has_headroom
            or any(own.density_mw_cm2 is not None for own in self.results)
            or any(own.unit == "mW/cm²" for own in shares)
        )

    @property
    def is_rounded_by_rule(self) -> bool:
        return any(own.exclusion_value is not None for own in self.results)

    @property
    def shows_max_gain(self) -> bool:
        """A host may have only what its module allows, which exposure alone may far exceed."""
        return self.snapshot.options.margins and not self.snapshot.modules

    def batches(self, results: Sequence[RowResult]) -> list[Batch]:
        """One, unless the routes compare such different things that no page is wide enough."""
        if len(self.method.columns(results)) <= _MOST_MIXED_COLUMNS:
            return [Batch(results, self.columns, self.at)]
        examples = {own.route: own for own in results}
        shapes = {
            route: tuple(own for own in self.method.columns([example]) if own != ROUTE)
            for route, example in examples.items()
        }
        alike = defaultdict(list)
        for own in results:
            alike[shapes[own.route] if own.route else ()].append(own)
        if len(alike) == 1:
            return [Batch(results, self.columns, self.at)]
        return list(map(self._batch, alike.values()))

    def _batch(self, results: Sequence[RowResult]) -> Batch:
        routes = dict.fromkeys(ROUTE_NAMES.get(own.route or "", "No route") for own in results)
        distances = [own.distance_cm for own in results if own.distance_cm is not None]
        at = f"at {_from_to(distances)} cm" if distances else ""
        columns = [own for own in self._columns_of(results) if own != ROUTE or len(routes) > 1]
        return Batch(results, columns, at, " and ".join(routes))

    def _columns_of(self, results: Sequence[RowResult]) -> list[Column]:
        """The method's, after the distance and the body part where the rows differ in those."""
        columns, distances = [], {own.distance_cm or 0 for own in results if own.distance_cm}
        if len(distances) > 1:
            columns.append(Column("distance_cm", "Distance", "cm", is_key=True))
        is_near = self.is_near and min(distances, default=0) < MOBILE_DISTANCE_CM
        if is_near and len({own.body_part for own in self.results} - {None}) > 1:
            columns.append(Column("body_part", "Body part", is_key=True))
        return [*columns, *self.method.columns(results)]

    @property
    def chosen_rows(self) -> tuple[RowResult, ...]:
        """The worst cases that the report's options ask for."""
        level = self.snapshot.options.results
        if level == "worst" and self.assessment.bands:
            return (worst_row(self.assessment.bands),)
        return self.assessment.bands if level == "band" else self.assessment.worst

    def figures(self, results: Iterable[RowResult]) -> list[RowFigures]:
        if self.snapshot.format_version == 1:
            results = (replace(own, distance_cm=self.assessment.distance_cm) for own in results)
        rows = self.snapshot.rows
        return [row_figures(result, rows[result.row - 1], self.rule_set) for result in results]

    def subheading(self, text: str) -> Iterator[Heading]:
        """Among several rule sets, their names are the subheadings."""
        if len(self.snapshot.rule_sets) == 1:
            yield Heading(text, level=2)

    def caption(self, text: str) -> str:
        """Among several rule sets, a table says whose it is."""
        return f"{text} ({self.rule_set.name})" if len(self.snapshot.rule_sets) > 1 else text


def _from_to(distances_cm: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(map(as_given, (min(distances_cm), max(distances_cm)))))


def each_assessed(snapshot: Snapshot) -> list[Assessed]:
    pairs = zip(snapshot.rule_sets, snapshot.result.assessments, strict=True)
    return [Assessed(snapshot, rule_set, assessment) for rule_set, assessment in pairs]


def as_it_applies(snapshot: Snapshot) -> Snapshot:
    """Without the rule sets that do not apply, of which a document says nothing."""
    parts = [part for part in each_assessed(snapshot) if part.applies]
    if len(parts) == len(snapshot.rule_sets):
        return snapshot
    keys = {part.rule_set.key for part in parts}
    markets = tuple(
        replace(market, rules=tuple(key for key in market.rules if key in keys))
        for market in snapshot.result.markets
    )
    assessments = tuple(part.assessment for part in parts)
    result = replace(snapshot.result, assessments=assessments, markets=markets)
    return replace(snapshot, rule_sets=tuple(part.rule_set for part in parts), result=result)
