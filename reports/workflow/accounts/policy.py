"""Changing how the lab lets people in."""

from collections.abc import Collection
from urllib.parse import urlsplit

from django.db import transaction

from reports.models import SignInPolicy, User
from reports.workflow.accounts.events import Event, actor, log, record, record_deed
from reports.workflow.locks import save_if_current
from reports.workflow.refusals import Stale

_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


@transaction.atomic
def save_policy(policy: SignInPolicy, version: int | None, fields: Collection[str]) -> None:
    before, admin = SignInPolicy.get(), actor()
    if policy._state.adding:
        if not before._state.adding:
            raise Stale(before)
        policy.version += 1  # so that a form which was opened on the defaults is stale
    save_if_current(policy, version, fields)
    if changed := [name for name in fields if getattr(before, name) != getattr(policy, name)]:
        log(Event.POLICY_CHANGED, admin.username if admin else "", f"Changed {', '.join(changed)}.")
    if "issuer" in changed and policy.issuer:  # Whoever runs that provider can be these people.
        for person in User.objects.filter(is_active=True).exclude(provider_email=""):
            deed = f"let {person.provider_email} at {policy.issuer} sign in to {{whose}} account"
            record_deed(Event.PROVIDER_CHANGED, person, deed)
    if "client_secret" in changed:  # which the history must not hold
        record(Event.SECRET_CHANGED, admin, f"{admin} changed the provider’s client secret.")


def is_private_route(url: str) -> bool:
    """Whether what is sent there is safe from the network."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return False
    is_local = parts.scheme == "http" and parts.hostname in _THIS_MACHINE
    return is_local or (parts.scheme == "https" and bool(parts.hostname))
