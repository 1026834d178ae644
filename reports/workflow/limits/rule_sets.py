"""Stored limit tables as the calculation's rule sets."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import Any, cast

from django.db import connection, transaction
from django.db.models import QuerySet, prefetch_related_objects
from django.utils import timezone

from reports.display import as_decimal
from reports.exposure import caps, shipped_rule_sets
from reports.exposure.inputs import Span, Tier
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import parse_term
from reports.models import Evaluation, LimitLine, LimitRevision, LimitTable, PinnedRules, State
from reports.workflow.limits.changes import DETAILS
from reports.workflow.limits.shapes import TERMS, terms_of
from reports.workflow.refusals import Refused

STORED = (*DETAILS, "effective_on", "unconfirmed")
COMPANIONS = ("fallback", "far_exemption")  # the same fields on a rule set, a table and a pin
ATTACHED = (*COMPANIONS, "caps")  # on a rule set and a pin. Caps go by market, not by table.
PINNED = ("revision", *ATTACHED)
# The times tell these records from those with the same ids in a database that has been restored.
_STAMP = f"""
    SELECT {", ".join(f"{role}_id" for role in PINNED)}, published_at,
        (SELECT (count(*), max(confirmed_at))::text FROM reports_limitconfirmation)
    FROM reports_pinnedrules JOIN reports_limitrevision revision ON revision.id = revision_id
    WHERE evaluation_id = %s ORDER BY position, table_id
"""
_MOST_REMEMBERED = 64
_by_stamp: dict[object, list[RuleSet]] = {}


def revisions_in_force() -> QuerySet[LimitRevision]:
    """Each table's highest revision whose effective date has come."""
    published = LimitRevision.objects.filter(published_at__isnull=False).select_related(
        "table", "confirmation"
    )
    in_force = published.exclude(effective_on__gt=timezone.localdate())
    return in_force.order_by("table_id", "-number").distinct("table_id")


def current_revisions() -> QuerySet[LimitRevision]:
    """Those in force that one can assess under, which caps are not."""
    return revisions_in_force().exclude(table__kind=caps.KIND)


def current_caps() -> QuerySet[LimitRevision]:
    return revisions_in_force().filter(table__kind=caps.KIND)


def current_pins(keys: Iterable[str]) -> list[PinnedRules]:
    """Unsaved pins on the current revisions of these tables."""
    by_table = {revision.table_id: revision for revision in revisions_in_force()}
    of_caps = [own for own in by_table.values() if own.table.kind == caps.KIND]
    current = {own.table.key: own for own in by_table.values() if own not in of_caps}
    pins = []
    for key in dict.fromkeys(keys):
        if not (revision := current.get(key)):
            raise Refused(f"No rule set in force has the key “{key}”.")
        table = revision.table
        companions = {role: by_table.get(getattr(table, f"{role}_id")) for role in COMPANIONS}
        pins.append(PinnedRules(revision=revision, caps=_caps_for(revision, of_caps), **companions))
    return pins


def current_rule_sets(keys: Iterable[str]) -> list[RuleSet]:
    return [_pinned_rule_set(pin) for pin in current_pins(keys)]


def tables_in_force() -> list[RuleSet]:
    """Every rule set, then every table of caps."""
    rule_sets = current_rule_sets(own.table.key for own in current_revisions())
    return [*rule_sets, *map(rule_set_of, current_caps())]


def pins_of(evaluation: Evaluation) -> list[PinnedRules]:
    return _pins_of_each([evaluation])[evaluation.pk]


def rule_sets_of(evaluation: Evaluation) -> list[RuleSet]:
    """Remembered by their stamp, since loading them would be half the work of saving a cell."""
    stamp = stamp_of_pins(evaluation)
    if (rule_sets := _by_stamp.get(stamp)) is None:
        rule_sets = rule_sets_of_each([evaluation])[evaluation.pk]
        if len(_by_stamp) >= _MOST_REMEMBERED:
            _by_stamp.clear()
        if stamp_of_pins(evaluation) == stamp:  # or someone moved a pin meanwhile
            _by_stamp[stamp] = rule_sets
    return list(rule_sets)


