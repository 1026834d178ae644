"""Each market's verdict in a line: its highest ratio and, if it is not cleared, where to look."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.urls import reverse

from reports import display
from reports.exposure.assessment import worst_row
from reports.exposure.results import PASSING, SEVERITY, Assessment, Result, Verdict


class Cause(NamedTuple):
    text: str
    url: str


@dataclass(frozen=True, slots=True)
class Headline:
    market: str
    verdict: Verdict
    assessment: Assessment  # that gives the market its verdict
    causes: list[Cause]  # none where it is cleared
    remedy: str


def headlines(result: Result, evaluation_id: int) -> list[Headline]:
    """The worst first."""
    found = []
    for market in result.markets:
        own = [one for one in result.assessments if one.rules in market.rules]
        # Where nothing decides, a rule set that judged every row says more than one that did not.
        judged = [one for one in own if one.verdict != "undetermined"] or own
        deciding = [one for one in judged if one.verdict == market.verdict] or judged
        assessment = max(deciding, key=lambda one: one.highest_ratio or 0)
        causes = [] if market.verdict in PASSING else _causes(assessment, evaluation_id)
        found.append(Headline(market.market, market.verdict, assessment, causes, market.remedy))
    return sorted(found, key=lambda own: _badness(own.verdict, own.assessment.highest_ratio))


def _badness(verdict: Verdict, ratio: float | None) -> tuple[int, float]:
    return -max(SEVERITY[verdict], SEVERITY["complies"]), -(ratio or 0)


def _causes(assessment: Assessment, evaluation_id: int) -> list[Cause]:
    page = reverse("results", args=[evaluation_id])
    found = [*_failing_row(assessment, evaluation_id), *_failing_sum(assessment, page)]
    found.sort(key=lambda own: -SEVERITY[own[0]])
    return [cause for _, cause in found] or [Cause("see the errors", f"{page}#findings")]


def _failing_row(assessment: Assessment, evaluation_id: int) -> Iterator[tuple[Verdict, Cause]]:
    if not (failing := [own for own in assessment.rows if own.verdict not in PASSING]):
        return
    row = worst_row(failing)
    labels = ", ".join(filter(None, (row.radio, row.mode)))
    text = f"row {row.row} ({labels})" if labels else f"row {row.row}"
    is_judged = row.verdict != "undetermined"
    text += f" has a ratio of {display.ratio(row.ratio)}" if is_judged else " cannot be judged"
    if more := len(failing) - 1:
        text += f", and {more:,} more {'rows do' if more > 1 else 'row does'} not pass"
    url = reverse("row-result", args=[evaluation_id, assessment.rules, row.row])
    yield row.verdict, Cause(text, url)


def _failing_sum(assessment: Assessment, page: str) -> Iterator[tuple[Verdict, Cause]]:
    sums = enumerate((own for own in assessment.simultaneous if own.is_worst), 1)
    if not (failing := [(number, own) for number, own in sums if own.verdict not in PASSING]):
        return
    number, group = min(failing, key=lambda own: _badness(own[1].verdict, own[1].sum_of_ratios))
    text = f"the sum of {' + '.join(group.radios)}"
    text += f" ({group.antenna_set})" if group.antenna_set else ""
    total = group.sum_of_ratios
    text += " is incomplete" if total is None else f" is {display.ratio(total)}"
    yield group.verdict, Cause(text, f"{page}#sum-{assessment.rules}-{number}")
