from typing import Any

from django import template

from reports.documents.snapshot import Snapshot
from reports.exposure.methods import rival_procedures
from reports.models import Evaluation, User
from reports.workflow.review.naming import may_choose, routes_on_offer, rows_on_route

register = template.Library()


@register.simple_tag
def choices_open(user: User, evaluation: Evaluation, snapshot: Snapshot) -> dict[str, Any]:
    if not may_choose(user, evaluation):
        return {}
    verdicts = {own.rules: own.verdict for own in snapshot.result.assessments}
    return {
        "rivals": [(own, verdicts[own.key]) for own in rival_procedures(snapshot.rule_sets)],
        "routes": routes_on_offer(snapshot.rule_sets),
        "rows_on_route": rows_on_route(snapshot),
    }