def stamp_of_pins(evaluation: Evaluation) -> tuple[object, ...]:
    """Equal where the rule sets are: a published revision or a confirmation never changes."""
    with connection.cursor() as cursor:
        cursor.execute(_STAMP, [evaluation.pk])
        return (evaluation.state == State.ISSUED, *cursor.fetchall())


def rule_sets_of_each(evaluations: Sequence[Evaluation]) -> dict[int, list[RuleSet]]:
    """By primary key. A rule set that several share is built once."""
    pins = _pins_of_each(evaluations)
    unlike = {_revisions_of(pin): pin for own in pins.values() for pin in own}
    prefetch_related_objects(list(filter(None, chain(*unlike))), "lines")
    built = {revisions: _pinned_rule_set(pin) for revisions, pin in unlike.items()}
    return {pk: [built[_revisions_of(pin)] for pin in own] for pk, own in pins.items()}


def _revisions_of(pin: PinnedRules) -> tuple[LimitRevision | None, ...]:
    return tuple(getattr(pin, role) for role in PINNED)


def _pins_of_each(evaluations: Sequence[Evaluation]) -> dict[int, list[PinnedRules]]:
    """One that was made before Farfield had caps stands on them as they were first shipped."""
    pins = list(PinnedRules.objects.filter(evaluation__in=evaluations))
    # Apart from the pins: one query would join twelve tables, and take longer to plan than to run.
    stored = LimitRevision.objects.select_related("table", "confirmation")
    revisions = stored.in_bulk({getattr(pin, f"{role}_id") for pin in pins for role in PINNED})
    found: dict[int, list[PinnedRules]] = {own.pk: [] for own in evaluations}
    for pin in pins:
        found[pin.evaluation_id].append(pin)
        for role in PINNED:
            setattr(pin, role, revisions.get(getattr(pin, f"{role}_id")))
    unissued = [pin for own in evaluations if own.state != State.ISSUED for pin in found[own.pk]]
    if lacking := [pin for pin in unissued if not pin.caps]:
        shipped = list(stored.filter(table__kind=caps.KIND, number=1, published_by=None))
        for pin in lacking:
            pin.caps = _caps_for(pin.revision, shipped)
    return found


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
        companions = filter(None, (getattr(rule_set, role) for role in ATTACHED))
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
            texts=row.texts,
            **{field: term.text for field, term in terms_of(row).items()},
        )
        for row in rule_set.rows
    )
    revision.published_at = timezone.now()
    revision.save()
    return revision


def _caps_for(revision: LimitRevision, of_caps: list[LimitRevision]) -> LimitRevision | None:
    """A shipped rule set keeps its caps though the lab spells its market otherwise."""
    markets = (revision.market, _shipped_markets().get(revision.table.key))
    return next((own for name in markets for own in of_caps if own.market == name), None)


@cache
def _shipped_markets() -> dict[str, str]:
    return {key: own.market for key, own in shipped_rule_sets().items()}


def _pinned_rule_set(pin: PinnedRules) -> RuleSet:
    companions: dict[str, Any] = {
        role: rule_set_of(own) for role in ATTACHED if (own := getattr(pin, role))
    }
    return replace(rule_set_of(pin.revision), **companions)


def _limit_row(line: LimitLine) -> LimitRow:
    terms: dict[str, Any] = {
        field: parse_term(text) for field in TERMS if (text := getattr(line, field))
    }
    frequency = Span(float(line.low_mhz), float(line.high_mhz))
    figures = tuple((name, float(number)) for name, number in line.figures)
    texts = tuple((name, words) for name, words in line.texts)
    tier = cast(Tier, line.tier)
    return LimitRow(
        tier, frequency, plane_wave=line.plane_wave, figures=figures, texts=texts, **terms
    )
