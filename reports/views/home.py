"""Each person's work: a reviewer's queue, and a technician's returns, drafts and reports."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import OuterRef, Q, Subquery
from django.http import HttpResponse
from django.shortcuts import render

from reports.models import ReviewStep, State
from reports.views.access import EVERYONE, access
from reports.views.listing import LISTED, page_of
from reports.web.requests import Request

_MOST_SHOWN = 15


@access(EVERYONE)
def home(request: Request) -> HttpResponse:
    user = request.user
    context: dict[str, Any] = {}
    if user.can_review:
        queue = LISTED.filter(state=State.IN_REVIEW).order_by("updated_at", "id")
        context["page"] = page_of(request, queue, _MOST_SHOWN)
    if user.can_enter:
        submitted = ReviewStep.objects.filter(by=user, action=ReviewStep.Action.SUBMITTED)
        own = LISTED.filter(Q(prepared_by=user) | Q(pk__in=submitted.values("evaluation")))
        own = own.order_by("-updated_at", "-id")
        last = ReviewStep.objects.filter(evaluation=OuterRef("pk")).order_by("-id")[:1]
        returned = own.filter(state=State.RETURNED).annotate(
            comment=Subquery(last.values("comment")), returned_by=Subquery(last.values("by_name"))
        )
        lists = {"returned": returned, "drafts": own.filter(state=State.DRAFT)}
        lists["issued"] = own.filter(state=State.ISSUED).exclude(replaced_by__state=State.ISSUED)
        if not user.can_review:
            lists["waiting"] = own.filter(state=State.IN_REVIEW)
        context |= {name: Paginator(found, _MOST_SHOWN).page(1) for name, found in lists.items()}
    return render(request, "reports/review/home.html", context)
