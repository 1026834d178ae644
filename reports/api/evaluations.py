from django.db.models import QuerySet
from ninja import Router, Status
from ninja.pagination import paginate

from reports.api import saving
from reports.api.errors import Invalid
from reports.api.evaluation_forms import already_has, store_evaluation
from reports.api.evaluation_schemas import EvaluationChange, EvaluationOut, Generic, NewEvaluation
from reports.api.paging import Paging
from reports.api.payloads import example
from reports.forms.evaluations import holders_of
from reports.forms.simultaneous import GenericForm
from reports.models import Device, Evaluation, State
from reports.tables.text import tidy
from reports.web.requests import Request
from reports.web.search import EVALUATION_FIELDS, searched
from reports.workflow.evaluations.groups import add_generic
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
    q: str = "",
) -> QuerySet[Evaluation]:
    """`number` is a whole report number, and finds each of its revisions. `q` searches."""
    wanted = {"device__id": device_id, "number__iexact": number and tidy(number), "state": state}
    found = Evaluation.objects.filter(**{by: own for by, own in wanted.items() if own is not None})
    found = searched(request, found, EVALUATION_FIELDS)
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
    same = holders_of(tidy(body.number), lock(device).evaluations.order_by("revision")).last()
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


@router.post(
    ONE_EVALUATION + "/generic-transmitters",
    response=EvaluationOut,
    openapi_extra=example({"radio": "Co-located WLAN", "tune_up": 25, "gain": 5}),
)
def add_generic_transmitter(request: Request, evaluation_id: int, body: Generic) -> Evaluation:
    """Adds its row, and puts it with every radio and group. Sending it again adds nothing."""
    evaluation = lock_draft(find_evaluation(evaluation_id))
    form = saving.valid(GenericForm(body.model_dump()))
    add_generic(evaluation, evaluation.version, form.cleaned_data)
    return find_evaluation(evaluation_id)
