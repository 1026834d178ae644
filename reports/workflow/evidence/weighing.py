"""The evaluation's result under each reading of each open point, with its rows as they now are."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from reports.exposure.power import band_of
from reports.tables.reading import OpenPoint, Reading, Table
from reports.workflow.evidence.links import Rows, differing, overlaid, rekeyed, rows_under
from reports.workflow.evidence.readings import entries_of, read
from reports.workflow.evidence.settings import Level, Setting, highest_ratio, is_above
from reports.workflow.evidence.transcripts import Cells, Directions, Entry, Option, Question

_MOST_REREAD_ROWS = 100_000  # Beyond this a reading is not tried, and so counts as the worst.
_NOT_TRIED = "The table has too many open points to try every reading."
_PROVISIONAL = "With the first reading of each other question."


@dataclass(slots=True)
class Scales:
    """`entries` are what `rows` were made from. Before an import, both are the file's alone."""

    table: Table  # as it is read now
    directions: Directions
    setting: Setting
    entries: Sequence[Entry]
    rows: Rows
    _rows_read: int = field(default=0, init=False)

    def questions(self) -> tuple[Question, ...]:
        """The unanswered are tried first, since a long table allows only so many tries."""
        asked = {
            point.key: Question(point, tuple(self._option(point, r) for r in point.readings))
            for point in sorted(self.table.points, key=lambda point: bool(point.answer))
        }
        return tuple(asked[point.key] for point in self.table.points)

    def _option(self, point: OpenPoint, reading: Reading) -> Option:
        table = taken = self.table
        if self._rows_read > _MOST_REREAD_ROWS:
            return Option(reading, raises=reading != point.taken, caveat=_NOT_TRIED)
        answers, caveat = {point.key: reading.key}, ""
        if others := [own for own in taken.points if not own.taken and own is not point]:
            answers |= {own.key: own.readings[0].key for own in others}
            caveat = _PROVISIONAL
        if reading != point.taken or others:
            self._rows_read += len(taken.records) + 200
            table = read(taken.request.sheets, self.directions.answering(answers), self.setting)
        if table.faults:
            is_next_question = all(fault.point for fault in table.faults)
            caveat = "Another question follows." if is_next_question else str(table.faults[0])
            return Option(reading, raises=True, caveat=caveat)
        new = [
            own if own.key else replace(own, key=f"new {number}")
            for number, own in enumerate(
                rekeyed(self.entries, entries_of(table, self.directions, self.setting))
            )
        ]
        rows = rows_under(self.rows, self.entries, new) if self.rows else {}
        result = self.setting.result(list(rows.values()) or [own.cells for own in new])
        return Option(reading, result.verdict, highest_ratio(result), self._raises(new), caveat)

    def _raises(self, new: Sequence[Entry]) -> bool:
        """The reading overrules edits here, lest a token edit to the cell in question hide it."""
        old = {entry.key: entry.cells for entry in self.entries}
        trials, rowless = [], []
        for entry in new:
            before = old.get(entry.key, {})
            if not (columns := differing(before, entry.cells)):
                continue
            if row := self.rows.get(entry.key):
                under = (overlaid(row, cells, columns) for cells in (entry.cells, before))
                trials.append((*under, row))
            else:
                rowless.append((entry.cells, before))
        return self._any_above(trials) or self._any_uncovered(rowless) or self._sums_rise(new)

    def _any_above(self, trials: Sequence[tuple[Cells, ...]]) -> bool:
        """Whether any trial's first row is above all its others."""
        levels = iter(self.setting.levels(cells for trial in trials for cells in trial))
        for trial in trials:
            first, *others = (next(levels) for _ in trial)
            if all(is_above(first, other) for other in others):
                return True
        return False

    def _any_uncovered(self, rowless: Sequence[tuple[Cells, Cells]]) -> bool:
        """A line with no row counts unless its radio is assessed at least as high in its band."""
        if not rowless:
            return False
        assessed: dict[tuple[str, str], set[Level]] = defaultdict(set)
        rows = list(self.rows.values())
        for cells, level in zip(rows, self.setting.levels(rows), strict=True):
            assessed[self._place(cells)].add(level)
        highest = {place: sorted(levels, key=_rank)[-20:] for place, levels in assessed.items()}
        levels = self.setting.levels(cells for cells, _ in rowless)
        uncovered = [
            (cells, before) if before else (cells,)
            for (cells, before), level in zip(rowless, levels, strict=True)
            if all(is_above(level, own) for own in highest.get(self._place(cells), ()))
        ]
        return self._any_above(uncovered)

    def _sums_rise(self, new: Sequence[Entry]) -> bool:
        """A row that moves to another radio or set adds to a sum without rising itself."""
        old = {entry.key: entry.cells for entry in self.entries}
        return any(
            {"radio", "antenna_set"}.intersection(differing(old[own.key], own.cells))
            and differing(self.rows[own.key], own.cells)
            for own in new
            if own.key in self.rows and own.key in old
        )

    def _place(self, cells: Cells) -> tuple[str, str]:
        row = self.setting.row(cells)
        return row.radio, band_of(replace(row, band=""))


def _rank(level: Level) -> float:
    return max((ratio or 0 for _, ratio in level), default=0)
