"""Recording that a revision agrees with the lab's own copy of the standard."""

import re
from collections.abc import Iterator

from django.db import transaction

from reports.exposure.methods import method_of
from reports.exposure.methods.wording import Equations, Listing, OwnTable, Passage, Words
from reports.exposure.rules import RuleSet
from reports.models import LimitRevision, User
from reports.models.limits import LimitConfirmation
from reports.workflow.limits import cap_tables
from reports.workflow.limits.rule_sets import revisions_in_force
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused


def rules_in_words(rule_set: RuleSet) -> list[str]:
    """How its method applies the table, as reports say it. An admin vouches for this too."""
    if cap_tables.holds_caps(rule_set.kind):
        return list(cap_tables.RULES)
    said = (text for own in method_of(rule_set).requirement(()) for text in _texts(own))
    return [
        re.sub(r"_\{(.*?)\}", r"\1", re.sub(r"\^\{(.*?)\}", r"^(\1)", own)) for own in said if own
    ]


def why_not_confirmable(revision: LimitRevision) -> str:
    """Blank where it can be confirmed."""
    if done := LimitConfirmation.objects.filter(revision=revision).first():
        return f"{done.confirmed_by} has already confirmed {revision} against “{done.edition}”."
    current = revisions_in_force().filter(table=revision.table_id).first()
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


def _texts(passage: Passage) -> Iterator[str]:
    match passage:
        case Words(text) | OwnTable(text):
            yield text
        case Listing(caption, _, lines):
            yield from (caption, *map(": ".join, lines))
        case Equations(each):
            for parts in each:
                yield "".join(own if isinstance(own, str) else _fraction(*own) for own in parts)


def _fraction(above: str, below: str) -> str:
    return f"({above} / {below})" if len(below) == 1 else f"{above} / ({below})"
