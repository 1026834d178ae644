"""Keeping each validation, the lab's acceptance of one, and knowing when another is due."""

from django.db import transaction
from pydantic import TypeAdapter

from reports import __version__
from reports.exposure.corrections import CALCULATION
from reports.models import User, ValidationAcceptance, ValidationRun
from reports.workflow.limits.rule_sets import revisions_in_force
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused
from reports.workflow.validation import validate
from reports.workflow.validation.outcomes import Validation

_RECORD = TypeAdapter(Validation)
_MOST_NAMED = 3


def run_validation(user: User | None) -> ValidationRun:
    """A failed run is kept too."""
    validation = validate(str(user or ""))
    tables = (*validation.shipped_tables, *validation.own_tables)
    return ValidationRun.objects.create(
        run_at=validation.at,
        run_by=user,
        software_version=validation.software_version,
        calculation=CALCULATION,
        revisions={own.key: own.revision for own in tables},
        passed=not validation.missed,
        summary=validation.summary,
        record=_RECORD.dump_json(validation).decode(),
    )


def validation_of(run: ValidationRun) -> Validation:
    return _RECORD.validate_json(run.record)


def why_not_acceptable(run: ValidationRun) -> str:
    """Blank where an admin can accept it."""
    if done := ValidationAcceptance.objects.filter(run=run).first():
        return f"{done.accepted_as} has already accepted it."
    if not run.passed:
        return "A validation that failed cannot be accepted."
    reason = _outdated(run)
    return f"It can no longer be accepted. {reason} Run another." if reason else ""


@transaction.atomic
def accept(run: ValidationRun, user: User, note: str) -> None:
    lock(run)
    if reason := why_not_acceptable(run):
        raise Refused(reason)
    ValidationAcceptance.objects.create(run=run, accepted_by=user, accepted_as=str(user), note=note)


def why_due() -> str:
    """Blank while the last accepted validation is of this software and these tables."""
    accepted = ValidationRun.objects.filter(acceptance__isnull=False).defer("record").first()
    return _outdated(accepted) if accepted else "None has been accepted in this installation."


def _outdated(run: ValidationRun) -> str:
    since = f"since validation {run.pk}"
    if run.software_version != __version__:
        return f"Farfield has gone from version {run.software_version} to {__version__} {since}."
    if run.calculation != CALCULATION:
        return f"Farfield’s calculation has changed {since}."
    if failed := ValidationRun.objects.filter(pk__gt=run.pk, passed=False).defer("record").first():
        return f"{failed} has failed {since}."
    newer = [own for own in revisions_in_force() if run.revisions.get(own.table.key) != own.number]
    if not newer:
        return ""
    names = "; ".join(map(str, newer[:_MOST_NAMED])) + "; and more" * (len(newer) > _MOST_NAMED)
    return f"Limit tables have come into force {since}: {names}."
