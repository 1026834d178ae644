"""Each change starts here, inside its transaction. Take a device's lock before an evaluation's."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.db import models

from reports.models import Device, Evaluation, State
from reports.workflow.refusals import Refused, Stale

Stored = TypeVar("Stored", bound=models.Model)


def lock(stored: Stored) -> Stored:
    """A fresh copy, which nobody else can change until the transaction ends."""
    manager = stored.__class__._default_manager  # type() of a request's user is a lazy wrapper
    current = manager.select_for_update(no_key=True).filter(pk=stored.pk).first()
    if current is None:
        raise Refused(f"Someone has deleted this {stored._meta.verbose_name}.")
    return current


def lock_draft(evaluation: Evaluation) -> Evaluation:
    current = lock(evaluation)
    if current.state == State.IN_REVIEW:
        raise Refused(f"{current} is in review. Withdraw it, or have it returned, to edit it.")
    if current.state == State.ABANDONED:
        raise Refused(f"{current} is abandoned and cannot change. Copy it to use its rows again.")
    if not current.is_editable:
        raise Refused(f"{current} is issued and cannot change. Start a revision to correct it.")
    return current


def lock_device(device: Device) -> Device:
    current = lock(device)
    if in_review := current.evaluations.filter(state=State.IN_REVIEW).first():
        raise Refused(
            f"This device cannot change while {in_review} is in review. "
            "Withdraw that, or have it returned, first."
        )
    return current


def save_if_current(edited: Any, version: int | None, fields: Iterable[str]) -> None:
    """Store `fields` of `edited`, unless it has changed since `version`, which the editor saw."""
    if edited._state.adding:
        edited.save()
        return
    current = lock(edited)
    if version != current.version:
        raise Stale(current)
    edited.version = current.version + 1
    edited.save(update_fields=[*fields, "version"])
