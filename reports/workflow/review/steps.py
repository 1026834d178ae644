"""Into review and out again: submit, withdraw, return, abandon. Approving is in issuing.py."""

from typing import Any

from django.db import transaction

from reports.models import Evaluation, ReviewStep, State, User
from reports.models.records import MAX_COMMENT_CHARACTERS
from reports.tables.text import tidy
from reports.workflow.locks import lock, lock_draft
from reports.workflow.refusals import Refused

Action = ReviewStep.Action

_STATE_AFTER = {
    Action.SUBMITTED: State.IN_REVIEW,
    Action.WITHDRAWN: State.DRAFT,
    Action.RETURNED: State.RETURNED,
    Action.ISSUED: State.ISSUED,
    Action.ABANDONED: State.ABANDONED,
}


@transaction.atomic
def submit(evaluation: Evaluation, user: User, comment: str = "") -> ReviewStep:
    lock(evaluation.device)  # so that a change to it is either finished or refused
    if lock(evaluation).state == State.IN_REVIEW:
        raise Refused(f"{evaluation} is already in review.")
    return take_step(lock_draft(evaluation), Action.SUBMITTED, user, comment)


@transaction.atomic
def withdraw(evaluation: Evaluation, user: User, comment: str = "") -> ReviewStep:
    return take_step(lock_in_review(evaluation), Action.WITHDRAWN, user, comment)


@transaction.atomic
def return_with_comment(evaluation: Evaluation, reviewer: User, comment: str) -> ReviewStep:
    if not tidy_lines(comment):
        raise Refused("Say what needs to change.")
    return take_step(lock_in_review(evaluation), Action.RETURNED, reviewer, comment)


@transaction.atomic
def abandon(evaluation: Evaluation, user: User, reason: str) -> ReviewStep:
    """It stays on record, but gives up its number and its place after the issued revision."""
    if not tidy_lines(reason):
        raise Refused("Say why it is abandoned.")
    if (current := lock(evaluation)).state != State.IN_REVIEW:
        current = lock_draft(evaluation)
    current.replaces = None
    current.save(update_fields=["replaces"])
    return take_step(current, Action.ABANDONED, user, reason)


def lock_in_review(evaluation: Evaluation) -> Evaluation:
    current = lock(evaluation)
    check_in_review(current)
    return current


def check_in_review(evaluation: Evaluation) -> None:
    if evaluation.state != State.IN_REVIEW:
        last = evaluation.review_steps.last()
        why = f"it was {last.action} by {last.by_name}" if last else "it is a draft"
        raise Refused(f"{evaluation} is not in review: {why}.")


def take_step(
    locked: Evaluation, action: ReviewStep.Action, user: User, comment: str, **approval: Any
) -> ReviewStep:
    step = locked.review_steps.create(
        action=action, by=user, by_name=str(user), comment=checked_comment(comment), **approval
    )
    locked.state = _STATE_AFTER[action]
    locked.save(update_fields=["state", "updated_at"])
    return step


def checked_comment(typed: str) -> str:
    if len(comment := tidy_lines(typed)) > MAX_COMMENT_CHARACTERS:
        raise Refused(f"A comment has at most {MAX_COMMENT_CHARACTERS:,} characters.")
    return comment


def tidy_lines(text: str) -> str:
    return "\n".join(map(tidy, text.splitlines())).strip()
