"""An evaluation's modules, and the hosts that contain it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from reports.documents.snapshot import Snapshot
from reports.exposure.findings import by_kind
from reports.forms.modules import AddModuleForm, LaterReportForm, RestrictionsForm
from reports.models import ContainedModule, Evaluation
from reports.views.access import ENTERERS, EVERYONE, FORM, POST, access, posted
from reports.views.deleting import confirm_delete
from reports.views.evaluations import load_evaluation
from reports.views.listing import LISTED, page_of
from reports.web.requests import Request
from reports.web.search import EVALUATION_FIELDS, searched
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.hosts import adding, finding, revising
from reports.workflow.hosts.fitting import lacks_antenna
from reports.workflow.locks import lock_draft
from reports.workflow.refusals import Refused
from reports.workflow.review.comparison import compare

_MOST_OFFERED = 10


@access(EVERYONE)
def modules(request: Request, pk: int) -> HttpResponse:
    return _tab(request, load_evaluation(pk))


@access(ENTERERS, FORM)
def add(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    form = AddModuleForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            link = form.store(evaluation)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, f"{link} is added, with {len(link.rows):,} power rows.")
            return redirect("modules", pk)
    others = LISTED.filter(pk__in=finding.current_reports()).exclude(device=evaluation.device)
    found = searched(request, others, EVALUATION_FIELDS)
    offered = list(found.order_by("-id")[: _MOST_OFFERED + 1])
    context = {
        "evaluation": evaluation,
        "tab": "modules",
        "form": form,
        "offered": offered[:_MOST_OFFERED],
        "has_more": len(offered) > _MOST_OFFERED,
    }
    return render(request, "reports/modules/add.html", context)


@access(ENTERERS, POST)
def change(request: Request, pk: int, module_pk: int) -> HttpResponse:
    """Each button on a module's card."""
    link, sent = _load(pk, module_pk), request.POST
    if sent.get("revision", "").isdecimal() and len(sent["revision"]) < 6:
        revising.take_revision(link, int(sent["revision"]))
        messages.success(request, f"{link} is now as in the latest revision of its report.")
    elif "antennas" in sent:
        count = adding.name_antennas(link)
        messages.info(request, f"{count:,} more of {link}’s rows name an antenna.")
    elif "offer" in sent:
        if not (offer := LaterReportForm(sent, request.FILES)).is_valid():
            return _tab(request, load_evaluation(pk), link, offer=offer)
        revising.offer_revision(link, offer.cleaned_data["pdf"])
    elif not _restricted(link, form := RestrictionsForm(sent.copy(), auto_id=f"%s-{link.pk}")):
        return _tab(request, load_evaluation(pk), link, form=form)
    else:
        messages.success(request, "The restrictions are saved.")
    return redirect("modules", pk)


@access(ENTERERS, FORM)
def remove(request: Request, pk: int, module_pk: int) -> HttpResponse:
    link = _load(pk, module_pk)
    return confirm_delete(request, link, adding.remove_module, back=link.evaluation)


def _load(pk: int, module_pk: int) -> ContainedModule:
    return get_object_or_404(ContainedModule, evaluation=pk, pk=module_pk)


def _restricted(link: ContainedModule, form: RestrictionsForm) -> bool:
    if not form.is_valid():
        return False
    try:
        adding.restrict(link, form.cleaned_data["version"], form.cleaned_data["restrictions"])
    except Refused as refusal:
        now = f"It now says “{link.restrictions}”. " if link.restrictions else ""
        form.add_error(None, f"{refusal} {now}Save again to keep yours.")
        form.data["version"] = lock_draft(link.evaluation).version  # type: ignore[index]
    return not form.errors


def _tab(
    request: Request, evaluation: Evaluation, refused: ContainedModule | None = None, **forms: Any
) -> HttpResponse:
    links = list(evaluation.modules.all())
    snapshot = snapshot_of(evaluation) if links else None
    cards = [_card(own, snapshot) | (forms if own == refused else {}) for own in links if snapshot]
    findings = snapshot.result.findings if snapshot else ()
    context = {
        "evaluation": evaluation,
        "tab": "modules",
        "snapshot": snapshot,
        "cards": cards,
        "findings": by_kind(own for own in findings if "module" in own.code or "host" in own.code),
        "page": page_of(request, finding.hosts_of(evaluation), 50),
        "may_edit": request.user.can_enter and evaluation.is_editable,
    }
    return render(request, "reports/modules/modules.html", context)


def _card(link: ContainedModule, snapshot: Snapshot) -> dict[str, Any]:
    module = link.in_host()
    initial = {"version": link.evaluation.version, "restrictions": link.restrictions}
    own_rows = (cells for cells in snapshot.cells if cells.get("radio") in module.radios)
    card = {
        "link": link,
        "module": module,
        "without_antenna": sum(map(lacks_antenna, own_rows)),
        "form": RestrictionsForm(initial=initial, auto_id=f"%s-{link.pk}"),
        "offer": LaterReportForm(auto_id=f"%s-{link.pk}"),
    }
    if later := finding.later_report(link):
        card |= {"later": later.extract.module, "reason": later.snapshot.report.reason}
        try:
            revised = revising.as_revised(link, later, snapshot)
        except Refused as refusal:
            return card | {"refusal": str(refusal)}
        errors = by_kind(own for own in revised.result.findings if own.severity == "error")
        card |= {"comparison": compare(snapshot, revised), "revised": revised, "errors": errors}
    return card
