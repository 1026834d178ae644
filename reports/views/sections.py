"""One rule set's results, arranged for the templates."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.utils.safestring import SafeString

from reports.documents.charts import distance_chart, share_chart
from reports.documents.snapshot import Snapshot
from reports.exposure.inputs import TIER_NAMES
from reports.exposure.results import Assessment, RowResult
from reports.exposure.rules import RuleSet
from reports.figures.results import GroupFigures, RowFigures, group_figures, row_figures
from reports.figures.working import Step, group_working


@dataclass(frozen=True)
class Section:
    snapshot: Snapshot
    rule_set: RuleSet
    assessment: Assessment

    def shown(self, results: Iterable[RowResult]) -> list[RowFigures]:
        return [row_figures(own, self.snapshot.rows[own.row - 1], self.rule_set) for own in results]

    @property
    def tier_name(self) -> str:
        return TIER_NAMES[self.assessment.tier]

    @cached_property
    def has_sets(self) -> bool:
        return any(row.antenna_set for row in self.assessment.bands)

    def worst(self) -> list[RowFigures]:
        return self.shown(self.assessment.worst)

    def bands(self) -> list[RowFigures]:
        return self.shown(self.assessment.bands)

    def groups(self) -> list[tuple[GroupFigures, list[Step]]]:
        conditions = self.snapshot.conditions
        return [
            (group_figures(group, self.rule_set), group_working(group, self.rule_set, conditions))
            for group in self.assessment.simultaneous
        ]

    def charts(self) -> list[tuple[str, SafeString]]:
        """Captions and SVG, in which the charts have escaped users' text."""
        rows, conditions = self.snapshot.rows, self.snapshot.conditions
        charts = {
            "Each radio’s share of the limit": share_chart(self.assessment),
            "Sum of ratios against distance": distance_chart(
                self.assessment, self.rule_set, rows, conditions
            ),
        }
        return [(caption, SafeString(svg)) for caption, svg in charts.items() if svg]


def sections_of(snapshot: Snapshot) -> list[Section]:
    pairs = zip(snapshot.rule_sets, snapshot.result.assessments, strict=True)
    return [Section(snapshot, rule_set, assessment) for rule_set, assessment in pairs]
