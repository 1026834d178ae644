"""Publishing a limit table's draft, and what the admin sees first."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from django.db import transaction
from django.utils import timezone

from reports.exposure.rules import RuleSet
from reports.models import Lab, LimitDraft, LimitRevision, LimitTable, User
from reports.workflow.limits.cap_tables import holds_caps
from reports.workflow.limits.corrections import corrections_due
from reports.workflow.limits.drafts import (
    claim,
    draft_of,
    latest_revision,
    offer_corrections,
    reading_of,
)
from reports.workflow.limits.lines import Reading
from reports.workflow.limits.questions import questions
from reports.workflow.limits.rule_sets import (
    COMPANIONS,
    add_revision,
    current_revisions,
    revisions_in_force,
    rule_set_of,
)
from reports.workflow.refusals import Refused


@dataclass(frozen=True, slots=True)
class Preview:
    reading: Reading
    earlier: RuleSet | None
    questions: list[str]

    @property
    def corrects(self) -> str:
        """The reasons for the corrections that are due, and that the draft makes."""
        return self._reasons(made=True)

    @property
    def leaves_uncorrected(self) -> str:
        return self._reasons(made=False)

    def _reasons(self, *, made: bool) -> str:
        due = corrections_due(self.earlier) if self.earlier else []
        return " ".join(own.reason for own in due if own.changes(self.reading.rule_set) != made)


def standing_revision(table: LimitTable) -> LimitRevision | None:
    """The one in force or, for a table that is not in force yet, the latest."""
    return revisions_in_force().filter(table=table).first() or latest_revision(table)


def preview_of(draft: LimitDraft) -> Preview:
    reading, standing = reading_of(draft), standing_revision(draft.table)
    earlier = rule_set_of(standing) if standing else None
    if not reading.is_sound:
        return Preview(reading, earlier, [])
    asked = questions(reading.rule_set, earlier)
    if not earlier or earlier.market != draft.market:
        asked += _foreign_companions(draft) + _unused_caps(draft)
    latest = latest_revision(draft.table)
    if latest and latest.effective_on and latest.effective_on > timezone.localdate():
        asked.append(
            f"Revision {latest.number} is due to take effect on {latest.effective_on}. "
            "This one takes its place, from its own effective date."
        )
    return Preview(reading, earlier, asked)


def why_not_publisher(draft: LimitDraft, user: User) -> str:
    """Blank where this admin may publish the draft."""
    if rival := _rival_caps(draft):
        return f"{draft.market} already has its caps in “{rival.name}”. Edit that table instead."
    if not Lab.get().second_admin_publishes:
        return ""
    policy = "This lab requires a second admin to publish a table"
    if draft.edited_by is None:
        return (
            f"{policy}, and who wrote this draft was not recorded. Its author must save it again."
        )
    if user.pk in draft.edited_by:
        return (
            f"{policy}, and you have changed this draft. Ask an admin who has not. "
            "If every admin has, discard it and let one of them start again."
        )
    return ""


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
    if reason_not_to := why_not_publisher(draft, user):
        raise Refused(reason_not_to)
    preview = preview_of(draft)
    if not preview.reading.is_sound:
        raise Refused("The draft cannot be published until its lines are corrected.")
    if unanswered := [question for question in preview.questions if question not in confirmed]:
        raise Refused(f"This is not confirmed: {unanswered[0]}")
    rule_set = replace(preview.reading.rule_set, citation=citation, effective_on=effective_on)
    editors = User.objects.filter(pk__in=draft.edited_by or ()).order_by("pk")
    draft.delete()
    revision = add_revision(
        table,
        rule_set,
        reason=reason,
        published_by=user,
        confirmed=preview.questions,
        drafted_by=", ".join(map(str, editors)),
    )
    offer_corrections(table)
    return revision


def _foreign_companions(draft: LimitDraft) -> list[str]:
    companions = [getattr(draft.table, f"{role}_id") for role in COMPANIONS]
    return [
        f"Where this table hands a row on, {own.name} ({own.market}) will judge it "
        f"for {draft.market}."
        for own in revisions_in_force().filter(table__in=companions)
        if own.market != draft.market
    ]


def _unused_caps(draft: LimitDraft) -> list[str]:
    if not holds_caps(draft.table.kind) or draft.market in {o.market for o in current_revisions()}:
        return []
    return [f"No rule set in force has the market “{draft.market}”, so none will use these caps."]


def _rival_caps(draft: LimitDraft) -> LimitRevision | None:
    """A market has one table of caps, or some would go unread."""
    if not holds_caps(draft.table.kind):
        return None
    others = LimitTable.objects.filter(kind=draft.table.kind).exclude(pk=draft.table.pk)
    revisions = (
        own for table in others for own in (standing_revision(table), latest_revision(table))
    )
    return next((own for own in revisions if own and own.market == draft.market), None)
