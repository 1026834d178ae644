from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from reports.forms.imported import ImportReportForm
from reports.forms.options import OptionsForm
from reports.views.access import ENTERERS, EVERYONE, FORM, access, posted
from reports.views.evaluations import load_evaluation
from reports.web.requests import Request


@access(EVERYONE)
def document(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    form = OptionsForm(instance=evaluation)
    for field in form.fields.values():
        field.disabled = not (request.user.can_enter and evaluation.is_editable)
    return _tab(request, pk, form)


@access(ENTERERS, FORM)
def document_options(request: Request, pk: int) -> HttpResponse:
    form = OptionsForm(posted(request), instance=load_evaluation(pk))
    if form.saved():
        messages.success(request, "The choices are saved.")
    return _tab(request, pk, form) if form.errors else redirect("document", pk)


@access(ENTERERS, FORM, via="import")
def import_report(request: Request) -> HttpResponse:
    form = ImportReportForm(posted(request), request.FILES or None)
    if imported := form.imported(request.user):
        messages.success(request, "The report is imported as a new draft, and recalculated.")
        for notice in imported.notices:
            messages.warning(request, notice)
        return redirect(imported.evaluation)
    return render(request, "reports/documents/import.html", {"form": form})


def _tab(request: Request, pk: int, form: OptionsForm) -> HttpResponse:
    context = {"evaluation": load_evaluation(pk), "form": form, "tab": "document"}
    return render(request, "reports/documents/document.html", context)
