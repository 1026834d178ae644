"""Has someone who is signed in authenticate again, then lets their request through."""

import time
from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from reports.forms.proofs import ProofForm
from reports.models import SignInPolicy, User
from reports.views.access import View
from reports.views.evaluations import load_evaluation
from reports.views.signing_in import FRESH_S, PROVED_AT
from reports.views.unsent import typed_fields
from reports.web.requests import Request
from reports.workflow.accounts.events import Event, record
from reports.workflow.accounts.guesses import unlock
from reports.workflow.accounts.provider_accounts import is_connected, may_use_password

_WAY = "confirm-with"  # a field: "form" or "provider"
_VOUCHED = "vouched-by-provider"  # a key of the session
_PAGE = "confirming-page"  # a field: the request that waits is a GET


def recently_confirmed(view: View) -> View:
    """For changes to how one signs in, which an unattended browser must not allow."""

    def reason(request: Request, **arguments: Any) -> str:
        is_fresh = time.time() - request.session.get(PROVED_AT, 0) < FRESH_S
        return "" if is_fresh and _WAY not in request.POST else "change the account’s sign-in"

    return _confirming(view, reason)


def approval_confirmed(view: View) -> View:
    """Where the lab asks for it, each approval takes a proof of its own."""

    def reason(request: Request, pk: int) -> str:
        return f"approve {load_evaluation(pk)}" if SignInPolicy.get().confirm_approvals else ""

    return _confirming(view, reason)


def hand_over(request: HttpRequest, policy: SignInPolicy, **errand: Any) -> HttpResponse:
    """A page that leads on to the provider: `form-action 'self'` would block a redirect."""
    from reports.workflow.accounts.openid import departure

    url = departure(request, policy, errand)
    response = render(request, "reports/accounts/hand_over.html", {"policy": policy, "url": url})
    response["Refresh"] = f"0; url={url}"
    return response


def vouched_for(request: HttpRequest, person: User, waiting: dict[str, Any]) -> HttpResponse:
    """Once the provider has authenticated `person` for the request that is `waiting`."""
    request.session[_VOUCHED] = {"path": waiting["path"], "at": time.time()}
    return _ask(request, ProofForm(None, request, person, asks_password=False), waiting)


def _confirming(view: View, reason_for: Callable[..., str]) -> View:
    @wraps(view)
    def confirmed(request: Request, **arguments: Any) -> HttpResponseBase:
        if reason := reason_for(request, **arguments):
            if question := _question(request, reason):
                return question
            if _PAGE in request.POST:
                return redirect(request.get_full_path())
        return view(request, **arguments)

    return cast(View, confirmed)


def _question(request: Request, reason: str) -> HttpResponse | None:
    """None once the person has proved who they are."""
    person, policy, way = request.user, SignInPolicy.get(), request.POST.get(_WAY)
    fields = typed_fields(request) if request.method == "POST" else [(_PAGE, "")]
    waiting = {"path": request.get_full_path(), "fields": fields, "reason": reason}
    if way == "provider" and is_connected(person, policy):
        return hand_over(request, policy, purpose="confirm", person=person.pk, waiting=waiting)
    vouched = request.session.get(_VOUCHED, {})
    is_vouched = vouched.get("path") == waiting["path"] and time.time() - vouched["at"] < FRESH_S
    can_answer = is_vouched or may_use_password(person, policy)
    data = request.POST if way == "form" and can_answer else None
    form = ProofForm(data, request, person, asks_password=not is_vouched)
    if not form.is_valid():
        offers_provider = not is_vouched and is_connected(person, policy)
        provider = policy.provider_name if offers_provider else ""
        return _ask(request, form if can_answer else None, waiting | {"provider": provider})
    request.session.pop(_VOUCHED, None)
    request.session[PROVED_AT] = time.time()
    unlock(person)
    shown = " and ".join([policy.provider_name] * is_vouched + form.shown)
    record(Event.CONFIRMED, person, f"{person} authenticated with {shown}, to {reason}.")
    return None


def _ask(request: HttpRequest, form: ProofForm | None, waiting: dict[str, Any]) -> HttpResponse:
    return render(request, "reports/accounts/confirm.html", waiting | {"form": form})
