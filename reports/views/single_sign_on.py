"""Leaving for the lab's OpenID Connect provider, and coming back."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from reports.models import SignInPolicy, User
from reports.views.access import EVERYONE, POST, PUBLIC, access, next_page
from reports.views.reauthentication import hand_over, recently_confirmed, vouched_for
from reports.views.signing_in import admit
from reports.web.requests import Request
from reports.workflow.accounts import provider_accounts as accounts
from reports.workflow.accounts.events import Event, record, record_stranger
from reports.workflow.actors import acting_as
from reports.workflow.refusals import Refused

_CLOCKS_DIFFER_S = 60


@access(PUBLIC, POST)
def provider_sign_in(request: HttpRequest) -> HttpResponse:
    return hand_over(request, _policy(), purpose="sign-in", then=next_page(request))


@access(EVERYONE, POST)
@recently_confirmed
def provider_connect(request: Request) -> HttpResponse:
    return hand_over(request, _policy(), purpose="connect", person=request.user.pk)


@access(PUBLIC)
def provider_return(request: HttpRequest) -> HttpResponse:
    from reports.workflow.accounts.openid import arrival

    policy = _policy()
    person = request.user if isinstance(request.user, User) else None
    try:
        identity, errand = arrival(request, policy)
        with acting_as(person, "sign-in"):
            if errand["purpose"] == "sign-in":
                return _sign_in(request, identity, policy, errand["then"])
            if person is None or person.pk != errand["person"]:
                raise Refused("Your sign-in here ended while you were away. Sign in again.")
            if errand["purpose"] == "confirm":
                return _confirm(request, person, identity, policy, errand)
            accounts.connect(person, identity, policy)
    except Refused as refusal:
        return _refused(request, str(refusal))
    messages.success(request, f"You can now sign in with {policy.provider_name}.")
    return redirect("account")


def _sign_in(
    request: HttpRequest, identity: accounts.Identity, policy: SignInPolicy, then: str
) -> HttpResponse:
    provider = policy.provider_name
    person = accounts.connected_person(identity, policy)
    person = person or accounts.invited_person(identity, policy)
    if person and person.is_active:
        return admit(request, person, provider, then, by_provider=True)
    if person:
        record(Event.FAILED, person, f"{person}, who is deactivated, tried {provider}.")
    else:
        record_stranger(identity.name, f"“{identity.name}” at {provider} has no account here.")
    return _refused(
        request,
        f"“{identity.name}” at {provider} has no account here. If you have a password, sign in "
        "with it and connect the two on your account page. Otherwise ask an admin of your lab.",
    )


def _confirm(
    request: HttpRequest,
    person: User,
    identity: accounts.Identity,
    policy: SignInPolicy,
    errand: dict[str, Any],
) -> HttpResponse:
    if accounts.connected_person(identity, policy) != person:
        fault = f"answered for “{identity.name}”"
    elif identity.authenticated_at < errand["left_at"] - _CLOCKS_DIFFER_S:
        fault = "did not say that it had just authenticated them"
    else:
        return vouched_for(request, person, errand["waiting"])
    sentence = f"{person} was not confirmed: {policy.provider_name} {fault}."
    record(Event.FAILED, person, sentence)
    return _refused(request, f"{sentence} Nothing was done.")


def _refused(request: HttpRequest, message: str) -> HttpResponse:
    return render(request, "reports/accounts/not_let_in.html", {"message": message}, status=403)


def _policy() -> SignInPolicy:
    policy = SignInPolicy.get()
    if not policy.issuer:
        raise Http404
    return policy
