"""Which tables the known answers are run through, and which are the lab's own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from reports.exposure import RuleSet, shipped_rule_sets
from reports.exposure.shipped import shipped_caps
from reports.models import LimitRevision, LimitTable
from reports.workflow.limits.changes import changed_details, changed_lines
from reports.workflow.limits.corrections import corrected, reasons_to_correct
from reports.workflow.limits.rule_sets import ATTACHED, rule_set_of
from reports.workflow.validation.caps import keys_of_caps
from reports.workflow.validation.limits import covered_keys

_WORDING = ("name", "citation", "method_citation", "superseded_by", "prints_fields")
_OWN = "Its case shows that it is applied as printed; compare the figures with the regulation."


def as_shipped() -> dict[str, RuleSet]:
    """The installation's own copy of each shipped table, with Farfield's corrections.

    Where the lab made a table under the key first, there is no copy, and the shipped one stands in.
    """
    shipped = shipped_rule_sets() | shipped_caps()
    keys = set(LimitTable.objects.values_list("key", flat=True))
    found = {key: own for key, own in shipped.items() if key in keys} | _copies()
    return {key: _joined(found[key], own, found) for key, own in shipped.items() if key in found}


def is_as_shipped(rule_set: RuleSet, reference: Mapping[str, RuleSet]) -> bool:
    """Whether the answers hold for this table in force, or the lab has made it its own."""
    return _was_shipped(rule_set) and not any(_departures(rule_set, reference))


def remarks_on(rule_set: RuleSet, reference: Mapping[str, RuleSet]) -> Iterator[str]:
    """What the person who signs the validation must know of a table in force."""
    name = f"{rule_set.name}, revision {rule_set.revision},"
    if not _was_shipped(rule_set):
        yield f"{name} is the lab’s own table. {_OWN}"
    elif departures := "; ".join(_departures(rule_set, reference)):
        yield f"{name} is the lab’s own revision: {departures}. {_OWN}"
    if reasons := reasons_to_correct(rule_set):
        yield f"{name} lacks a correction that the cases assume. {reasons} Publish its draft."
    if rule_set.unconfirmed:
        yield f"{name} is unconfirmed: no case can show that its figures are the law’s."
    elif rule_set.confirmed_against:
        yield f"{name} was confirmed by the lab against {rule_set.confirmed_against}."


def _was_shipped(rule_set: RuleSet) -> bool:
    first = LimitRevision.objects.filter(table__key=rule_set.key, number=1).first()
    return bool(first and first.is_shipped and rule_set.key in covered_keys() | keys_of_caps())


def _copies() -> dict[str, RuleSet]:
    first = LimitRevision.objects.filter(number=1).select_related("table", "confirmation")
    return {own.table.key: corrected(rule_set_of(own)) for own in first if own.is_shipped}


def _joined(rule_set: RuleSet, shipped: RuleSet, found: Mapping[str, RuleSet]) -> RuleSet:
    companions: dict[str, Any] = {
        role: found.get(own.key) for role in ATTACHED if (own := getattr(shipped, role))
    }
    return replace(rule_set, **companions)


def _departures(rule_set: RuleSet, reference: Mapping[str, RuleSet]) -> Iterator[str]:
    """Only what bears on a figure or a verdict: a new name or citation does not."""
    if (shipped := reference.get(rule_set.key)) is None:
        return
    own = replace(corrected(rule_set), **{name: getattr(shipped, name) for name in _WORDING})
    for label, _, now in changed_details(shipped, own):
        yield f"{label}: {now}"
    for change in changed_lines(shipped, own):
        yield f"{change.place}: {change.effect.lower()}"
