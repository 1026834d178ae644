"""The device under each rule set, as far as its verdict."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reports.exposure.antennas import Antenna
from reports.exposure.coverage import coverage_errors, unassessed_uses
from reports.exposure.groups import Group, groups_of
from reports.exposure.inputs import Conditions, Row
from reports.exposure.judging import Judged, judge
from reports.exposure.markets import market_verdict
from reports.exposure.methods import method_of
from reports.exposure.names import spelt_alike
from reports.exposure.power import Emission, emission_of
from reports.exposure.results import Finding, GroupResult, Verdict, worst_verdict
from reports.exposure.rules import RuleSet
from reports.exposure.solving import Solved, solve


class Trial(NamedTuple):
    judged: Judged
    solved: Solved | None
    sums: list[GroupResult]
    unassessed: list[Finding]  # antennas that would give more than the rows

    @property
    def verdict(self) -> Verdict:
        of_antennas: Verdict = "undetermined" if self.unassessed else "exempt"
        return worst_verdict([self.judged.verdict(self.sums), of_antennas])


def trials(
    rows: Sequence[Row],
    emissions: Sequence[Emission | None],
    groups: Sequence[Group],
    rule_sets: Sequence[RuleSet],
    conditions: Conditions,
    antennas: Sequence[Antenna],
) -> Iterator[Trial]:
    fitted, uses = rows, unassessed_uses(antennas, rows, emissions, has_sums=bool(groups))
    for rule_set in rule_sets:
        method, solved = method_of(rule_set, conditions.for_market(rule_set.market)), None
        if conditions.solve_gain:
            solved = solve(method, rows, emissions, groups)
            fitted = solved.rows
            uses = unassessed_uses(antennas, fitted, solved.emissions, has_sums=bool(groups))
        judged = solved.judged if solved else judge(method, rows, emissions)
        sums = list(map(judged.sum, groups))
        yield Trial(judged, solved, sums, list(coverage_errors(uses, fitted, judged, sums)))


def verdict_alone(
    rows: Sequence[Row],
    rule_sets: Sequence[RuleSet],
    conditions: Conditions,
    antennas: Sequence[Antenna],
) -> Verdict:
    """That of `assess`, without its figures and findings."""
    rows, conditions = spelt_alike(rows, conditions)
    emissions, groups = list(map(emission_of, rows)), groups_of(rows, conditions.together)
    by_market = defaultdict(list)
    for own in trials(rows, emissions, groups, rule_sets, conditions, antennas):
        by_market[own.judged.method.rule_set.market].append(own.verdict)
    return worst_verdict(map(market_verdict, by_market.values()))
