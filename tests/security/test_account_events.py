"""What the history, the log and an account's owner are told."""

import io
import subprocess
import sys

import pytest
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from reports.models import AccountEvent, User
from reports.workflow.accounts.tokens import create_token, owner_of
from tests.fixtures_lab import PASSWORD
from tests.security.signing_in import after_password, edit, reaches_work

GIVEN = dict.fromkeys(("password1", "password2"), "known to the admin")


def change(client, old, new):
    form = {"old_password": old, "new_password1": new, "new_password2": new}
    return client.post(reverse("account"), form)


def test_an_admin_cannot_pass_for_a_reviewer_unnoticed(admin, reviewer, client_of):
    edit(client_of(admin), reviewer, **GIVEN)
    borrowed = after_password(reviewer, GIVEN["password1"])
    assert not reaches_work(borrowed)
    assert "other than the old" in change(borrowed, *GIVEN.values()).text
    change(borrowed, GIVEN["password1"], "chosen by the admin")
    assert reaches_work(borrowed)

    def refusal(password):
        return (
            Client().post(reverse("sign-in"), {"username": "reviewer", "password": password}).text
        )

    assert "That password was reset on" in refusal(PASSWORD)
    assert "was reset" not in refusal("a guess")
    edit(client_of(admin), reviewer, **GIVEN)
    told = after_password(reviewer, GIVEN["password1"]).get(reverse("account")).text
    alert = told.partition("Someone else changed your account.")[2].partition("</div>")[0]
    assert alert.count("Test Admin reset Test Reviewer’s password.") == 2


def test_a_new_person_is_asked_for_a_password_of_their_own(admin, client_of):
    form = {"name": "New", "username": "new", "role": "reviewer", "is_active": True} | GIVEN
    client_of(admin).post(reverse("new-person"), form | {"must_change": True})
    assert not reaches_work(after_password(User.objects.get(username="new"), GIVEN["password1"]))


@pytest.mark.parametrize("revoked", [True, False])
def test_a_reset_offers_to_revoke_tokens(admin, technician, client_of, revoked):
    token = create_token(technician, "Bench")
    edit(client_of(admin), technician, revoke_tokens=True)
    assert owner_of(token)
    edit(client_of(admin), technician, revoke_tokens=revoked, **GIVEN)
    assert (owner_of(token) is None) == revoked


def test_the_history_and_the_log_name_person_and_address(admin, technician, client_of, caplog):
    after_password(technician, "wrong")
    client = after_password(technician)
    client.post(reverse("tokens"), {"name": "Bench", "days": 30})
    client.post(reverse("revoke-token", args=[technician.tokens.get().pk]))
    change(client, PASSWORD, "a long enough phrase")
    client.post(reverse("sign-out"))
    edit(client_of(admin), technician, role="reviewer", **GIVEN)
    call_command("unlock", "technician", stdout=io.StringIO())
    history = client_of(admin).get(reverse("lab-history")).text
    for sentence in (
        "A password was refused for Test Technician. From 127.0.0.1.",
        "Test Technician signed in with their password. From 127.0.0.1.",
        "Test Technician created the API token “Bench”, for 30 days.",
        "Test Technician revoked their API token “Bench”.",
        "Test Technician changed their password.",
        "Test Technician signed out.",
        "role from “technician” to “reviewer”",
        "Test Admin reset Test Technician’s password.",
        "Someone on the server ran unlock for Test Technician’s account.",
    ):
        assert sentence in history
    assert "signed in" not in client_of(admin).get(reverse("lab-history"), {"only": "changes"}).text
    own = (
        "failed",
        "signed-in",
        "token-created",
        "token-revoked",
        "password-changed",
        "signed-out",
    )
    assert [line.partition(" user='technician'")[0] for line in caplog.messages] == [
        *(f"{kind} address=127.0.0.1" for kind in (*own, "role-changed", "password-reset")),
        "unlocked address=-",
    ]
    assert "by='admin'" in caplog.messages[-2]


def test_a_stranger_fills_neither_the_history_nor_a_second_line_of_the_log(admin, caplog, settings):
    def try_as(name):
        form, headers = {"username": name, "password": "x"}, {"X-Forwarded-For": "x, 192.0.2.7"}
        Client().post(reverse("sign-in"), form, headers=headers)

    try_as("one\nsigned-in")
    try_as("two")
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    try_as("three")
    assert caplog.messages[0].startswith("failed address=127.0.0.1 user='one\\nsigned-in'")
    assert [own.address for own in AccountEvent.objects.all()] == ["192.0.2.7", "127.0.0.1"]


def test_commands_start_without_the_libraries_of_passkeys_and_providers():
    program = (
        "import django, sys; django.setup(); import labsite.urls; "
        "print({'fido2', 'jwt', 'oauthlib', 'qrcode', 'requests'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
