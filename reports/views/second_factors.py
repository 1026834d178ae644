"""One's own authenticator app, passkeys and recovery codes."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from reports.forms.proofs import AppForm, PasskeyForm
from reports.models import SignInPolicy
from reports.views.access import EVERYONE, FORM, POST, access, next_page, posted
from reports.views.reauthentication import recently_confirmed
from reports.web.requests import Request
from reports.workflow.accounts import second_factors as factors
from reports.workflow.accounts.credentials import end_sign_ins
from reports.workflow.refusals import Refused


@access(EVERYONE)
def second_factor(request: Request) -> HttpResponse:
    policy, own = SignInPolicy.get(), list(factors.factors_of(request.user))
    context = {
        "factors": [(factor, factors.name_of(factor)) for factor in own],
        "has_app": any(factor.type == factors.APP for factor in own),
        "is_offered": policy.second_factor_offered,
        "is_required": policy.requires_second_factor(request.user),
        "codes_left": factors.recovery_codes_left(request.user),
    }
    return render(request, "reports/accounts/second_factor.html", context)


@access(EVERYONE, FORM)
@never_cache
@recently_confirmed
def add_app(request: Request) -> HttpResponse:
    _check_offered()
    form = AppForm(posted(request))
    if form.is_valid():
        if factors.add_app(request.user, form.cleaned_data["code"]):
            return _added(request, "Your authenticator app is added.")
        form.add_error("code", "That code is wrong. Check that the phone’s clock is right.")
    context = {"form": form} | factors.offer_app(request.user, is_new=not form.is_bound)
    return render(request, "reports/accounts/add_app.html", context)


@access(EVERYONE, FORM)
@recently_confirmed
def add_passkey(request: Request) -> HttpResponse:
    _check_offered()
    form = PasskeyForm(posted(request))
    if form.is_valid():
        name, answer = form.cleaned_data["name"], form.cleaned_data["credential"]
        if factors.add_passkey(request.user, name, answer):
            return _added(request, f"The passkey “{name}” is added.")
        form.add_error(None, "The passkey could not be checked, and was not added. Try again.")
    context = {"form": form, "options": factors.passkey_options(request.user, is_new=True)}
    return render(request, "reports/accounts/add_passkey.html", context)


@access(EVERYONE, POST)
@recently_confirmed
def remove_factor(request: Request) -> HttpResponse:
    own = factors.factors_of(request.user)
    named = [factor.pk for factor in own if str(factor.pk) == request.POST.get("factor")]
    factors.remove(request.user, own.filter(pk__in=named))
    if factors.lacks_required_factor(request.user):
        raise Refused("Your role needs a second factor. Add another before you remove this one.")
    return redirect("second-factor")


@access(EVERYONE, POST)
@recently_confirmed
def recovery_codes(request: Request) -> HttpResponse:
    return _show_new_codes(request)


def _added(request: Request, message: str) -> HttpResponse:
    end_sign_ins(request.user, but=request.session.session_key)  # which began without it
    messages.success(request, f"{message} Your other sign-ins have ended.")
    if factors.recovery_codes_left(request.user) is None:
        return _show_new_codes(request)
    return redirect("second-factor")


@never_cache
def _show_new_codes(request: Request) -> HttpResponse:
    context = {"codes": factors.new_recovery_codes(request.user), "next": next_page(request)}
    return render(request, "reports/accounts/recovery_codes.html", context)


def _check_offered() -> None:
    if not SignInPolicy.get().second_factor_offered:
        raise Refused("Your lab has not turned on second factors. An admin can, under People.")
