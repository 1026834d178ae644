"""The whole assessment: every rule set, each market's verdict, and the findings."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from reports.exposure import (
    cap_findings,
    coverage,
    device_findings,
    result_findings,
    row_findings,
    what_if,
)
from reports.exposure.antennas import Antenna
from reports.exposure.assessment import assessment_of
from reports.exposure.audit import printed_mismatches
from reports.exposure.groups import Group, groups_of
from reports.exposure.inputs import Conditions, Row
from reports.exposure.judging import Judged
from reports.exposure.markets import deciding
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
from reports.exposure.trials import trials
from reports.exposure.units import highest_if_known

_INPUT_ERRORS = ("bad-input", "unknown-radio", coverage.CODE)  # to be mended before any advice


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
    understated = what_if.understated_gains(rows)
    assessed = []
    for trial in trials(rows, emissions, groups, rule_sets, conditions, antennas):
        judged, solved, sums, own = trial.judged, trial.solved, trial.sums, [*trial.unassessed]
        own += solved.findings if solved else ()
        own += result_findings.of_results(judged, sums)
        own += cap_findings.over_caps(judged, solved.rooms if solved else ())
        own += what_if.unstated_sums(judged, unstated)
        own += what_if.unequal_chains(understated, judged, groups, sums)
        summed = list(zip(groups, sums, strict=True))
        assessment = assessment_of(judged, trial.verdict, rows, summed, antennas, solved)
        assessed.append(_Assessed(judged, assessment, own))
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
    unsound = {item.rules for item in found if item.code in _INPUT_ERRORS}
    is_mendable = (
        verdict not in PASSING
        and None not in unsound
        and any(own.assessment.rules not in unsound for own in assessed)
        and not assessed[0].judged.method.conditions.solve_gain
    )
    return MarketResult(
        market=name,
        rules=tuple(own.assessment.rules for own in assessed),
        verdict=verdict,
        manual_distance_cm=highest_if_known([own.manual_distance_cm for own in decided]),
        decided_by=decided_by,
        remedy=remedy([own.judged for own in assessed], groups) if is_mendable else "",
    )
