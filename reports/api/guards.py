"""What holds for every operation: a token, the role, one transaction, no stray parameter."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest
from ninja.errors import HttpError
from ninja.security import HttpBearer

from reports.api.errors import Invalid
from reports.api.paging import Paging
from reports.models import User
from reports.web.requests import Request
from reports.workflow.accounts.tokens import owner_of
from reports.workflow.actors import acting_as


class Token(HttpBearer):
    """A cookie never counts here, so no other site can make a browser use the API."""

    def __init__(self, *, lets_reviewers_write: bool = False) -> None:
        # Not a subclass, which the API's reference would show as a second token to enter.
        super().__init__()
        self.lets_reviewers_write = lets_reviewers_write

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        owner = owner_of(token.strip())
        if owner is None:
            return None
        if not (request.method == "GET" or owner.can_enter or self.lets_reviewers_write):
            raise forbidden(owner, "technicians and admins")
        request.user = owner
        return owner


ANY_ROLES_TOKEN = Token(lets_reviewers_write=True)


def forbidden(owner: User, allowed: str) -> HttpError:
    return HttpError(403, f"This is for {allowed}, and the token’s owner is a {owner.role}.")


def guarded(operation: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(operation)
    def run(request: Request, **arguments: Any) -> Any:
        known = {
            *arguments,
            *(Paging.Input.model_fields if "ninja_pagination" in arguments else ()),
        }
        if unknown := [name for name in request.GET if name not in known]:
            raise Invalid((name, "There is no such parameter here.") for name in unknown)
        if request.method == "GET":
            return operation(request, **arguments)
        with acting_as(request.user, "api"):
            return operation(request, **arguments)

    return run
