"""What the standing of its limit tables means for issuing a report."""

from collections.abc import Iterator

from reports.documents.snapshot import Snapshot
from reports.exposure.findings import TITLES, Kind
from reports.exposure.results import Result
from reports.exposure.rules import RuleSet
from reports.workflow.limits.corrections import corrected, reasons_to_correct
from reports.workflow.limits.pins import allowed_gains_in, result_under
from reports.workflow.limits.rule_sets import revisions_in_force, rule_set_of, with_companions


def limit_obstacles(snapshot: Snapshot) -> list[str]:
    return [*_unconfirmed(snapshot), *_turned_by_corrections(snapshot)]


def limit_warnings(snapshot: Snapshot) -> list[Kind]:
    messages: dict[str, list[int]] = {
        f"This report uses {_named(own)}, which Farfield has since corrected. {reasons}": []
        for own in with_companions(snapshot.rule_sets)
        if (reasons := reasons_to_correct(own))
    }
    code = "corrected-limits"
    return [Kind(code, "warning", TITLES[code], messages)] if messages else []


def _unconfirmed(snapshot: Snapshot) -> Iterator[str]:
    for rule_set in with_companions(snapshot.rule_sets):
        if rule_set.unconfirmed:
            cure = (
                "An admin compares it with the lab’s own copy of the standard, under Limit tables."
            )
            if newer := _newer(rule_set):
                cure = _move_to(newer) + (" That is unconfirmed too." if newer.unconfirmed else "")
            yield f"This report rests on {_named(rule_set)}, which is unconfirmed. {cure}"


def _turned_by_corrections(snapshot: Snapshot) -> Iterator[str]:
    due = {
        own: why for own in with_companions(snapshot.rule_sets) if (why := reasons_to_correct(own))
    }
    if not due:
        return
    mended = result_under(snapshot, list(map(corrected, snapshot.rule_sets)))
    before, after = _verdicts(snapshot.result), _verdicts(mended)
    turned = [own for own in snapshot.rule_sets if before[own.key] != after[own.key]]
    for rule_set in with_companions(turned):
        if rule_set in due:
            cure = "An admin publishes the correction under Limit tables; then move to it."
            if (newer := _newer(rule_set)) and not reasons_to_correct(newer):
                cure = _move_to(newer)
            yield (
                f"Farfield has corrected {_named(rule_set)}, and that changes a verdict or an "
                f"allowed gain in this report. {due[rule_set]} {cure}"
            )


def _verdicts(result: Result) -> dict[str, list[str]]:
    """Every row's and sum's, since one that exceeds would hide a change in the others."""
    return {
        own.rules: [
            own.verdict,
            *(row.verdict for row in own.rows),
            *(group.verdict for group in own.simultaneous),
            *allowed_gains_in(own).values(),
        ]
        for own in result.assessments
    }


def _newer(rule_set: RuleSet) -> RuleSet | None:
    current = revisions_in_force().filter(table__key=rule_set.key).first()
    return rule_set_of(current) if current and current.number > rule_set.revision else None


def _move_to(newer: RuleSet) -> str:
    return f"Move this evaluation to revision {newer.revision}, on its Results tab."


def _named(rule_set: RuleSet) -> str:
    return f"revision {rule_set.revision} of {rule_set.name}"
