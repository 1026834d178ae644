"""Personal API tokens."""

import hashlib
import secrets
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from reports.models import ApiToken, User
from reports.workflow.accounts.events import Event, record, record_deed

_PREFIX = "farfield_"  # lets a secret scanner, or a person, recognise one
_USE_NOTED_EVERY = timedelta(minutes=1)


def live_tokens() -> QuerySet[ApiToken]:
    tokens = ApiToken.objects.filter(revoked_at=None, owner__is_active=True)
    return tokens.exclude(expires_at__lte=timezone.now()).select_related("owner")


def create_token(owner: User, name: str, days: int | None = None) -> str:
    """Returns the secret, which cannot be had again."""
    secret = _PREFIX + secrets.token_hex(32)
    expires_at = timezone.now() + timedelta(days=days) if days else None
    ApiToken.objects.create(owner=owner, name=name, sha256=_hashed(secret), expires_at=expires_at)
    life = f"for {days} days" if days else "which never expires"
    record(Event.TOKEN_CREATED, owner, f"{owner} created the API token “{name}”, {life}.")
    return secret


def revoke(tokens: QuerySet[ApiToken]) -> None:
    for token in tokens.filter(revoked_at=None).select_related("owner"):
        token.revoked_at = timezone.now()
        token.save(update_fields=["revoked_at"])
        record_deed(Event.TOKEN_REVOKED, token.owner, f"revoked {{whose}} API token “{token}”")


def owner_of(secret: str) -> User | None:
    token = live_tokens().filter(sha256=_hashed(secret)).first()
    if token is None:
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > _USE_NOTED_EVERY:
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.owner


def _hashed(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow, salted hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
