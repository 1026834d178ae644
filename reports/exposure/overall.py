"""The whole assessment: every rule set, each market's verdict, and the findings."""

from collections import defaultdict
from collections.abc import Sequence

from reports.exposure import findings
from reports.exposure.antennas import Antenna
from reports.exposure.assessment import assess_under
from reports.exposure.audit import printed_mismatches
from reports.exposure.inputs import Conditions, Row
from reports.exposure.names import spelt_alike
from reports.exposure.power import emission_of
from reports.exposure.results import PASSING, Assessment, MarketResult, Result, worst_verdict
from reports.exposure.rules import RuleSet


def assess(
    rows: Sequence[Row],
    rule_sets: Sequence[RuleSet],
    conditions: Conditions | None = None,
    *,
    antennas: Sequence[Antenna] = (),
    radios: Sequence[str] = (),
) -> Result:
    """Assess `rows` under each rule set. What cannot be judged is undetermined, with the reason.

    `antennas` are the device's. They change no figure, but one that the rows miss is a finding.
    """
    rows, conditions = spelt_alike(rows, conditions or Conditions())
    emissions = [emission_of(row) for row in rows]
    found = [*findings.of_conditions(rows, conditions), *findings.of_antennas(antennas, rows)]
    for number, (row, emission) in enumerate(zip(rows, emissions, strict=True), 1):
        found += findings.of_row(number, row, emission, conditions)
    assessed = []
    for rule_set in rule_sets:
        assessment, errors = assess_under(rule_set, rows, emissions, conditions)
        assessed.append((rule_set, assessment))
        found += [*errors, *findings.of_assessment(rule_set, assessment)]
    assessments = tuple(assessment for _, assessment in assessed)
    found += printed_mismatches(rows, emissions, assessments)
    by_market = defaultdict(list)
    for rule_set, assessment in assessed:
        by_market[rule_set.market].append((rule_set, assessment))
    markets = tuple(_market(name, own) for name, own in by_market.items())
    return Result(
        verdict=worst_verdict(market.verdict for market in markets),
        assessments=assessments,
        markets=markets,
        manual_distance_cm=_farthest(markets),
        findings=tuple(sorted(found, key=lambda item: (item.severity != "error", item.row or 0))),
    )


def _market(name: str, assessed: list[tuple[RuleSet, Assessment]]) -> MarketResult:
    """Passing either the limits or the exemption clears a market, unless a limit is exceeded."""
    limits = [assessment for rule_set, assessment in assessed if not rule_set.is_exemption]
    exemptions = [assessment for rule_set, assessment in assessed if rule_set.is_exemption]
    by_limits = worst_verdict(assessment.verdict for assessment in limits)
    if by_limits in ("exceeds", "complies"):
        deciding = limits
    elif worst_verdict(assessment.verdict for assessment in exemptions) in PASSING:
        deciding = exemptions
    else:
        deciding = limits + exemptions
    verdict = worst_verdict(assessment.verdict for assessment in deciding)
    keys = tuple(rule_set.key for rule_set, _ in assessed)
    return MarketResult(name, keys, verdict, _farthest(deciding))


def _farthest(parts: Sequence[Assessment | MarketResult]) -> float | None:
    known = [part.manual_distance_cm for part in parts if part.manual_distance_cm is not None]
    return max(known) if known and len(known) == len(parts) else None
