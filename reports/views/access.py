"""Who may use a view. Every route carries `@access`; a test fails for one that does not."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any, TypeVar, cast

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import (
    HttpRequest,
    HttpResponseBase,
    HttpResponseNotAllowed,
    JsonResponse,
    QueryDict,
)
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.utils.http import url_has_allowed_host_and_scheme

from reports.models import Role, User
from reports.views.unsent import keep_unsent
from reports.workflow.accounts.second_factors import lacks_required_factor
from reports.workflow.actors import acting_as
from reports.workflow.refusals import Refused

PUBLIC = None
EVERYONE = frozenset(Role)
ENTERERS = frozenset((Role.TECHNICIAN, Role.ADMIN))
REVIEWERS = frozenset((Role.REVIEWER, Role.ADMIN))
ADMINS = frozenset((Role.ADMIN,))

GET = ("GET", "HEAD")
POST = ("POST",)
FORM = GET + POST

BY_PROVIDER = "signed-in-by-provider"  # a key of the session
# The routes that stay open to someone who must first do one of these things.
_CHANGING_PASSWORD: tuple[str, ...] = ("account",)
_ADDING_FACTOR = ("second-factor", "add-app", "add-passkey")

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


def access(
    roles: Collection[Role] | None, methods: Collection[str] = GET, via: str = "form"
) -> Callable[[View], View]:
    """A POST is one transaction, on record as the user's. A refusal rolls it back."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            user = request.user if isinstance(request.user, User) else None
            if roles is not None and user is None:
                return _ask_to_sign_in(request)
            if roles is not None and user and user.role not in roles:
                names = " and ".join(f"{role}s" for role in Role if role in roles)
                raise PermissionDenied(
                    f"This is for {names}, and you are signed in as {user.role}."
                )
            if request.method not in methods:
                return HttpResponseNotAllowed(methods)
            if roles is not None and user and (duty := _duty_first(request, user)):
                return duty
            try:
                if request.method in GET:
                    response = view(request, *args, **kwargs)
                else:
                    with acting_as(user, via):
                        response = view(request, *args, **kwargs)
            except Refused as refusal:
                response = _refusal(request, str(refusal))
            patch_cache_control(response, private=True, no_cache=True)
            return response

        guarded.roles = roles  # type: ignore[attr-defined]
        guarded.methods = methods  # type: ignore[attr-defined]
        return cast(View, guarded)

    return decorate


def posted(request: HttpRequest) -> QueryDict | None:
    """A form's data. Unlike `request.POST or None`, an empty POST still binds the form."""
    return request.POST if request.method == "POST" else None


def next_page(request: HttpRequest) -> str:
    """Where the sender asks to go on to, if that is on this site."""
    asked = request.POST.get("next") or request.GET.get("next", "")
    is_safe = asked.isprintable() and url_has_allowed_host_and_scheme(asked, request.get_host())
    is_address = asked.startswith(("/", "http")) and len(asked) < 2000
    return asked if is_safe and is_address else reverse("home")


def _ask_to_sign_in(request: HttpRequest) -> HttpResponseBase:
    if request.content_type == "application/json":
        return JsonResponse({"error": "Your sign-in has expired."}, status=401)
    is_read = request.method in GET
    return redirect_to_login(request.get_full_path() if is_read else keep_unsent(request))


def _duty_first(request: HttpRequest, user: User) -> HttpResponseBase | None:
    if user.must_change_password and not request.session.get(BY_PROVIDER):
        routes, duty = _CHANGING_PASSWORD, "Choose a new password"
    elif lacks_required_factor(user):
        routes, duty = _ADDING_FACTOR, "Add a second factor"
    else:
        return None
    if request.resolver_match and request.resolver_match.url_name in routes:
        return None
    if request.content_type == "application/json":
        return JsonResponse({"error": f"{duty} first, on your account page."}, status=401)
    then = request.get_full_path() if request.method in GET else keep_unsent(request)
    return redirect(reverse(routes[0], query={"next": then}))


def _refusal(request: HttpRequest, message: str) -> HttpResponseBase:
    if request.content_type == "application/json":
        return JsonResponse({"error": message}, status=409)
    return render(request, "reports/refused.html", {"message": message}, status=409)
