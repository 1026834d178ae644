import pytest
from django.urls import reverse

from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.refusals import Refused
from reports.workflow.review import steps
from reports.workflow.review.issuing import issue
from reports.workflow.review.revisions import revise
from reports.workflow.rows.storing import add_rows
from tests.api.conftest import api, api_of  # noqa: F401
from tests.fixtures_lab import BLUETOOTH
from tests.fixtures_review import approval_of, fresh


def test_an_abandoned_revision_stays_on_record_and_makes_way(
    issued, technician, reviewer, client_of, issue_evaluation
):
    web = client_of(technician)
    unwanted = revise(issued, technician, "Bluetooth added")
    add_rows(unwanted, [BLUETOOTH])
    steps.submit(unwanted, technician)
    approval, url = approval_of(unwanted), reverse("abandon", args=[unwanted.pk])
    assert url in web.get(reverse("review", args=[unwanted.pk])).text
    assert "Say why" in web.post(url, {"comment": " "}).text

    page = web.post(url, {"comment": "The client dropped it"}, follow=True).text
    assert "Start Rev. 02" in page
    assert (fresh(unwanted).state, unwanted.rows.count()) == ("abandoned", 2)
    for tab in ("results", "rows", "document", "review", "history"):
        assert "The client dropped it" in web.get(reverse(tab, args=[unwanted.pk])).text
    for attempt in (
        lambda: issue(unwanted, reviewer, **approval),
        lambda: steps.submit(unwanted, technician),
        lambda: add_rows(unwanted, [BLUETOOTH]),
        lambda: steps.abandon(issued, technician, "Too late"),
    ):
        with pytest.raises(Refused):
            attempt()
    assert [own.pk for own in web.get("/").context["issued"]] == [issued.pk]

    second = issue_evaluation(revise(issued, technician, "Address corrected"))
    assert (str(second), len(snapshot_of(second).rows)) == ("R-1 Rev. 02", 1)
    home = web.get("/")
    assert [own.pk for own in home.context["issued"]] == [second.pk]
    assert "Your issued reports (1)" in home.text
    assert unwanted.get_absolute_url() not in home.text


def test_a_script_gets_a_new_draft_under_an_abandoned_number(make_evaluation, technician, api):  # noqa: F811
    unwanted = make_evaluation()
    steps.submit(unwanted, technician)
    steps.abandon(unwanted, technician, "Wrong sample")
    sent = {"device_id": unwanted.device_id, "number": unwanted.number}
    new = api.ok("POST", "evaluations", sent, status=201)
    assert (new["state"], api.ok("POST", "evaluations", sent)["id"]) == ("draft", new["id"])
