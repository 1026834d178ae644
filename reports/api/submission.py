"""Into review and out of it. Approval needs a person at the page, so it is not here."""

from datetime import datetime

from ninja import Field, Router, Schema

from reports.api.evaluations import ONE_EVALUATION, find_evaluation
from reports.api.payloads import Payload, Text, example
from reports.models import Evaluation, ReviewStep, State
from reports.web.requests import Request
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.locks import lock
from reports.workflow.review import steps as review
from reports.workflow.review.guards import obstacles

router = Router(tags=["Submission"])
_SUBMISSION = ONE_EVALUATION + "/submission"


class StepOut(Schema):
    action: ReviewStep.Action
    by: str = Field(validation_alias="by_name")
    at: datetime
    comment: str


class SubmissionOut(Schema):
    state: State
    obstacles: list[str] = Field(description="What would stop a reviewer from issuing it.")
    steps: list[StepOut] = Field(validation_alias="review_steps")

    @staticmethod
    def resolve_obstacles(evaluation: Evaluation) -> list[str]:
        if evaluation.state == State.ISSUED:
            return []
        return list(obstacles(evaluation, snapshot_of(evaluation)))


class Submission(Payload):
    comment: Text = ""


@router.get(_SUBMISSION, response=SubmissionOut)
def get_submission(request: Request, evaluation_id: int) -> Evaluation:
    return find_evaluation(evaluation_id)


@router.post(_SUBMISSION, response=SubmissionOut, openapi_extra=example({"comment": "Bench 2"}))
def submit(request: Request, evaluation_id: int, body: Submission = Submission()) -> Evaluation:  # noqa: B008
    """An evaluation that is already in review stays as it is."""
    evaluation = find_evaluation(evaluation_id)
    lock(evaluation.device)
    if lock(evaluation).state != State.IN_REVIEW:
        review.submit(evaluation, request.user, body.comment)
    return find_evaluation(evaluation_id)


@router.delete(_SUBMISSION, response=SubmissionOut)
def withdraw(request: Request, evaluation_id: int) -> Evaluation:
    review.withdraw(find_evaluation(evaluation_id), request.user)
    return find_evaluation(evaluation_id)
