"""All that a table's rows are assessed under, and their assessment."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from reports import __version__
from reports.documents.snapshot import Snapshot
from reports.exposure import Conditions, Result, Row, RuleSet, assess
from reports.exposure.antennas import Antenna
from reports.exposure.groups import groups_of
from reports.exposure.methods import needs_gain
from reports.exposure.names import spelt_alike
from reports.exposure.results import SEVERITY, Assessment
from reports.exposure.solving import with_gain
from reports.models import Evaluation
from reports.tables.rows import read_row
from reports.workflow.evidence.transcripts import Cells
from reports.workflow.limits.rule_sets import rule_sets_of

Level = tuple[tuple[int, float | None], ...]  # a row's severity and ratio under each rule set
_NOISE = 1e-9


@dataclass(slots=True)
class Setting:
    """Remembers each row that it has read or assessed, so use one for a whole request."""

    antennas: dict[str, Antenna]
    rule_sets: Sequence[RuleSet]
    conditions: Conditions
    need_gain: bool = field(init=False, repr=False)
    _rows: dict[object, Row] = field(default_factory=dict, init=False, repr=False)
    _levels: dict[object, Level] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        self.need_gain = needs_gain(self.rule_sets, self.conditions)

    @classmethod
    def of(cls, evaluation: Evaluation) -> Self:
        antennas = evaluation.device.antennas_by_name()
        return cls(antennas, tuple(rule_sets_of(evaluation)), evaluation.conditions())

    @classmethod
    def seen_in(cls, snapshot: Snapshot) -> Self:
        antennas = {antenna.name: antenna for antenna in snapshot.antennas}
        return cls(antennas, snapshot.rule_sets, snapshot.conditions)

    @property
    def stamp(self) -> str:
        return stamp_of(__version__, self)

    @property
    def least_distance_cm(self) -> float:
        """A row's own distance overrules every market's, so a sheet's is held against this."""
        conditions = self.conditions
        distances = (conditions.for_market(own.market).distance_cm for own in self.rule_sets)
        return min(distances, default=conditions.distance_cm)

    def row(self, cells: Cells) -> Row:
        if (row := self._rows.get(key := frozenset(cells.items()))) is None:
            row = self._rows[key] = read_row(cells, self.antennas, need_gain=self.need_gain)
        return row

    def with_antennas(self, more: Iterable[Antenna]) -> Self:
        return replace(self, antennas=self.antennas | {antenna.name: antenna for antenna in more})

    def assess(self, rows: Sequence[Row], *, is_whole: bool = False) -> Result:
        """A sum leaves out absent members. Only a whole evaluation must cover every antenna."""
        alike, stated = spelt_alike(rows, self.conditions)
        members = (own for group in groups_of(alike, stated.together) for own in group.members)
        present = {own.name for own in members if own.indexes}
        groups = (tuple(name for name in group if name in present) for group in stated.together)
        together = tuple(group for group in groups if len(group) > 1)
        antennas = list(self.antennas.values()) if is_whole else []
        conditions = replace(self.conditions, together=together)
        return assess(rows, self.rule_sets, conditions, antennas=antennas)

    def result(self, rows: Sequence[Cells]) -> Result:
        read = [self.row(cells) for cells in rows]
        result = compared = self.assess(read)
        if self.conditions.solve_gain:  # A solved gain falls as the power rises, and would hide it.
            fixed = replace(self, conditions=replace(self.conditions, solve_gain=False))
            compared = fixed.assess([with_gain(own, None if own.gains_dbi else 0) for own in read])
        for index, cells in enumerate(rows):
            judged = (assessment.rows[index] for assessment in compared.assessments)
            level = tuple((SEVERITY[own.verdict], own.ratio) for own in judged)
            self._levels[frozenset(cells.items())] = level
        return result

    def levels(self, rows: Iterable[Cells]) -> list[Level]:
        keyed = [(frozenset(cells.items()), cells) for cells in rows]
        if unknown := [cells for key, cells in keyed if key not in self._levels]:
            self.result(unknown)
        return [self._levels[key] for key, _ in keyed]


def is_above(one: Level, other: Level) -> bool:
    """Under any rule set. What cannot be judged is above what passes."""
    return any(
        severity > other_severity or (ratio or 0) > (other_ratio or 0) * (1 + _NOISE)
        for (severity, ratio), (other_severity, other_ratio) in zip(one, other, strict=True)
    )


def highest_ratio(result: Result, market: str = "") -> float | None:
    """Of any row or sum that has one, under the rule sets that give the markets their verdicts."""
    highest = {own.rules: _highest(own) for own in result.assessments}
    ratios = []
    for own in (own for own in result.markets if market in ("", own.market)):
        known = [ratio for key in own.decided_by if (ratio := highest[key]) is not None]
        # Any one exemption would do, so the nearest counts.
        ratios += [(min if own.verdict == "not-exempt" else max)(known)] if known else []
    return max(ratios, default=None)


def _highest(assessment: Assessment) -> float | None:
    ratios = [row.ratio for row in assessment.rows]
    ratios += [own.total_power_mw or own.sum_of_ratios for own in assessment.simultaneous]
    return max((ratio for ratio in ratios if ratio is not None), default=None)


def stamp_of(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()
