"""Which procedure and which route a report names. In review, that is the reviewer's choice."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import transaction

from reports.documents.snapshot import Snapshot
from reports.exposure.methods import method_of, rival_procedures
from reports.exposure.rules import RuleSet
from reports.models import Evaluation, State, User
from reports.tables.text import quoted
from reports.workflow.actors import acting_as
from reports.workflow.evaluations.snapshots import draft_snapshot
from reports.workflow.limits.rule_sets import rule_sets_of
from reports.workflow.locks import lock, lock_draft
from reports.workflow.refusals import Refused
from reports.workflow.review.authorship import IN_REVIEW


def may_choose(user: User, evaluation: Evaluation) -> bool:
    if evaluation.state == State.IN_REVIEW:
        return user.can_review
    return evaluation.is_editable and user.can_enter


def routes_on_offer(rule_sets: Sequence[RuleSet]) -> dict[str, str]:
    """Names by key."""
    methods = map(method_of, rule_sets)
    return {key: own.routes[key] for own in methods for key in own.choosable_routes}


def rows_on_route(snapshot: Snapshot) -> int:
    """How many rows name the route that is chosen."""
    route = snapshot.conditions.route
    pairs = zip(snapshot.rule_sets, snapshot.result.assessments, strict=True)
    offering = (own for rule_set, own in pairs if route in routes_on_offer([rule_set]))
    rows = (row for own in offering for row in own.rows)
    return len({row.row for row in rows if row.route == route and row.verdict == "exempt"})


def keep_procedure(evaluation: Evaluation, user: User, key: str) -> RuleSet:
    """Drops the rule sets that cannot be issued beside this one."""
    with _choosing(evaluation, user) as current:
        rule_sets = rule_sets_of(current)
        kept = next((own for own in rule_sets if own.key == key), None)
        if kept is None or not method_of(kept).procedure:
            raise Refused(f"{current} has no procedure {quoted(key)} to choose.")
        dropped = [own.key for own in rule_sets if rival_procedures([kept, own])]
        current.pinned_rules.filter(revision__table__key__in=dropped).delete()
        if current.route not in routes_on_offer(rule_sets_of(current)):
            current.route = ""
    return kept


def choose_route(evaluation: Evaluation, user: User, route: str) -> None:
    """Blank gives each row the route of its lowest ratio."""
    with _choosing(evaluation, user) as current:
        offered = routes_on_offer(rule_sets_of(current))
        if route and route not in offered:
            there = ", ".join(offered) or "none"
            raise Refused(f"There is no route {quoted(route)} to choose. There are: {there}.")
        current.route = route
        if route and not rows_on_route(draft_snapshot(current)):
            raise Refused(f"No row passes by the route “{offered[route]}”, so nothing has changed.")


@contextmanager
def _choosing(evaluation: Evaluation, user: User) -> Iterator[Evaluation]:
    with transaction.atomic():
        current = lock(evaluation)
        is_review = current.state == State.IN_REVIEW and user.can_review
        if not is_review:
            lock_draft(current)
        if not may_choose(user, current):
            raise Refused(f"A reviewer can choose this once {current} has been submitted.")
        with acting_as(user, IN_REVIEW) if is_review else transaction.atomic():
            yield current
            current.version += 1
            current.save(update_fields=["route", "version", "updated_at"])
