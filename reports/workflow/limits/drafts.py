"""Starting, saving and discarding the draft of a limit table. Each change locks the table."""

from typing import cast

from django.db import IntegrityError, transaction

from reports.exposure.rules import Kind, RuleSet
from reports.models import LimitDraft, LimitRevision, LimitTable
from reports.workflow.limits.changes import DETAILS
from reports.workflow.limits.lines import Reading, read_lines, typed_line
from reports.workflow.limits.rule_sets import COMPANIONS, rule_set_of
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
        kind=cast(Kind, draft.table.kind),
        revision=latest.number + 1 if latest else 1,
        rows=(),
        unconfirmed=draft.unconfirmed,
        **{field: getattr(draft, field) for field in DETAILS},
    )
    return read_lines(draft.lines, described)


@transaction.atomic
def add_table(key: str, name: str, market: str, start: LimitRevision | Kind) -> LimitTable:
    """A table with only a draft: a copy of a revision, or an empty one of this kind."""
    draft = LimitDraft(mobile_only=True)  # until the admin says that it holds nearer too
    if isinstance(start, LimitRevision):
        companions = {role: getattr(start.table, role) for role in COMPANIONS}
        table = LimitTable(key=key, kind=start.table.kind, **companions)
        _copy(start, draft)
        draft.citation = draft.method_citation = draft.superseded_by = ""  # the original's own
    else:
        table = LimitTable(key=key, kind=start)
    try:
        table.save()
    except IntegrityError:
        raise Refused(f"Another table has the key “{key}”.") from None
    draft.table, draft.name, draft.market = table, name, market
    draft.save()
    return table


@transaction.atomic
def save_draft(draft: LimitDraft, version: int | None) -> None:
    claim(draft.table, version)
    draft.save()


@transaction.atomic
def discard_draft(table: LimitTable, version: int | None) -> None:
    """A table that was never published goes with its draft."""
    current = claim(table, version)
    LimitDraft.objects.filter(table=current).delete()
    if not current.revisions.exists():
        current.delete()


def claim(table: LimitTable, version: int | None) -> LimitTable:
    """Locks the table for one change, unless there has been another since `version`."""
    current = lock(table)
    if version != current.version:
        raise Stale(draft_of(current))
    current.version += 1
    current.save(update_fields=["version"])
    return current


def _copy(revision: LimitRevision, draft: LimitDraft) -> None:
    for field in (*DETAILS, "unconfirmed"):
        setattr(draft, field, getattr(revision, field))
    draft.lines = [typed_line(row) for row in rule_set_of(revision).rows]
