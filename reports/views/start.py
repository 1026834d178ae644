"""One page starts a job: its powers, product, markets and use, with the result beside them."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from reports.forms.imports import PreviewForm
from reports.forms.new_job import NewJob
from reports.forms.start import SheetForm
from reports.models import Evaluation, PendingImport
from reports.tables.reading.table import NO_GAIN_COLUMN
from reports.views.access import ENTERERS, FORM, access, posted
from reports.views.imports import own_upload, reading_context, tell_of_open_points
from reports.web.requests import Request
from reports.workflow.devices.applicants import known_applicants, twin_of
from reports.workflow.evaluations.starting import SOME
from reports.workflow.rows.uploads import parsing_job

# The reader's cure is to add a column, but this page takes an antenna table.
_GIVE_GAINS = (
    "Gains are missing. Paste the antenna table above, even if this file has one, or type one "
    "gain here."
)


@access(ENTERERS, FORM, via="import")
def start(request: Request) -> HttpResponse:
    """Any action but `start` only shows the page again. `hold` brings a file from the home page."""
    data, action = posted(request), request.POST.get("action")
    key = (request.GET if data is None else data).get("sheet", "")
    earlier = own_upload(request, key, starts_job=True)
    if earlier and earlier.evaluation and action == "start":
        messages.info(request, "That sheet has started this job already.")
        return redirect(earlier.evaluation)
    if earlier and action == "remove" and not earlier.evaluation:
        earlier.delete()
    if earlier and (earlier.evaluation or action == "remove"):
        earlier = None
    initial = {"text": earlier.pasted_text if earlier else ""}
    sheet = SheetForm(data, request.FILES or None, initial=initial)
    pending = sheet.hold(request.user, earlier)
    if action == "hold" and pending:
        return redirect(reverse("start-job", query={"sheet": str(pending.key)}))
    job = NewJob(None if action == "hold" else data, request.user, sheet, pending)
    if key and not (earlier or pending or sheet.errors or action == "remove"):
        job.problems.append("That upload is no longer kept. Choose the file again.")
    if action != "start":
        job.overlook_blanks()
    elif evaluation := job.started():
        return _onward(request, job, evaluation)
    template = "live" if "X-Live" in request.headers else "start"
    return render(request, f"reports/start/{template}.html", _context(job, pending))


def _onward(request: Request, job: NewJob, evaluation: Evaluation) -> HttpResponse:
    if job.pending and (reading := parsing_job(job.pending)):
        return redirect(reading)
    messages.success(request, "The job is started, as a draft.")
    if job.plan:
        tell_of_open_points(request, job.plan)
    return redirect("simultaneous" if job.statement == SOME else "results", evaluation.pk)


def _context(job: NewJob, pending: PendingImport | None) -> dict[str, Any]:
    context: dict[str, Any] = {
        "job": job,
        "pending": pending,
        "errors": list(job.errors()),
        "outlook": (outlook := job.outlook()),
        "statements": list(job.statements()) if outlook else [],
        "is_unstated": len(job.powers.radios) > 1 and job.statement in ("", SOME),
        "applicants": known_applicants(),
        "twin": twin_of(job.product.instance) if job.product.is_bound else None,
    }
    if pending and job.plan:
        context |= reading_context(pending, job.plan)
        context["form"] = form = PreviewForm(None, pending, job.plan)
        form.faults = [
            replace(own, message=_GIVE_GAINS) if own.message.startswith(NO_GAIN_COLUMN) else own
            for own in form.faults
        ]
    return context
