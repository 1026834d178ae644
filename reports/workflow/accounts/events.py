"""Puts what happens to an account in the history, and in the server's log."""

import logging
from datetime import timedelta
from enum import StrEnum
from ipaddress import ip_address

from allauth.core import context
from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from reports.models import AccountEvent, User

TOLD_FOR = timedelta(days=30)

logger = logging.getLogger("farfield.accounts")


class Event(StrEnum):
    SIGNED_IN = "signed-in"
    SIGNED_OUT = "signed-out"
    FAILED = "failed"
    LOCKED = "locked"
    UNLOCKED = "unlocked"
    CONFIRMED = "confirmed"
    PASSWORD_CHANGED = "password-changed"
    PASSWORD_RESET = "password-reset"
    FACTOR_ADDED = "factor-added"
    FACTOR_REMOVED = "factor-removed"
    PROVIDER_CHANGED = "provider-changed"
    TOKEN_CREATED = "token-created"
    TOKEN_REVOKED = "token-revoked"
    SECRET_CHANGED = "secret-changed"
    # For the log alone: the history has the change itself.
    ADDED = "added"
    ROLE_CHANGED = "role-changed"
    DEACTIVATED = "deactivated"
    REACTIVATED = "reactivated"
    POLICY_CHANGED = "policy-changed"


def record(event: Event, person: User | None, sentence: str, *, by_other: bool = False) -> None:
    AccountEvent.objects.create(
        person=person, kind=event, sentence=sentence, address=_address(), by_other=by_other
    )
    log(event, person.username if person else "", sentence)


def record_deed(event: Event, person: User, deed: str) -> None:
    """For what `person` or someone else may do. In `deed`, "{whose}" stands for the owner."""
    doer = actor()
    whose = "their" if doer == person else f"{person}’s"
    sentence = f"{doer or 'Someone on the server'} {deed.replace('{whose}', whose, 1)}."
    record(event, person, sentence, by_other=doer != person)


def record_stranger(typed: str, sentence: str) -> None:
    """Only the log has what was typed, and a stranger cannot fill a history that never shrinks."""
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    recent = AccountEvent.objects.filter(person=None, address=_address(), at__gt=since)
    if User.objects.exists() and not recent.exists():
        AccountEvent.objects.create(kind=Event.FAILED, sentence=sentence, address=_address())
    log(Event.FAILED, typed, sentence)


def log(event: Event, username: str, sentence: str) -> None:
    level = logging.WARNING if event in (Event.FAILED, Event.LOCKED) else logging.INFO
    doer = actor()
    by = f" by={doer.username!r}" if doer and doer.username != username else ""
    # Quoted, so that nothing typed can start a line of its own.
    line = f"{event} address={_address() or '-'} user={username[:150]!r}{by} {sentence!r}"
    logger.log(level, "%s", line)


def done_by_others(person: User) -> QuerySet[AccountEvent]:
    """These cannot be dismissed, or whoever did them could sign in and dismiss them."""
    return person.account_events.filter(by_other=True, at__gt=timezone.now() - TOLD_FOR)


def actor() -> User | None:
    """Who sent the present request. Nobody, on the command line."""
    user = getattr(context.request, "user", None)
    return user if isinstance(user, User) else None


def _address() -> str:
    if (request := context.request) is None:
        return ""
    address = request.META.get("REMOTE_ADDR", "")
    if settings.SECURE_PROXY_SSL_HEADER:  # The proxy's own entry is the last.
        address = request.headers.get("X-Forwarded-For", address).rpartition(",")[2]
    try:
        return str(ip_address(address.strip().partition("%")[0]))
    except ValueError:
        return "unknown"
