from dataclasses import asdict

from django.http import HttpResponse, JsonResponse
from ninja import Router, Schema

from reports.api.evaluations import ONE_EVALUATION, find_evaluation
from reports.api.guards import forbidden
from reports.exposure.results import Result
from reports.models import Job, State
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.documents import CONTENT_TYPES, Kind, document_file
from reports.workflow.evaluations.snapshots import snapshot_of

router = Router(tags=["Results and documents"])
_FILE = {"schema": {"type": "string", "format": "binary"}}
_FILES = {"responses": {200: {"content": dict.fromkeys(CONTENT_TYPES.values(), _FILE)}}}


class ProgressOut(Schema):
    percent: int


@router.get(ONE_EVALUATION + "/results", response=Result)
def get_results(request: Request, evaluation_id: int) -> JsonResponse:
    """The JSON of `farfield evaluate --json`, unrounded. An issued report's never changes."""
    result = snapshot_of(find_evaluation(evaluation_id)).result
    return JsonResponse(asdict(result), json_dumps_params={"allow_nan": False})


@router.get(
    ONE_EVALUATION + "/documents/{kind}",
    response={200: None, 202: ProgressOut},
    openapi_extra=_FILES,
)
def get_document(request: Request, evaluation_id: int, kind: Kind) -> HttpResponse:
    """
    A large document is made in the background: while the answer is 202, ask again.
    A technician gets only the draft PDF, as in the pages' preview.
    """
    evaluation = find_evaluation(evaluation_id)
    is_preview = kind == "pdf" and evaluation.state != State.ISSUED
    if not (is_preview or request.user.can_review):
        raise forbidden(request.user, "reviewers and admins")
    made = document_file(evaluation, kind, request.user)
    if isinstance(made, Job):
        return JsonResponse({"percent": made.percent}, status=202, headers={"Retry-After": "2"})
    return file_response(made)
