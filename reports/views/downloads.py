from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from reports.documents.errors import DocumentError
from reports.models import Evaluation, Job, State
from reports.views.access import EVERYONE, access
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.documents import FileKind, UnknownMarket, document_file, may_download

_FOR_WHOM = "for reviewers and admins. An admin can let technicians have it too, under Lab."


@access(EVERYONE)
def download(request: Request, pk: int, kind: FileKind) -> HttpResponse:
    if not may_download(request.user):
        raise PermissionDenied(f"This is {_FOR_WHOM}")
    evaluation = get_object_or_404(Evaluation.objects.select_related("device"), pk=pk)
    try:
        made = document_file(evaluation, kind, request.user, request.GET.get("market", ""))
    except (DocumentError, UnknownMarket) as error:
        return not_made(request, str(error), evaluation)
    return redirect(made) if isinstance(made, Job) else file_response(made)


@access(EVERYONE)
def preview(request: Request, pk: int) -> HttpResponse:
    evaluation = get_object_or_404(Evaluation.objects.select_related("device"), pk=pk)
    if evaluation.state == State.ISSUED and not may_download(request.user):
        raise PermissionDenied(f"An issued PDF is {_FOR_WHOM}")
    try:
        made = document_file(evaluation, "pdf", request.user, request.GET.get("market", ""))
    except (DocumentError, UnknownMarket) as error:
        return not_made(request, str(error))
    if isinstance(made, Job):
        return redirect(f"{made.get_absolute_url()}?preview")
    return file_response(made, inline=True)


def not_made(
    request: Request,
    message: str,
    back_to: Evaluation | None = None,
    doing: str = "Making the document",
) -> HttpResponse:
    """With no evaluation to go back to, the page is bare, to stand in a preview's frame."""
    context = {"doing": doing, "message": message, "evaluation": back_to, "framed": back_to is None}
    return render(request, "reports/documents/not_made.html", context, status=409)
