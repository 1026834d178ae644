"""Findings that one rule set's outcomes give rise to."""

from collections.abc import Iterator, Sequence

from reports.display import against
from reports.exposure.judging import Judged
from reports.exposure.methods.protocol import Outcome
from reports.exposure.results import Finding, GroupResult


def of_results(judged: Judged, sums: Sequence[GroupResult]) -> Iterator[Finding]:
    rule_set = judged.method.rule_set
    key = rule_set.key
    if rule_set.superseded_by:
        message = f"{rule_set.citation} has been replaced by {rule_set.superseded_by}."
        yield Finding("superseded", "warning", message, rules=key)
    if rule_set.unconfirmed:
        message = (
            f"{rule_set.name} is unconfirmed. {rule_set.unconfirmed} No report is issued under it "
            "until an admin has compared it with the lab’s own copy of the standard."
        )
        yield Finding("unconfirmed", "warning", message, rules=key)
    for number, outcome in enumerate(judged.outcomes, 1):
        if outcome.error:
            yield Finding(outcome.error, "error", outcome.reason, number, key)
        for code, message in outcome.warnings:
            yield Finding(code, "warning", message, number, key)
        if outcome.e_v_m and outcome.verdict == "complies":
            for message in _fields_over_level(outcome):
                yield Finding("field-over-level", "warning", message, number, key)
    yield from dict.fromkeys(finding for own in sums for finding in _of_sum(judged, own))


def _of_sum(judged: Judged, summed: GroupResult) -> Iterator[Finding]:
    key = judged.method.rule_set.key
    if summed.verdict == "undetermined":
        yield Finding("sum-undetermined", "error", summed.reason, rules=key)
    parts = [(s, own) for own in summed.shares if own.row and (s := judged.sources[own.row - 1])]
    for code, message in judged.method.sum_warnings(parts):
        yield Finding(code, "warning", message, rules=key)


def _fields_over_level(own: Outcome) -> Iterator[str]:
    fields = ("E", own.e_v_m, own.e_limit_v_m, "V/m"), ("H", own.h_a_m, own.h_limit_a_m, "A/m")
    for name, value, level, unit in fields:
        if value and level and value > level * (1 + 1e-9):
            shown, limit = against(value, level)
            yield f"{name} is {shown} {unit}, over its level of {limit}, though S is not."
