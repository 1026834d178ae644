"""CSRF, the content security policy and outside hosts, on every route."""

import re
import socket

import lxml.html
import pytest
from django.conf import settings
from django.test import Client

from tests.depth import thorough_only
from tests.fixtures_lab import PASSWORD
from tests.pages.reading import forms_of, is_html

INLINE = (
    "//script[not(@src) and not(@type='application/json')] | //style | //*[@style]"
    " | //*[@*[starts-with(name(), 'on')]]"
)
OUTSIDE = re.compile(r"\s*([a-z]+:)?//", re.IGNORECASE)


@pytest.fixture
def network_uses(monkeypatch):
    """libpq reaches the database without Python's sockets, so any use of them is suspect."""
    uses = []

    def refuse(*arguments, **options):
        uses.append(arguments)
        raise OSError("No network in this test")

    for owner, name in (
        (socket, "getaddrinfo"),
        (socket.socket, "connect"),
        (socket.socket, "connect_ex"),
    ):
        monkeypatch.setattr(owner, name, refuse)
    return uses


def test_no_post_is_taken_without_its_csrf_token(addresses, admin, client_of):
    client = Client(enforce_csrf_checks=True)
    client.cookies = client_of(admin).cookies
    token = forms_of(client.get("/"))[0].values
    paths = [own.path for own in addresses if own.state == "draft" and "POST" in own.methods]
    assert len(paths) > 30
    for path in paths:
        assert client.post(path).status_code == 403, path
        assert client.post(path, {}, "application/json").status_code == 403, path
        elsewhere = client.post(path, token, headers={"Origin": "http://elsewhere.example"})
        assert elsewhere.status_code == 403, path
    assert client.post("/sign-out/", token).status_code == 302


@thorough_only
def test_pages_and_documents_need_nothing_inline_or_outside(
    network_uses, addresses, admin, client_of
):
    client = client_of(admin)
    paths = [own.path for own in addresses if "GET" in own.methods]
    responses = {path: client.get(path) for path in paths}
    assert network_uses == []
    pages = {path: response for path, response in responses.items() if is_html(response)}
    assert len(pages) > 80
    for path, response in pages.items():
        policy = response["Content-Security-Policy"]
        assert "default-src 'self';" in policy, path
        assert not re.search(r"unsafe|\*|http", policy), path
        page = lxml.html.fromstring(response.text)
        assert page.xpath(INLINE) == [], path
        assert [link for *_, link, _ in page.iterlinks() if OUTSIDE.match(link)] == [], path
        for form in forms_of(response):
            assert ("csrfmiddlewaretoken" in form.values) == (form.method == "POST"), path


def test_no_style_sheet_names_an_outside_host():
    sheets = list((settings.BASE_DIR / "static").rglob("*.css"))
    assert sheets
    outside = re.compile(r"""(url\(|@import)\s*["']?(https?:)?//""")
    assert [sheet.name for sheet in sheets if outside.search(sheet.read_text())] == []


def test_the_session_cookie_is_hidden_from_scripts_and_other_sites(client, technician):
    client.post("/sign-in/", {"username": "technician", "password": PASSWORD})
    cookie = client.cookies[settings.SESSION_COOKIE_NAME]
    assert (cookie["httponly"], cookie["samesite"]) == (True, "Lax")
