"""Reads a page: its words, and its forms as a browser would send them."""

from typing import NamedTuple

import lxml.html


class Form(NamedTuple):
    method: str
    action: str
    values: dict  # as the page has filled them in
    names: dict  # of every field and button, each with its type


def is_html(response):
    return response.get("Content-Type", "").startswith("text/html") and bool(response.content)


def text_of(response, element_id=None):
    page = lxml.html.fromstring(response.text)
    part = page.get_element_by_id(element_id) if element_id else page
    return " ".join(part.text_content().split())


def skeleton_of(response):
    """The same for two pages that differ only in their words, values and addresses."""
    return tuple(
        (own.tag, own.get("class"), *own.keys(), bool((own.text or "").strip()))
        for own in lxml.html.fromstring(response.text).iter("*")
    )


def forms_of(response):
    """A button with an address of its own counts as another form."""
    return [
        _read(form, action or response.wsgi_request.get_full_path())
        for form in lxml.html.fromstring(response.text).forms
        for action in (form.get("action"), *form.xpath(".//@formaction"))
    ]


def values_of(form):
    """Of an lxml form, as lists by name."""
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value.removeprefix("\n"))  # as after <textarea>
    return values


def _read(form, action):
    names = {own.get("name"): own.get("type", own.tag) for own in form.xpath(".//*[@name]")}
    return Form(form.method, action, values_of(form), names)
