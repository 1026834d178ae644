"""Whatever is typed into any form or address, the answer is never a 500."""

import re
import traceback
from collections import defaultdict
from itertools import product
from uuid import uuid4

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.template import Template
from django.urls import reverse

from reports.workflow.accounts.setup import setup_path
from tests.depth import sampled, thorough_only
from tests.fixtures_lab import PASSWORD, ROW
from tests.fixtures_site import TABLE
from tests.pages.reading import forms_of, is_html, skeleton_of, text_of

HUGE_ID = "9" * 30
MARKUP = "<i id=typed>"
BAD = {
    "NUL": "a\0b",
    "long": "ß" * 20_000,
    "NaN": "NaN",
    "huge number": HUGE_ID,
    "huge exponent": "-1e999",
    "markup": f"\"'>{MARKUP}\r\n²{{0}}%s",
    "missing": [],
}
# Makes a blank form valid, so that a bad value gets past the other fields' checks.
GOOD = ROW | {
    **dict.fromkeys(("applicant", "product", "name", "username", "market"), "Example"),
    **dict.fromkeys(("comment", "reason", "citation"), "Checked"),
    **dict.fromkeys(("password1", "password2", "new_password1", "new_password2"), "a long phrase"),
    **dict.fromkeys(("password", "old_password"), PASSWORD),
    "key": "example",
    "gains-0-frequency": "2400-2500",
    "gains-0-gain": "2",
    "text": TABLE.decode(),
}
STARTING = {"action": "start", "use": "far", "text": ""}
STARTING |= {f"row-{key}": ROW[key] for key in ("frequency", "power", "gain")}
VISIBLE = ("text", "number", "date", "textarea", "checkbox", "radio", "select")
PARAMETERS = ("q", "page", "state", "action", "format", "form", "copy", "rules", "rows", "next")


@pytest.fixture
def visitor(admin, client_of, monkeypatch):
    # The test client would copy each template's context, which nothing here reads.
    monkeypatch.setattr(Template, "_render", lambda own, context: own.nodelist.render(context))
    visitor = Visitor(client_of(admin))
    yield visitor
    assert not visitor.faults, "\n".join(visitor.faults)


class Visitor:
    """Each request is rolled back, so that the next meets the same lab."""

    def __init__(self, client):
        self.client, self.faults = client, []
        self.cookies = client.cookies.output([], header="", sep=";")

    def send(self, method, path, data=None, note="", **request):
        self.client.cookies.load(self.cookies)
        with transaction.atomic():
            try:
                response = getattr(self.client, method.lower())(path, data, follow=True, **request)
                assert response.status_code < 500
                assert not (is_html(response) and MARKUP in response.text), "Text became markup"
            except Exception as error:  # noqa: BLE001
                frames = traceback.extract_tb(error.__traceback__)
                last = [own for own in frames if "site-packages" not in own.filename][-1]
                where = f"{last.filename}:{last.lineno}"
                self.faults.append(f"{method} {path[:80]} {note}: {error!r:.200} at {where}")
                response = None
            transaction.set_rollback(True)
        return response

    def forms(self, addresses):
        """Each form once, filled in."""
        found = {}
        for address in sorted(addresses, key=lambda own: own.state != "draft"):
            is_page = "GET" in address.methods and address.path.endswith("/")
            if (
                is_page
                and "preview" not in address.path
                and is_html(page := self.send("GET", address.path))
            ):
                for form in forms_of(page):
                    blank = (name for name in form.names if not any(form.values.get(name, ())))
                    form.values.update({name: GOOD[name] for name in blank if name in GOOD})
                    if form.action == reverse("start-job") and "product" in form.names:
                        form.values.update(STARTING)
                    # A long form is the same one whether it adds or edits.
                    is_long = len(form.names) > 6 and "preview" not in form.action
                    found.setdefault(
                        tuple(form.names) if is_long else re.sub(r"\d+", "", form.action), form
                    )
        assert len(found) > 25
        return found.values()


def one_of_each_kind(names):
    """gain_1 stands for gain_2 to gain_8."""
    kinds = {re.sub(r"\d+", "", name): name for name in reversed(list(names))}
    return [name for name in kinds.values() if name != "csrfmiddlewaretoken"]


def unsettled(names, response, usual):
    """Those of the fields whose value the page neither took nor marked as wrong."""
    if response is None or not is_html(response):
        return names
    page = lxml.html.fromstring(response.text)
    is_saved = response.redirect_chain and not page.find_class("alert-danger")
    if is_saved or (is_html(usual) and skeleton_of(response) == skeleton_of(usual)):
        return []
    return [name for name in names if name not in page.xpath("//*[@aria-invalid='true']/@name")]


