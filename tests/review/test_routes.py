"""Every route, by every method, against every role and a stranger. The rules are in routes.txt."""

import re
import uuid
from collections import defaultdict
from itertools import product
from pathlib import Path

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver

from reports.models import ApiToken, Role, User
from reports.workflow.accounts.tokens import create_token
from tests.depth import sampled
from tests.fixtures_site import filled

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
CALLERS = ("stranger", "deactivated", "technician", "reviewer", "admin")
GROUPS = {
    "anyone": CALLERS,
    "all": ("technician", "reviewer", "admin"),
    "enterers": ("technician", "admin"),
    "reviewers": ("reviewer", "admin"),
    "admins": ("admin",),
}


def read_rules():
    """Route -> method -> who may. A route with no method must answer nobody."""
    rules = defaultdict(dict)
    for line in Path(__file__).with_name("routes.txt").read_text().splitlines():
        if line and not line.startswith("#"):
            route, methods, group = line.split()
            rules[route] |= {own: GROUPS[group] for own in methods.split(",") if own != "-"}
    return rules


def routes(patterns, prefix=""):
    for own in patterns:
        route = prefix + re.sub(r"<\w+:", "<", str(own.pattern))
        if isinstance(own, URLResolver):
            yield from routes(own.url_patterns, route)
        else:
            yield route or "/"


@pytest.fixture
def address_of(evaluation, device, admin):
    """Fills each parameter with something that exists, going by the word before it."""
    create_token(admin, "Spare")
    values = {
        "devices": device.pk,
        "antennas": device.antennas.create(name="Whip").pk,
        "radios": device.radios.create(name="LTE").pk,
        "evaluations": evaluation.pk,
        "rows": evaluation.rows.get().key,
        "modules": 1,
        "results": "fcc",
        "limits": "fcc",
        "people": admin.pk,
        "tokens": ApiToken.objects.get().pk,
        "documents": "pdf",
    }
    return lambda route: filled(route, defaultdict(lambda: uuid.UUID(int=1), values))


@pytest.fixture
def credentials(technician, reviewer, admin, make_person, client_of):
    """A session for the pages and a token for the API. The deactivated admin keeps both."""
    former = make_person(Role.ADMIN, "deactivated")
    found = {"stranger": ({}, {})}
    for person in (former, technician, reviewer, admin):
        session = {"Cookie": client_of(person).cookies.output([], header="", sep=";").strip()}
        found[person.username] = session, {"Authorization": f"Bearer {create_token(person, 'T')}"}
    User.objects.filter(pk=former.pk).update(is_active=False)
    return found


def answer(client, method, address, session, token):
    is_api = address.startswith("/api/v1/") and address != "/api/v1/docs"
    with transaction.atomic():
        client.cookies.clear()
        response = client.generic(method, address, headers=token if is_api else session)
        transaction.set_rollback(True)
    status = response.status_code
    if status in (401, 403) or response.get("Location", "").startswith("/sign-in/?next="):
        return "refused"
    return {404: "not found", 405: "wrong method"}.get(
        status, "failed" if status >= 500 else "let in"
    )


def test_every_route_has_a_rule_and_every_rule_a_route():
    assert set(routes(get_resolver().url_patterns)) == set(read_rules())


def test_each_route_lets_in_exactly_those_whom_its_rule_names(client, address_of, credentials):
    wrong = []
    for route, rule in read_rules().items():
        unruled = [own for own in product(METHODS, CALLERS) if own[0] not in rule]
        for method, caller in (*product(rule, CALLERS), *sampled(unruled, one_in=10)):
            if method in rule:
                right = ("let in", "not found") if caller in rule[method] else ("refused",)
            else:
                right = ("refused", "wrong method") if rule else ("not found",)
            got = answer(client, method, address_of(route), *credentials[caller])
            if got not in right:
                wrong.append(f"{method} {route} as {caller}: {got}")
    assert wrong == []
