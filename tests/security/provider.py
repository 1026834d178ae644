"""A real OpenID Connect provider on loopback."""

import pytest
import requests
from oidc_provider_mock import User, run_server_in_thread

PEOPLE = {
    "rita": {"email": "Rita@example.com", "email_verified": True},
    "unverified": {"email": "rita@example.com", "email_verified": False},
    "successor": {"email": "rita@example.com", "email_verified": True},
    "admin": {"email": "admin@example.com", "email_verified": True, "roles": ["admin"]},
}


@pytest.fixture
def provider(monkeypatch):
    """Registers a client with the redirect address, and gives the policy's fields for it."""
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    monkeypatch.setenv("no_proxy", "*")
    people = [User(sub=name, claims=claims) for name, claims in PEOPLE.items()]
    options = {"require_client_registration": True, "require_nonce": True, "user_claims": people}
    with run_server_in_thread(**options) as server:
        issuer = f"http://127.0.0.1:{server.server_port}"

        def register(site):
            client = {"redirect_uris": [f"{site}/sign-in/provider/return/"]}
            client["token_endpoint_auth_method"] = "client_secret_basic"
            given = requests.post(f"{issuer}/oauth2/clients", json=client).json()
            known = {name: given[name] for name in ("client_id", "client_secret")}
            return known | {"issuer": issuer, "provider_name": "Example ID"}

        yield register
