"""Recording that a revision agrees with the lab's own copy of the standard."""

from django.db import transaction

from reports.models import LimitRevision, User
from reports.models.limits import LimitConfirmation
from reports.workflow.limits.rule_sets import current_revisions
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused


def why_not_confirmable(revision: LimitRevision) -> str:
    """Blank where it can be confirmed."""
    if done := LimitConfirmation.objects.filter(revision=revision).first():
        return f"{done.confirmed_by} has already confirmed {revision} against “{done.edition}”."
    current = current_revisions().filter(table=revision.table_id).first()
    if current and current.number > revision.number:
        return f"{revision} has been replaced, so only revision {current.number} can be confirmed."
    return ""


@transaction.atomic
def confirm(revision: LimitRevision, user: User, edition: str) -> None:
    """It holds for this revision alone: not for a later one, a copy or a companion."""
    lock(revision.table)
    if reason := why_not_confirmable(revision):
        raise Refused(reason)
    LimitConfirmation.objects.create(revision=revision, edition=edition, confirmed_by=user)
