"""Publishing a limit table's draft, and what the admin sees first."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from django.db import transaction
from django.utils import timezone

from reports.exposure.rules import RuleSet
from reports.models import LimitDraft, LimitRevision, LimitTable, User
from reports.workflow.limits.drafts import claim, draft_of, latest_revision, reading_of
from reports.workflow.limits.lines import Reading
from reports.workflow.limits.questions import questions
from reports.workflow.limits.rule_sets import add_revision, current_revisions, rule_set_of
from reports.workflow.refusals import Refused


@dataclass(frozen=True, slots=True)
class Preview:
    reading: Reading
    earlier: RuleSet | None
    questions: list[str]


def standing_revision(table: LimitTable) -> LimitRevision | None:
    """The one in force or, for a table that is not in force yet, the latest."""
    return current_revisions().filter(table=table).first() or latest_revision(table)


def preview_of(draft: LimitDraft) -> Preview:
    reading, standing = reading_of(draft), standing_revision(draft.table)
    earlier = rule_set_of(standing) if standing else None
    if not reading.is_sound:
        return Preview(reading, earlier, [])
    asked = questions(reading.rule_set, earlier)
    latest = latest_revision(draft.table)
    if latest and latest.effective_on and latest.effective_on > timezone.localdate():
        asked.append(
            f"Revision {latest.number} is due to take effect on {latest.effective_on}. "
            "This one takes its place, from its own effective date."
        )
    return Preview(reading, earlier, asked)


@transaction.atomic
def publish(
    table: LimitTable,
    version: int | None,
    user: User,
    *,
    citation: str,
    effective_on: date,
    reason: str,
    confirmed: Collection[str],
) -> LimitRevision:
    """Publishes the draft as it was at `version`, or nothing."""
    draft = draft_of(claim(table, version))
    if draft.pk is None:
        raise Refused("This table has no draft to publish.")
    preview = preview_of(draft)
    if not preview.reading.is_sound:
        raise Refused("The draft cannot be published until its lines are corrected.")
    if unanswered := [question for question in preview.questions if question not in confirmed]:
        raise Refused(f"This is not confirmed: {unanswered[0]}")
    rule_set = replace(preview.reading.rule_set, citation=citation, effective_on=effective_on)
    draft.delete()
    return add_revision(
        table, rule_set, reason=reason, published_by=user, confirmed=preview.questions
    )
