"""Keeps a form that was sent after its sign-in expired, to be sent again after the next one."""

import secrets
import time
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

KEPT_SECONDS = 2 * 60 * 60
_SESSION_KEY = "unsent"
_PROOFS = ("csrfmiddlewaretoken", "code", "credential", "confirm-with")  # like passwords
# Anyone can cause these to be stored.
_MAX_CHARACTERS = 500_000
_MAX_FORMS = 5


def keep_unsent(request: HttpRequest) -> str:
    """Returns where to go once signed in."""
    fields = typed_fields(request)
    size = sum(len(name) + len(value) for name, value in fields)
    if request.FILES or "store_nothing" in request.POST or not fields or size > _MAX_CHARACTERS:
        messages.warning(
            request,
            "Your sign-in has expired, so that was not done. "
            "Sign in, go back to the page and send it again.",
        )
        return reverse("home")
    name = secrets.token_hex(8)
    form = {"path": request.get_full_path(), "fields": fields, "kept_at": time.time()}
    request.session[_SESSION_KEY] = dict([*kept_forms(request).items(), (name, form)][-_MAX_FORMS:])
    return reverse("unsent", query={"form": name})


def kept_forms(request: HttpRequest) -> dict[str, dict[str, Any]]:
    """By name, oldest first: each open tab may have left one."""
    kept = request.session.get(_SESSION_KEY, {})
    return {name: own for name, own in kept.items() if time.time() - own["kept_at"] < KEPT_SECONDS}


def forget_unsent(request: HttpRequest, name: str) -> None:
    others = {other: form for other, form in kept_forms(request).items() if other != name}
    request.session[_SESSION_KEY] = others


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in again in another tab outdates this tab's token. Its form is not lost for that."""
    if not _is_from_own_page(request) or request.FILES:
        return render(request, "reports/unsent.html", status=403)
    if request.path == reverse("sign-in"):  # a password is never passed on
        messages.info(request, "That page was out of date. Sign in again.")
        return redirect_to_login(request.POST.get("next", ""))
    context = {"action": request.get_full_path(), "fields": typed_fields(request)}
    return render(request, "reports/unsent.html", context, status=403)


def _is_from_own_page(request: HttpRequest) -> bool:
    if site := request.headers.get("Sec-Fetch-Site"):  # not sent over plain HTTP on a LAN
        return site == "same-origin"
    return request.headers.get("Origin") == f"{request.scheme}://{request.get_host()}"


def typed_fields(request: HttpRequest) -> list[tuple[str, str]]:
    return [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name not in _PROOFS and "password" not in name
    ]
