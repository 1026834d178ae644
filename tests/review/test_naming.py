"""Choosing the one FCC procedure, and the route that the report names."""

import pytest
from django.urls import reverse

from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.refusals import Refused
from reports.workflow.review.comparison import compare
from reports.workflow.review.issuing import issue
from reports.workflow.review.records import issued_pdf
from reports.workflow.review.revisions import revise
from reports.workflow.review.steps import submit
from tests.delivery.reading import pdf_text
from tests.fixtures_review import approval_of, fresh

# 0.5 mW at 5 mm is half of 1 mW, and under a fifth of the SAR-based 2.7 mW.
TAG = {"radio": "Bluetooth", "frequency": "2480", "tune_up": "-3", "gain": "0"}
BOTH = ("fcc-exemption", "fcc-sar-exclusion")


@pytest.fixture
def tag(make_evaluation):
    return make_evaluation([TAG], BOTH, "0.5")


@pytest.fixture
def choose(client_of, tag):
    url = reverse("choose-procedure", args=[tag.pk])
    return lambda person, **choice: client_of(person).post(url, choice)


def routes(evaluation):
    assessments = snapshot_of(fresh(evaluation)).result.assessments
    return {own.rules: own.rows[0].route for own in assessments}


def test_one_click_leaves_one_procedure(tag, choose, technician, read):
    assert "Use FCC KDB 447498 D01 v06" in read(technician, "review", tag.pk)
    assert choose(technician, rules="fcc-sar-exclusion").status_code == 302
    assert routes(tag) == {"fcc-sar-exclusion": "step-a"}
    assert "Choose one procedure" not in read(technician, "review", tag.pk)
    assert choose(technician, rules="fcc-exemption").status_code == 409


def test_a_reviewers_choices_are_on_record_and_not_their_own_work(
    tag, choose, technician, reviewer, read
):
    submit(tag, technician)
    choose(reviewer, rules="fcc-exemption")
    assert routes(tag) == {"fcc-exemption": "sar-based"}
    seen_before = approval_of(tag)
    choose(reviewer, route="1-mw")
    with pytest.raises(Refused, match="changed since you opened it"):
        issue(tag, reviewer, **seen_before)
    issue(tag, reviewer, **approval_of(tag))
    assert routes(tag) == {"fcc-exemption": "1-mw"}
    assert "447498 D01" not in pdf_text(issued_pdf(tag))
    assert not tag.review_steps.last().own_work
    history = read(reviewer, "history", tag.pk)
    assert "Test Reviewer stopped using" in history
    assert "route named from blank to “1-mw”" in history
    assert choose(reviewer, route="").status_code == 409


def test_an_admins_choice_in_a_draft_is_their_own_work(tag, choose, technician, admin):
    choose(admin, rules="fcc-exemption")
    submit(tag, technician)
    with pytest.raises(Refused, match="changed this evaluation’s data"):
        issue(tag, admin, **approval_of(tag))


def test_each_role_chooses_only_in_its_turn(tag, choose, technician, reviewer):
    assert "once R-1 Rev. 01 has been submitted" in choose(reviewer, rules=BOTH[0]).text
    submit(tag, technician)
    assert "is in review" in choose(technician, rules=BOTH[0]).text
    assert {*routes(tag)} == {*BOTH}


@pytest.mark.parametrize(
    ("route", "cause"), [("mpe-based", "No row passes by"), ("\0<i>", "There is no route")]
)
def test_a_route_that_does_not_hold_is_refused(tag, choose, technician, route, cause):
    assert cause in choose(technician, route=route).text
    assert fresh(tag).route == ""


def test_a_revision_shows_the_new_settings_and_columns(issued, technician):
    second = revise(issued, technician, "Worn after all")
    second.use, second.body_part, second.sar_report = "held", "limb", "S-7"
    second.route, second.market_distances_cm = "1-mw", {"United States": 1.5}
    second.rows.update(cells=second.rows.get().cells | {"distance": "3", "nss": "1"})
    changes = compare(snapshot_of(issued), snapshot_of(second)).inputs
    assert {own.label: own.after for own in changes} == {
        "use": "held",
        "body part": "limb",
        "SAR report number": "S-7",
        "route named": "1-mw",
        "distances by market (cm)": "United States 1.5",
        "Distance (cm)": "3",
        "NSS": "1",
    }
