"""A report's photographs, and one's own signature."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from reports.documents.images import media_type
from reports.forms.contents import CaptionForm, PhotographForm, SignatureForm
from reports.models import Evaluation, Photograph
from reports.views.access import ENTERERS, EVERYONE, FORM, POST, access, posted
from reports.views.documents import document_tab
from reports.views.evaluations import load_evaluation
from reports.web.requests import Request
from reports.workflow import images


@access(EVERYONE)
def photographs(request: Request, pk: int) -> HttpResponse:
    return _tab(request, load_evaluation(pk))


@access(EVERYONE)
def photograph(request: Request, pk: int, number: int) -> HttpResponse:
    image = bytes(get_object_or_404(Photograph, evaluation=pk, pk=number).image)
    return HttpResponse(image, media_type(image))


@access(ENTERERS, POST)
def add_photograph(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    form = PhotographForm(request.POST, request.FILES, instance=Photograph(evaluation=evaluation))
    if not form.saved():
        return _tab(request, evaluation, new=form)
    messages.success(request, "The photograph is added.")
    return redirect("photographs", pk)


@access(ENTERERS, POST)
def change_photograph(request: Request, pk: int, number: int) -> HttpResponse:
    stored = get_object_or_404(Photograph.objects.defer("image"), evaluation=pk, pk=number)
    form = CaptionForm(request.POST, instance=stored, prefix=str(stored.pk))
    if "remove" in request.POST:
        images.remove_photograph(stored)
        messages.success(request, "The photograph is removed.")
    elif form.saved():
        messages.success(request, "The caption is saved.")
    else:
        return _tab(request, load_evaluation(pk), changed=form)
    return redirect("photographs", pk)


@access(EVERYONE, FORM)
def signature(request: Request) -> HttpResponse:
    form = SignatureForm(posted(request), request.FILES or None)
    if "remove" in request.POST:
        images.set_signature(request.user, None)
        messages.success(request, "Your signature is removed. Issued reports keep it.")
    elif form.is_valid():
        images.set_signature(request.user, form.cleaned_data["file"])
        messages.success(request, "Your signature is saved.")
    else:
        context = {"form": form, "signature": images.signature_of(request.user.pk)}
        return render(request, "reports/documents/signature.html", context)
    return redirect("signature")


def _tab(
    request: Request,
    evaluation: Evaluation,
    new: PhotographForm | None = None,
    changed: CaptionForm | None = None,
) -> HttpResponse:
    captions = [
        changed
        if changed and changed.instance == own
        else CaptionForm(instance=own, prefix=str(own.pk))
        for own in evaluation.photographs.defer("image")
    ]
    form = new or PhotographForm()
    return document_tab(request, evaluation, "photographs", form=form, captions=captions)
