"""Issuing on real connections: it happens once, and whole or not at all."""

import hashlib
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.urls import reverse

from reports.models import HistoryEntry, IssuedReport, Role, State
from reports.workflow.review import issuing
from tests.fixtures_review import approval_of, fresh
from tests.operations.installations import MANAGE, sharing_the_database

# Approves as the worker does, and kills itself once the given statement has run.
KILLED_AFTER = """
import os, signal
from django.db import connection
from reports.models import Evaluation, User
from reports.workflow.review.issuing import issue

def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)

def watch(execute, sql, *rest):
    result = execute(sql, *rest)
    return die() if sql.startswith({statement!r}) else result

with connection.execute_wrapper(watch):
    issue(Evaluation.objects.get(), User.objects.get(role="reviewer"), **{approval!r})
die()
"""


def record_of(evaluation):
    return (
        fresh(evaluation).state,
        IssuedReport.objects.count(),
        evaluation.review_steps.filter(action="issued").count(),
        HistoryEntry.objects.filter(after__action="issued").count(),
    )


NONE, WHOLE = (State.IN_REVIEW, 0, 0, 0), (State.ISSUED, 1, 1, 1)


def test_two_simultaneous_approvals_issue_once(
    transactional_db, in_review, reviewer, make_person, client_of, monkeypatch
):
    both_checked = Barrier(2, timeout=60)

    def render(snapshot, progress):
        both_checked.wait()
        return snapshot.report.authorised_by.encode()

    def approve(client):
        try:
            return client.post(reverse("approve", args=[in_review.pk]), approval)
        finally:
            connection.close()

    monkeypatch.setattr(issuing, "render_pdf", render)
    approval = approval_of(in_review)
    clients = client_of(reviewer), client_of(make_person(Role.REVIEWER, "second"))
    with ThreadPoolExecutor(2) as pool:
        won, lost = sorted(pool.map(approve, clients), key=lambda response: response.status_code)
    assert (won.status_code, lost.status_code) == (302, 409)
    assert record_of(in_review) == WHOLE
    report = IssuedReport.objects.get()
    assert bytes(report.pdf).decode() == report.issued_by.name
    assert f"it was issued by {report.issued_by.name}" in lost.text


@pytest.mark.parametrize(
    ("statement", "left"),
    [
        ('INSERT INTO "reports_issuedreport"', NONE),
        ('UPDATE "reports_evaluation"', NONE),
        ("none, so after the commit", WHOLE),
    ],
)
def test_a_killed_process_leaves_the_whole_record_or_none(
    transactional_db, in_review, issue_evaluation, statement, left
):
    script = KILLED_AFTER.format(statement=statement, approval=approval_of(in_review))
    command = [sys.executable, MANAGE, "shell", "-c", f"exec({script!r}, {{}})"]
    killed = subprocess.run(command, env=sharing_the_database(), check=False)
    assert killed.returncode == -signal.SIGKILL
    assert record_of(in_review) == left
    if left == NONE:
        issue_evaluation(in_review)  # No lock is left behind.
    report = IssuedReport.objects.get()
    assert hashlib.sha256(report.pdf).hexdigest() == report.pdf_sha256
