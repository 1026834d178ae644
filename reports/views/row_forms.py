"""Adding, editing and deleting one power row, with no need of JavaScript."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from reports.forms.rows import DELETED, RowForm
from reports.models import Evaluation, PowerRow
from reports.views.access import ENTERERS, FORM, access, posted
from reports.views.evaluations import load_evaluation
from reports.web.requests import Request
from reports.workflow.evaluations.drafts import radios_of
from reports.workflow.refusals import Refused
from reports.workflow.rows.changes import RowChange, apply_changes

LISTED_ROWS = 50
_CARRIED_OVER = ("radio", "band", "mode", "antenna", "antenna_set")


@access(ENTERERS, FORM)
def new_row(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    last = evaluation.rows.last() if "another" in request.GET else None
    labels = {key: last.cells.get(key, "") for key in _CARRIED_OVER} if last else {}
    form = RowForm(posted(request), instance=PowerRow(evaluation=evaluation), initial=labels)
    return _after_saving(request, form) if form.saved() else _show(request, form)


@access(ENTERERS, FORM)
def edit_row(request: Request, pk: int, key: UUID) -> HttpResponse:
    evaluation = load_evaluation(pk)
    if request.method == "POST" and not evaluation.rows.filter(key=key).exists():
        form = RowForm(request.POST, instance=PowerRow(evaluation=evaluation))
        form.add_error(None, DELETED)
        return _show(request, form)
    form = RowForm(posted(request), instance=get_object_or_404(evaluation.rows, key=key))
    return _after_saving(request, form) if form.saved() else _show(request, form)


@access(ENTERERS, FORM)
def delete_row(request: Request, pk: int, key: UUID) -> HttpResponse:
    evaluation = load_evaluation(pk)
    row = get_object_or_404(evaluation.rows, key=key)
    number = _number_of(evaluation, key)
    if request.method != "POST":
        context = {"what": f"power row {number}", "back": _list_url(evaluation, number)}
        return render(request, "reports/rows/delete.html", context | {"row": row})
    seen = row.version if request.POST.get("version") == str(row.version) else 0
    if apply_changes(evaluation, [RowChange(key, {}, seen)]).conflicts:
        raise Refused("Someone changed this row after you opened it, so it was not deleted.")
    messages.success(request, f"Row {number} is deleted.")
    return redirect(_list_url(evaluation, max(number - 1, 1)))


def suggestions_for(evaluation: Evaluation) -> dict[str, list[str]]:
    antennas = list(evaluation.device.antennas.values_list("name", "antenna_set"))
    return {
        "radio": radios_of(evaluation),
        "antenna": [name for name, _ in antennas],
        "antenna_set": list(dict.fromkeys(own for _, own in antennas if own)),
        "mimo": ["correlated", "uncorrelated", "cdd"],
    }


def _show(request: Request, form: RowForm) -> HttpResponse:
    evaluation = form.instance.evaluation
    context = {"form": form, "evaluation": evaluation, "tab": "rows"}
    context["suggestions"] = suggestions_for(evaluation)
    if form.instance.pk:
        context["number"] = _number_of(evaluation, form.instance.key)
    return render(request, "reports/rows/form.html", context)


def _after_saving(request: Request, form: RowForm) -> HttpResponse:
    evaluation = form.instance.evaluation
    number = _number_of(evaluation, form.instance.key)
    messages.success(request, f"Row {number} is saved.")
    if "another" in request.POST:
        return redirect(reverse("new-row", args=[evaluation.pk], query={"another": 1}))
    return redirect(_list_url(evaluation, number))


def _number_of(evaluation: Evaluation, key: UUID) -> int:
    keys = list(evaluation.rows.values_list("key", flat=True))
    return keys.index(key) + 1 if key in keys else len(keys) + 1


def _list_url(evaluation: Evaluation, number: int) -> str:
    page = (number - 1) // LISTED_ROWS + 1
    query = {"page": page} if page > 1 else None
    return reverse("rows", args=[evaluation.pk], query=query, fragment=f"row-{number}")
