"""Corrections to shipped tables, for labs that installed them before they were corrected.

A correction names what it replaces, so it leaves alone whatever a lab has changed itself.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from reports.exposure.results import Finding
from reports.exposure.rules import LimitRow, RuleSet
from reports.models import LimitRevision
from reports.workflow.limits.rule_sets import ATTACHED, rule_set_of, with_companions

_UNPUBLISHED = "with a correction by Farfield that this lab has yet to publish"


@dataclass(frozen=True, slots=True)
class Correction:
    keys: tuple[str, ...]  # of the shipped tables
    reason: str
    details: tuple[tuple[str, Any, Any], ...] = ()  # a rule set's field, as it was and as it is
    lines: tuple[tuple[LimitRow, LimitRow], ...] = ()  # as it was and as it is

    def applied_to(self, rule_set: RuleSet) -> RuleSet:
        details = {
            field: now for field, was, now in self.details if getattr(rule_set, field) == was
        }
        lines = dict(self.lines)
        return replace(
            rule_set, rows=tuple(lines.get(row, row) for row in rule_set.rows), **details
        )

    def changes(self, rule_set: RuleSet) -> bool:
        return self.applied_to(rule_set) != rule_set


CORRECTIONS = (
    Correction(
        ("eu", "icnirp-2020"),
        "Far-field limits clear no transmitter under 20 cm at or below 6 GHz, where SAR applies.",
        details=(("mobile_only", False, True),),
    ),
)


def corrections_due(rule_set: RuleSet) -> list[Correction]:
    """Those that this revision of a shipped table lacks, as did every revision before it.

    A lab that has published a correction and then departed from it has made its own decision.
    """
    due = [own for own in CORRECTIONS if rule_set.key in own.keys and own.changes(rule_set)]
    if not due:
        return []
    stored = LimitRevision.objects.filter(table__key=rule_set.key, number__lte=rule_set.revision)
    revisions = list(stored.select_related("table").order_by("number"))
    if not (revisions and revisions[0].is_shipped):
        return []
    earlier = [rule_set_of(own) for own in revisions if own.number < rule_set.revision]
    return [own for own in due if all(map(own.changes, earlier))]


def corrected(rule_set: RuleSet) -> RuleSet:
    """With the corrections that are due to it and to its companions."""
    for correction in corrections_due(rule_set):
        rule_set = correction.applied_to(rule_set)
    companions: dict[str, Any] = {
        role: corrected(own) for role in ATTACHED if (own := getattr(rule_set, role))
    }
    return replace(rule_set, **companions)


def reasons_to_correct(rule_set: RuleSet) -> str:
    """Blank where no correction is due."""
    return " ".join(own.reason for own in corrections_due(rule_set))


def reasons_to_correct_stored(revision: LimitRevision) -> str:
    """The same, without loading the lines of a revision that no correction can concern."""
    is_suspect = any(
        own.lines or any(getattr(revision, field) == was for field, was, _ in own.details)
        for own in CORRECTIONS
        if revision.table.key in own.keys
    )
    return reasons_to_correct(rule_set_of(revision)) if is_suspect else ""


def as_corrected(rule_set: RuleSet) -> RuleSet:
    """For a calculation that no reviewer sees: corrected, with a citation that says so."""
    mended = corrected(rule_set)
    if not corrections_due(rule_set):
        return mended
    return replace(mended, citation=f"{mended.citation} ({_UNPUBLISHED})")


def unpublished_corrections(rule_sets: Iterable[RuleSet]) -> list[Finding]:
    """A warning for each table that `as_corrected` has changed."""
    return [
        Finding(
            "corrected-limits",
            "warning",
            f"Revision {own.revision} of {own.name} is used {_UNPUBLISHED}. "
            "An admin publishes it under Limit tables.",
        )
        for own in with_companions(rule_sets)
        if _UNPUBLISHED in own.citation
    ]
