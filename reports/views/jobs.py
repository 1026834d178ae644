from datetime import timedelta
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from reports.models import Job
from reports.views.access import EVERYONE, access
from reports.views.downloads import not_made
from reports.web.requests import Request
from reports.workflow.jobs import note_failure_told
from reports.workflow.workers import living_workers

REFRESH_S = 2
_FIT_WIDTH = "#view=FitH&navpanes=0"
_WORKER_START = timedelta(seconds=3)  # One that `serve` has just started may not be there yet.


@access(EVERYONE)
def job(request: Request, pk: UUID) -> HttpResponse:
    shown = get_object_or_404(Job.objects.all(), pk=pk)
    framed = "preview" in request.GET
    if shown.state == Job.State.FAILED:
        note_failure_told(shown)
        return not_made(request, shown.message, None if framed else shown.evaluation, shown.title)
    context = {"job": shown, "evaluation": shown.evaluation, "framed": framed}
    if shown.state != Job.State.DONE:
        overdue = timezone.now() - shown.created_at > _WORKER_START
        context["no_worker"] = overdue and not living_workers()
        response = render(request, "reports/documents/progress.html", context)
        # Named, since a browser does not load again an address that has a fragment.
        response["Refresh"] = f"{REFRESH_S}; url={shown.get_absolute_url()}{'?preview' * framed}"
        return response
    if framed:
        market = "".join(shown.next_url.partition("?")[1:])
        preview = reverse("document-preview", args=[shown.evaluation_id])
        return redirect(preview + market + _FIT_WIDTH)
    if Job.objects.filter(pk=pk, content=None).exists():
        return redirect(shown.next_url)
    # A redirect to a download would leave the browser showing the unfinished progress bar.
    response = render(request, "reports/documents/ready.html", context)
    response["Refresh"] = f"0; url={shown.next_url}"
    return response
