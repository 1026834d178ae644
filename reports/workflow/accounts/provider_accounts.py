"""Which person an account at the provider is. It never makes a person, nor gives a role."""

from dataclasses import dataclass
from typing import Any

from allauth.socialaccount.models import SocialAccount

from reports.models import SignInPolicy, User
from reports.workflow.accounts.events import Event, record, record_deed
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused


@dataclass(frozen=True, slots=True)
class Identity:
    """Who the provider says is at the browser."""

    subject: str
    name: str  # only for showing
    verified_email: str
    authenticated_at: float  # 0 if it does not say


def connections(policy: SignInPolicy) -> Any:
    """A subject means something only to its issuer, so another provider starts with none."""
    return SocialAccount.objects.filter(provider=policy.issuer)


def is_connected(person: User, policy: SignInPolicy) -> bool:
    return bool(policy.issuer and connections(policy).filter(user=person).exists())


def may_use_password(person: User, policy: SignInPolicy) -> bool:
    """A reset password always works, so that `unlock` gets past a provider that is down."""
    if policy.provider_only and is_connected(person, policy):
        return person.must_change_password
    return person.has_usable_password()


def connected_person(identity: Identity, policy: SignInPolicy) -> User | None:
    connection = connections(policy).filter(uid=identity.subject).first()
    return connection.user if connection else None


def invited_person(identity: Identity, policy: SignInPolicy) -> User | None:
    """Connects them. From then on only the subject counts, since an address can change hands."""
    invited = User.objects.exclude(provider_email="").filter(is_active=True)
    for person in invited.filter(provider_email__iexact=identity.verified_email):
        # The database's comparison would take a dotless ı for an i.
        is_exact = person.provider_email.lower() == identity.verified_email.lower()
        if is_exact and not is_connected(lock(person), policy):
            connect(person, identity, policy)
            return person
    return None


def connect(person: User, identity: Identity, policy: SignInPolicy) -> None:
    if is_connected(lock(person), policy):
        raise Refused(f"Your account is already connected to {policy.provider_name}.")
    if connected_person(identity, policy):
        raise Refused(f"That account at {policy.provider_name} belongs to someone else here.")
    connections(policy).create(
        user=person,
        provider=policy.issuer,
        uid=identity.subject,
        extra_data={"name": identity.name},
    )
    sentence = f"{person} connected their account to “{identity.name}” at {policy.provider_name}."
    record(Event.PROVIDER_CHANGED, person, sentence)


def disconnect(person: User) -> None:
    if SocialAccount.objects.filter(user=person).delete()[0]:
        record_deed(Event.PROVIDER_CHANGED, person, "disconnected {whose} single sign-on")
