"""The result under each reading of each open point, for the command and the pages alike."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from reports.exposure.results import Result, RowResult
from reports.exposure.units import from_db
from reports.tables.reading.pipeline import read
from reports.tables.reading.table import OpenPoint, Reading, Table

Judge = Callable[[Table], Result]
_MOST_REREAD_ROWS = 100_000  # Beyond this a reading is not tried, and so counts as the worst.
_NOT_TRIED = "The table has too many open points to try every reading."


@dataclass(frozen=True, slots=True)
class Outcome:
    reading: Reading
    verdict: str = ""  # blank where the table cannot be read in this way
    highest_ratio: float | None = None  # of any row or sum
    highest_eirp_dbm: float | None = None
    raises: bool = False  # some row's exposure, above that of the reading taken
    fault: str = ""


@dataclass(frozen=True, slots=True)
class Weighed:
    point: OpenPoint
    outcomes: tuple[Outcome, ...]
    could_raise: bool
    turns_verdict: bool  # alone, or together with the other unanswered points


def weigh(table: Table, judge: Judge, *, answered: bool = True) -> list[Weighed]:
    """`judge` assesses a table that has no faults. With `answered` off, those are passed over."""
    scales = _Scales(table, judge)
    weighed = [scales.weigh(point) for point in (table.points if answered else table.unanswered)]
    raising = [each for each in weighed if each.could_raise and not each.point.answer]
    if len(raising) > 1 and not any(each.turns_verdict for each in raising):
        worst = {each.point.key: max(each.outcomes, key=_severity).reading.key for each in raising}
        if scales.outcome(Reading("", ""), worst).verdict != scales.verdict:
            return [replace(each, turns_verdict=each.point.key in worst) for each in weighed]
    return weighed


def _severity(outcome: Outcome) -> tuple[bool, float, float]:
    return outcome.raises, outcome.highest_ratio or 0, outcome.highest_eirp_dbm or 0


class _Scales:
    def __init__(self, table: Table, judge: Judge) -> None:
        self.table, self.judge, self.rows_read = table, judge, 0
        self.result = judge(table) if table.points and not table.faults else None
        self.verdict = self.result.verdict if self.result else ""

    def weigh(self, point: OpenPoint) -> Weighed:
        outcomes = tuple(
            _outcome(reading, self.table, self.result, self.result)
            if reading == point.taken
            else self.outcome(reading, {point.key: reading.key})
            for reading in point.readings
        )
        turns = any(outcome.verdict != self.verdict for outcome in outcomes)
        return Weighed(point, outcomes, any(outcome.raises for outcome in outcomes), turns)

    def outcome(self, reading: Reading, answers: Mapping[str, str]) -> Outcome:
        self.rows_read += len(self.table.records) + 200
        if self.rows_read > _MOST_REREAD_ROWS:
            return Outcome(reading, raises=True, fault=_NOT_TRIED)
        request = self.table.request
        choices = replace(request.choices, answers={**request.choices.answers, **answers})
        other = read(replace(request, choices=choices))
        return _outcome(reading, other, None if other.faults else self.judge(other), self.result)


def _outcome(
    reading: Reading, table: Table, result: Result | None, taken: Result | None
) -> Outcome:
    if result is None:
        return Outcome(reading, raises=True, fault=str(table.faults[0]))
    rows = [row for assessment in result.assessments for row in assessment.rows]
    ratios = [row.ratio for row in rows]
    ratios += [group.sum_of_ratios for each in result.assessments for group in each.simultaneous]
    return Outcome(
        reading,
        result.verdict,
        max((ratio for ratio in ratios if ratio is not None), default=None),
        max((row.eirp_dbm for row in rows if row.eirp_dbm is not None), default=None),
        taken is None or (result is not taken and _is_above(result, taken)),
    )


def _is_above(result: Result, taken: Result) -> bool:
    """A reading may join or split rows, and then each radio's worst in each mode is compared."""
    for one, other in zip(result.assessments, taken.assessments, strict=True):
        ratios = [[_weight(row) for row in each.rows] for each in (one, other)]
        if len(one.rows) != len(other.rows):
            worst = [{(r.radio, r.band, r.mode): _weight(r) for r in e.worst} for e in (one, other)]
            ratios = [[each.get(case, 0.0) for case in worst[0]] for each in worst]
        for new, old in zip(*ratios, strict=True):
            if old is not None and (new is None or new > old * (1 + 1e-9)):
                return True
    return False


def _weight(row: RowResult) -> float | None:
    """A solved row has the same ratio at a higher power, but is allowed less gain."""
    return row.ratio if row.allowed_gain_dbi is None else from_db(-row.allowed_gain_dbi)
