"""Starting, saving and discarding the draft of a limit table. Each change locks the table."""

from django.db import IntegrityError, transaction

from reports.exposure.rules import RuleSet
from reports.exposure.shipped import shipped_caps, shipped_rule_sets
from reports.models import LimitDraft, LimitRevision, LimitTable, User
from reports.workflow.limits.changes import DETAILS
from reports.workflow.limits.corrections import corrected, corrections_due
from reports.workflow.limits.lines import Reading, in_order, read_lines, typed_line
from reports.workflow.limits.rule_sets import (
    COMPANIONS,
    current_revisions,
    rule_set_of,
    tables_in_force,
)
from reports.workflow.limits.shapes import shape_of
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused, Stale


def latest_revision(table: LimitTable) -> LimitRevision | None:
    return table.revisions.order_by("number").last()


def draft_of(table: LimitTable, start: LimitRevision | None = None) -> LimitDraft:
    """The saved draft, or an unsaved one that repeats `start` or else the latest revision."""
    saved = LimitDraft.objects.filter(table=table).first()
    draft = saved or LimitDraft()
    draft.table = table  # Its version was read first, so it is never newer than the draft.
    if start := start or (None if saved else latest_revision(table)):
        _copy(start, draft)
    return draft


def reading_of(draft: LimitDraft) -> Reading:
    latest = latest_revision(draft.table)
    described = RuleSet(
        key=draft.table.key,
        kind=draft.table.kind,
        revision=latest.number + 1 if latest else 1,
        rows=(),
        unconfirmed=draft.unconfirmed,
        **{field: getattr(draft, field) for field in DETAILS},
    )
    return read_lines(draft.lines, described)


@transaction.atomic
def add_table(
    key: str,
    name: str,
    market: str,
    start: LimitRevision | str,
    fallback: LimitTable | None = None,
    user: User | None = None,
) -> LimitTable:
    """A table with only a draft: a copy of a revision, or an empty one of this kind."""
    draft = LimitDraft()
    if isinstance(start, LimitRevision):
        table = LimitTable(key=key, kind=start.table.kind)
        original = next(own for own in tables_in_force() if own.key == start.table.key)
        _copy(start, draft)
        draft.citation = draft.method_citation = draft.superseded_by = ""  # the original's own
    else:
        table = LimitTable(key=key, kind=start)
        shipped = shipped_rule_sets() | shipped_caps()
        alike = [own for own in shipped.values() if own.kind == start]
        original = min(alike, key=lambda own: bool(own.unconfirmed))
        # Until the admin says that it holds nearer too.
        draft.mobile_only = "mobile_only" in shape_of(start).details
        draft.unconfirmed = original.unconfirmed  # Retyping the figures confirms no method.
    for role in COMPANIONS:
        if companion := getattr(original, role):
            setattr(table, role, _companion(companion, market, original.market))
    if table.fallback and fallback:
        table.fallback = fallback
    try:
        table.save()
    except IntegrityError:
        raise Refused(f"Another table has the key “{key}”.") from None
    draft.table, draft.name, draft.market = table, name, market
    draft.edited_by = [user.pk] if user else []
    draft.save()
    return table


@transaction.atomic
def save_draft(draft: LimitDraft, version: int | None, user: User | None = None) -> None:
    claim(draft.table, version)
    stored = LimitDraft.objects.filter(table=draft.table).first()
    editors = stored.edited_by if stored else None
    if not stored or editors is None or _content(stored) != _content(draft):
        editors = sorted({*(editors or ()), *([user.pk] if user else ())})
    draft.edited_by = editors
    draft.save()


@transaction.atomic
def discard_draft(table: LimitTable, version: int | None) -> None:
    """A table that was never published goes with its draft."""
    current = claim(table, version)
    LimitDraft.objects.filter(table=current).delete()
    if current.revisions.exists():
        offer_corrections(current)
    else:
        current.delete()


@transaction.atomic
def offer_corrections(table: LimitTable) -> None:
    """While a correction is due, it is the table's draft, unless an admin has one open."""
    table = lock(table)
    latest = latest_revision(table)
    if latest and corrections_due(rule_set_of(latest)) and (draft := draft_of(table)).pk is None:
        save_draft(draft, table.version)


def claim(table: LimitTable, version: int | None) -> LimitTable:
    """Locks the table for one change, unless there has been another since `version`."""
    current = lock(table)
    if version != current.version:
        raise Stale(draft_of(current))
    current.version += 1
    current.save(update_fields=["version"])
    return current


def _copy(revision: LimitRevision, draft: LimitDraft) -> None:
    rule_set = corrected(rule_set_of(revision))
    for field in DETAILS:
        setattr(draft, field, getattr(rule_set, field))
    draft.unconfirmed = revision.unconfirmed  # A confirmation holds for its own revision alone.
    draft.lines = [typed_line(row) for row in rule_set.rows]


def _companion(original: RuleSet, market: str, original_market: str) -> LimitTable:
    """The new market's own table of that kind, where it has one."""
    rivals = (
        own.table
        for own in current_revisions()
        if (own.table.kind, own.market, own.superseded_by) == (original.kind, market, "")
    )
    own = None if market == original_market else next(rivals, None)
    return own or LimitTable.objects.get(key=original.key)


def _content(draft: LimitDraft) -> list[object]:
    lines = [
        {field: text for field, text in line.items() if text} for line in in_order(draft.lines)
    ]
    return [lines, *(getattr(draft, field) for field in DETAILS)]
