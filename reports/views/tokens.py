from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import patch_cache_control

from reports.forms.tokens import TokenForm
from reports.models import ApiToken, User
from reports.views.access import EVERYONE, FORM, POST, access, posted
from reports.web.requests import Request
from reports.workflow.accounts.tokens import create_token, revoke


@access(EVERYONE, FORM)
def tokens(request: Request) -> HttpResponse:
    form, secret = TokenForm(posted(request), request.user), ""
    if form.is_valid():
        secret = create_token(request.user, **form.cleaned_data)
        form = TokenForm(None, request.user)
    listed = _managed_by(request.user).filter(revoked_at=None).select_related("owner")
    context = {"form": form, "secret": secret, "tokens": listed}
    response = render(request, "reports/accounts/tokens.html", context)
    patch_cache_control(response, no_store=True)  # or the Back button would show a secret again
    return response


@access(EVERYONE, POST)
def revoke_token(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(_managed_by(request.user), pk=pk)
    revoke(ApiToken.objects.filter(pk=pk))
    messages.success(request, f"The token “{token}” is revoked.")
    return redirect("tokens")


@access(EVERYONE)
def api_docs(request: Request) -> HttpResponse:
    return render(request, "reports/accounts/api_docs.html")


def _managed_by(person: User) -> QuerySet[ApiToken]:
    return ApiToken.objects.all() if person.is_admin else person.tokens.all()
