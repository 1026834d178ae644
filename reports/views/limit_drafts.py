"""An admin's way from a draft of a limit table to its publication."""

from django.contrib import messages
from django.http import HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from pydantic import TypeAdapter, ValidationError

from reports.forms.limit_drafts import UNITS, DraftForm, posted_lines
from reports.forms.limit_tables import NewTableForm, PublishForm, SeenForm
from reports.models import LimitDraft, LimitTable
from reports.views.access import ADMINS, FORM, POST, access, posted
from reports.views.listing import page_of
from reports.web.requests import Request
from reports.workflow.limits import drafts
from reports.workflow.limits.lines import MAX_LINES
from reports.workflow.limits.pins import open_evaluations, turns
from reports.workflow.limits.publishing import Preview, preview_of, publish, why_not_publisher
from reports.workflow.limits.shapes import chart_of
from reports.workflow.refusals import Refused, Stale

_ASSESSED_AT_ONCE = 200
_FIELDS = TypeAdapter(list[tuple[str, str]])


@access(ADMINS, FORM)
def new_table(request: Request) -> HttpResponse:
    form = NewTableForm(posted(request), request.GET.get("copy", ""))
    if form.is_valid():
        table = drafts.add_table(**form.cleaned_data, user=request.user)
        return redirect("edit-limit-table", table.key)
    context = {"form": form, "title": "New limit table", "back": reverse("limit-tables")}
    return render(request, "reports/limits/new.html", context)


@access(ADMINS, FORM)
def edit(request: Request, key: str, number: int | None = None) -> HttpResponse:
    """With `number`, the editor opens on that revision's lines."""
    table = get_object_or_404(LimitTable, key=key)
    start = None if number is None else get_object_or_404(table.revisions, number=number)
    draft = drafts.draft_of(table, start)
    form = DraftForm(posted(request), instance=draft, user=request.user)
    if form.saved():
        if "review" in request.POST:
            return redirect("publish-limit-table", key)
        messages.success(request, "The draft is saved. Nothing uses it until it is published.")
        return redirect("edit-limit-table", key)
    preview = preview_of(draft)
    context = {
        "table": table,
        "draft": draft,
        "start": start,
        "form": form,
        "tiers": form.tiers(preview.reading.errors),
    }
    return render(request, "reports/limits/edit.html", context | _plot(preview))


@access(ADMINS, POST)
def check(request: Request, key: str) -> HttpResponse:
    """The plot and the errors for the editor's fields, sent as JSON pairs. Stores nothing."""
    draft = drafts.draft_of(get_object_or_404(LimitTable, key=key))
    data = QueryDict(mutable=True)
    try:
        for name, value in _FIELDS.validate_json(request.body):
            data.appendlist(name, value)
    except ValidationError:
        return JsonResponse({"error": "Send a list of [name, value] pairs."}, status=400)
    draft.lines = posted_lines(data, draft.table.kind)
    if len(draft.lines) > 2 * MAX_LINES:  # Blank lines count here.
        return JsonResponse({"error": f"A table has at most {MAX_LINES} lines."}, status=400)
    draft.unit = next((unit for unit in UNITS if unit == data.get("unit")), draft.unit)
    preview = preview_of(draft)
    html = render_to_string("reports/limits/plot.html", _plot(preview))
    return JsonResponse({"plot": html, "errors": preview.reading.errors})


@access(ADMINS, FORM)
def review(request: Request, key: str) -> HttpResponse:
    table = get_object_or_404(LimitTable, key=key)
    draft = drafts.draft_of(table)
    if draft.pk is None:
        messages.warning(request, "This table has no draft: it has been published or discarded.")
        return redirect(table)
    preview = preview_of(draft)
    if not preview.reading.is_sound:
        messages.error(request, "The draft is saved, but cannot be published as it is.")
        return redirect("edit-limit-table", key)
    form = PublishForm(posted(request), draft, preview)
    if form.is_valid():
        try:
            revision = publish(table, user=request.user, **form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, f"{revision} is published. No evaluation has been moved.")
            return redirect(revision)
    page = page_of(request, open_evaluations(table), _ASSESSED_AT_ONCE)
    context = {
        "table": table,
        "form": form,
        "page": page,
        "not_publisher": why_not_publisher(draft, request.user),
        "turns": list(turns(page, preview.reading.rule_set)),
    }
    return render(request, "reports/limits/publish.html", context | _plot(preview))


@access(ADMINS, FORM)
def discard(request: Request, key: str) -> HttpResponse:
    table = get_object_or_404(LimitTable, key=key)
    form = SeenForm(posted(request))
    if not form.is_valid():
        context = {"table": table, "draft": drafts.draft_of(table)}
        return render(request, "reports/limits/discard.html", context)
    try:
        drafts.discard_draft(table, form.cleaned_data["version"])
    except Stale:
        raise Refused("The draft changed after you chose to discard it, so it is kept.") from None
    messages.success(request, "The draft is discarded.")
    if LimitDraft.objects.filter(table__key=key).exists():
        messages.warning(request, "Farfield’s correction is the draft until it is published.")
    return redirect("limit-tables")


def _plot(preview: Preview) -> dict[str, object]:
    rule_set = preview.reading.rule_set
    return {
        "rule_set": rule_set,
        "earlier": preview.earlier,
        "chart": chart_of(rule_set, preview.earlier),
        "error_count": sum(map(len, preview.reading.errors)),
        "questions": preview.questions,
        "corrects": preview.corrects,
        "leaves_uncorrected": preview.leaves_uncorrected,
    }
