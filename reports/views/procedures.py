"""One click chooses the procedure or the route that a report names."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from reports.views.access import EVERYONE, POST, access
from reports.views.evaluations import load_evaluation
from reports.web.requests import Request
from reports.workflow.review.naming import choose_route, keep_procedure


@access(EVERYONE, POST)
def choose(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    if "route" in request.POST:
        choose_route(evaluation, request.user, request.POST["route"])
        messages.success(request, "The route is chosen.")
    else:
        kept = keep_procedure(evaluation, request.user, request.POST.get("rules", ""))
        messages.success(request, f"For {kept.market}, the report follows {kept.citation}.")
    return redirect("review" if request.POST.get("tab") == "review" else "results", pk)
