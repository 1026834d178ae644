"""Holds each published revision to the history's record of it, which was written at publishing.

No answers are known for a lab's own figures, but this shows that they are still what it published.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import JSONField, Model
from django.db.models.expressions import RawSQL

from reports.models import HistoryEntry, LimitLine, LimitRevision, LimitTable
from reports.models.history import ExactDecoder
from reports.models.limits import LimitConfirmation
from reports.workflow.history.values import differences, labelled
from reports.workflow.validation.outcomes import Case, Check

Record = dict[str, Any]

_INTACT = "as published"


def stored_case() -> Case:
    found: dict[int, list[str]] = defaultdict(list)
    revisions = list(LimitRevision.objects.select_related("table").order_by("table", "number"))
    for model, column in (
        (LimitRevision, "id"),
        (LimitLine, "revision_id"),
        (LimitConfirmation, "revision_id"),
    ):
        for record, fault in _faults(model):
            found[record[column]].append(fault)
    for table, fault in _faults(LimitTable, only_remaining=True):
        for revision in revisions:
            if revision.table_id == table["id"]:
                found[revision.pk].append(fault)
    checks = [_check(str(own), found.pop(own.pk, [])) for own in revisions]
    checks += [_check("A revision that is gone", faults) for faults in found.values()]
    given = ("Every published revision, against the history’s record of its publication.",)
    return Case("Stored revisions are unaltered", "", given, tuple(checks))


def _check(label: str, faults: list[str]) -> Check:
    return Check(label, _INTACT, "; ".join(faults) or _INTACT, not faults)


def _faults(model: type[Model], only_remaining: bool = False) -> Iterator[tuple[Record, str]]:
    noun = str(model._meta.verbose_name)
    recorded, stored = _recorded(model), _stored(model)
    for pk, was in recorded.items():
        if (now := stored.pop(pk, None)) is None:
            if not only_remaining:
                yield was, f"a {noun} is missing"
        # An upgrade adds columns, which an older record does not have.
        elif changed := {column for column in was if was[column] != now.get(column)}:
            told = differences(*(labelled({c: own.get(c) for c in changed}) for own in (was, now)))
            changes = ", ".join(f"{label} “{new}” for “{old}”" for label, old, new in told)
            yield was, f"a {noun} has {changes or 'been altered'}"
    yield from ((now, f"a {noun} was added") for now in stored.values())


def _recorded(model: type[Model]) -> dict[int, Record]:
    """Each row as first written, and a revision as it was once sealed."""
    entries = HistoryEntry.objects.filter(
        subject=model._meta.model_name, device_id=None, evaluation_id=None, after__isnull=False
    )
    records: dict[int, Record] = {}
    for pk, after in entries.order_by("id").values_list("subject_id", "after"):
        if after and after.get("published_at", True):
            records.setdefault(pk, {c: own for c, own in after.items() if not c.endswith("_at")})
    return records


def _stored(model: type[Model]) -> dict[int, Record]:
    """In the form that the history's trigger gives a row."""
    whole = RawSQL(f"to_jsonb({model._meta.db_table})", (), JSONField(decoder=ExactDecoder))
    return dict(model._default_manager.annotate(whole=whole).values_list("pk", "whole"))
