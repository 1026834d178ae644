"""One rule set's results, arranged for the templates."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from django.utils.safestring import SafeString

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
_RATIO, _MARGIN = Column("ratio", "Ratio"), Column("margin_db", "Margin", "dB")

Line = tuple[RowResult, list[str]]


class Section(Assessed):
    @cached_property
    def shown_columns(self) -> list[Column]:
        distance = [_DISTANCE] if len(self.distances_cm) == 1 else []
        fields = _FIELDS if self.rule_set.prints_fields else ()
        frequency = Column("frequency_mhz", "Frequency", "MHz")
        return [frequency, *distance, *self.columns, *fields, _RATIO, _MARGIN]

    def shown(self, results: Iterable[RowResult]) -> list[Line]:
        return [
            (own.result, [getattr(own, column.figure) for column in self.shown_columns])
            for own in self.figures(results)
        ]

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

    def worst(self) -> list[Line]:
        return self.shown(self.assessment.worst)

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
