import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext

from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.evaluations.verdicts import verdict_of
from tests.fixtures_review import fresh


def move_url(evaluation, number=2):
    return f"/evaluations/{evaluation.pk}/limits/fcc/{number}/"


def test_an_evaluation_stays_on_its_revision_until_it_is_moved(
    evaluation, make_evaluation, halve_fcc, technician, client_of
):
    client, before = client_of(technician), snapshot_of(evaluation)
    assert verdict_of(evaluation) == "complies"
    halve_fcc()
    assert snapshot_of(fresh(evaluation)) == before
    assert verdict_of(make_evaluation()) == "exceeds"
    assert move_url(evaluation) in client.get(evaluation.get_absolute_url()).text
    page = client.post(move_url(evaluation), follow=True).text
    assert "turned from “Complies” to “Exceeds the limit”" in page
    assert "newer revision" not in page
    assert verdict_of(fresh(evaluation)) == "exceeds"


def test_a_reviewer_sees_the_notice_but_cannot_move(evaluation, halve_fcc, reviewer, client_of):
    halve_fcc()
    page = client_of(reviewer).get(evaluation.get_absolute_url()).text
    assert "FCC MPE limits has a newer revision" in page
    assert move_url(evaluation) not in page
    assert client_of(reviewer).post(move_url(evaluation)).status_code == 403


@pytest.mark.parametrize(
    ("state", "words"), [("in_review", "stays on"), ("issued", "issued under")]
)
def test_only_a_draft_moves(request, halve_fcc, technician, client_of, state, words):
    evaluation, client = request.getfixturevalue(state), client_of(technician)
    halve_fcc()
    page = client.get(evaluation.get_absolute_url()).text
    assert f"{words} revision 1" in page
    assert move_url(evaluation) not in page
    assert client.post(move_url(evaluation)).status_code == 409
    assert evaluation.pinned_rules.get().revision.number == 1


def test_it_moves_only_to_the_revision_in_force(evaluation, halve_fcc, technician, client_of):
    halve_fcc()
    halve_fcc()
    send = client_of(technician).post
    answers = [send(move_url(evaluation, number)).status_code for number in (2, 4, 3, 3, 1)]
    assert answers == [409, 404, 302, 409, 409]


def test_the_limits_that_an_exemptions_sum_falls_back_on_are_pinned_too(
    make_evaluation, open_tab, technician, client_of
):
    # At 100 MHz and 20 cm no route is valid: 0.9 mW is 0.000179 mW/cm², a share of 0.0009.
    rows = [
        {"radio": "VHF", "frequency": "100", "power": "0.9 mW", "gain": "0"},
        {"radio": "WLAN", "frequency": "2412", "power": "3000 mW", "gain": "0"},
    ]
    evaluation = make_evaluation(rows, ("fcc-exemption",), together=[["VHF", "WLAN"]])
    tab = open_tab().type("general-density", 3, "0.002").send(review="")
    [turn] = tab.response.context["turns"]
    assert turn.verdicts == [("FCC exemption", "exempt", "not-exempt")]
    tab.send(reason="Amended.", confirmed=tab.unticked)
    assert verdict_of(fresh(evaluation)) == "exempt"
    client_of(technician).post(move_url(evaluation))
    assert verdict_of(fresh(evaluation)) == "not-exempt"


def test_the_notice_takes_four_queries_however_many_tables_moved_on(
    make_evaluation, open_tab, admin
):
    keys = ("fcc", "fcc-exemption", "ised", "eu")
    evaluation = make_evaluation(rules=keys)
    for key in keys:
        open_tab(f"/limits/{key}/draft/").publish()
    context = {"evaluation": evaluation, "user": admin, "csrf_token": "token"}
    with CaptureQueriesContext(connection) as queries:
        notice = render_to_string("reports/limits/newer_notice.html", context)
    assert (notice.count("Move to revision 2"), len(queries)) == (4, 4)
