"""Setting up, one's own account, and forms that outlived a sign-in."""

from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from reports.forms.people import SetupForm
from reports.forms.proofs import ChangePasswordForm
from reports.models import SignInPolicy
from reports.views.access import BY_PROVIDER, EVERYONE, FORM, PUBLIC, access, next_page, posted
from reports.views.listing import page_of
from reports.views.signing_in import admit
from reports.views.unsent import forget_unsent, kept_forms
from reports.web.requests import Request
from reports.workflow.accounts.credentials import change_password
from reports.workflow.accounts.provider_accounts import connections, may_use_password
from reports.workflow.accounts.second_factors import factors_of
from reports.workflow.accounts.setup import setup_token


@access(PUBLIC, FORM)
def setup(request: HttpRequest, token: str) -> HttpResponse:
    expected = setup_token()
    if expected is None or not constant_time_compare(token, expected):
        return render(request, "reports/accounts/setup_spent.html", status=404)
    form = SetupForm(posted(request))
    if form.saved():
        messages.success(request, "Farfield is ready. Add your colleagues under People.")
        return admit(request, form.instance, "the set-up link", reverse("evaluations"))
    return render(request, "reports/accounts/setup.html", {"form": form})


@access(EVERYONE, FORM)
def unsent(request: Request) -> HttpResponse:
    """The form is sent here first, so that it is passed on only once."""
    name = request.GET.get("form", "")
    kept = kept_forms(request).get(name)
    if kept is None:
        messages.info(request, "That form was already sent or discarded, or is no longer kept.")
        return redirect("home")
    if request.method != "POST":
        context = {"action": request.get_full_path(), "fields": kept["fields"], "is_kept": True}
        return render(request, "reports/unsent.html", context)
    forget_unsent(request, name)
    if "discard-unsent" in request.POST:
        return redirect("home")
    return redirect(kept["path"], preserve_request=True)


@access(EVERYONE, FORM)
def account(request: Request) -> HttpResponse:
    person, policy = request.user, SignInPolicy.get()
    form = ChangePasswordForm(posted(request), request, person)
    if form.is_valid():
        change_password(person, form.cleaned_data["new_password1"])
        auth.update_session_auth_hash(request, person)
        messages.success(request, "Your password is changed, and your other sign-ins have ended.")
        return redirect(next_page(request))
    context = {
        "form": form if may_use_password(person, policy) else None,
        "policy": policy,
        "must_change": person.must_change_password and not request.session.get(BY_PROVIDER),
        "connection": connections(policy).filter(user=person).first(),
        "has_factor": factors_of(person).exists(),
        "page": page_of(request, person.account_events.all(), 15),
    }
    return render(request, "reports/accounts/account.html", context)
