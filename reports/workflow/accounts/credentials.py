"""The lock on an account after failed sign-ins, and what ends with a change to the account."""

from collections.abc import Collection, Mapping
from typing import Any

from axes.utils import reset
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.http import HttpRequest
from django.utils import timezone

from reports.models import User
from reports.workflow.accounts.tokens import revoke


def locked_name(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """Whose failure django-axes counts."""
    return _any_case(str((credentials or request.POST).get("username") or ""))


def unlock(person: User) -> None:
    reset(username=_any_case(person.username))


def update_credentials(person: User, saved_fields: Collection[str]) -> None:
    """Django itself ends the sessions that began under an earlier password."""
    if "password" in saved_fields:
        unlock(person)
    if not person.is_active:  # for good: reactivating someone must not revive these
        revoke(person.tokens.all())
        for session in Session.objects.filter(expire_date__gt=timezone.now()).iterator():
            if session.get_decoded().get(SESSION_KEY) == str(person.pk):
                session.delete()


def _any_case(username: str) -> str:
    # Upper case first, as in the database's comparison, where a dotless ı matches i.
    return username.upper().casefold()
