"""Stored limit tables as the calculation's rule sets."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, cast

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from reports.display import as_decimal
from reports.exposure.inputs import Span, Tier
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import parse_term
from reports.models import Evaluation, LimitLine, LimitRevision, LimitTable, PinnedRules
from reports.workflow.limits.changes import DETAILS
from reports.workflow.limits.shapes import TERMS, terms_of
from reports.workflow.refusals import Refused

STORED = (*DETAILS, "effective_on", "unconfirmed")
COMPANIONS = ("fallback", "far_exemption")  # the same fields on a rule set, a table and a pin
PINNED = ("revision", *COMPANIONS)


def current_revisions() -> QuerySet[LimitRevision]:
    """Each table's highest revision whose effective date has come."""
    published = LimitRevision.objects.filter(published_at__isnull=False).select_related(
        "table", "confirmation"
    )
    in_force = published.exclude(effective_on__gt=timezone.localdate())
    return in_force.order_by("table_id", "-number").distinct("table_id")


def current_pins(keys: Iterable[str]) -> list[PinnedRules]:
    """Unsaved pins on the current revisions of these tables."""
    current = {revision.table.key: revision for revision in current_revisions()}
    by_table = {revision.table_id: revision for revision in current.values()}
    pins = []
    for key in dict.fromkeys(keys):
        if key not in current:
            raise Refused(f"No rule set in force has the key “{key}”.")
        table = current[key].table
        companions = {role: by_table.get(getattr(table, f"{role}_id")) for role in COMPANIONS}
        pins.append(PinnedRules(revision=current[key], **companions))
    return pins


def current_rule_sets(keys: Iterable[str]) -> list[RuleSet]:
    return [_pinned_rule_set(pin) for pin in current_pins(keys)]


def pins_of(evaluation: Evaluation) -> QuerySet[PinnedRules]:
    joined = (f"{role}__{part}" for role in PINNED for part in ("table", "confirmation"))
    return evaluation.pinned_rules.select_related(*joined)


def rule_sets_of(evaluation: Evaluation) -> list[RuleSet]:
    pins = pins_of(evaluation).prefetch_related(*(f"{role}__lines" for role in PINNED))
    return list(map(_pinned_rule_set, pins))


def rule_set_of(revision: LimitRevision) -> RuleSet:
    stored = RuleSet(
        key=revision.table.key,
        kind=revision.table.kind,
        revision=revision.number,
        rows=tuple(map(_limit_row, revision.lines.all())),
        **{field: getattr(revision, field) for field in STORED},
    )
    if confirmation := getattr(revision, "confirmation", None):
        return replace(stored, unconfirmed="", confirmed_against=confirmation.edition)
    return stored


def with_companions(rule_sets: Iterable[RuleSet]) -> list[RuleSet]:
    """Every table that these rule sets read, each revision once."""
    used: dict[tuple[str, int], RuleSet] = {}
    for rule_set in rule_sets:
        companions = filter(None, (getattr(rule_set, role) for role in COMPANIONS))
        for own in (rule_set, *with_companions(companions)):
            used.setdefault((own.key, own.revision), own)
    return list(used.values())


@transaction.atomic
def add_revision(table: LimitTable, rule_set: RuleSet, **record: object) -> LimitRevision:
    """Stores and seals `rule_set`, unchecked. `record` is more fields: why, and by whom."""
    revision = LimitRevision.objects.create(
        table=table,
        number=rule_set.revision,
        **{field: getattr(rule_set, field) for field in STORED} | record,
    )
    LimitLine.objects.bulk_create(
        LimitLine(
            revision=revision,
            tier=row.tier,
            low_mhz=as_decimal(row.frequency.low_mhz),
            high_mhz=as_decimal(row.frequency.high_mhz),
            plane_wave=row.plane_wave,
            figures=row.figures,
            **{field: term.text for field, term in terms_of(row).items()},
        )
        for row in rule_set.rows
    )
    revision.published_at = timezone.now()
    revision.save()
    return revision


def _pinned_rule_set(pin: PinnedRules) -> RuleSet:
    companions: dict[str, Any] = {
        role: rule_set_of(own) for role in COMPANIONS if (own := getattr(pin, role))
    }
    return replace(rule_set_of(pin.revision), **companions)


def _limit_row(line: LimitLine) -> LimitRow:
    terms: dict[str, Any] = {
        field: parse_term(text) for field in TERMS if (text := getattr(line, field))
    }
    frequency = Span(float(line.low_mhz), float(line.high_mhz))
    figures = tuple((name, float(number)) for name, number in line.figures)
    tier = cast(Tier, line.tier)
    return LimitRow(tier, frequency, plane_wave=line.plane_wave, figures=figures, **terms)
