"""Authenticator apps, passkeys and recovery codes, which django-allauth stores and checks.

Its passkey library is slow to import, so it is loaded only once a passkey is used.
"""

import json
import time
from base64 import b64encode
from typing import Any

from allauth.mfa.adapter import get_adapter
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal import auth as totp
from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from reports.models import SignInPolicy, User
from reports.workflow.accounts.events import Event, record_deed
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused

APP, PASSKEY, RECOVERY = "totp", "webauthn", "recovery_codes"

_CODE_LIFE_S = 120  # longer than any code is accepted
_MALFORMED = (ValidationError, ValueError, LookupError, TypeError, AttributeError, RecursionError)


def factors_of(person: User) -> QuerySet[Any]:
    """Recovery codes only stand in for these."""
    factors: QuerySet[Any] = _all_of(person).exclude(type=RECOVERY).order_by("id")
    return factors


def people_with_factors() -> set[int]:
    return set(Authenticator.objects.values_list("user", flat=True))


def name_of(factor: Any) -> str:
    return "authenticator app" if factor.type == APP else f"passkey “{factor.data['name']}”"


def lacks_required_factor(person: User) -> bool:
    return SignInPolicy.get().requires_second_factor(person) and not factors_of(person).exists()


def offer_app(person: User, *, is_new: bool) -> dict[str, str]:
    """The key, which waits in the session, and its QR code."""
    adapter, key = get_adapter(), totp.get_totp_secret(regenerate=is_new)
    svg = adapter.build_totp_svg(adapter.build_totp_url(person, key))
    return {"key": key, "qr_code": f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"}


def add_app(person: User, code: str) -> bool:
    """False if `code` is not of the key that was offered."""
    if factors_of(lock(person)).filter(type=APP).exists():
        raise Refused("You already have an authenticator app. Remove it first.")
    factor = totp.TOTP.activate(person, totp.get_totp_secret()).instance
    if not _spend(factor, _digits(code)):
        factor.delete()
        return False
    totp.get_totp_secret(regenerate=True)  # so that no session holds the key
    record_deed(Event.FACTOR_ADDED, person, "added an authenticator app to {whose} account")
    return True


def passkey_options(person: User, *, is_new: bool) -> dict[str, Any]:
    """For the browser. The challenge waits in the session."""
    from allauth.mfa.webauthn.internal import auth

    if is_new:
        return dict(auth.begin_registration(person, passwordless=False))
    return dict(auth.begin_authentication(person))


def add_passkey(person: User, name: str, answer: str) -> bool:
    from allauth.mfa.webauthn.internal import auth

    try:
        auth.complete_registration(credential := json.loads(answer))
    except _MALFORMED:
        return False
    auth.WebAuthn.add(person, name, credential)
    record_deed(Event.FACTOR_ADDED, person, f"added to {{whose}} account the passkey “{name}”")
    return True


def proof_by(person: User, code: str, answer: str) -> str:
    """What `person` has shown that they hold. Blank if nothing."""
    if answer:
        return _passkey_proof(person, answer)
    # In the database and under a lock, so that a code works once on all servers together.
    for factor in _all_of(person).exclude(type=PASSKEY).select_for_update().order_by("id"):
        if factor.type == APP and _spend(factor, _digits(code)):
            factor.record_usage()
            return "a code from their app"
        if factor.type == RECOVERY and RecoveryCodes(factor).validate_code(_digits(code)):
            return "a recovery code"
    return ""


def recovery_codes_left(person: User) -> int | None:
    codes = _all_of(person).filter(type=RECOVERY).first()
    return len(RecoveryCodes(codes).get_unused_codes()) if codes else None


def new_recovery_codes(person: User) -> list[str]:
    if not factors_of(lock(person)).exists():
        raise Refused("Add an authenticator app or a passkey first.")
    _all_of(person).filter(type=RECOVERY).delete()
    record_deed(Event.FACTOR_ADDED, person, "made new recovery codes for {whose} account")
    return list(RecoveryCodes.activate(person).get_unused_codes())


def remove(person: User, factors: QuerySet[Any]) -> None:
    lock(person)
    for factor in factors:
        factor.delete()
        record_deed(Event.FACTOR_REMOVED, person, f"removed {{whose}} {name_of(factor)}")
    if not factors_of(person).exists():
        _all_of(person).delete()


def _all_of(person: User) -> Any:
    return Authenticator.objects.filter(user=person)


def _passkey_proof(person: User, answer: str) -> str:
    from allauth.mfa.webauthn.internal import auth

    try:
        factor = auth.complete_authentication(person, json.loads(answer))
    except _MALFORMED:
        return ""
    factor.record_usage()
    return f"the {name_of(factor)}"


def _spend(app: Any, code: str) -> bool:
    now = time.time()
    spent = {own: at for own, at in app.data.get("spent", {}).items() if now - at < _CODE_LIFE_S}
    if code in spent or not totp.validate_totp_code(app.data["secret"], code):
        return False
    app.data["spent"] = spent | {code: now}
    app.save(update_fields=["data"])
    return True


def _digits(code: str) -> str:
    return "".join(str(int(own)) for own in code if own.isdecimal())
