"""Setting up, signing in and out, and one's own password."""

from django.contrib import auth, messages
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare

from reports.forms.people import SetupForm
from reports.views.access import EVERYONE, FORM, POST, PUBLIC, access, posted
from reports.views.unsent import forget_unsent, kept_forms
from reports.web.requests import Request
from reports.workflow.accounts.setup import setup_token


class _SignInForm(AuthenticationForm):
    # Django's own message says that the username may be case-sensitive.
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": "The username or the password is wrong."
    }


@access(PUBLIC, FORM)
def setup(request: HttpRequest, token: str) -> HttpResponse:
    expected = setup_token()
    if expected is None or not constant_time_compare(token, expected):
        return render(request, "reports/accounts/setup_spent.html", status=404)
    form = SetupForm(posted(request))
    if form.saved():
        auth.login(request, form.instance, "django.contrib.auth.backends.ModelBackend")
        messages.success(request, "Farfield is ready. Add your colleagues under People.")
        return redirect("evaluations")
    return render(request, "reports/accounts/setup.html", {"form": form})


@access(PUBLIC, FORM)
def sign_in(request: HttpRequest) -> HttpResponseBase:
    if request.method == "POST":
        request.session.clear_expired()  # so that a lab needs no scheduled job for it
    return LoginView.as_view(
        template_name="reports/accounts/sign_in.html",
        authentication_form=_SignInForm,
        next_page="home",
        extra_context={"needs_setup": setup_token() is not None},
    )(request)


@access(PUBLIC, POST)
def sign_out(request: HttpRequest) -> HttpResponse:
    auth.logout(request)
    return redirect("sign-in")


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
    form = PasswordChangeForm(request.user, posted(request))
    if form.is_valid():
        request.user.set_password(form.cleaned_data["new_password1"])
        request.user.save(update_fields=["password"])
        auth.update_session_auth_hash(request, request.user)
        messages.success(request, "Your password is changed, and your other sign-ins have ended.")
        return redirect("home")
    return render(request, "reports/accounts/account.html", {"form": form})