def try_each_field(visitor, form):
    """Each field is wrong alone. For the other values, like fields share a request."""
    path = form.action if form.method == "POST" else form.action.partition("?")[0]

    def send(names, value, kind):
        data = form.values | dict.fromkeys(names, value)
        return visitor.send(form.method, path, data, f"{names}={kind}")

    alone, shared = ("NUL", "missing"), ("long", "NaN", "huge number", "huge exponent", "markup")
    if "preview" in path:  # each one that is accepted renders a PDF
        alone, shared = ("NUL",), ("long",)
    usual, alike, singly = send([], None, "usual"), defaultdict(list), []
    for name in one_of_each_kind(form.names):
        if name in ("file", "logo"):
            send([name], SimpleUploadedFile("a\0.pdf", b"%PDF-\0\xff"), "a broken file")
            continue
        singly += [(name, kind) for kind in alone]
        # A button or a hidden field may decide whether the others are read at all.
        alike[form.names[name] if form.names[name] in VISIBLE else name].append(name)
    for name, kind in sampled(singly, one_in=12):
        send([name], BAD[kind], kind)
    for group, kind in sampled(product(alike.values(), shared), one_in=12):
        names, before = group, None
        while len(names) > 1 and names != before:
            names, before = unsettled(names, send(names, BAD[kind], kind), usual), names
        for name in names:
            send([name], BAD[kind], kind)


@thorough_only
def test_a_bad_value_in_each_field_of_each_form(visitor, addresses):
    forms = list(visitor.forms(addresses))
    (start,) = (own for own in forms if own.values.get("action") == "start")
    assert "The job is started" in text_of(visitor.send("POST", start.action, start.values))
    for form in forms:
        try_each_field(visitor, form)


def test_a_bad_value_in_what_the_editors_send(visitor, evaluation):
    for kind, value in (BAD | {"surrogate": "\ud800"}).items():
        changes = [{"key": str(uuid4()), "cells": ROW | {name: value}} for name in ROW]
        bodies = [{"changes": changes}, {"changes": [], "rules": value}]
        bodies += [{"changes": [changes[0] | {"cells": ROW, "version": value}]}]
        for body in bodies:
            path = reverse("save-rows", args=[evaluation.pk])
            visitor.send("POST", path, body, kind, content_type="application/json")
        pairs = [[name, value] for name in ("unit", "general-density")]
        path = reverse("check-limit-table", args=["fcc"])
        visitor.send("POST", path, pairs, kind, content_type="application/json")


def test_a_bad_value_in_the_set_up_form(db, client):
    visitor = Visitor(client)
    good = GOOD | {"lab_name": "Example Lab"}
    assert visitor.send("POST", setup_path(), good).redirect_chain
    for name in ("lab_name", "name", "username", "password1"):
        for kind, value in BAD.items():
            visitor.send("POST", setup_path(), good | {name: value}, f"{name}={kind}")
    assert visitor.faults == []


def test_a_bad_body_method_or_query_at_each_address(visitor, addresses):
    for address in sampled(addresses, one_in=5):
        if address.state != "draft":
            if "POST" in address.methods:
                visitor.send("POST", address.path)
            continue
        assert visitor.send("PUT", address.path).status_code == 405
        if "POST" in address.methods:
            visitor.send("POST", address.path)
            for body in (b"\xff\0", b"[" * 5000, b'{"changes": [{"key": NaN}]}'):
                visitor.send("POST", address.path, body, content_type="application/json")
        else:
            assert visitor.send("POST", address.path).status_code == 405
        if "GET" in address.methods and address.path.endswith("/"):
            for kind in ("NUL", "huge number", "markup"):
                visitor.send("GET", address.path, dict.fromkeys(PARAMETERS, BAD[kind]), kind)


def test_an_id_that_nothing_has_is_not_found(visitor, addresses):
    for address in addresses:
        for place in re.finditer(r"(?<=/)\d+(?=/)", address.path * (address.state == "draft")):
            for wrong in ("0", HUGE_ID):
                path = address.path[: place.start()] + wrong + address.path[place.end() :]
                for method in {"GET", "POST"} & {*address.methods}:
                    response = visitor.send(method, path)
                    assert response is None or response.status_code == 404, (method, path)
