"""Ways in, and the codes of RFC 6238 worked out apart from the product."""

import base64
import time

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.test import Client
from django.urls import reverse

from reports.models import SignInPolicy
from tests.fixtures_lab import PASSWORD
from tests.pages.reading import text_of


def set_policy(**values):
    SignInPolicy.objects.update_or_create(id=1, defaults=values)


def code_of(key, periods=0):
    app = TOTP(base64.b32decode(key), 6, SHA1(), 30)
    return app.generate(time.time() + 30 * periods).decode()


def after_password(person, password=PASSWORD):
    client = Client()
    client.post(reverse("sign-in"), {"username": person.username, "password": password})
    return client


def reaches_work(client):
    return client.get(reverse("evaluations")).status_code == 200


def add_app(client):
    """The key, and the recovery codes."""
    key = text_of(client.get(reverse("add-app")), "key")
    return key, text_of(client.post(reverse("add-app"), {"code": code_of(key)}), "codes").split()


def edit(client, person, **changes):
    person.refresh_from_db()
    form = {"name": person.name, "username": person.username, "role": person.role}
    form |= {"is_active": True, "version": person.version} | changes
    assert client.post(reverse("edit-person", args=[person.pk]), form).status_code == 302
