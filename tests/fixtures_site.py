"""A lab with one of everything, and the address of each of its pages."""

import re
from typing import NamedTuple

import pytest
from django.urls import URLPattern

from reports.models import ApiToken, Evaluation, LimitTable
from reports.urls import urlpatterns
from reports.workflow.accounts.tokens import create_token
from reports.workflow.hosts.adding import add_module
from reports.workflow.hosts.finding import from_record
from reports.workflow.jobs import start_job
from reports.workflow.limits import drafts as limit_drafts
from reports.workflow.review import steps as review
from reports.workflow.review.revisions import revise
from reports.workflow.rows.storing import add_rows
from reports.workflow.rows.uploads import start_import
from tests.fixtures_lab import BLUETOOTH, ROW

TABLE = b"Radio,Frequency (MHz),Power (dBm),Gain (dBi),Ratio\nWLAN,2437,20,3,0.5\n"


class Address(NamedTuple):
    name: str
    path: str
    methods: tuple
    state: str  # of the evaluation in the path; "draft" where there is none


@pytest.fixture
def addresses(make_evaluation, issue_evaluation, device, technician, reviewer, admin):
    """From the routes themselves, so that a new page is covered without being listed."""
    antenna = device.antennas.create(name="Whip")
    antenna.gains.create(low_mhz=2400, high_mhz=2500, gain_dbi=2)
    radio = device.radios.create(name="LTE")
    together = {"together": [["WLAN", "Bluetooth"]], "rules": ["fcc", "ised-exemption"]}
    draft = make_evaluation(
        [ROW, BLUETOOTH, ROW | {"power": "40"}, ROW | {"gain": "?x"}], **together
    )
    # On a device of its own, which the review locks.
    other = type(device).objects.get(pk=device.pk)
    other.pk = None
    other.save()
    superseded = issue_evaluation(make_evaluation(device=other))
    issued = issue_evaluation(revise(superseded, technician, "Address corrected"))
    revision = revise(issued, technician, "Bluetooth added")
    add_rows(revision, [BLUETOOTH])
    review.submit(revision, technician)
    returned = make_evaluation([])
    review.submit(returned, technician)
    review.return_with_comment(returned, reviewer, "There are no rows.")
    module = add_module(draft, from_record(issued), keeps_antennas=True, is_apart=True)
    evaluations = {
        "draft": draft,
        "returned": returned,
        "in-review": revision,
        "issued": issue_evaluation(make_evaluation()),
        "superseded": Evaluation.objects.get(pk=superseded.pk),
    }
    fcc = LimitTable.objects.get(key="fcc")
    limit_drafts.save_draft(limit_drafts.draft_of(fcc), fcc.version)
    create_token(admin, "Bench")
    job = start_job(print, {}, key="", title="Making", user=admin, evaluation=draft, next_url="/")
    values = {
        "devices": device.pk,
        "antennas": antenna.pk,
        "radios": radio.pk,
        "modules": module.pk,
        "rows": draft.rows.first().key,
        "import": start_import(draft, admin, "table.csv", TABLE).key,
        "results": "fcc",
        "limits": "fcc",
        "people": technician.pk,
        "tokens": ApiToken.objects.get().pk,
        "jobs": job.pk,
        "setup": "spent",
        "manual": "power-rows",
        "images": "start.png",
    }
    found = {}
    for state, evaluation in evaluations.items():
        for route in urlpatterns:
            if isinstance(route, URLPattern):  # all but the API
                path = filled(str(route.pattern), values | {"evaluations": evaluation.pk})
                found.setdefault(path, Address(route.name, path, route.callback.methods, state))
    return list(found.values())


def filled(route, values):
    """The word before a parameter says what it is."""
    route = re.sub(r"<(int:)?number>", "1", route.lstrip("/"))
    return "/" + re.sub(r"(\w+)/<[\w:]+>", lambda own: f"{own[1]}/{values[own[1]]}", route)
