"""The whole assessment: every rule set, each market's verdict, and the findings."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from reports.exposure import coverage, device_findings, result_findings, row_findings, what_if
from reports.exposure.antennas import Antenna
from reports.exposure.assessment import assessment_of
from reports.exposure.audit import printed_mismatches
from reports.exposure.groups import Group, groups_of
from reports.exposure.inputs import Conditions, Row
from reports.exposure.judging import Judged, judge
from reports.exposure.markets import deciding
from reports.exposure.methods import method_of
from reports.exposure.names import spelt_alike
from reports.exposure.power import emission_of
from reports.exposure.remedies import remedy
from reports.exposure.results import (
    PASSING,
    Assessment,
    Finding,
    MarketResult,
    Result,
    worst_verdict,
)
from reports.exposure.rules import RuleSet
from reports.exposure.units import highest_if_known


class _Assessed(NamedTuple):
    judged: Judged
    assessment: Assessment
    findings: list[Finding]


def assess(
    rows: Sequence[Row],
    rule_sets: Sequence[RuleSet],
    conditions: Conditions | None = None,
    *,
    antennas: Sequence[Antenna] = (),
    radios: Sequence[str] = (),
) -> Result:
    """Assess `rows` under each rule set. What cannot be judged is undetermined, with the reason.

    `antennas` and `radios` are the device's. They change no figure, but an antenna that would
    give more than the rows leaves the verdict undetermined.
    """
    rows, conditions = spelt_alike(rows, conditions or Conditions())
    emissions = [emission_of(row) for row in rows]
    groups = groups_of(rows, conditions.together)
    unstated = groups_of(rows, device_findings.possible_groups(rows, conditions))
    uses = coverage.unassessed_uses(antennas, rows, emissions, has_sums=bool(groups))
    understated = what_if.understated_gains(rows)
    assessed = []
    for rule_set in rule_sets:
        judged = judge(method_of(rule_set, conditions.for_market(rule_set.market)), rows, emissions)
        sums = list(map(judged.sum, groups))
        own = list(coverage.coverage_errors(uses, rows, judged, sums))
        verdict = worst_verdict([judged.verdict(sums), "undetermined" if own else "exempt"])
        own += result_findings.of_results(judged, sums)
        own += what_if.unstated_sums(judged, unstated)
        own += what_if.unequal_chains(understated, judged, groups, sums)
        summed = list(zip(groups, sums, strict=True))
        assessed.append(
            _Assessed(judged, assessment_of(judged, verdict, rows, summed, antennas), own)
        )
    assessments = tuple(own.assessment for own in assessed)
    found = [
        *device_findings.of_device(rows, conditions, radios),
        *device_findings.of_groups(groups),
        *row_findings.of_rows(rows, emissions, assessments),
    ]
    by_market = defaultdict(list)
    for one in assessed:
        by_market[one.judged.method.rule_set.market].append(one)
    markets = tuple(_market(name, own, groups, found) for name, own in by_market.items())
    found += printed_mismatches(rows, emissions, assessments)
    return Result(
        verdict=worst_verdict(market.verdict for market in markets),
        assessments=assessments,
        markets=markets,
        manual_distance_cm=highest_if_known([market.manual_distance_cm for market in markets]),
        findings=tuple(sorted(found, key=lambda item: (item.severity != "error", item.row or 0))),
    )


def _market(
    name: str, assessed: list[_Assessed], groups: Sequence[Group], found: list[Finding]
) -> MarketResult:
    """Adds to `found`. In a cleared market, a rule set that does not apply raises nothing."""
    decided = [
        assessed[i].assessment for i in deciding([own.assessment.verdict for own in assessed])
    ]
    verdict = worst_verdict(own.verdict for own in decided)
    decided_by = tuple(own.rules for own in decided)
    for own in assessed:
        if verdict not in PASSING or own.assessment.rules in decided_by:
            found += own.findings
        elif own.assessment.verdict != "undetermined":
            found += (item for item in own.findings if item.severity == "warning")
    is_mendable = verdict not in PASSING and not any(
        item.code in ("bad-input", "unknown-radio", coverage.CODE) for item in found
    )
    return MarketResult(
        market=name,
        rules=tuple(own.assessment.rules for own in assessed),
        verdict=verdict,
        manual_distance_cm=highest_if_known([own.manual_distance_cm for own in decided]),
        decided_by=decided_by,
        remedy=remedy([own.judged for own in assessed], groups) if is_mendable else "",
    )
