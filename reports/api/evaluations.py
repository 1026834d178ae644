from django.db.models import QuerySet
from ninja import Router, Status
from ninja.pagination import paginate

from reports.api import saving
from reports.api.errors import Invalid
from reports.api.evaluation_forms import already_has, store_evaluation
from reports.api.evaluation_schemas import EvaluationChange, EvaluationOut, NewEvaluation
from reports.api.paging import Paging
from reports.api.payloads import example
from reports.models import Device, Evaluation, State
from reports.tables.text import tidy
from reports.web.requests import Request
from reports.workflow.locks import lock, lock_draft

router = Router(tags=["Evaluations"])
ONE_EVALUATION = "/evaluations/{int:evaluation_id}"
_EXAMPLE = {"device_id": 1, "number": "R-2041", "rules": ["fcc", "ised"], "distance_cm": 20}


def find_evaluation(evaluation_id: int) -> Evaluation:
    return saving.find(Evaluation.objects.select_related("device"), evaluation_id)


@router.get("/evaluations", response=list[EvaluationOut])
@paginate(Paging)
def list_evaluations(
    request: Request,
    device_id: int | None = None,
    number: str | None = None,
    state: State | None = None,
) -> QuerySet[Evaluation]:
    """`number` is a whole report number, and finds each of its revisions."""
    wanted = {"device__id": device_id, "number__iexact": number and tidy(number), "state": state}
    found = Evaluation.objects.filter(**{by: own for by, own in wanted.items() if own is not None})
    shown = found.select_related("prepared_by").prefetch_related("pinned_rules__revision__table")
    return shown.order_by("id")


@router.post(
    "/evaluations",
    response={201: EvaluationOut, 200: EvaluationOut},
    openapi_extra=example(_EXAMPLE),
)
def create_evaluation(request: Request, body: NewEvaluation) -> Status[Evaluation]:
    """
    If the device has a report of this `number` that agrees with every field sent,
    its latest revision is returned instead, with 200.
    """
    device = Device.objects.filter(pk=body.device_id).first()
    if device is None:
        raise Invalid([("device_id", f"There is no device with the id {body.device_id}.")])
    numbered = lock(device).evaluations.exclude(number="").order_by("revision")
    same = numbered.filter(number__iexact=tidy(body.number)).last()
    if same and already_has(same, body.sent()):
        return Status(200, same)
    evaluation = Evaluation(device=device, prepared_by=request.user)
    store_evaluation(evaluation, body.sent())
    return Status(201, evaluation)


@router.get(ONE_EVALUATION, response=EvaluationOut)
def get_evaluation(request: Request, evaluation_id: int) -> Evaluation:
    return find_evaluation(evaluation_id)


@router.patch(
    ONE_EVALUATION,
    response=EvaluationOut,
    openapi_extra=example({"version": 1, "together": [["WLAN", "Bluetooth"]]}),
)
def change_evaluation(request: Request, evaluation_id: int, body: EvaluationChange) -> Evaluation:
    """Within `options` too, only the fields that are sent change."""
    evaluation = lock_draft(find_evaluation(evaluation_id))
    store_evaluation(evaluation, body.sent())
    return evaluation
