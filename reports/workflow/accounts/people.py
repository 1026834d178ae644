"""Accounts. People are deactivated, never deleted, so that the history keeps its names."""

from collections.abc import Collection

from django.db import transaction

from reports.models import Role, User
from reports.workflow.accounts.credentials import update_credentials
from reports.workflow.locks import save_if_current
from reports.workflow.refusals import Refused


@transaction.atomic
def save_person(person: User, version: int | None = None, fields: Collection[str] = ()) -> None:
    admins = User.objects.filter(role=Role.ADMIN, is_active=True)
    had_admin = list(admins.order_by("id").select_for_update(no_key=True))
    save_if_current(person, version, fields)
    if had_admin and not admins.exists():
        raise Refused("The lab needs an active admin. Make someone else an admin first.")
    update_credentials(person, fields)
