"""Signing in: a password or the provider first, and then the second factor of whoever has one."""

import math
import time
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from reports.forms.proofs import ProofForm, SignInForm
from reports.models import SignInPolicy, User
from reports.views.access import BY_PROVIDER, FORM, POST, PUBLIC, access, next_page, posted
from reports.workflow.accounts import second_factors
from reports.workflow.accounts.events import Event, done_by_others, record
from reports.workflow.accounts.guesses import locked_name, seconds_locked
from reports.workflow.accounts.setup import setup_token
from reports.workflow.actors import acting_as

PROVED_AT = "proved-at"  # a key of the session
FRESH_S = 10 * 60
_HALF_WAY = "half-signed-in"
_FEW_CODES = 3
_MOST_TOLD = 5


@access(PUBLIC, FORM)
@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        request.session.clear_expired()  # so that a lab needs no scheduled job for it
    form = SignInForm(posted(request), request)
    if form.is_valid() and form.person:
        return admit(request, form.person, "their password", next_page(request))
    context = {
        "form": form,
        "next": next_page(request),
        "policy": SignInPolicy.get(),
        "needs_setup": setup_token() is not None,
    }
    return render(request, "reports/accounts/sign_in.html", context)


def admit(
    request: HttpRequest, person: User, shown: str, then: str, *, by_provider: bool = False
) -> HttpResponse:
    """Every way in comes through here, so that none skips the second factor."""
    first = {"shown": shown, "then": then, "by_provider": by_provider}
    if not second_factors.factors_of(person).exists():
        return _finish(request, person, first)
    request.session.cycle_key()
    who = {"person": person.pk, "hash": person.get_session_auth_hash(), "at": time.time()}
    request.session[_HALF_WAY] = first | who
    return redirect("second-step")


@access(PUBLIC, FORM)
@never_cache
def second_step(request: HttpRequest) -> HttpResponse:
    first = request.session.get(_HALF_WAY, {})
    person = User.objects.filter(pk=first.get("person"), is_active=True).first()
    if (
        person is None
        or person.get_session_auth_hash() != first["hash"]
        or time.time() - first["at"] > FRESH_S
    ):
        messages.info(request, "That took too long. Sign in again.")
        return redirect("sign-in")
    form = ProofForm(posted(request), request, person, asks_password=False)
    if not form.is_valid():
        return render(request, "reports/accounts/second_step.html", {"form": form})
    del request.session[_HALF_WAY]
    return _finish(request, person, first | {"shown": " and ".join([first["shown"], *form.shown])})


@access(PUBLIC, POST)
def sign_out(request: HttpRequest) -> HttpResponse:
    if isinstance(request.user, User):
        record(Event.SIGNED_OUT, request.user, f"{request.user} signed out.")
    auth.logout(request)
    return redirect("sign-in")


def locked(request: HttpRequest, replaced: object, credentials: dict[str, Any]) -> HttpResponse:
    """django-axes answers with this in place of any view that met the lock."""
    seconds = seconds_locked(locked_name(request, credentials))
    context = {
        "username": credentials["username"],
        "failure_limit": settings.AXES_FAILURE_LIMIT,
        "minutes": math.ceil(seconds / 60),
    }
    response = render(request, "reports/accounts/locked.html", context, status=429)
    response["Retry-After"] = seconds
    return response


def _finish(request: HttpRequest, person: User, proof: dict[str, Any]) -> HttpResponse:
    with acting_as(person, "sign-in"):
        auth.login(request, person, "django.contrib.auth.backends.ModelBackend")
        record(Event.SIGNED_IN, person, f"{person} signed in with {proof['shown']}.")
    request.session.update({PROVED_AT: time.time(), BY_PROVIDER: proof["by_provider"]})
    _tell(request, person)
    return redirect(proof["then"])


def _tell(request: HttpRequest, person: User) -> None:
    if events := list(done_by_others(person)):
        told = [f"{timezone.localtime(own.at):%Y-%m-%d %H:%M}: {own}" for own in events]
        if rest := told[_MOST_TOLD:]:
            told[_MOST_TOLD:] = [f"Your account page has {len(rest)} more."]
        advice = "If you did not ask for this, tell your lab’s manager."
        messages.warning(request, f"Someone else changed your account. {' '.join(told)} {advice}")
    left = second_factors.recovery_codes_left(person)
    if left is not None and left <= _FEW_CODES:
        messages.warning(
            request, f"Recovery codes left: {left}. Make new ones on your account page."
        )
