"""Accounts. People are deactivated, never deleted, so that the history keeps its names."""

from collections.abc import Collection

from django.db import transaction

from reports.models import Role, User
from reports.workflow.accounts.credentials import end_sign_ins
from reports.workflow.accounts.events import Event, log, record_deed
from reports.workflow.accounts.provider_accounts import disconnect
from reports.workflow.accounts.tokens import revoke
from reports.workflow.locks import save_if_current
from reports.workflow.refusals import Refused


@transaction.atomic
def save_person(person: User, version: int | None = None, fields: Collection[str] = ()) -> None:
    admins = User.objects.filter(role=Role.ADMIN, is_active=True)
    had_admin = list(admins.order_by("id").select_for_update(no_key=True))
    before = User.objects.filter(pk=person.pk).first()
    save_if_current(person, version, fields)
    if had_admin and not admins.exists():
        raise Refused("The lab needs an active admin. Make someone else an admin first.")
    if before is None:
        log(Event.ADDED, person.username, f"Added as {person.role}.")
    else:
        _follow_changes(before, person)


def _follow_changes(before: User, person: User) -> None:
    if before.role != person.role:
        log(Event.ROLE_CHANGED, person.username, f"From {before.role} to {person.role}.")
    if before.provider_email.lower() != person.provider_email.lower():
        disconnect(person)
        if person.provider_email:
            deed = f"let {person.provider_email} at the provider sign in to {{whose}} account"
            record_deed(Event.PROVIDER_CHANGED, person, deed)
    if before.is_active and not person.is_active:
        log(Event.DEACTIVATED, person.username, "May no longer sign in.")
        revoke(person.tokens.all())  # for good: reactivating someone must not revive these
        end_sign_ins(person)
    elif person.is_active and not before.is_active:
        log(Event.REACTIVATED, person.username, "May sign in again.")
