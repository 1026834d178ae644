import io

import pytest
from django.core.management import call_command
from django.urls import reverse

from reports.models import AccountEvent, HistoryEntry, State
from tests.fixtures_lab import PASSWORD
from tests.fixtures_review import approval_of, fresh
from tests.pages.reading import forms_of
from tests.security.signing_in import (
    add_app,
    after_password,
    code_of,
    edit,
    reaches_work,
    set_policy,
)


@pytest.fixture
def app(reviewer):
    set_policy(second_factor_offered=True)
    return add_app(after_password(reviewer))


def second_step(person, **form):
    client = after_password(person)
    assert not reaches_work(client)
    client.post(reverse("second-step"), form)
    return reaches_work(client)


def test_it_is_off_until_an_admin_turns_it_on(reviewer):
    client = after_password(reviewer)
    assert "Second factor" not in client.get(reverse("account")).text
    assert client.get(reverse("add-app")).status_code == 409


def test_each_code_lets_its_owner_in_once(reviewer, app):
    key, recovery = app
    assert len(set(recovery)) == 10
    for code in (code_of(key, 1), recovery[3]):
        assert second_step(reviewer, code=f"{code[:3]} {code[3:]}")
        assert not second_step(reviewer, code=code)
    for wrong in ({"code": code_of(key, 5)}, {"code": "é"}, {}, {"credential": '{"id": []}'}):
        assert not second_step(reviewer, **wrong)
    assert key not in str(list(HistoryEntry.objects.values()))


def test_the_right_password_does_not_clear_wrong_codes(reviewer, app):
    for _ in range(5):
        assert not second_step(reviewer, code="1")
    assert not second_step(reviewer, code=app[1][0])


def test_a_reset_or_turning_it_off_does_not_get_round_it(admin, reviewer, app, client_of):
    half_way = after_password(reviewer)
    edit(client_of(admin), reviewer, password1="known to the admin", password2="known to the admin")
    half_way.post(reverse("second-step"), {"code": app[1][0]})
    set_policy(second_factor_offered=False)
    for client in (half_way, after_password(reviewer, "known to the admin")):
        assert client.get(reverse("account")).url.startswith(reverse("sign-in"))
    edit(client_of(admin), reviewer, remove_factors=True)
    told = after_password(reviewer, "known to the admin").get(reverse("account")).text
    assert "Test Admin removed Test Reviewer’s authenticator app." in told


def test_a_role_that_needs_one_can_do_nothing_else_and_loses_no_form(
    technician, reviewer, client_of
):
    client, elsewhere = after_password(technician), client_of(technician)
    set_policy(second_factor_offered=True, second_factor_roles=["technician"])
    assert (reaches_work(client), reaches_work(client_of(reviewer))) == (False, True)
    assert client.post(reverse("tokens"), {}, "application/json").status_code == 401
    stopped = client.post(reverse("tokens"), {"name": "Bench 9"})
    assert not technician.tokens.exists()
    add_app(client)
    assert (reaches_work(client), reaches_work(elsewhere)) == (True, False)
    assert "Bench 9" in client.get(client.get(stopped.url).wsgi_request.GET["next"]).text
    only = {"factor": technician.authenticator_set.get(type="totp").pk}
    assert client.post(reverse("remove-factor"), only).status_code == 409
    assert reaches_work(client)


def test_an_old_sign_in_must_authenticate_before_it_changes_a_factor(reviewer, app, client_of):
    client = client_of(reviewer)
    only = {"factor": reviewer.authenticator_set.get(type="totp").pk}
    asked = forms_of(client.post(reverse("remove-factor"), only))[-1]
    client.post(asked.action, asked.values | {"password": PASSWORD})
    assert reviewer.authenticator_set.count() == 2
    client.post(asked.action, asked.values | {"password": PASSWORD, "code": app[1][0]})
    assert reviewer.authenticator_set.count() == 0


def test_the_command_recovers_an_admin_who_has_lost_everything(admin):
    set_policy(second_factor_offered=True, second_factor_roles=["admin"])
    add_app(after_password(admin))
    call_command("unlock", "admin", stdout=(printed := io.StringIO()))
    assert "--remove-second-factor" in printed.getvalue()
    call_command("unlock", "admin", "--new-password", "--remove-second-factor", stdout=printed)
    client = after_password(admin, given := printed.getvalue().split()[-1])
    form = {"old_password": given, "new_password1": PASSWORD, "new_password2": PASSWORD}
    client.post(reverse("account"), form)
    add_app(client)
    assert reaches_work(client)


def test_each_approval_can_need_its_own_proof(in_review, reviewer, app):
    set_policy(confirm_approvals=True)
    client = after_password(reviewer)
    client.post(reverse("second-step"), {"code": app[1][0]})  # a sign-in this moment is not enough
    approval = approval_of(in_review) | {"comment": "Checked\ntwice"}
    asked = forms_of(client.post(reverse("approve", args=[in_review.pk]), approval))[-1]
    right = {"password": PASSWORD, "code": app[1][1]}
    for wrong in ({"password": "wrong"}, {"code": ""}, {"code": app[1][0]}, {"confirm-with": "x"}):
        client.post(asked.action, asked.values | right | wrong)
        assert fresh(in_review).state == State.IN_REVIEW
    client.post(asked.action, asked.values | right)
    assert fresh(in_review).review_steps.get(action="issued", own_work=False).comment == (
        "Checked\ntwice"
    )
    assert AccountEvent.objects.get(kind="confirmed").sentence == (
        "Test Reviewer authenticated with their password and a recovery code, "
        "to approve R-1 Rev. 01."
    )
