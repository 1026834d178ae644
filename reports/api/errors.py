"""One shape for every refusal: a sentence, and the fields at fault."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.forms import BaseForm
from django.http import Http404, HttpRequest, JsonResponse
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from pydantic import BaseModel, Field

from reports.documents.errors import DocumentError
from reports.workflow.refusals import Refused, Stale

_MAX_ERRORS = 1000
_CAUSES = {
    "missing": "This field is required.",
    "extra_forbidden": "There is no such field, or it cannot be set here.",
    "string_type": "Give text or a number.",
    "string_unicode": "This text is not valid Unicode.",
    "string_pattern_mismatch": "Give the date as YYYY-MM-DD.",
    "model_type": "Give a JSON object.",
    "model_attributes_type": "Give a JSON object.",
    "list_type": "Give a JSON list.",
}


class FieldError(BaseModel):
    field: str = Field(description="Such as rows[0].gain. Blank for the request as a whole.")
    message: str


class Error(BaseModel):
    detail: str
    errors: list[FieldError]


class Invalid(Exception):
    """`faults` are pairs of a field and its cause."""

    def __init__(self, faults: Iterable[tuple[str, str]], status: int = 422) -> None:
        self.faults, self.status = list(faults), status


def faults_of(form: BaseForm, prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, messages in form.errors.items():
        field = prefix.rstrip(".") if name == "__all__" else prefix + name
        yield from ((field, str(message)) for message in messages)


def error_response(
    status: int, detail: str, faults: Iterable[tuple[str, str]] = ()
) -> JsonResponse:
    errors = [{"field": field, "message": message} for field, message in faults]
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else None
    return JsonResponse({"detail": detail, "errors": errors}, status=status, headers=headers)


def explain_refusals(api: NinjaAPI) -> None:
    """Anything else goes on to the site's own handlers, which know about outages."""
    for kind in (Invalid, ValidationError, Refused, DocumentError, HttpError, Http404):
        api.add_exception_handler(kind, _explain)


def _explain(request: HttpRequest, error: Any) -> JsonResponse:
    match error:
        case Invalid():
            return _with_faults(error.status, error.faults)
        case ValidationError():
            return _with_faults(422, list(map(_schema_fault, error.errors)))
        case Stale():
            return _with_faults(409, [("version", f"{error} Fetch it again.")])
        case AuthenticationError():
            return error_response(
                401,
                "Send the header “Authorization: Bearer TOKEN”, with a token that is neither "
                "revoked nor expired. Tokens are made on your account page.",
            )
        case HttpError(__cause__=ValueError() as cause):
            return error_response(400, f"The body is not valid JSON: {cause}.")
        case HttpError():
            return error_response(error.status_code, str(error))
        case Http404():
            return error_response(404, str(error))
    return error_response(409, str(error))


def _with_faults(status: int, faults: list[tuple[str, str]]) -> JsonResponse:
    field, message = faults[0]
    more = f" ({len(faults):,} errors in all.)" if len(faults) > 1 else ""
    detail = f"{field}: {message}{more}" if field else message + more
    return error_response(status, detail, faults[:_MAX_ERRORS])


def _schema_fault(error: dict[str, Any]) -> tuple[str, str]:
    source, *path = error["loc"]
    if source == "body":
        path = path[1:]  # less the name of the view's parameter
        if not path and error["type"] == "missing":
            return "", "Send a JSON object as the request’s body."
    field = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    cause = _CAUSES.get(error["type"]) or error["msg"].removeprefix("Value error, ") + "."
    return field.removeprefix("."), cause
