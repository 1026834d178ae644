from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from reports.documents.errors import DocumentError
from reports.forms.lab import LabForm
from reports.models import Lab
from reports.views.access import ADMINS, FORM, access, posted
from reports.views.downloads import not_made
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.accounts.lab import specimen
from reports.workflow.evaluations.snapshots import letterhead_of


@access(ADMINS, FORM)
def lab_settings(request: Request) -> HttpResponse:
    form = LabForm(posted(request), request.FILES or None, instance=Lab.get())
    if form.saved():
        messages.success(request, "The lab’s settings are saved. Issued reports stay as they are.")
        return redirect("lab-settings")
    logo = letterhead_of(Lab.get()).logo_png_base64
    context = {"form": form, "logo": logo, "is_sealed": bool(settings.SEAL_FILE)}
    return render(request, "reports/lab/settings.html", context)


@access(ADMINS, FORM)
def lab_preview(request: Request) -> HttpResponse:
    """Of the settings as stored, or as they are posted. Nothing is saved."""
    form = LabForm(posted(request), request.FILES or None, instance=Lab.get())
    if form.is_bound and not form.is_valid():
        faults = (f"{field.label}: {error}" for field in form for error in field.errors)
        return not_made(request, " ".join(faults))
    try:
        return file_response(specimen(form.instance), inline=True)
    except DocumentError as error:
        return not_made(request, str(error))
