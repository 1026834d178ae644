"""One rule set's part of a snapshot."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from reports.documents.blocks import Heading
from reports.documents.snapshot import Snapshot
from reports.exposure.assessment import worst_row
from reports.exposure.results import Assessment, RowResult
from reports.exposure.rules import RuleSet
from reports.figures.results import RowFigures, row_figures


@dataclass(frozen=True, slots=True)
class Assessed:
    snapshot: Snapshot
    rule_set: RuleSet
    assessment: Assessment

    @property
    def chosen_rows(self) -> tuple[RowResult, ...]:
        """The worst cases that the report's options ask for."""
        level = self.snapshot.options.results
        if level == "worst" and self.assessment.rows:
            return (worst_row(self.assessment.rows),)
        return self.assessment.bands if level == "band" else self.assessment.worst

    def figures(self, results: Iterable[RowResult]) -> list[RowFigures]:
        rows = self.snapshot.rows
        return [row_figures(result, rows[result.row - 1], self.rule_set) for result in results]

    def subheading(self, text: str) -> Iterator[Heading]:
        """Among several rule sets, their names are the subheadings."""
        if len(self.snapshot.rule_sets) == 1:
            yield Heading(text, level=2)

    def caption(self, text: str) -> str:
        """Among several rule sets, a table says whose it is."""
        return f"{text} ({self.rule_set.name})" if len(self.snapshot.rule_sets) > 1 else text


def each_assessed(snapshot: Snapshot) -> list[Assessed]:
    pairs = zip(snapshot.rule_sets, snapshot.result.assessments, strict=True)
    return [Assessed(snapshot, rule_set, assessment) for rule_set, assessment in pairs]
