"""Correcting an issued report: the next revision starts as a copy, and the old one stays."""

from django.db import transaction

from reports.models import Evaluation, State, User
from reports.workflow.evaluations.copies import copy_evaluation
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused
from reports.workflow.review.steps import tidy_lines

MAX_REASON_CHARACTERS = 1000


@transaction.atomic
def revise(evaluation: Evaluation, user: User, reason: str) -> Evaluation:
    issued = lock(evaluation)
    if issued.state != State.ISSUED:
        raise Refused(f"{issued} has not been issued, so it needs no revision. Edit it instead.")
    if successor := Evaluation.objects.filter(replaces=issued).first():
        raise Refused(f"{issued} already has a revision. Continue from {successor}.")
    if not 0 < len(reason := tidy_lines(reason)) <= MAX_REASON_CHARACTERS:
        raise Refused(f"Give the reason, in at most {MAX_REASON_CHARACTERS:,} characters.")
    return copy_evaluation(
        issued,
        prepared_by=user,
        number=issued.number,
        revision=issued.revision + 1,
        replaces=issued,
        reason=reason,
        market_numbers=issued.market_numbers,
        received_on=issued.received_on,
        tested_on=issued.tested_on,
    )
