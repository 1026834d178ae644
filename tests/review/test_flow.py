"""Draft, in review, returned, issued, revised: the steps, and who may take them."""

from decimal import Decimal

import pytest

from reports.models import Antenna, Device, IssuedReport, Lab, Role, State
from reports.workflow.actors import acting_as
from reports.workflow.devices.changes import save_antenna, save_device
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.refusals import Refused
from reports.workflow.review.issuing import issue
from reports.workflow.review.revisions import revise
from reports.workflow.review.steps import return_with_comment, submit, withdraw
from reports.workflow.rows.storing import add_rows
from tests.fixtures_lab import ROW
from tests.fixtures_review import approval_of, fresh


def test_a_returned_evaluation_is_mended_and_issued(in_review, technician, reviewer):
    return_with_comment(in_review, reviewer, "Add the high\x00 channel.\r\nThanks.")
    assert fresh(in_review).state == State.RETURNED
    add_rows(in_review, [ROW | {"frequency": "2462"}])
    submit(in_review, technician, "Added.")
    issue(in_review, reviewer, **approval_of(in_review))
    assert fresh(in_review).state == State.ISSUED
    assert list(in_review.review_steps.values_list("action", "by_name", "comment")) == [
        ("submitted", "Test Technician", ""),
        ("returned", "Test Reviewer", "Add the high channel.\nThanks."),
        ("submitted", "Test Technician", "Added."),
        ("issued", "Test Reviewer", ""),
    ]


def test_nothing_in_review_can_be_edited(in_review):
    with pytest.raises(Refused, match="in review"):
        add_rows(in_review, [ROW])
    with pytest.raises(Refused, match="in review"):
        save_evaluation(in_review, in_review.version, ["distance_cm"])
    with pytest.raises(Refused, match="in review"):
        save_antenna(Antenna(device=in_review.device, name="Whip"), [])


def test_steps_out_of_turn_are_refused(evaluation, technician, reviewer):
    with pytest.raises(Refused, match="it is a draft"):
        issue(evaluation, reviewer, **approval_of(evaluation))
    with pytest.raises(Refused, match="has not been issued"):
        revise(evaluation, technician, "A reason")
    submit(evaluation, technician)
    with pytest.raises(Refused, match="already in review"):
        submit(evaluation, technician)
    with pytest.raises(Refused, match="what needs to change"):
        return_with_comment(evaluation, reviewer, " \n ")
    with pytest.raises(Refused, match="at most 4,000"):
        return_with_comment(evaluation, reviewer, "x" * 4001)
    withdraw(evaluation, technician)
    with pytest.raises(Refused, match="withdrawn by Test Technician"):
        return_with_comment(evaluation, reviewer, "Too late")


def test_an_approval_does_not_carry_over_to_a_changed_report(in_review, technician, reviewer):
    seen = approval_of(in_review)
    withdraw(in_review, technician)
    add_rows(in_review, [ROW | {"power": "30"}])
    submit(in_review, technician)
    with pytest.raises(Refused, match="changed since you opened it"):
        issue(in_review, reviewer, **seen)
    assert not IssuedReport.objects.exists()


def test_a_change_made_while_the_pdf_renders_stops_the_issue(in_review, reviewer):
    def rename_lab(share):
        Lab.objects.update(name="Renamed Lab")

    with pytest.raises(Refused, match="changed since you opened it"):
        issue(in_review, reviewer, **approval_of(in_review), progress=rename_lab)
    assert not IssuedReport.objects.exists()


def _prepare(evaluation, person):
    type(evaluation).objects.update(prepared_by=person)


def _submit(evaluation, person):
    submit(evaluation, person)
    withdraw(evaluation, person)


def _add_row(evaluation, person):
    add_rows(evaluation, [ROW])


def _change_distance(evaluation, person):
    evaluation.distance_cm = Decimal(25)
    save_evaluation(evaluation, evaluation.version, ["distance_cm"])


def _add_antenna(evaluation, person):
    save_antenna(Antenna(device=evaluation.device, name="Whip"), [(2400, 2500, 2)])


@pytest.mark.parametrize("work", [_prepare, _submit, _add_row, _change_distance, _add_antenna])
def test_nobody_approves_their_own_work(evaluation, technician, admin, work):
    with acting_as(admin, "form"):
        work(evaluation, admin)
    with acting_as(technician, "form"):
        submit(evaluation, technician)
    with pytest.raises(Refused, match=r"someone else must approve it.*under Lab"):
        issue(evaluation, admin, **approval_of(evaluation))


def test_editing_only_a_gain_makes_it_ones_own_work(evaluation, technician, admin):
    antenna = Antenna(device=evaluation.device, name="Whip")
    with acting_as(technician, "form"):
        save_antenna(antenna, [(2400, 2500, 5)])
    with acting_as(admin, "form"):
        save_antenna(antenna, [(2400, 2500, 2)], antenna.version)
    with acting_as(technician, "form"):
        submit(evaluation, technician)
    with pytest.raises(Refused, match="You entered or changed this device or its antennas"):
        issue(evaluation, admin, **approval_of(evaluation))


def test_returning_a_report_does_not_make_it_ones_own(in_review, technician, admin):
    with acting_as(admin, "form"):
        return_with_comment(in_review, admin, "Check the gain.")
    with acting_as(technician, "form"):
        submit(in_review, technician)
    issue(in_review, admin, **approval_of(in_review))
    assert not in_review.review_steps.last().own_work


def test_a_one_person_lab_can_issue_and_the_record_shows_it(evaluation, admin, client_of):
    Lab.objects.update(allow_self_approval=True)
    submit(evaluation, admin)
    issue(evaluation, admin, **approval_of(evaluation))
    assert evaluation.review_steps.last().own_work


@pytest.mark.parametrize("loss", [{"role": Role.TECHNICIAN}, {"is_active": False}])
def test_a_reviewer_who_has_lost_the_role_or_the_account_cannot_approve(in_review, reviewer, loss):
    type(reviewer).objects.filter(pk=reviewer.pk).update(**loss)
    with pytest.raises(Refused, match="Only a reviewer"):
        issue(in_review, reviewer, **approval_of(in_review))


def test_a_revision_supersedes_only_once_it_is_issued(issued, technician, issue_evaluation):
    with pytest.raises(Refused, match="Give the reason"):
        revise(issued, technician, " ")
    second = revise(issued, technician, "Wrong gain")
    assert (str(second), second.state) == ("R-1 Rev. 02", State.DRAFT)
    assert snapshot_of(second).cells == snapshot_of(issued).cells
    assert not fresh(issued).is_superseded
    with pytest.raises(Refused, match=r"Continue from R-1 Rev\. 02"):
        revise(issued, technician, "Again")
    issue_evaluation(second)
    assert fresh(issued).is_superseded


def test_two_admins_can_take_turns_over_revisions(evaluation, admin, issue_evaluation, technician):
    with acting_as(admin, "form"):
        device = Device.objects.get()
        device.brand = "Example"
        save_device(device, device.version, ["brand"])
    with acting_as(technician, "form"):
        second = revise(issue_evaluation(evaluation), technician, "Wrong gain")
        submit(second, technician)
    assert issue(second, admin, **approval_of(second)).issued_by == admin


def test_a_report_number_and_revision_are_unique(evaluation, make_evaluation):
    with pytest.raises(Refused, match="already a report"):
        make_evaluation(number=evaluation.number.lower())
