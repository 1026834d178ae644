"""Giving up an evaluation that has been submitted, and so cannot be deleted."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from reports.forms.review import CommentForm
from reports.views.access import ENTERERS, FORM, access, posted
from reports.views.evaluations import load_evaluation
from reports.web.requests import Request
from reports.workflow.refusals import Refused
from reports.workflow.review import steps


@access(ENTERERS, FORM)
def abandon(request: Request, pk: int) -> HttpResponse:
    evaluation, form = load_evaluation(pk), CommentForm(posted(request))
    form.fields["comment"].label = "Why it is abandoned"
    if form.is_valid():
        try:
            steps.abandon(evaluation, request.user, form.cleaned_data["comment"])
        except Refused as refusal:
            form.add_error("comment", str(refusal))
        else:
            messages.success(request, f"{evaluation} is abandoned.")
            return redirect("review", evaluation.replaces_id or pk)
    context = {"evaluation": evaluation, "form": form, "tab": "review"}
    return render(request, "reports/review/abandon.html", context)
