"""Findings where one part of an evaluation says more than the part that is assessed.

Its parts are entered on different pages and days. The command takes all of them at once, so these
are not among the calculation's own findings.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reports.exposure import Antenna, Conditions, Result, Row, RuleSet, what_if
from reports.exposure.device_findings import unstated_radios
from reports.exposure.groups import groups_of
from reports.exposure.judging import Judged, judge
from reports.exposure.methods import method_of
from reports.exposure.names import spelt_alike
from reports.exposure.power import emission_of
from reports.exposure.results import PASSING, Finding
from reports.exposure.rules import MOBILE_DISTANCE_CM
from reports.exposure.solving import with_gain
from reports.models import Evaluation
from reports.models.evaluations import Use
from reports.workflow.evaluations.named_chains import uncounted_chains
from reports.workflow.evidence.transcripts import Cells


def with_contradictions(
    result: Result,
    evaluation: Evaluation,
    cells: Sequence[Cells],
    rows: Sequence[Row],
    rule_sets: Sequence[RuleSet],
    antennas: Sequence[Antenna],
) -> Result:
    rows, conditions = spelt_alike(rows, evaluation.conditions())
    counts = uncounted_chains(evaluation, cells, rows, antennas)
    unstated = unstated_radios(rows, conditions)
    # “Alone” may have been said before the device had its latest radio.
    alone = [own for own in conditions.alone if unstated and any(r.radio == own for r in rows)]
    found = [*_of_use(evaluation.use, rows, conditions), *_of_places(rows, conditions, rule_sets)]
    found += (
        Finding("check-input", "warning", _one_of(count), index + 1)
        for index, count in counts.items()
    )
    for judged, fitted in _passing(result, rows, rule_sets, conditions) if alone or counts else ():
        found += what_if.unstated_sums(judged, groups_of(rows, [(a, *unstated) for a in alone]))
        found += _of_chains(judged, fitted, counts)
    if not found:
        return result
    findings = sorted(
        dict.fromkeys((*result.findings, *found)), key=lambda f: f.severity != "error"
    )
    return replace(result, findings=tuple(findings))


def _of_use(use: str, rows: Sequence[Row], conditions: Conditions) -> Iterator[Finding]:
    if use not in (Use.WORN, Use.HELD) or not rows:
        return
    near = [own for own in rows if (own.distance_cm or 0) < MOBILE_DISTANCE_CM]
    if not near:
        fault = "every row has a distance of 20 cm or more. Clear those"
    elif use == Use.WORN and all((own.body_part or conditions.body_part) == "limb" for own in near):
        fault = "every row near the body is for a limb. Clear their body part"
    else:
        return
    message = f"The use is “{Use(use).label}”, but {fault}, or change the use under Settings."
    yield Finding("use-not-assessed", "error", message)


def _of_places(
    rows: Sequence[Row], conditions: Conditions, rule_sets: Sequence[RuleSet]
) -> Iterator[Finding]:
    least_cm = min((conditions.for_market(own.market).distance_cm for own in rule_sets), default=0)
    for number, row in enumerate(rows if rule_sets else (), 1):
        if (row.distance_cm or 0) > least_cm:
            message = (
                f"The row’s own {row.distance_cm:g} cm is assessed, and not the evaluation’s "
                f"{least_cm:g} cm. Check that its antenna stays so far from people."
            )
            yield Finding("check-input", "warning", message, number)
        if row.body_part == "limb" != conditions.body_part:
            message = "The row is assessed for a limb, and not for the evaluation’s head or trunk."
            yield Finding("check-input", "warning", message, number)


def _passing(
    result: Result, rows: Sequence[Row], rule_sets: Sequence[RuleSet], conditions: Conditions
) -> Iterator[tuple[Judged, list[Row]]]:
    """For each rule set that clears a market, with the rows as it has them."""
    keys = {key for own in result.markets if own.verdict in PASSING for key in own.decided_by}
    for rule_set, assessment in zip(rule_sets, result.assessments, strict=True):
        if rule_set.key in keys:
            fitted = list(map(with_gain, rows, (own.solved_gain_dbi for own in assessment.rows)))
            method = method_of(rule_set, conditions.for_market(rule_set.market))
            yield judge(method, fitted, list(map(emission_of, fitted))), fitted


def _of_chains(judged: Judged, rows: Sequence[Row], counts: dict[int, int]) -> Iterator[Finding]:
    if not counts:
        return
    raised = [
        replace(row, gains_dbi=row.gains_dbi * counts[index]) if index in counts else row
        for index, row in enumerate(rows)
    ]
    tried = judge(judged.method, raised, list(map(emission_of, raised)))
    turned = {index for index in counts if tried.outcomes[index].verdict not in PASSING}
    for summed in map(tried.sum, groups_of(rows, judged.method.conditions.together)):
        if summed.verdict not in PASSING:
            turned |= counts.keys() & {(share.row or 0) - 1 for share in summed.shares}
    for index in sorted(turned):
        message = f"With its array gain, this would not pass. {_one_of(counts[index])}"
        yield Finding("chains-not-counted", "error", message, index + 1, judged.method.rule_set.key)


def _one_of(count: int) -> str:
    return (
        f"The mode or the antenna tells of {count} chains, but one is assessed. Under MIMO give "
        "their number and kind, or SISO; or give the directional gain."
    )
