"""OpenID Connect's code flow with PKCE, through django-allauth.

Import this inside functions: its HTTP and token libraries would slow every command's start.
"""

import logging
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote_plus

from allauth.socialaccount.internal import statekit
from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.http import HttpRequest
from django.urls import reverse

from reports.models import SignInPolicy
from reports.tables.text import tidy
from reports.workflow.accounts.policy import is_private_route
from reports.workflow.accounts.provider_accounts import Identity
from reports.workflow.refusals import Refused

_ID = "lab"
_ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")
_BASIC, _POST = "client_secret_basic", "client_secret_post"
_MOST_SUBJECT = 191  # allauth's column

logger = logging.getLogger("farfield.accounts")


class _Adapter(OpenIDConnectOAuth2Adapter):  # type: ignore[misc]
    """Takes the provider from the lab's policy, and not from allauth's registry."""

    def __init__(self, request: HttpRequest | None, policy: SignInPolicy) -> None:
        super().__init__(request, _ID)
        app = SocialApp(
            provider=OpenIDConnectProvider.id,
            provider_id=_ID,
            name=policy.provider_name,
            client_id=policy.client_id,
            secret=policy.client_secret,
            settings={"server_url": policy.issuer.rstrip("/"), "oauth_pkce_enabled": True},
        )
        self.provider = OpenIDConnectProvider(request, app=app)
        self.provider.get_oauth2_adapter = lambda request: self
        config = self.openid_config
        if config["issuer"].rstrip("/") != policy.issuer.rstrip("/"):
            raise Refused(f"The provider calls its issuer {config['issuer']}. Enter that address.")
        if not all(is_private_route(config[name]) for name in _ENDPOINTS):
            raise Refused("The provider names an address without https, which is not safe to use.")
        app.settings["fetch_userinfo"] = "userinfo_endpoint" in config
        app.settings["token_auth_method"] = _way_to_send_secret(policy, config)

    def get_provider(self) -> Any:
        return self.provider

    def get_callback_url(self, request: HttpRequest, app: Any) -> str:
        return request.build_absolute_uri(reverse("provider-return"))


def check_provider(policy: SignInPolicy) -> None:
    with _explained(f"{policy.issuer} did not answer as an OpenID Connect provider."):
        _Adapter(None, policy)


def departure(request: HttpRequest, policy: SignInPolicy, errand: dict[str, Any]) -> str:
    """Where to send the browser. `errand` comes back from `arrival`."""
    asked = {"nonce": secrets.token_urlsafe()}
    if errand["purpose"] != "sign-in":  # Its own session must not answer for the person.
        asked |= {"prompt": "login", "max_age": "0"}
    data = errand | {"nonce": asked["nonce"], "left_at": time.time()}
    with _explained(f"{policy.provider_name} is not answering. Try again, or tell your admin."):
        provider = _Adapter(request, policy).provider
        return str(provider.redirect(request, "login", data=data, auth_params=asked).url)


def arrival(request: HttpRequest, policy: SignInPolicy) -> tuple[Identity, dict[str, Any]]:
    state_id = request.GET.get("state", "")
    state = statekit.unstash_state(request, provider_id=_ID, state_id=state_id)
    if state is None:
        raise Refused("That sign-in took too long, or began in another browser. Try again.")
    if "code" not in request.GET:
        logger.warning("The provider refused: %.200r", request.GET.get("error"))
        raise Refused(f"{policy.provider_name} did not sign you in.")
    with _explained(f"The answer of {policy.provider_name} could not be checked. Tell your admin."):
        adapter = _Adapter(request, policy)
        app = adapter.provider.app
        answer = adapter.get_access_token_data(
            request, app, adapter.get_client(request, app), state["pkce_code_verifier"]
        )
        login = adapter.complete_login(request, app, adapter.parse_token(answer), response=answer)
        return _identity(login.account.extra_data, state["data"]["nonce"]), state["data"]


def _way_to_send_secret(policy: SignInPolicy, config: dict[str, Any]) -> str:
    """Basic is the standard's default, but providers differ on how it escapes odd characters."""
    ways = config.get("token_endpoint_auth_methods_supported") or [_BASIC]
    sent = policy.client_id + policy.client_secret
    return _POST if _POST in ways and (_BASIC not in ways or quote_plus(sent) != sent) else _BASIC


def _identity(said: dict[str, Any], nonce: str) -> Identity:
    token = said["id_token"]
    subject, claims = token["sub"], said.get("userinfo") or token
    if token.get("nonce") != nonce or claims["sub"] != subject:
        raise ValueError("The ID token is of another sign-in.")
    if not (0 < len(subject) <= _MOST_SUBJECT and subject.isprintable()):
        raise ValueError("The subject cannot be stored.")
    if "email" not in claims:
        claims = token
    email = str(claims.get("email") or "")
    is_verified = claims.get("email_verified") in (True, "true") and email.isprintable()
    return Identity(
        subject=subject,
        name=tidy(str(email or claims.get("preferred_username") or subject))[:200],
        verified_email=email if is_verified else "",
        authenticated_at=float(token.get("auth_time") or 0),
    )


@contextmanager
def _explained(message: str) -> Iterator[None]:
    try:
        yield
    except (OAuth2Error, OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        logger.warning("Single sign-on failed: %.500r", error.__cause__ or error)
        raise Refused(f"{message} The server’s log has the cause.") from error
