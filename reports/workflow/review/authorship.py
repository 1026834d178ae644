"""Whose work an evaluation is. Nobody approves their own, unless the lab allows it."""

from reports.models import Evaluation, HistoryEntry, IssuedReport, Lab, ReviewStep, User
from reports.workflow.evidence.answers import has_answered

IN_REVIEW = "review"  # the path of a reviewer's choices, which change no data
_OF_DEVICE = ("device", "antenna", "antennagain")


def part_played(user: User, evaluation: Evaluation) -> str:
    """What makes it `user`'s own work, to follow “You”. Blank if nothing does."""
    if evaluation.prepared_by_id == user.pk:
        return "prepared this evaluation"
    if evaluation.review_steps.filter(action=ReviewStep.Action.SUBMITTED, by=user).exists():
        return "submitted this evaluation"
    if has_answered(user, evaluation):
        return "answered a question on this evaluation’s source files"
    changes = HistoryEntry.objects.filter(user_id=user.pk).exclude(via=IN_REVIEW)
    own = changes.filter(evaluation_id=evaluation.pk)
    if own.exclude(subject__in=("evaluation", "issuedreport", "reviewstep")).exists() or any(
        not entry.is_change_of_state for entry in own.filter(subject="evaluation")
    ):
        return "changed this evaluation’s data"
    of_device = changes.filter(device_id=evaluation.device_id, subject__in=_OF_DEVICE)
    if evaluation.replaces_id:
        # What went into the last revision has had its review.
        issued = IssuedReport.objects.filter(evaluation=evaluation.replaces_id)
        of_device = of_device.filter(at__gt=issued.values_list("issued_at", flat=True).get())
    return "entered or changed this device or its antennas" if of_device.exists() else ""


def why_not_approver(user: User, evaluation: Evaluation) -> str:
    """Blank if `user` may approve it."""
    if not (user.is_active and user.can_review):
        return "Only a reviewer or an admin can approve a report."
    if (part := part_played(user, evaluation)) and not Lab.get().allow_self_approval:
        return (
            f"You {part}, so someone else must approve it. In a one-person lab, an admin can "
            "allow people to approve their own work, under Lab; the record then shows it."
        )
    return ""
