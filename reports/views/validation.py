"""Running a validation, reading the stored ones, and accepting one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from reports.documents.errors import DocumentError
from reports.forms.validation import AcceptanceForm
from reports.models import ValidationRun
from reports.views.access import ADMINS, FORM, access, posted
from reports.views.listing import page_of
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.documents import CONTENT_TYPES, DocumentFile
from reports.workflow.refusals import Refused
from reports.workflow.validation import runs, validate
from reports.workflow.validation.document import render_validation
from reports.workflow.validation.outcomes import Validation


@access(ADMINS, FORM)
def validation(request: Request) -> HttpResponse:
    if request.method == "POST":
        return redirect(runs.run_validation(request.user))
    stored = ValidationRun.objects.select_related("run_by", "acceptance").defer("record")
    context = {"page": page_of(request, stored), "why_due": runs.why_due()}
    return render(request, "reports/review/validations.html", context)


@access(ADMINS, FORM)
def validation_run(request: Request, number: int) -> HttpResponse:
    run = get_object_or_404(ValidationRun, pk=number)
    form = AcceptanceForm(posted(request))
    if form.is_valid():
        runs.accept(run, request.user, form.cleaned_data["note"])
        messages.success(request, f"{run} is accepted.")
        return redirect(run)
    context = {
        "run": run,
        "validation": runs.validation_of(run),
        "not_acceptable": runs.why_not_acceptable(run),
        "form": form,
    }
    return render(request, "reports/review/validation.html", context)


@access(ADMINS)
def validation_run_pdf(request: Request, number: int) -> HttpResponse:
    run = get_object_or_404(ValidationRun, pk=number)
    return _pdf(runs.validation_of(run), run)


@access(ADMINS)
def validation_pdf(request: Request) -> HttpResponse:
    """Of a fresh run, which is not stored: following a link changes nothing."""
    return _pdf(validate(str(request.user)))


def _pdf(outcome: Validation, run: ValidationRun | None = None) -> HttpResponse:
    try:
        pdf = render_validation(outcome, run)
    except DocumentError as error:
        raise Refused(str(error)) from error
    name = f"farfield-validation-{outcome.at:%Y-%m-%d}.pdf"
    return file_response(DocumentFile(name, CONTENT_TYPES["pdf"], pdf))
