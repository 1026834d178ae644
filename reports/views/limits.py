"""Reading limit tables, and moving an evaluation to a newer revision."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from reports.exposure.results import VERDICT_NAMES
from reports.forms.limit_tables import ConfirmForm
from reports.models import Evaluation, LimitDraft, LimitRevision, LimitTable
from reports.views.access import ADMINS, ENTERERS, EVERYONE, FORM, POST, access, posted
from reports.web.requests import Request
from reports.workflow.evaluations.verdicts import verdict_of
from reports.workflow.limits.confirming import confirm, why_not_confirmable
from reports.workflow.limits.pins import move_to
from reports.workflow.limits.publishing import standing_revision
from reports.workflow.limits.rule_sets import revisions_in_force, rule_set_of
from reports.workflow.limits.shapes import chart_of


@access(EVERYONE)
def tables(request: Request) -> HttpResponse:
    current = {revision.table_id: revision for revision in revisions_in_force()}
    newest_first = LimitRevision.objects.order_by("table_id", "-number")
    latest = {revision.table_id: revision for revision in newest_first.distinct("table_id")}
    drafts = {draft.table_id: draft for draft in LimitDraft.objects.all() if request.user.is_admin}
    entries = [
        {
            "table": table,
            "details": details,
            "current": current.get(table.pk),
            "latest": latest.get(table.pk),
            "has_draft": table.pk in drafts,
        }
        for table in LimitTable.objects.all()
        if (details := current.get(table.pk) or latest.get(table.pk) or drafts.get(table.pk))
    ]
    return render(request, "reports/limits/list.html", {"entries": entries})


@access(EVERYONE)
def table(request: Request, key: str, number: int | None = None) -> HttpResponse:
    shown = get_object_or_404(LimitTable, key=key)
    revision = (
        standing_revision(shown)
        if number is None
        else get_object_or_404(shown.revisions, number=number)
    )
    if revision is None:
        if not request.user.is_admin:
            raise Http404
        return redirect("edit-limit-table", key)
    rule_set = rule_set_of(revision)
    previous = shown.revisions.filter(number=revision.number - 1).first()
    earlier = rule_set_of(previous) if previous else None
    context = {
        "table": shown,
        "revision": revision,
        "rule_set": rule_set,
        "earlier": earlier,
        "chart": chart_of(rule_set, earlier),
        "current": revisions_in_force().filter(table=shown).first(),
        "revisions": shown.revisions.select_related("published_by").order_by("-number"),
        "has_draft": hasattr(shown, "draft"),
        "is_confirmable": not why_not_confirmable(revision),
    }
    return render(request, "reports/limits/table.html", context)


@access(ADMINS, FORM)
def confirm_revision(request: Request, key: str, number: int) -> HttpResponse:
    revision = get_object_or_404(LimitRevision, table__key=key, number=number)
    if reason := why_not_confirmable(revision):
        messages.warning(request, reason)
        return redirect(revision)
    form = ConfirmForm(posted(request))
    if form.is_valid():
        confirm(revision, request.user, form.cleaned_data["edition"])
        messages.success(request, f"{revision} is confirmed.")
        return redirect(revision)
    context = {
        "table": revision.table,
        "revision": revision,
        "rule_set": rule_set_of(revision),
        "form": form,
    }
    return render(request, "reports/limits/confirm.html", context)


@access(ENTERERS, POST)
def move_evaluation(request: Request, pk: int, key: str, number: int) -> HttpResponse:
    evaluation = get_object_or_404(Evaluation, pk=pk)
    revision = get_object_or_404(LimitRevision, table__key=key, number=number)
    before = verdict_of(evaluation)
    move_to(evaluation, revision)
    after = verdict_of(Evaluation.objects.get(pk=pk))
    moved = f"This evaluation now uses {revision}."
    if before == after:
        messages.success(request, f"{moved} Its verdict is unchanged.")
    else:
        turned = f"from “{VERDICT_NAMES[before]}” to “{VERDICT_NAMES[after]}”"
        messages.warning(request, f"{moved} Its verdict has turned {turned}.")
    return redirect(evaluation)
