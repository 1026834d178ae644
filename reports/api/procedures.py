"""What markets and use would choose, and the procedure and route that a report names."""

from typing import Literal

from ninja import Field, Router, Schema

from reports.api.evaluation_schemas import EvaluationOut
from reports.api.evaluations import ONE_EVALUATION, find_evaluation
from reports.api.guards import ANY_ROLES_TOKEN
from reports.api.payloads import Digits, Payload, Text, example
from reports.exposure.inputs import BodyPart
from reports.models import Evaluation
from reports.web.requests import Request
from reports.workflow.evaluations.procedures import PLACEMENTS, Catalogue
from reports.workflow.review.naming import choose_route, keep_procedure

router = Router(tags=["Procedures"])


class ChoiceOut(Schema):
    market: str
    rules: list[str]
    reason: str


class ProceduresOut(Schema):
    distance_cm: Digits
    body_part: BodyPart
    markets: list[ChoiceOut]


class Naming(Payload):
    rules: str = Field("", description="The key of the FCC procedure to keep. Its rival goes.")
    route: Text = Field("", description="Such as 1-mw. null gives each row its lowest ratio.")


@router.get("/procedures", response=ProceduresOut)
def get_procedures(
    request: Request, use: Literal["worn", "held", "far"] = "far"
) -> dict[str, object]:
    """Every market, with the rule sets that this use picks for it, and why."""
    catalogue, placement = Catalogue(), PLACEMENTS[use]
    return {
        "distance_cm": placement.distance_cm,
        "body_part": placement.body_part,
        "markets": [catalogue.choose(market, use) for market in catalogue.markets],
    }


@router.post(
    ONE_EVALUATION + "/procedure",
    response=EvaluationOut,
    auth=ANY_ROLES_TOKEN,
    openapi_extra=example({"rules": "fcc-exemption", "route": "1-mw"}),
)
def choose_procedure(request: Request, evaluation_id: int, body: Naming) -> Evaluation:
    """A technician chooses in a draft, and a reviewer while it is in review."""
    evaluation, sent = find_evaluation(evaluation_id), body.sent()
    if "rules" in sent:
        keep_procedure(evaluation, request.user, body.rules)
    if "route" in sent:
        choose_route(evaluation, request.user, body.route)
    return find_evaluation(evaluation_id)
