"""One rule set's results, arranged for the templates."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from django.utils.safestring import SafeString

from reports.display import UNKNOWN
from reports.documents.charts import distance_chart, share_chart
from reports.documents.sections.assessed import Assessed
from reports.documents.snapshot import Snapshot
from reports.exposure.methods.wording import Column, Step
from reports.exposure.results import AllowedGain, RowResult
from reports.figures.allowed_gains import GainFigures, gain_figures, gain_notes
from reports.figures.results import RowFigures
from reports.figures.sums import GroupFigures, group_figures
from reports.figures.working import group_working

_DISTANCE = Column("distance_cm", "Distance", "cm")
_FIELDS = (
    *(Column("e_v_m", "E", "V/m"), Column("e_limit_v_m", "E level", "V/m")),
    *(Column("h_a_m", "H", "A/m"), Column("h_limit_a_m", "H level", "A/m")),
)
_FREQUENCY = Column("frequency_mhz", "Frequency", "MHz", is_key=True)
_RATIO, _MARGIN = Column("ratio", "Ratio", is_key=True), Column("margin_db", "Margin", "dB")


class Table(NamedTuple):
    columns: list[Column]
    lines: list[tuple[RowResult, list[tuple[str, Column]]]]


class Section(Assessed):
    def table(self, results: Sequence[RowResult]) -> Table:
        """With only the columns that these rows have a figure in."""
        figures = self.figures(results)
        texts = {
            column: [getattr(own, column.figure) for own in figures]
            for column in self._columns(results)
        }
        columns = [own for own in texts if own == _RATIO or set(texts[own]) != {UNKNOWN}]
        lines = [[(texts[own][n], own) for own in columns] for n in range(len(results))]
        return Table(columns, list(zip(results, lines, strict=True)))

    def worst(self) -> list[Table]:
        """A table for each set of columns: one for all the routes would be mostly blank."""
        alike = defaultdict(list)
        for result in self.assessment.worst:
            alike[tuple(self.method.columns([result]))].append(result)
        return list(map(self.table, alike.values()))

    def _columns(self, results: Sequence[RowResult]) -> list[Column]:
        varying = [own for own in self.columns if own.figure in ("distance_cm", "body_part")]
        distance = [_DISTANCE] if len(self.distances_cm) == 1 else []
        fields = _FIELDS if self.rule_set.prints_fields else ()
        own = self.method.columns(results)
        return [_FREQUENCY, *distance, *varying, *own, *fields, _RATIO, _MARGIN]

    def with_headroom(self, result: RowResult) -> RowResult:
        """With what holds for its whole mode. A row's own figures could mislead."""
        labels = result.antenna_set, result.radio, result.band, result.mode
        for own in self.assessment.worst:
            if (own.antenna_set, own.radio, own.band, own.mode) == labels:
                return replace(
                    result, max_gain_dbi=own.max_gain_dbi, min_distance_cm=own.min_distance_cm
                )
        return result

    @cached_property
    def has_sets(self) -> bool:
        return any(row.antenna_set for row in self.assessment.bands)

    def notes(self) -> list[str]:
        return list(self.method.notes(self.results))

    def bands(self) -> list[RowFigures]:
        return self.figures(self.assessment.bands)

    def groups(self) -> list[tuple[GroupFigures, list[Step]]]:
        conditions = self.snapshot.conditions
        return [
            (group_figures(group, self.rule_set), group_working(group, self.rule_set, conditions))
            for group in self.assessment.simultaneous
            if group.is_worst
        ]

    def allowed_gains(self) -> list[tuple[AllowedGain, GainFigures]]:
        return [(own, gain_figures(own)) for own in self.assessment.allowed_gains]

    def gain_notes(self) -> list[str]:
        return list(gain_notes(self.assessment, self.rule_set))

    def charts(self) -> list[tuple[str, SafeString]]:
        """Captions and SVG, in which the charts have escaped users' text."""
        charts = {
            f"Each radio’s share of the {self.method.bound}": share_chart(self.assessment),
            "Sum of ratios against distance": distance_chart(
                self.assessment, self.rule_set, self.snapshot.rows
            ),
        }
        return [(caption, SafeString(svg)) for caption, svg in charts.items() if svg]


def sections_of(snapshot: Snapshot) -> list[Section]:
    pairs = zip(snapshot.rule_sets, snapshot.result.assessments, strict=True)
    return [Section(snapshot, rule_set, assessment) for rule_set, assessment in pairs]
