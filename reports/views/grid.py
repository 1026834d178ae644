"""The grid's two requests: one reads the table, and one saves changes to it."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from pydantic import TypeAdapter, ValidationError
from pydantic_core import to_json

from reports.models import Evaluation, State
from reports.views import grid_tables as tables
from reports.views.access import ENTERERS, EVERYONE, POST, access
from reports.web.requests import Request
from reports.workflow.rows.changes import RowChange, apply_changes
from reports.workflow.rows.loading import StoredRow


@dataclass(frozen=True)
class _Save:
    changes: list[RowChange]
    rules: str = ""


_SAVE = TypeAdapter(_Save)


@access(EVERYONE)
@never_cache
def read_rows(request: Request, pk: int) -> HttpResponse:
    """`rows` and `summary` are the stamps of what the grid holds, which is then not sent again."""
    evaluation, rules = _load(pk), request.GET.get("rules", "")
    basis = tables.basis_of(evaluation)
    stamp = f"{basis}.{rules}/{evaluation.rows_version}"
    answer: dict[str, Any] = {
        "rowsVersion": evaluation.rows_version,
        "user": request.user.pk,
        "csrfToken": get_token(request),
        "readOnly": _why_read_only(request, evaluation),
    }
    if "opening" in request.GET:
        return _json(answer | tables.opening_table(evaluation) | {"basis": ""})
    if request.GET.get("rows") != stamp:
        answer |= tables.whole_table(evaluation, rules)
    elif request.GET.get("summary") != stamp:
        answer["summary"] = tables.summary_of(evaluation)
    return _json(answer | {"basis": f"{basis}.{answer.get('rules', rules)}"})


@access(ENTERERS, POST, via="grid")
def save_rows(request: Request, pk: int) -> JsonResponse:
    """Only the changed rows are assessed here, so that the answer is quick in a long table."""
    evaluation = _load(pk)
    try:
        save = _SAVE.validate_json(request.body)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"])) or "The request"
        return JsonResponse({"error": f"{where}: {first['msg']}."}, status=400)
    outcome = apply_changes(evaluation, save.changes)
    concerned = [row for row in (outcome.saved | outcome.conflicts).values() if row]
    stored = [StoredRow(str(row.key), row.version, row.cells) for row in concerned]
    shown = {own["key"]: own for own in tables.assessed_alone(evaluation, stored, save.rules)}
    return JsonResponse(
        {
            "rowsVersion": outcome.rows_version,
            "changed": outcome.changed,
            "outdatesAll": not tables.rows_stand_alone(evaluation),
            "saved": {str(key): shown.get(str(key)) for key in outcome.saved},
            "conflicts": {str(key): shown.get(str(key)) for key in outcome.conflicts},
        }
    )


def _load(pk: int) -> Evaluation:
    return get_object_or_404(Evaluation.objects.select_related("device"), pk=pk)


def _json(answer: dict[str, Any]) -> HttpResponse:
    """For thousands of rows, which the standard library takes five times as long to write."""
    return HttpResponse(to_json(answer), content_type="application/json")


def _why_read_only(request: Request, evaluation: Evaluation) -> str:
    if evaluation.state == State.IN_REVIEW:
        return "This evaluation is in review, so its rows cannot change."
    if not evaluation.is_editable:
        return f"This evaluation is {evaluation.state}, so its rows cannot change."
    return "" if request.user.can_enter else "Only technicians and admins can change the rows."
