"""The Verify page, and the `verify` command."""

import hashlib
import json
from contextlib import suppress
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pypdf import PdfWriter

from reports.models import Evaluation, IssuedReport, Lab, LimitRevision, State
from reports.workflow.documents import document_file
from reports.workflow.limits.confirming import confirm
from reports.workflow.refusals import Refused
from reports.workflow.review.records import issued_pdf
from reports.workflow.review.revisions import revise
from tests.depth import thorough_only
from tests.fixtures_lab import ROW


@pytest.fixture
def verify(technician, client_of):
    def upload(content):
        file = SimpleUploadedFile("<i>.pdf", content)
        page = client_of(technician).post(reverse("verify"), {"file": file}).text
        assert "<i>" not in page
        return page

    return upload


def saved_again(pdf):
    file = BytesIO()
    PdfWriter(clone_from=BytesIO(pdf)).write(file)
    return file.getvalue()


def test_a_report_is_current_until_its_revision_is_issued(
    issued, verify, technician, issue_evaluation
):
    first = issued_pdf(issued)
    second = revise(issued, technician, "Wrong gain")
    assert "Genuine and current" in verify(first)
    third = issue_evaluation(revise(issue_evaluation(second), technician, "Wrong power"))
    page = verify(first)
    assert "Genuine, but superseded" in page
    assert "R-1 Rev. 03" in page
    assert "Genuine and current" in verify(issued_pdf(third))


def test_any_change_to_the_file_is_noticed(issued, verify):
    pdf = issued_pdf(issued)
    for changed in pdf + b"\n", saved_again(pdf):
        assert "<h2>Altered</h2>" in verify(changed)
    for changed in pdf[:-40], pdf[:2000] + bytes([pdf[2000] ^ 1]) + pdf[2001:]:
        assert "Genuine" not in verify(changed)


def test_a_report_without_an_attachment_is_still_recognised(evaluation, issue_evaluation, verify):
    Lab.objects.update(attach_data=False)
    pdf = issued_pdf(issue_evaluation(evaluation))
    assert "Genuine and current" in verify(pdf)
    assert "Not a file that this lab issued" in verify(saved_again(pdf))


def test_a_draft_is_told_from_the_report_that_it_became(
    evaluation, reviewer, issue_evaluation, verify
):
    draft = document_file(evaluation, "pdf", reviewer).content
    issue_evaluation(evaluation)
    assert "A draft, not an issued report" in verify(draft)


@pytest.mark.parametrize(
    ("content", "answer"),
    [
        (b"%PDF-1.7\n%%EOF", "Not a file that this lab issued"),
        (b"\x00\xff", "Not a file that this lab issued"),
        (b"", "file is empty"),
    ],
)
def test_other_files_are_unknown(verify, content, answer):
    assert answer in verify(content)


@thorough_only
def test_the_command_finds_every_example_sound(examples, admin, issue_evaluation, run):
    for revision in LimitRevision.objects.all():
        with suppress(Refused):  # Most need no confirming.
            confirm(revision, admin, "The lab’s copy")
    for example in examples:
        issue_evaluation(example)
    status, output = run("verify")
    assert status == 0
    assert f"Checked {len(examples)} issued reports: every hash matches" in output


def first_row(data):
    return data["result"]["assessments"][0]["rows"][0]


def rehashed(change):
    data = json.loads(IssuedReport.objects.get().snapshot)
    change(data)
    text = json.dumps(data)
    return {"snapshot": text, "snapshot_sha256": hashlib.sha256(text.encode()).hexdigest()}


def test_the_command_names_each_kind_of_damage(issued, damage, run):
    report, evaluation = IssuedReport.objects.all(), Evaluation.objects.all()
    for records, values, words in (
        (report, {"pdf": b"%PDF"}, "the PDF does not match its SHA-256"),
        (report, {"snapshot": "{"}, "the snapshot does not match its SHA-256"),
        (report, rehashed(lambda own: first_row(own).update(ratio=0.5)), "ratio was issued as 0.5"),
        (report, rehashed(lambda own: own.update(format_version=7)), "in format 7"),
        (report, rehashed(lambda own: own.pop("rows")), "cannot be read or recalculated"),
        (report, {"prepared_by": "Other"}, "preparer that lists show differs"),
        (evaluation, {"state": State.DRAFT}, "marked as draft"),
        (evaluation, {"distance_cm": 30}, "its conditions differ"),
        (issued.rows.all(), {"cells": ROW | {"power": "1"}}, "its power rows differ"),
    ):
        sound = records.values(*values).get()
        damage(records, **values)
        status, output = run("verify")
        assert (status, words in output) == (1, True), output
        assert output.startswith("R-1 Rev. 01: ")
        damage(records, **sound)
    assert run("verify")[0] == 0


def test_the_command_notices_a_calculation_that_has_changed(issued, run, monkeypatch):
    monkeypatch.setattr("math.pi", 3.14)
    status, output = run("verify")
    assert status == 1
    assert "density_mw_cm2 was issued as 0.588" in output
