"""The Review tab, and the steps that are taken from it."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from reports.documents.snapshot import Snapshot
from reports.exposure.results import PASSING
from reports.forms.review import CommentForm, ReturnForm, RevisionForm
from reports.models import Evaluation, Job, State, User
from reports.views.access import ENTERERS, EVERYONE, POST, REVIEWERS, access
from reports.views.evaluations import load_evaluation
from reports.views.reauthentication import approval_confirmed
from reports.views.result_sections import sections_of
from reports.web.requests import Request
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.refusals import Refused
from reports.workflow.review import issuing, revisions, steps
from reports.workflow.review.authorship import part_played, why_not_approver
from reports.workflow.review.comparison import compare
from reports.workflow.review.guards import obstacles, warnings_of
from reports.workflow.review.integrity import check_issued, corrections_since
from reports.workflow.review.records import RECORDS


@access(EVERYONE)
def review(request: Request, pk: int) -> HttpResponse:
    return _tab(request, pk)


@access(ENTERERS, POST)
def submit(request: Request, pk: int) -> HttpResponse:
    return _take(request, pk, steps.submit, "is submitted for review")


@access(ENTERERS, POST)
def withdraw(request: Request, pk: int) -> HttpResponse:
    return _take(request, pk, steps.withdraw, "is a draft again")


@access(REVIEWERS, POST)
def return_with_comment(request: Request, pk: int) -> HttpResponse:
    return _take(request, pk, steps.return_with_comment, "is returned", ReturnForm)


@access(REVIEWERS, POST)
@approval_confirmed
def approve(request: Request, pk: int) -> HttpResponse:
    def step(evaluation: Evaluation, comment: str) -> HttpResponse:
        digest, codes = request.POST.get("digest", ""), request.POST.getlist("acknowledged")
        made = issuing.approve(evaluation, request.user, digest, codes, comment)
        return redirect(made) if isinstance(made, Job) else _done(request, evaluation, "is issued")

    return _attempt(request, pk, CommentForm, step)


@access(ENTERERS, POST)
def revise(request: Request, pk: int) -> HttpResponse:
    def step(evaluation: Evaluation, reason: str) -> HttpResponse:
        revision = revisions.revise(evaluation, request.user, reason)
        messages.success(request, f"{revision} is started. Correct it, then submit it for review.")
        return redirect(revision)

    return _attempt(request, pk, RevisionForm, step)


def _take(
    request: Request,
    pk: int,
    action: Callable[[Evaluation, User, str], object],
    outcome: str,
    form_class: type[CommentForm] = CommentForm,
) -> HttpResponse:
    def step(evaluation: Evaluation, comment: str) -> HttpResponse:
        action(evaluation, request.user, comment)
        return _done(request, evaluation, outcome)

    return _attempt(request, pk, form_class, step)


def _attempt(
    request: Request, pk: int, form_class: type[forms.Form], step: Callable[..., HttpResponse]
) -> HttpResponse:
    """A step that is refused shows the tab as things now stand, with what was typed."""
    evaluation, form = load_evaluation(pk), form_class(request.POST)
    if not form.is_valid():
        return _tab(request, pk, form)
    try:
        with transaction.atomic():
            return step(evaluation, **form.cleaned_data)
    except Refused as refusal:
        return _tab(request, pk, form, str(refusal))


def _done(request: Request, evaluation: Evaluation, outcome: str) -> HttpResponse:
    messages.success(request, f"{evaluation} {outcome}.")
    return redirect("review", evaluation.pk)


def _tab(
    request: Request, pk: int, sent: forms.Form | None = None, refusal: str = ""
) -> HttpResponse:
    evaluation = load_evaluation(pk)
    snapshot = snapshot_of(evaluation)
    is_issued = evaluation.state == State.ISSUED
    form_class = RevisionForm if is_issued else CommentForm
    context = {
        "evaluation": evaluation,
        "tab": "review",
        "snapshot": snapshot,
        "sections": sections_of(snapshot),
        "steps": list(evaluation.review_steps.all()),
        "form": sent if isinstance(sent, form_class) else form_class(),
        "refusal": refusal,
        "typed": request.POST.get("comment") or request.POST.get("reason"),
    }
    if evaluation.replaces:
        context["comparison"] = compare(snapshot_of(evaluation.replaces), snapshot)
    if is_issued:
        context["record"] = RECORDS.get(evaluation=evaluation)
        context["check"] = corrections_since(snapshot) and check_issued(evaluation)
    else:
        context |= _open_questions(request, evaluation, snapshot)
    return render(request, "reports/review/review.html", context, status=409 if refusal else 200)


def _open_questions(request: Request, evaluation: Evaluation, snapshot: Snapshot) -> dict[str, Any]:
    questions = {
        "obstacles": obstacles(evaluation, snapshot),
        "warnings": warnings_of(evaluation, snapshot),
    }
    if evaluation.state != State.IN_REVIEW or not request.user.can_review:
        return questions
    digest = snapshot.digest()
    is_as_seen = request.POST.get("digest") == digest
    return questions | {
        "digest": digest,
        "acknowledged": request.POST.getlist("acknowledged") if is_as_seen else [],
        "barred": why_not_approver(request.user, evaluation),
        "part_played": part_played(request.user, evaluation),
        "passes": snapshot.result.verdict in PASSING,
        "job": issuing.latest_job(evaluation),
    }
