"""What blocks an issue, and what the reviewer is told, through the Review tab's forms."""

import pytest

from reports.models import Device, Evaluation, IssuedReport, Lab, State
from reports.workflow.review.steps import submit, withdraw
from tests.delivery.reading import pdf_text
from tests.fixtures_lab import ROW
from tests.fixtures_review import approval_of, assert_refused, fresh


@pytest.mark.parametrize(
    ("setting", "reason"),
    [
        ({"rows": []}, "No power rows"),
        ({"rules": []}, "No rule set is chosen"),
        ({"rows": [ROW, ROW | {"power": "high"}]}, "A row cannot be read (row 2)"),
        ({"rows": [ROW | {"tune_up": "20"}]}, "above the tune-up range (row 1)"),
        ({"rows": [ROW | {"power": "40"}, ROW | {"frequency": "0.1"}]}, "No limit at this freq"),
        ({"distance_cm": "5"}, "Portable device"),
        ({"together": [["WLAN", "LTE"]]}, "names a radio or band with no rows"),
        ({"number": ""}, "The report number is missing"),
    ],
)
def test_an_error_or_an_undetermined_result_blocks_issue(make_evaluation, approve, setting, reason):
    response = approve(make_evaluation(**setting))
    assert_refused(response, reason)
    assert "Approve and issue" not in response.text


@pytest.mark.parametrize(
    ("model", "field", "rules", "reason"),
    [
        (Lab, "name", "eu", "The lab’s name is missing"),
        (Device, "applicant", "eu", "The applicant is missing"),
        (Device, "product", "eu", "The product is missing"),
        (Device, "fcc_id", "fcc", "The FCC ID, which an FCC filing needs, is missing"),
        (Device, "ised_number", "ised", "The ISED number, which a Canadian filing needs,"),
    ],
)
def test_missing_identification_blocks_issue(make_evaluation, approve, model, field, rules, reason):
    evaluation = make_evaluation(rules=[rules])
    model.objects.update(**{field: " "})
    assert_refused(approve(evaluation), reason)


def test_a_european_report_needs_no_american_number(make_evaluation, approve):
    evaluation = make_evaluation(rules=["eu"])
    Device.objects.update(fcc_id="", ised_number="")
    assert approve(evaluation).status_code == 302


def test_a_name_that_cannot_be_printed_issues_nothing(evaluation, approve):
    Device.objects.update(brand="\U0001f4e1\U00013000")
    assert_refused(approve(evaluation), "Nothing was issued.")


def test_each_warning_is_acknowledged_on_record(evaluation, approve, read, technician):
    response = approve(evaluation, acknowledged=["details-missing"], comment="Looks right.")
    assert_refused(response, "Still open: No tune-up range.", "Looks right.")
    approve(evaluation)
    record = read(technician, "review", evaluation.pk)
    assert "Warnings that Test Reviewer acknowledged No tune-up range" in record


def test_a_stale_approval_keeps_its_comment_and_loses_its_ticks(in_review, approve, technician):
    seen = approval_of(in_review)
    withdraw(in_review, technician)
    Evaluation.objects.update(distance_cm=25)
    response = approve(in_review, **seen, comment="Checked at 20 cm.")
    assert_refused(response, "changed since you opened it", "Checked at 20 cm.")
    assert " checked>" not in response.text


def test_a_report_that_does_not_comply_is_issued_and_says_so(
    make_evaluation, approve, technician, reviewer, read
):
    evaluation = make_evaluation([ROW | {"power": "30"}])  # 41 dBm at 20 cm: 2.5 mW/cm²
    submit(evaluation, technician)
    assert "This is not a pass" in read(reviewer, "review", evaluation.pk)
    approve(evaluation)
    text = pdf_text(IssuedReport.objects.get().pdf)
    assert "Exceeds the limit" in text
    assert "Complies" not in text


def test_a_large_report_is_issued_by_the_worker_unless_it_is_withdrawn_first(
    make_evaluation, approve, run_jobs, technician, monkeypatch
):
    monkeypatch.setattr("reports.workflow.documents.MOST_ROWS_AT_ONCE", 0)
    monkeypatch.setattr("reports.workflow.review.issuing.render_pdf", lambda *_: b"%PDF")
    evaluation = make_evaluation()
    approve(evaluation)
    withdraw(evaluation, technician)
    run_jobs()
    assert fresh(evaluation).state == State.DRAFT
    assert approve(evaluation).url.startswith("/jobs/")
    assert not IssuedReport.objects.exists()
    run_jobs()
    assert fresh(evaluation).state == State.ISSUED
