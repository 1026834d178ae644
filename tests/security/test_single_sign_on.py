import io
import time
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from oidc_provider_mock._storage import AuthorizationCode

from reports.models import HistoryEntry, SignInPolicy, State, User
from tests.fixtures_lab import PASSWORD
from tests.fixtures_review import approval_of, fresh
from tests.pages.reading import forms_of
from tests.security.provider import provider  # noqa: F401
from tests.security.signing_in import add_app, after_password, edit, reaches_work, set_policy


@pytest.fixture
def known(provider, reviewer):  # noqa: F811
    """The reviewer is invited as Rita."""
    set_policy(**(fields := provider("http://testserver")))
    User.objects.filter(pk=reviewer.pk).update(provider_email="rita@example.com")
    return fields


def way_back(leaving, subject):
    url = leaving["Refresh"].partition("url=")[2]
    return requests.post(url, {"sub": subject}, allow_redirects=False).headers["Location"]


def sign_in_as(subject):
    client = Client()
    client.get(way_back(client.post(reverse("provider-sign-in")), subject))
    return client


def test_only_an_invited_verified_address_gets_in_and_then_only_its_subject(
    known, admin, reviewer, client_of
):
    subjects = ("admin", "unverified", "rita", "successor", "rita")
    assert [reaches_work(sign_in_as(own)) for own in subjects] == [False, False, True, False, True]
    assert User.objects.count() == 2
    assert "Test Reviewer (reviewer)" in sign_in_as("rita").get("/").text
    edit(client_of(admin), reviewer, is_active=False, provider_email="rita@example.com")
    assert not reaches_work(sign_in_as("rita"))


def test_an_answer_holds_for_one_browser_once_and_for_its_own_request(known):
    client = Client()
    leaving = client.post(reverse("provider-sign-in"), {"next": "//elsewhere.example/"})
    asked = parse_qs(urlsplit(leaving["Refresh"].partition("url=")[2]).query)
    assert asked["code_challenge_method"] == ["S256"]
    back = way_back(leaving, "rita")
    assert Client().get(back).status_code == 403
    assert client.get(back).url == "/"
    assert client.get(back).status_code == 403
    leaving = (client := Client()).post(reverse("provider-sign-in"))
    leaving["Refresh"] = leaving["Refresh"].replace("nonce=", "nonce=other")
    assert "could not be checked" in client.get(way_back(leaving, "rita")).text
    set_policy(client_secret="wrong")
    assert not reaches_work(sign_in_as("rita"))


def test_the_provider_does_not_skip_the_second_factor(known):
    set_policy(second_factor_offered=True)
    _, recovery = add_app(sign_in_as("rita"))
    client = sign_in_as("rita")
    assert not reaches_work(client)
    client.post(reverse("second-step"), {"code": recovery[0]})
    assert reaches_work(client)


def test_passwords_can_be_refused_once_connected_but_unlock_still_works(known, admin, technician):
    set_policy(provider_only=True)
    for person in (admin, technician):  # The second finds that account taken.
        client = after_password(person)
        client.get(way_back(client.post(reverse("provider-connect")), "admin"))
    assert "Test Admin (admin)" in sign_in_as("admin").get("/").text
    assert [reaches_work(after_password(own)) for own in (admin, technician)] == [False, True]
    call_command("unlock", "admin", "--new-password", stdout=(printed := io.StringIO()))
    client = after_password(admin, given := printed.getvalue().split()[-1])
    form = {"old_password": given, "new_password1": PASSWORD, "new_password2": PASSWORD}
    client.post(reverse("account"), form)
    assert client.get(reverse("sign-in-policy")).status_code == 200


def test_an_approval_needs_the_same_person_freshly_authenticated(known, in_review, monkeypatch):
    set_policy(confirm_approvals=True, provider_only=True)
    client, path = sign_in_as("rita"), reverse("approve", args=[in_review.pk])
    approval = approval_of(in_review)

    def confirm(subject, age_s):
        monkeypatch.setattr(AuthorizationCode, "get_auth_time", lambda _: int(time.time() - age_s))
        leaving = client.post(path, approval | {"confirm-with": "provider"})
        assert "prompt=login" in leaving["Refresh"]
        return client.get(way_back(leaving, subject))

    assert (confirm("admin", 0).status_code, confirm("rita", 3600).status_code) == (403, 403)
    client.post(path, approval | {"confirm-with": "form", "password": PASSWORD})
    assert fresh(in_review).state == State.IN_REVIEW
    client.post(path, (last := forms_of(confirm("rita", 0))[-1].values))
    assert fresh(in_review).state == State.ISSUED
    assert "Confirm with Example ID" in client.post(path, last).text


def test_the_policy_checks_its_provider_and_never_shows_the_secret(known, admin, client_of):
    client, path = client_of(admin), reverse("sign-in-policy")

    def save(**changes):
        return client.post(path, forms_of(client.get(path))[-1].values | changes)

    elsewhere = {"issuer": known["issuer"] + "/other"}
    assert "begins with https" in save(issuer="ftp://127.0.0.1").text
    assert "Single sign-on needs this" in save(**elsewhere).text
    assert "did not answer as" in save(**elsewhere, client_password="new").text
    assert save(provider_name="Renamed").status_code == 302
    assert SignInPolicy.get().client_secret == known["client_secret"]
    shown = client.get(path).text + str(list(HistoryEntry.objects.values()))
    assert known["client_secret"] not in shown
    save(issuer="")
    assert Client().post(reverse("provider-sign-in")).status_code == 404
    assert SignInPolicy.get().client_secret == ""
    save(issuer=known["issuer"], client_password=known["client_secret"])
    told = sign_in_as("rita").get("/").text
    assert f"Test Admin let rita@example.com at {known['issuer']} sign in to Test Reviewer" in told
