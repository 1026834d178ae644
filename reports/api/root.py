"""Puts the API together."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.urls import URLPattern, URLResolver, re_path
from django.views.decorators.csrf import csrf_exempt
from ninja import NinjaAPI
from ninja.operation import Operation
from ninja.security import SessionAuth

from reports.api import (
    antennas,
    contents,
    devices,
    evaluations,
    modules,
    procedures,
    radios,
    results,
    rows,
    rule_sets,
    sources,
    submission,
)
from reports.api.errors import Error, error_response, explain_refusals
from reports.api.guards import Token, guarded
from reports.api.payloads import ExactParser


class _Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__  # generated clients take their names from this


api = _Api(
    title="Farfield API",
    version="1",
    description="For test benches: send readings, and fetch results and documents.",
    urls_namespace="api",
    auth=Token(),
    parser=ExactParser(),
    openapi_url=None,
)
explain_refusals(api)
api.add_decorator(guarded)
_AREAS = (
    devices,
    antennas,
    radios,
    rule_sets,
    evaluations,
    procedures,
    modules,
    rows,
    sources,
    contents,
    results,
    submission,
)
for _area in _AREAS:
    api.add_router("", _area.router)


@api.get("/openapi.json", auth=[Token(), SessionAuth()], include_in_schema=False)
def openapi(request: HttpRequest) -> JsonResponse:
    schema = api.get_openapi_schema()
    error = Error.model_json_schema(ref_template="#/components/schemas/{model}")
    schema["components"]["schemas"] |= error.pop("$defs") | {"Error": error}
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for operations in schema["paths"].values():
        for operation in operations.values():
            operation["responses"]["default"] = {"description": "Refused", "content": content}
    return JsonResponse(schema)


def api_urls() -> tuple[list[URLPattern | URLResolver], str, str]:
    """With a wrong method or address answered in the API's own error shape."""
    patterns, application, namespace = api.urls
    for pattern in patterns:
        assert isinstance(pattern, URLPattern)
        is_root = pattern.name == "api-root"
        pattern.callback = _no_such_address if is_root else _explaining_405(pattern.callback)
    return [*patterns, re_path("", _no_such_address)], application, namespace


def _explaining_405(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    @wraps(view)
    def explained(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        response = view(request, **arguments)
        if response.status_code == 405:
            allowed = ", ".join(sorted(response["Allow"].split(", ")))
            response = error_response(405, f"This address takes only {allowed}.")
            response["Allow"] = allowed
        return response

    return explained


@csrf_exempt
def _no_such_address(request: HttpRequest) -> JsonResponse:
    return error_response(
        404, "The API has no such address. /api/v1/docs lists them; none ends in a slash."
    )
