"""Importing a table of power rows: the upload, then its preview."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from reports.figures.results import row_figures
from reports.forms.imports import PreviewForm, UploadForm
from reports.models import Evaluation, PendingImport
from reports.tables.bounds import TableError
from reports.tables.columns import COLUMNS
from reports.views.access import ENTERERS, FORM, access, posted
from reports.views.evaluations import load_evaluation
from reports.web.requests import Request
from reports.workflow.evaluations.drafts import radios_of
from reports.workflow.evidence.settings import Setting
from reports.workflow.refusals import Refused, Stale
from reports.workflow.rows import imports
from reports.workflow.rows.planning import Plan, Target, plan_import
from reports.workflow.rows.remembering import remembered_answers
from reports.workflow.rows.uploads import parsing_job, start_import

_SHOWN_ROWS = 100
_CHANGED = "The preview had changed since you opened it. Check it again."


@access(ENTERERS, FORM, via="import")
def import_rows(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    earlier = own_upload(request, request.GET.get("again", ""), evaluation=evaluation)
    initial = {"text": earlier.pasted_text if earlier else ""}
    form = UploadForm(posted(request), request.FILES or None, initial=initial)
    if form.is_valid():
        try:
            pending = start_import(evaluation, request.user, **form.cleaned_data)
            return redirect(parsing_job(pending) or pending)
        except TableError as error:
            form.add_error("file" if request.FILES else "text", str(error))
        except Refused as refusal:
            form.add_error(None, str(refusal))
    context = {"evaluation": evaluation, "tab": "rows", "form": form}
    return render(request, "reports/imports/upload.html", context)


@access(ENTERERS, FORM, via="import")
def import_preview(request: Request, pk: int, key: UUID) -> HttpResponse:
    evaluation = load_evaluation(pk)
    pending = own_upload(request, str(key), evaluation=evaluation)
    if pending is None:
        messages.warning(request, "That upload is no longer kept. Choose the table again.")
        return redirect("import-rows", pk)
    if pending.imported_rows is not None:
        return _imported(request, evaluation, pending, pending.imported_rows)
    pending.evaluation = evaluation
    if job := parsing_job(pending):
        return redirect(job)
    try:
        plan = plan_import(pending, Target.of(evaluation))
    except TableError as error:
        messages.error(request, str(error))
        return redirect(reverse("import-rows", args=[pk], query={"again": str(key)}))
    form = PreviewForm(posted(request), pending, plan)
    if form.is_valid():
        return _act(request, evaluation, pending, plan, form)
    if form.is_bound:
        messages.warning(request, _CHANGED)
        form = PreviewForm(None, pending, plan)
    context = reading_context(pending, plan) | _first_rows(evaluation, plan)
    context |= {"evaluation": evaluation, "tab": "rows", "existing_rows": evaluation.rows.count()}
    return render(request, "reports/imports/preview.html", context | {"form": form})


def own_upload(request: Request, key: str, **facts: object) -> PendingImport | None:
    try:
        return PendingImport.objects.get(key=UUID(key), user=request.user, **facts)
    except (ValueError, PendingImport.DoesNotExist):
        return None


def _act(
    request: Request, evaluation: Evaluation, pending: PendingImport, plan: Plan, form: PreviewForm
) -> HttpResponse:
    action, values = request.POST.get("action"), form.cleaned_data
    if action == "forget":
        imports.forget_corrections(pending, plan)
    elif action not in ("append", "replace") or form.is_corrected():
        imports.correct_import(pending, form.directions())
        if action in ("append", "replace"):
            messages.info(request, "Nothing is imported yet: check your corrections first.")
    elif values["digest"] != plan.digest:
        messages.warning(request, _CHANGED)
    else:
        version = values["rows_version"] if action == "replace" else None
        try:
            count = imports.finish_import(pending, plan, version)
            tell_of_open_points(request, plan)
            return _imported(request, evaluation, pending, count)
        except Stale:
            changed = "Someone changed the rows after this preview opened, so none was replaced."
            messages.error(request, f"{changed} Look at them before you replace them.")
        except Refused as refusal:
            messages.error(request, str(refusal))
    return redirect(pending)


def _imported(
    request: Request, evaluation: Evaluation, pending: PendingImport, count: int
) -> HttpResponse:
    messages.success(request, f"Imported {count:,} power row{pluralize(count)}.")
    if not pending.starts_job:
        return redirect("rows", evaluation.pk)
    is_unstated = len(radios_of(evaluation)) > 1 and not (evaluation.together or evaluation.alone)
    return redirect("simultaneous" if is_unstated else "results", evaluation.pk)


def tell_of_open_points(request: Request, plan: Plan) -> None:
    if any(question.blocks for question in plan.transcript.questions):
        messages.warning(request, "It cannot be issued until you answer the questions in Sources.")


def reading_context(pending: PendingImport, plan: Plan) -> dict[str, Any]:
    """For the templates that show how a table is read. They also need a `PreviewForm`."""
    transcript = plan.transcript
    remembered = remembered_answers(pending, transcript.directions)
    return {
        "pending": pending,
        "plan": plan,
        "table": transcript,
        "questions": [(own, remembered.get(own.point.key)) for own in transcript.questions],
        "open_count": sum(question.blocks for question in transcript.questions),
        "corrections": [own[:2] for own in imports.corrections(plan, pending.columns)],
    }


def _first_rows(evaluation: Evaluation, plan: Plan) -> dict[str, Any]:
    setting = Setting.of(evaluation).with_antennas(plan.antennas)
    if not ((shown := plan.transcript.entries[:_SHOWN_ROWS]) and setting.rule_sets):
        return {}
    rows, rule_set = [setting.row(entry.cells) for entry in shown], setting.rule_sets[0]
    results = setting.assess(rows).assessments[0].rows
    columns = [column for column in COLUMNS if any(column.key in own.cells for own in shown)]
    return {
        "rule_set": rule_set,
        "columns": columns,
        "rows": [
            (
                entry.line_number,
                [(column, entry.cells.get(column.key, "")) for column in columns],
                row_figures(result, row, rule_set),
            )
            for entry, row, result in zip(shown, rows, results, strict=True)
        ],
    }
