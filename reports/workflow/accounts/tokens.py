"""Personal API tokens."""

import hashlib
import secrets
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from reports.models import ApiToken, User

_PREFIX = "farfield_"  # lets a secret scanner, or a person, recognise one
_USE_NOTED_EVERY = timedelta(minutes=1)


def live_tokens() -> QuerySet[ApiToken]:
    return ApiToken.objects.filter(revoked_at=None, owner__is_active=True).select_related("owner")


def create_token(owner: User, name: str) -> str:
    """Returns the secret, which cannot be had again."""
    secret = _PREFIX + secrets.token_hex(32)
    ApiToken.objects.create(owner=owner, name=name, sha256=_hashed(secret))
    return secret


def revoke(tokens: QuerySet[ApiToken]) -> None:
    tokens.filter(revoked_at=None).update(revoked_at=timezone.now())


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
