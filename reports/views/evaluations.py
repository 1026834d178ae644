from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from reports.forms.evaluations import EvaluationForm
from reports.forms.simultaneous import GenericForm, SimultaneousForm
from reports.models import Device, Evaluation, State
from reports.views.access import ENTERERS, EVERYONE, FORM, access, posted
from reports.views.deleting import confirm_delete
from reports.views.listing import LISTED, page_of
from reports.web.requests import Request
from reports.web.search import EVALUATION_FIELDS, searched
from reports.workflow.evaluations.drafts import delete_draft
from reports.workflow.evaluations.groups import add_generic
from reports.workflow.refusals import Refused


def load_evaluation(pk: int) -> Evaluation:
    """With all that reports/evaluation_base.html shows."""
    return get_object_or_404(LISTED, pk=pk)


@access(EVERYONE)
def evaluations(request: Request) -> HttpResponse:
    found = searched(request, LISTED.order_by("-updated_at", "-id"), EVALUATION_FIELDS)
    if request.GET.get("state") in State.values:
        found = found.filter(state=request.GET["state"])
    context = {"page": page_of(request, found), "states": State.choices}
    return render(request, "reports/evaluations/list.html", context)


@access(ENTERERS, FORM)
def new_evaluation(request: Request, device_pk: int) -> HttpResponse:
    device = get_object_or_404(Device, pk=device_pk)
    evaluation = Evaluation(device=device, prepared_by=request.user)
    form = EvaluationForm(posted(request), instance=evaluation)
    if form.saved():
        messages.success(request, "The evaluation is started. Now enter its power rows.")
        _say_why(request, form)
        return redirect("rows", evaluation.pk)
    context = {"form": form, "device": device, "back": device.get_absolute_url()}
    return render(request, "reports/evaluations/new.html", context)


@access(ENTERERS, FORM)
def edit_evaluation(request: Request, pk: int) -> HttpResponse:
    # Loaded twice, since a form writes what was typed into its instance even when it is refused.
    form = EvaluationForm(posted(request), instance=load_evaluation(pk))
    if form.saved():
        messages.success(request, "The settings are saved.")
        _say_why(request, form)
        return redirect("results", pk)
    context = {"form": form, "evaluation": load_evaluation(pk), "tab": "settings"}
    return render(request, "reports/evaluations/settings.html", context)


@access(ENTERERS, FORM)
def simultaneous(request: Request, pk: int) -> HttpResponse:
    form = SimultaneousForm(posted(request), instance=load_evaluation(pk))
    # One form on the page, so that adding a transmitter keeps what was ticked or pasted.
    generic = GenericForm(request.POST if "generic" in request.POST else None, prefix="generic")
    if not generic.errors and form.saved():
        try:
            if generic.is_bound:
                add_generic(form.instance, form.instance.version, generic.cleaned_data)
        except Refused as refusal:
            messages.error(request, f"The statement is saved, but nothing was added. {refusal}")
            return redirect("simultaneous", pk)
        added = "The transmitter is added. " * generic.is_bound
        messages.success(request, f"{added}The statement on simultaneous transmission is saved.")
        return redirect("results", pk)
    context = {"form": form, "generic": generic, "evaluation": form.instance, "tab": "simultaneous"}
    return render(request, "reports/evaluations/simultaneous.html", context)


@access(ENTERERS, FORM)
def delete_evaluation(request: Request, pk: int) -> HttpResponse:
    doomed = load_evaluation(pk)
    return confirm_delete(request, doomed, delete_draft, back=doomed, then=doomed.device)


def _say_why(request: Request, form: EvaluationForm) -> None:
    """The page's script has said so already, if it ran."""
    is_chosen = any(form.cleaned_data[own] for own in {"markets", "use"} & {*form.changed_data})
    if is_chosen and not form.data.get("stated") and (why := " ".join(form.reasons())):
        messages.info(request, why)
