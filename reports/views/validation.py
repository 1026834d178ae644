from django.http import HttpResponse
from django.shortcuts import render

from reports.documents.errors import DocumentError
from reports.views.access import ADMINS, FORM, access
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.documents import CONTENT_TYPES, DocumentFile
from reports.workflow.refusals import Refused
from reports.workflow.validation import validate
from reports.workflow.validation.document import render_validation


@access(ADMINS, FORM)
def validation(request: Request) -> HttpResponse:
    outcome = validate(str(request.user)) if request.method == "POST" else None
    return render(request, "reports/review/validation.html", {"validation": outcome})


@access(ADMINS)
def validation_pdf(request: Request) -> HttpResponse:
    outcome = validate(str(request.user))
    try:
        pdf = render_validation(outcome)
    except DocumentError as error:
        raise Refused(str(error)) from error
    name = f"farfield-validation-{outcome.at:%Y-%m-%d}.pdf"
    return file_response(DocumentFile(name, CONTENT_TYPES["pdf"], pdf))
