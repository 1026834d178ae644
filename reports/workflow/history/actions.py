"""Entries grouped by the action that made them, so that an import of 5,000 rows is one line."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, cast

from django.db.models import Case, Count, Max, Min, Q, QuerySet, Value, When

from reports.models import Device, Evaluation, HistoryEntry, IssuedReport
from reports.models.history import OF_LAB
from reports.workflow.history.sentences import Narrator

Entries = QuerySet[HistoryEntry]

_ACTION = ("at", "user_id", "user_name", "via")
_MOST_SPELT_OUT = 6
_VERB = Case(
    When(before__isnull=True, then=Value("added")),
    When(after__isnull=True, then=Value("deleted")),
    default=Value("changed"),
)
_VIA = {
    "": "directly in the database",
    "form": "in a form",
    "grid": "in the grid",
    "import": "by import",
    "review": "in review",
    "api": "through the API",
    "installation": "on installation",
    "set-up": "during set-up",
    "upgrade": "on upgrading",
    "sign-in": "on signing in",
    "command": "on the server’s command line",
}


@dataclass(frozen=True, slots=True)
class Action:
    at: datetime
    via: str
    sentences: list[str]
    first_id: int
    is_abridged: bool = False


def of_evaluation(evaluation: Evaluation) -> Entries:
    """Its device's changes count up to the issue, since later ones did not touch it."""
    device = Q(device_id=evaluation.device_id)
    issued = IssuedReport.objects.filter(evaluation=evaluation)
    if issued_at := issued.values_list("issued_at", flat=True).first():
        device &= Q(at__lte=issued_at)
    return HistoryEntry.objects.filter(Q(evaluation_id=evaluation.pk) | device)


def of_device(device: Device) -> Entries:
    return HistoryEntry.objects.filter(device_id=device.pk)


def of_lab(only: str = "") -> Entries:
    """`only` may be "accounts" or "changes"; a lab signs in far more often than it changes."""
    entries = HistoryEntry.objects.filter(OF_LAB)
    if only == "accounts":
        return entries.filter(subject__in=("accountevent", "signinpolicy", "user"))
    return entries.exclude(subject="accountevent") if only == "changes" else entries


def action_keys(entries: Entries) -> QuerySet[HistoryEntry, dict[str, Any]]:
    """One item for each action, newest first. Page it, then give the page to `abridged`."""
    keys = entries.values(*_ACTION).annotate(first=Min("id"), last=Max("id")).order_by("-last")
    return cast(QuerySet[HistoryEntry, dict[str, Any]], keys)


def entries_with(first: HistoryEntry, entries: Entries) -> Entries:
    """Those of `entries` that the same action made."""
    return entries.filter(**{name: getattr(first, name) for name in _ACTION}).order_by("id")


def in_full(first: HistoryEntry, entries: Iterable[HistoryEntry]) -> Action:
    sentences = list(map(Narrator().sentence, entries))
    return Action(first.at, _via(first.via), sentences, first.pk)


def abridged(entries: Entries, keys: Iterable[dict[str, Any]]) -> list[Action]:
    keys = list(keys)
    if not keys:
        return []
    on_page = entries.filter(
        id__range=(min(key["first"] for key in keys), keys[0]["last"]),
        at__in={key["at"] for key in keys},
    ).annotate(verb=_VERB)
    batches = on_page.values(*_ACTION, "subject", "verb").annotate(first=Min("id"), size=Count("*"))
    long = [batch for batch in batches if batch["size"] > _MOST_SPELT_OUT]
    for batch in long:
        on_page = on_page.exclude(**{name: batch[name] for name in (*_ACTION, "subject", "verb")})
    narrator = Narrator()
    told: dict[tuple[Any, ...], list[tuple[int, str]]] = {}
    for batch in long:
        summary = narrator.summary(batch)
        told.setdefault(_key(batch), []).append((batch["first"], summary))
    summarised = set(told)
    spelt_out = list(on_page)
    with_step = {_key(vars(entry)) for entry in spelt_out if entry.subject == "reviewstep"}
    for entry in spelt_out:
        key = _key(vars(entry))
        if not (entry.is_change_of_state and key in with_step):  # the step has said it
            told.setdefault(key, []).append((entry.pk, narrator.sentence(entry)))
    return [
        Action(
            at=key["at"],
            via=_via(key["via"]),
            sentences=[sentence for _, sentence in sorted(told.get(_key(key), []))],
            first_id=key["first"],
            is_abridged=_key(key) in summarised,
        )
        for key in keys
    ]


def _via(via: str) -> str:
    return _VIA.get(via, f"by {via}")


def _key(values: dict[str, Any]) -> tuple[Any, ...]:
    return tuple(values[name] for name in _ACTION)
