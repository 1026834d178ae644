"""Changing and resetting passwords, and ending sign-ins."""

from datetime import datetime

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.hashers import check_password
from django.contrib.sessions.models import Session
from django.utils import timezone

from reports.models import FormerPassword, User
from reports.workflow.accounts.events import TOLD_FOR, Event, record_deed
from reports.workflow.accounts.guesses import unlock
from reports.workflow.locks import lock

_FIELDS = ("password", "must_change_password")
_MOST_FORMER = 3  # Each costs a wrong sign-in one more hash.


def change_password(person: User, password: str) -> None:
    """Django itself ends the sessions that began under an earlier password."""
    person.set_password(password)
    person.must_change_password = False
    person.save(update_fields=_FIELDS)
    record_deed(Event.PASSWORD_CHANGED, person, "changed {whose} password")


def reset_password(person: User, password: str) -> None:
    """By someone else, who then knows it."""
    FormerPassword.objects.filter(reset_at__lt=timezone.now() - TOLD_FOR).delete()
    stored = lock(person)
    if stored.has_usable_password() and not stored.must_change_password:
        person.former_passwords.create(password=stored.password)
    person.set_password(password)
    person.must_change_password = True
    person.save(update_fields=_FIELDS)
    unlock(person)
    record_deed(Event.PASSWORD_RESET, person, "reset {whose} password")


def when_reset(username: str, password: str) -> datetime | None:
    """For a password that was right until someone else replaced it."""
    recent = FormerPassword.objects.filter(
        person__username__iexact=username, reset_at__gt=timezone.now() - TOLD_FOR
    )
    # Oldest first, so that resetting again cannot push out the one that its owner knows.
    for former in recent.order_by("id")[:_MOST_FORMER]:
        if check_password(password, former.password):
            return former.reset_at
    return None


def end_sign_ins(person: User, but: str | None = None) -> None:
    sessions = Session.objects.filter(expire_date__gt=timezone.now()).exclude(session_key=but)
    for session in sessions.iterator():
        if session.get_decoded().get(SESSION_KEY) == str(person.pk):
            session.delete()
