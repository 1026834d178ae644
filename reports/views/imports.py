"""Importing a table of power rows: the upload, then its preview."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from reports.exposure import assess
from reports.exposure.findings import by_kind
from reports.figures.results import RowFigures, row_figures
from reports.forms.imports import PreviewForm, UploadForm
from reports.models import Evaluation, PendingImport
from reports.tables.bounds import TableError
from reports.tables.columns import COLUMNS
from reports.views.access import ENTERERS, FORM, access, posted
from reports.views.evaluations import load_evaluation
from reports.web.requests import Request
from reports.workflow.limits.rule_sets import rule_sets_of
from reports.workflow.refusals import Refused, Stale
from reports.workflow.rows import imports
from reports.workflow.rows.imports import Plan

_SHOWN_ROWS = 100


@access(ENTERERS, FORM, via="import")
def import_rows(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    earlier = _pending(request, evaluation, request.GET.get("again", ""))
    initial = {"text": earlier.pasted_text if earlier else ""}
    form = UploadForm(posted(request), request.FILES or None, initial=initial)
    if form.is_valid():
        try:
            pending = imports.start_import(evaluation, request.user, **form.cleaned_data)
            return redirect("import-preview", pk, pending.key)
        except Refused as refusal:
            form.add_error(None, str(refusal))
    context = {"evaluation": evaluation, "tab": "rows", "form": form}
    return render(request, "reports/imports/upload.html", context)


@access(ENTERERS, FORM, via="import")
def import_preview(request: Request, pk: int, key: UUID) -> HttpResponse:
    evaluation = load_evaluation(pk)
    pending = _pending(request, evaluation, str(key))
    if pending is None:
        messages.warning(request, "That upload is no longer kept. Choose the table again.")
        return redirect("import-rows", pk)
    if pending.imported_rows is not None:
        return _imported(request, evaluation, pending.imported_rows)
    pending.evaluation = evaluation
    try:
        plan = imports.plan_import(pending)
    except TableError as error:
        messages.error(request, str(error))
        return redirect(reverse("import-rows", args=[pk], query={"again": str(key)}))
    form = PreviewForm(posted(request), pending, plan)
    if form.is_valid():
        return _act(request, pending, plan, form)
    if form.is_bound:
        messages.warning(request, "The preview had changed in another tab. Check it again.")
        form = PreviewForm(None, pending, plan)
    context = _preview(evaluation, plan) | {"form": form, "pending": pending}
    return render(request, "reports/imports/preview.html", context)


def _pending(request: Request, evaluation: Evaluation, key: str) -> PendingImport | None:
    try:
        return PendingImport.objects.get(key=UUID(key), evaluation=evaluation, user=request.user)
    except (ValueError, PendingImport.DoesNotExist):
        return None


def _act(request: Request, pending: PendingImport, plan: Plan, form: PreviewForm) -> HttpResponse:
    action, values = request.POST.get("action"), form.cleaned_data
    if action == "forget":
        imports.forget_corrections(pending, plan.table)
    elif action not in ("append", "replace") or form.is_corrected():
        sheets, columns = form.chosen_sheets(), form.corrected_columns()
        imports.correct_import(pending, sheets, columns, values["radio"])
        if action in ("append", "replace"):
            messages.info(request, "Nothing is imported yet: check your corrections first.")
    else:
        version = values["rows_version"] if action == "replace" else None
        try:
            count = imports.finish_import(pending, plan, version)
            return _imported(request, pending.evaluation, count)
        except Stale:
            changed = "Someone changed the rows after this preview opened, so none was replaced."
            messages.error(request, f"{changed} Look at them before you replace them.")
        except Refused as refusal:
            messages.error(request, str(refusal))
    return redirect(request.path)


def _imported(request: Request, evaluation: Evaluation, count: int) -> HttpResponse:
    messages.success(request, f"Imported {count:,} power row{pluralize(count)}.")
    return redirect("rows", evaluation.pk)


def _preview(evaluation: Evaluation, plan: Plan) -> dict[str, Any]:
    table = plan.table
    context = {"evaluation": evaluation, "tab": "rows", "plan": plan, "table": table}
    if table.faults:
        return context
    records, rule_sets = table.records, rule_sets_of(evaluation)
    result = assess(table.rows, rule_sets, evaluation.conditions())
    shown = records[:_SHOWN_ROWS]
    columns = [column for column in COLUMNS if any(column.key in own.cells for own in shown)]
    figures: list[RowFigures | None] = [
        row_figures(own, record.row, rule_sets[0])
        for assessment in result.assessments[:1]
        for own, record in zip(assessment.rows, shown, strict=False)
    ]
    of_rows = [found for found in result.findings if found.row]
    return context | {
        "existing_rows": evaluation.rows.count(),
        "rule_set": rule_sets[0] if rule_sets else None,
        "columns": columns,
        "rows": [
            (record.line_number, [(c, record.cells.get(c.key, "")) for c in columns], own_figures)
            for record, own_figures in zip(shown, figures or [None] * len(shown), strict=True)
        ],
        "stated_count": sum(len(record.row.printed) for record in records),
        "wrong": [
            (records[(found.row or 1) - 1], found.message)
            for found in of_rows
            if found.code == "printed-mismatch"
        ],
        "findings": [kind for kind in by_kind(of_rows) if kind.code != "printed-mismatch"],
    }
