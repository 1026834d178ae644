"""A form that is sent after its sign-in has ended."""

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from reports.models import Device
from reports.views import unsent
from tests.fixtures_lab import PASSWORD
from tests.pages.reading import forms_of

TYPED = {
    "applicant": 'A "quoted" <b>name</b>',
    "applicant_address": "1 Road\nTown",
    "product": "網關",
}


@pytest.fixture
def browser(technician):
    client = Client(enforce_csrf_checks=True)
    sign_in(client, client.get(reverse("sign-in")))
    return client


def send(client, page, typed=None, **request):
    form = forms_of(page)[-1]
    return client.post(form.action, form.values | (typed or {}), follow=True, **request)


def sign_in(client, page):
    typed = {"username": "technician", "password": PASSWORD}
    return send(client, page, typed, headers={"Sec-Fetch-Site": "same-origin"})


def send_late(client, route, typed):
    page = client.get(reverse(route))
    Session.objects.all().delete()
    return send(client, page, typed)


def test_it_is_kept_through_the_next_sign_in_and_passed_on_once(browser):
    asked = send_late(browser, "new-device", TYPED)
    assert "What you typed is kept" in asked.text
    kept = sign_in(browser, asked)
    assert not Device.objects.exists()
    assert "<b>" not in kept.text
    send(browser, kept)
    assert "already sent" in send(browser, kept).text
    assert list(Device.objects.values(*TYPED)) == [TYPED]


def test_it_can_be_discarded(browser):
    kept = sign_in(browser, send_late(browser, "new-device", TYPED))
    send(browser, kept, {"discard-unsent": ""})
    assert "already sent or discarded" in send(browser, kept).text
    assert not Device.objects.exists()


def test_each_tab_keeps_its_own(browser):
    page = browser.get(reverse("new-device"))
    Session.objects.all().delete()
    tabs = [send(browser, page, TYPED | {"product": name}) for name in ("First", "Second")]
    send(browser, sign_in(browser, tabs[0]))
    outdated = sign_in(browser, tabs[1])
    assert "Sign in again" in outdated.text
    send(browser, sign_in(browser, outdated))
    assert sorted(Device.objects.values_list("product", flat=True)) == ["First", "Second"]


def test_it_is_not_kept_for_ever(browser, monkeypatch):
    asked = send_late(browser, "new-device", TYPED)
    monkeypatch.setattr(unsent, "KEPT_SECONDS", 0)
    assert "no longer kept" in sign_in(browser, asked).text


def test_a_password_is_never_kept(browser):
    send_late(browser, "account", {"old_password": PASSWORD, "new_password1": "another phrase"})
    kept = str([session.get_decoded() for session in Session.objects.all()])
    assert PASSWORD not in kept
    assert "another phrase" not in kept


def test_an_upload_is_asked_for_again(browser):
    asked = send_late(browser, "verify", {"file": SimpleUploadedFile("a.pdf", b"%PDF")})
    assert "send it again" in asked.text


@pytest.mark.parametrize(
    ("headers", "is_offered"),
    [
        ({"Sec-Fetch-Site": "same-origin"}, True),
        ({"Origin": "http://testserver"}, True),
        ({"Sec-Fetch-Site": "cross-site"}, False),
        ({"Origin": "http://elsewhere.example"}, False),
        ({}, False),
    ],
)
def test_a_form_from_before_another_tabs_sign_in_is_offered_again(browser, headers, is_offered):
    page = browser.get(reverse("new-device"))
    browser.post(reverse("sign-out"), forms_of(page)[0].values)
    sign_in(browser, browser.get(reverse("sign-in")))
    refused = send(browser, page, TYPED, headers=headers)
    assert (refused.status_code, "網關" in refused.text) == (403, is_offered)
    assert not Device.objects.exists()
    if is_offered:
        send(browser, refused)
        assert list(Device.objects.values(*TYPED)) == [TYPED]
