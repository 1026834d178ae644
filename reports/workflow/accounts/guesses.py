"""One count of wrong passwords and codes for each username, wherever they are typed."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.contrib.auth.signals import user_login_failed
from django.db import connection, transaction
from django.http import HttpRequest
from django.utils import timezone

from reports.models import User
from reports.workflow.accounts.events import Event, log, record, record_stranger


@transaction.atomic
def guess(request: HttpRequest, username: str, is_right: Callable[[], object], what: str) -> bool:
    """While the username is locked nothing is tried, and the response becomes the lock's page."""
    credentials = {"username": username}
    with connection.cursor() as cursor:  # or guesses sent together would all be tried
        cursor.execute("SELECT pg_advisory_xact_lock(1, hashtext(%s))", [_any_case(username)])
    if not AxesProxyHandler.is_allowed(request, credentials):
        vars(request).update(axes_locked_out=True, axes_credentials=credentials)
        log(Event.LOCKED, username, "Refused, since the username is locked.")
        return False
    if is_right():
        return True
    user_login_failed.send(sender=__name__, credentials=credentials, request=request)
    person = User.objects.filter(username__iexact=username).first()
    if person is None:
        record_stranger(username, "Someone tried to sign in under a username that nobody has.")
    elif getattr(request, "axes_locked_out", False):
        record(Event.LOCKED, person, f"{what} was refused for {person}, who is now locked out.")
    else:
        record(Event.FAILED, person, f"{what} was refused for {person}.")
    return False


def seconds_locked(name: str) -> int:
    """Failures from each browser expire together. The lock lifts once too few are left."""
    failures = 0
    for attempt in AccessAttempt.objects.filter(username=name).order_by("-attempt_time"):
        failures += attempt.failures_since_start
        if failures >= settings.AXES_FAILURE_LIMIT:
            left = attempt.attempt_time + settings.AXES_COOLOFF_TIME - timezone.now()
            return max(1, math.ceil(float(left.total_seconds())))
    return 1


def locked_name(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """Whose failure django-axes counts."""
    return _any_case(str((credentials or request.POST).get("username") or ""))


def unlock(person: User) -> None:
    reset(username=_any_case(person.username))


def _any_case(username: str) -> str:
    # Upper case first, as in the database's comparison, where a dotless ı matches i.
    return username.upper().casefold()[:255]
