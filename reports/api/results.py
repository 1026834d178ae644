from dataclasses import asdict

from django.http import Http404, HttpResponse, JsonResponse
from ninja import Router, Schema
from ninja.pagination import paginate

from reports.api.evaluations import ONE_EVALUATION, find_evaluation
from reports.api.guards import forbidden
from reports.api.paging import Paging
from reports.exposure.results import Result
from reports.models import Job, State
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.documents import (
    CONTENT_TYPES,
    FileKind,
    UnknownMarket,
    document_file,
    market_documents,
    may_download,
)
from reports.workflow.evaluations.snapshots import snapshot_of

router = Router(tags=["Results and documents"])
_FILE = {"schema": {"type": "string", "format": "binary"}}
_FILES = {"responses": {200: {"content": dict.fromkeys(CONTENT_TYPES.values(), _FILE)}}}


class MarketDocumentOut(Schema):
    market: str
    number: str


class ProgressOut(Schema):
    percent: int


@router.get(ONE_EVALUATION + "/results", response=Result)
def get_results(request: Request, evaluation_id: int) -> JsonResponse:
    """The JSON of `farfield evaluate --json`, unrounded. An issued report's never changes."""
    result = snapshot_of(find_evaluation(evaluation_id)).result
    return JsonResponse(asdict(result), json_dumps_params={"allow_nan": False})


@router.get(ONE_EVALUATION + "/documents", response=list[MarketDocumentOut])
@paginate(Paging)
def list_market_documents(request: Request, evaluation_id: int) -> list[dict[str, str]]:
    """The markets that have a document of their own. A report for one market has none."""
    each = market_documents(find_evaluation(evaluation_id))
    return [{"market": market, "number": number} for market, number in each]


@router.get(
    ONE_EVALUATION + "/documents/{kind}",
    response={200: None, 202: ProgressOut},
    openapi_extra=_FILES,
)
def get_document(
    request: Request, evaluation_id: int, kind: FileKind, market: str = ""
) -> HttpResponse:
    """
    A large document is made in the background: while the answer is 202, ask again.
    A technician gets only the draft PDF, as in the pages' preview, unless the lab allows more.
    With `market`, a market's name, it is that market's own document.
    """
    evaluation = find_evaluation(evaluation_id)
    is_preview = kind == "pdf" and evaluation.state != State.ISSUED
    if not (is_preview or may_download(request.user)):
        raise forbidden(request.user, "reviewers and admins")
    try:
        made = document_file(evaluation, kind, request.user, market)
    except UnknownMarket as error:
        raise Http404(str(error)) from None
    if isinstance(made, Job):
        return JsonResponse({"percent": made.percent}, status=202, headers={"Retry-After": "2"})
    return file_response(made)
