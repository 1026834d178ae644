import io
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client
from django.urls import reverse

from reports.models import HistoryEntry
from tests.fixtures_lab import PASSWORD
from tests.security.signing_in import edit

NEW_PASSWORD = "a long enough phrase"
NEW_FIELDS = ("new_password1", "new_password2")


def attempt(username="technician", password=PASSWORD, **request):
    form = {"username": username, "password": password}
    return Client().post(reverse("sign-in"), form, **request)


def gets_in(username="technician", password=PASSWORD):
    return is_signed_in(attempt(username, password).client)


def is_signed_in(client):
    return client.get(reverse("account")).status_code == 200


def fail(times, username="technician"):
    return [attempt(username, "wrong").status_code for _ in range(times)]


def let_pass(minutes):
    earlier = timedelta(minutes=minutes)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - earlier)


def test_five_failures_lock_that_account_alone(technician, reviewer):
    assert fail(5) == [200, 200, 200, 200, 429]
    assert "within 15 minutes" in " ".join(attempt().text.split())
    assert not gets_in()
    assert gets_in("reviewer")


def test_other_spellings_addresses_and_browsers_share_the_count(technician):
    spellings = ["TECHNICIAN", " technician ", "ｔechnician", "technıcian", "Technician"]
    for number, name in enumerate(spellings):
        attempt(name, "wrong", REMOTE_ADDR=f"192.0.2.{number}", HTTP_USER_AGENT=f"Browser {number}")
    assert not gets_in()


def test_a_name_that_nobody_has_is_answered_alike(technician):
    assert fail(5, "nobody") == fail(5)


def test_the_lock_lifts_after_a_quarter_of_an_hour_whatever_is_tried_meanwhile(technician):
    fail(5)
    let_pass(14)
    refused = attempt()
    assert refused.status_code == 429
    assert 45 < int(refused["Retry-After"]) <= 60
    assert "within 1 minute;" in " ".join(refused.text.split())
    let_pass(2)
    assert gets_in()


def test_the_lock_lifts_when_the_oldest_of_five_failures_expires(technician):
    attempt(password="wrong", HTTP_USER_AGENT="Another browser")
    let_pass(10)
    fail(4)
    assert 285 < int(attempt()["Retry-After"]) <= 300
    let_pass(5)
    assert gets_in()


def test_guesses_at_the_old_password_count_towards_the_lock(technician, client_of):
    client, new = client_of(technician), dict.fromkeys(NEW_FIELDS, NEW_PASSWORD)
    guesses = [*["a guess"] * 5, PASSWORD]
    answers = [client.post(reverse("account"), new | {"old_password": own}) for own in guesses]
    assert [own.status_code for own in answers] == [200] * 4 + [429] * 2
    stored = AccessAttempt.objects.get().post_data
    assert "a guess" not in stored
    assert NEW_PASSWORD not in stored
    let_pass(16)
    assert gets_in()


def test_signing_in_starts_the_count_again(technician):
    for _ in range(2):
        fail(4)
        assert gets_in("Technician")


@pytest.mark.parametrize("name", ["ß" * 150, "ﷺ" * 150, "x" * 10_000, "a\0b"], ids=ascii)
def test_an_odd_username_is_an_ordinary_failure(technician, name):
    assert attempt(name, "wrong").status_code == 200


def test_sign_in_leads_to_no_other_site(technician):
    assert attempt(query_params={"next": "//elsewhere.example/"}).url == reverse("home")


def test_changing_a_password_needs_the_old_one_and_ends_other_sign_ins(technician, client_of):
    here, elsewhere = client_of(technician), client_of(technician)

    def change(old, new):
        form = {"old_password": old, "new_password1": new, "new_password2": new}
        return here.post(reverse("account"), form)

    assert "entered incorrectly" in change("wrong", NEW_PASSWORD).text
    assert "too common" in change(PASSWORD, "password").text
    assert is_signed_in(elsewhere)
    change(PASSWORD, NEW_PASSWORD)
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)
    assert (gets_in(password=NEW_PASSWORD), gets_in()) == (True, False)


def test_an_admins_reset_lifts_the_lock_and_ends_sign_ins(admin, technician, client_of):
    before = client_of(technician)
    fail(5)
    edit(client_of(admin), technician, password1=NEW_PASSWORD, password2=NEW_PASSWORD)
    assert not is_signed_in(before)
    assert (gets_in(password=NEW_PASSWORD), gets_in()) == (True, False)
    technician.refresh_from_db()
    assert technician.password not in str(list(HistoryEntry.objects.values()))


def test_reactivating_someone_revives_no_sign_in(admin, technician, client_of):
    before = client_of(technician)
    edit(client_of(admin), technician, is_active=False)
    assert not gets_in()
    edit(client_of(admin), technician, is_active=True)
    assert not is_signed_in(before)
    assert gets_in()


def test_the_command_lets_a_locked_out_admin_in(admin):
    fail(5, "admin")
    call_command("unlock", "Admin", "--new-password", stdout=(printed := io.StringIO()))
    assert gets_in("admin", printed.getvalue().split()[-1])
    with pytest.raises(CommandError, match="The admins are: admin"):
        call_command("unlock", "nobody")
