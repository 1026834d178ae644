from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from reports.forms.contents import TextForm
from reports.forms.imported_report import ImportReportForm
from reports.forms.options import OptionsForm
from reports.models import Evaluation
from reports.views.access import ENTERERS, EVERYONE, FORM, POST, access, posted
from reports.views.evaluations import load_evaluation
from reports.web.requests import Request


@access(EVERYONE)
def document(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    return document_tab(request, evaluation, "layout", form=OptionsForm(instance=evaluation))


@access(ENTERERS, FORM)
def document_options(request: Request, pk: int) -> HttpResponse:
    form = OptionsForm(posted(request), instance=load_evaluation(pk))
    if form.saved():
        messages.success(request, "The choices are saved.")
    if form.errors:
        return document_tab(request, load_evaluation(pk), "layout", form=form)
    return redirect("document", pk)


@access(EVERYONE)
def document_text(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    return document_tab(request, evaluation, "text", form=TextForm(instance=evaluation))


@access(ENTERERS, POST)
def save_text(request: Request, pk: int) -> HttpResponse:
    form = TextForm(request.POST, instance=load_evaluation(pk))
    if not form.saved():
        return document_tab(request, load_evaluation(pk), "text", form=form)
    messages.success(request, "The text is saved.")
    return redirect("document-text", pk)


@access(ENTERERS, FORM, via="import")
def import_report(request: Request) -> HttpResponse:
    form = ImportReportForm(posted(request), request.FILES or None)
    if imported := form.imported(request.user):
        messages.success(request, "The report is imported as a new draft, and recalculated.")
        for notice in imported.notices:
            messages.warning(request, notice)
        return redirect(imported.evaluation)
    return render(request, "reports/documents/import.html", {"form": form})


def document_tab(
    request: Request, evaluation: Evaluation, part: str, **context: Any
) -> HttpResponse:
    """`part` names the template beside the preview. A refused form stays open to copy from."""
    may_edit = request.user.can_enter and evaluation.is_editable
    if not (may_edit or context["form"].is_bound):
        for field in context["form"].fields.values():
            field.disabled = True
    context |= {"evaluation": evaluation, "tab": "document", "part": part, "may_edit": may_edit}
    return render(request, f"reports/documents/{part}.html", context)
