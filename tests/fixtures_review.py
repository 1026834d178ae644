"""Ways to get an evaluation through review."""

import html

import pytest
from django.urls import reverse

from reports.models import Evaluation, IssuedReport, State
from reports.workflow.actors import acting_as
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.review.guards import warnings_of
from reports.workflow.review.issuing import issue
from reports.workflow.review.steps import submit


def fresh(evaluation):
    return Evaluation.objects.get(pk=evaluation.pk)


def approval_of(evaluation):
    """What a reviewer sends who has just seen the evaluation and accepts all its warnings."""
    snapshot = snapshot_of(fresh(evaluation))
    codes = [kind.code for kind in warnings_of(evaluation, snapshot)]
    return {"digest": snapshot.digest(), "acknowledged": codes}


@pytest.fixture
def in_review(evaluation, technician):
    with acting_as(technician, "form"):
        submit(evaluation, technician)
    return fresh(evaluation)


@pytest.fixture
def issue_evaluation(technician, reviewer):
    """Submits and approves an evaluation, with a real PDF, and returns it as issued."""

    def submit_and_issue(evaluation):
        if fresh(evaluation).state != State.IN_REVIEW:
            with acting_as(technician, "form"):
                submit(evaluation, technician)
        with acting_as(reviewer, "form"):
            issue(evaluation, reviewer, **approval_of(evaluation))
        # A test is one transaction, in which the reviewer would otherwise go on acting.
        with acting_as(None, ""):
            return fresh(evaluation)

    return submit_and_issue


@pytest.fixture
def issued(evaluation, issue_evaluation):
    return issue_evaluation(evaluation)


@pytest.fixture
def approve(technician, reviewer, client_of):
    def submit_and_approve(evaluation, **changes):
        if fresh(evaluation).state != State.IN_REVIEW:
            submit(evaluation, technician)
        address = reverse("approve", args=[evaluation.pk])
        return client_of(reviewer).post(address, approval_of(evaluation) | changes)

    return submit_and_approve


def assert_refused(response, *reasons):
    assert response.status_code == 409
    assert not IssuedReport.objects.exists()
    for reason in reasons:
        assert reason in html.unescape(response.text)
