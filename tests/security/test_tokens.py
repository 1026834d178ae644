import hashlib
import re
from datetime import timedelta

from django.core import serializers
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from reports.models import ApiToken
from reports.workflow.accounts.people import save_person
from reports.workflow.accounts.tokens import create_token
from tests.security.signing_in import set_policy


def status_with(token, method="GET"):
    headers = {"Authorization": f"Bearer {token}"}
    return Client().generic(method, "/api/v1/devices", headers=headers).status_code


def revoke(client):
    return client.post(reverse("revoke-token", args=[ApiToken.objects.get().pk]))


def test_a_token_is_shown_once_and_stored_only_as_its_hash(technician, client_of):
    client = client_of(technician)
    shown = client.post(reverse("tokens"), {"name": "Bench 2"})
    [token] = re.findall(r"farfield_\w+", shown.text)
    assert "no-store" in shown["Cache-Control"]
    assert token not in client.get(reverse("tokens")).text
    assert token[-32:] not in serializers.serialize("json", ApiToken.objects.all())
    assert ApiToken.objects.get().sha256 == hashlib.sha256(token.encode()).hexdigest()
    assert status_with(token) == 200
    assert ApiToken.objects.get().last_used_at
    for wrong in (ApiToken.objects.get().sha256, token[:-1], "", "é"):
        assert status_with(wrong) == 401


def test_reloading_the_page_makes_no_second_token(technician, client_of):
    client = client_of(technician)
    client.post(reverse("tokens"), {"name": "Bench 2"})
    assert "already have a token" in client.post(reverse("tokens"), {"name": "Bench 2"}).text
    assert ApiToken.objects.count() == 1


def test_an_owner_revokes_a_token_and_a_colleague_cannot(technician, reviewer, client_of):
    token = create_token(technician, "Bench 7")
    assert "Bench 7" not in client_of(reviewer).get(reverse("tokens")).text
    assert revoke(client_of(reviewer)).status_code == 404
    assert status_with(token) == 200
    revoke(client_of(technician))
    assert status_with(token) == 401


def test_an_admin_revokes_anyones_token(technician, admin, client_of):
    token = create_token(technician, "Bench")
    revoke(client_of(admin))
    assert status_with(token) == 401


def test_a_token_has_its_owners_present_role(technician):
    token = create_token(technician, "Bench")
    technician.role = "reviewer"
    save_person(technician, technician.version, ["role"])
    assert (status_with(token), status_with(token, "POST")) == (200, 403)


def test_deactivating_someone_ends_their_tokens_for_good(technician):
    token = create_token(technician, "Bench")
    for is_active in (False, True):
        technician.is_active = is_active
        save_person(technician, technician.version, ["is_active"])
        assert status_with(token) == 401


def test_a_token_expires_and_the_lab_can_limit_new_ones(technician, client_of):
    client, earlier = client_of(technician), create_token(technician, "Earlier")
    set_policy(token_days=45)
    assert "valid choice" in client.post(reverse("tokens"), {"name": "Long", "days": 90}).text
    [token] = re.findall(r"farfield_\w+", client.post(reverse("tokens"), {"name": "New"}).text)
    stored = ApiToken.objects.filter(name="New")
    assert abs(stored.get().expires_at - timezone.now() - timedelta(45)) < timedelta(minutes=1)
    assert status_with(token) == 200
    stored.update(expires_at=timezone.now())
    assert (status_with(token), status_with(earlier)) == (401, 200)
    assert "Expired" in client.get(reverse("tokens")).text


def test_a_token_opens_no_page(admin, client):
    headers = {"Authorization": f"Bearer {create_token(admin, 'Bench')}"}
    assert client.get(reverse("people"), headers=headers).url.startswith(reverse("sign-in"))
