"""Who changed what: of an evaluation, of a device, and of the lab."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from reports.models import Device
from reports.views.access import ADMINS, EVERYONE, access
from reports.views.evaluations import load_evaluation
from reports.views.listing import page_of
from reports.web.requests import Request
from reports.workflow.history import actions


@access(EVERYONE)
def evaluation_history(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    context = {"evaluation": evaluation, "tab": "history"}
    context |= _history(request, actions.of_evaluation(evaluation))
    return render(request, "reports/history/evaluation.html", context)


@access(EVERYONE)
def device_history(request: Request, pk: int) -> HttpResponse:
    device = get_object_or_404(Device, pk=pk)
    context = {"device": device} | _history(request, actions.of_device(device))
    return render(request, "reports/history/device.html", context)


@access(ADMINS)
def lab_history(request: Request) -> HttpResponse:
    only = request.GET.get("only", "")
    context = {"only": only} | _history(request, actions.of_lab(only))
    return render(request, "reports/history/lab.html", context)


def _history(request: Request, entries: actions.Entries) -> dict[str, Any]:
    """A page of actions or, with `?action=` and one entry's id, a page of that action in full."""
    if "action" not in request.GET:
        page = page_of(request, actions.action_keys(entries))
        return {"page": page, "actions": actions.abridged(entries, page)}
    try:
        first = get_object_or_404(entries, pk=int(request.GET["action"]))
    except ValueError:
        raise Http404 from None
    page = page_of(request, actions.entries_with(first, entries), 200)
    return {"page": page, "actions": [actions.in_full(first, page)], "is_one_action": True}
