from datetime import date

from django.db.models import QuerySet
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from reports.api.paging import Paging
from reports.models import LimitRevision
from reports.web.requests import Request
from reports.workflow.limits.rule_sets import current_revisions

router = Router(tags=["Rule sets"])


class RuleSetOut(Schema):
    key: str = Field(validation_alias="table.key")
    revision: int = Field(validation_alias="number")
    name: str
    market: str
    citation: str
    effective_on: date | None
    superseded_by: str


@router.get("/rule-sets", response=list[RuleSetOut])
@paginate(Paging)
def list_rule_sets(request: Request) -> QuerySet[LimitRevision]:
    """Each at the revision that a new evaluation gets."""
    return current_revisions()
