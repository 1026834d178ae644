"""Where an imported report, recalculated here, differs from what its file says."""

import math
from collections.abc import Iterator

from reports.display import rows_named
from reports.documents.snapshot import Snapshot
from reports.exposure.results import VERDICT_NAMES, Assessment, GroupResult, RowResult
from reports.exposure.rules import RuleSet
from reports.tables.text import quoted

_MOST_NAMED = 10


def differences_from(theirs: Snapshot, ours: Snapshot) -> Iterator[str]:
    if theirs.result.verdict != ours.result.verdict:
        here, there = (VERDICT_NAMES[own.result.verdict] for own in (ours, theirs))
        yield f"The verdict here is “{here}”, but the file says “{there}”."
    their_tables = {rule_set.key: rule_set for rule_set in theirs.rule_sets}
    their_results = {assessment.rules: assessment for assessment in theirs.result.assessments}
    for rule_set, assessment in zip(ours.rule_sets, ours.result.assessments, strict=True):
        if _substance(their_tables.pop(rule_set.key)) != _substance(rule_set):
            yield f"{rule_set.name}: this lab’s table differs from the file’s, and is the one used."
        if parts := _differing(their_results.get(rule_set.key), assessment):
            yield f"{rule_set.name}: the results differ from the file’s in {parts}."
    if their_tables:
        names = ", ".join(quoted(own.name) for own in list(their_tables.values())[:_MOST_NAMED])
        yield f"This lab has no table for {names}, so the draft and its verdict leave that out."


def _substance(rule_set: RuleSet | None) -> object:
    """What decides a result, however it is spelt or numbered."""
    if rule_set is None:
        return None
    lines = {
        (
            row.tier,
            row.frequency,
            frozenset(row.figures),
            *(term and (f"{term.a:.10g}", f"{term.b:.10g}") for term in terms),
        )
        for row in rule_set.rows
        for terms in [(row.e_v_m, row.h_a_m, row.density, row.threshold_w)]
    }
    companions = _substance(rule_set.fallback), _substance(rule_set.far_exemption)
    return rule_set.kind, rule_set.unit, rule_set.mobile_only, lines, companions


def _differing(theirs: Assessment | None, ours: Assessment) -> str:
    if theirs is None or len(theirs.rows) != len(ours.rows):
        return "every row"
    rows = [new.row for old, new in zip(theirs.rows, ours.rows, strict=True) if not _same(old, new)]
    parts = [rows_named(rows, _MOST_NAMED)] if rows else []
    sums = theirs.simultaneous, ours.simultaneous
    if len(sums[0]) != len(sums[1]) or not all(map(_same, *sums)):
        parts.append("the simultaneous sums")
    return ", and in ".join(parts)


def _same(theirs: RowResult | GroupResult, ours: RowResult | GroupResult) -> bool:
    old, new = (
        one.ratio if isinstance(one, RowResult) else one.sum_of_ratios for one in (theirs, ours)
    )
    close = old == new if old is None or new is None else math.isclose(old, new, rel_tol=1e-6)
    return close and theirs.verdict == ours.verdict
