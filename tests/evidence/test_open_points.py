"""An open point that could raise the exposure blocks issuing, whatever is done to the rows."""

from decimal import Decimal

import pytest

from reports.models import Antenna, Device, Evaluation, Role
from reports.workflow.actors import acting_as
from reports.workflow.devices.changes import save_antenna
from reports.workflow.evaluations.copies import copy_device, copy_evaluation
from reports.workflow.refusals import Refused
from reports.workflow.review.authorship import why_not_approver
from reports.workflow.review.issuing import issue
from reports.workflow.review.revisions import revise
from reports.workflow.review.steps import submit, withdraw
from reports.workflow.rows.imports import keep_pasted
from reports.workflow.rows.storing import add_rows, replace_rows
from tests.evidence.importing import (
    CLEAN,
    DOUBTFUL,
    HIGH,
    LOW,
    SETTLED,
    answer,
    cells_of,
    edit,
    import_table,
    obstacles_of,
    questions_of,
    ratio_of,
    warnings_of,
)
from tests.fixtures_review import approval_of, fresh


@pytest.fixture
def doubtful(make_evaluation, technician):
    return import_table(make_evaluation([]), technician, DOUBTFUL)


def test_a_tolerance_in_a_note_is_never_issued_without_it(make_evaluation, technician):
    evaluation = import_table(make_evaluation([]), technician, SETTLED)
    assert ratio_of(evaluation) == HIGH or obstacles_of(evaluation)


def test_a_clean_sheet_draws_no_obstacle_or_warning(make_evaluation, technician):
    evaluation = import_table(make_evaluation([]), technician, CLEAN)
    edit(evaluation, 2, {"tune_up": "21", "mode": "OFDM"})
    assert (obstacles_of(evaluation), warnings_of(evaluation)) == ([], {})


def test_issuing_waits_for_the_answer_which_reaches_the_rows(
    doubtful, technician, issue_evaluation
):
    assert ratio_of(doubtful) == LOW
    with pytest.raises(Refused, match=r"powers.csv has an open point.*ratio is 1\.255"):
        issue_evaluation(doubtful)
    with pytest.raises(Refused, match="is in review"):
        answer(doubtful, technician, max)
    withdraw(doubtful, technician)
    assert answer(doubtful, technician, max).changed_rows == 2
    assert warnings_of(doubtful) == {}
    assert ratio_of(issue_evaluation(doubtful)) == HIGH


def test_like_powers_that_fail_together_are_not_issued_as_alternatives(
    make_evaluation, technician, issue_evaluation
):
    # Two correlated chains of 27 dBm into 6 dBi give 39.02 dBm, or 1.588 mW/cm² at 20 cm.
    table = "Frequency (MHz),Master power (dBm),Slave power (dBm),Gain (dBi)\n2412,27,27,6\n"
    evaluation = import_table(make_evaluation([]), technician, table)
    with pytest.raises(Refused, match=r"open point.*ratio is 1\.588"):
        issue_evaluation(evaluation)


def test_a_lower_answer_must_be_acknowledged_as_it_now_stands(doubtful, technician, reviewer):
    answer(doubtful, technician, max)
    earlier = approval_of(doubtful)["acknowledged"]
    answer(doubtful, technician, min)
    assert ratio_of(doubtful) == LOW
    assert "Test Technician answered" in warnings_of(doubtful)["lower-reading"]
    assert "1.255" in warnings_of(doubtful)["lower-reading"]
    submit(doubtful, technician)
    approval = approval_of(doubtful)
    with pytest.raises(Refused, match="not read in its highest way"):
        issue(doubtful, reviewer, approval["digest"], earlier)
    issue(doubtful, reviewer, **approval)
    assert "1.255" in str(doubtful.review_steps.last().warnings)


def test_an_answer_keeps_later_edits_and_deletions(make_evaluation, technician):
    lines = "WLAN,n20,2437,19,8\nWLAN,n40,2437,18,8\nNote"
    evaluation = import_table(make_evaluation([]), technician, DOUBTFUL.replace("Note", lines))
    edit(evaluation, 1, {"mode": "DSSS"})
    edit(evaluation, 2, {"tune_up": "19.5"})
    edit(evaluation, 3, None)
    add_rows(evaluation, [{"radio": "BT", "frequency": "2402", "power": "4", "gain": "0"}])
    effect = answer(evaluation, technician, max)
    assert (effect.changed_rows, effect.kept_rows, ratio_of(evaluation)) == (2, 1, HIGH)
    assert [row.get("mode") for row in cells_of(evaluation)] == ["DSSS", "802.11g", "n40", None]
    assert cells_of(evaluation)[1]["tune_up"] == "19.5"
    lower = warnings_of(evaluation)["lower-rows"]
    assert "line 3 are lower" in lower
    assert "line 4 were deleted" in lower


def nudge(evaluation, user):
    edit(evaluation, 1, {"tune_up": "28.01"})
    edit(evaluation, 2, {"tune_up": "20.01"})


def send_again(evaluation, user):
    replace_rows(evaluation, cells_of(evaluation), fresh(evaluation).rows_version)


def retype_otherwise(evaluation, user):
    row = {"radio": "Wi-Fi", "frequency": "2412-2462", "power": "27.9", "gain": "8"}
    replace_rows(evaluation, [row], fresh(evaluation).rows_version)


def import_without_the_note(evaluation, user):
    import_table(evaluation, user, CLEAN, replace=True)


def copy(evaluation, user):
    return copy_evaluation(evaluation, prepared_by=user)


def make_variant(evaluation, user):
    variant = Device(applicant="Example Networks Ltd", product="Variant")
    copy_device(evaluation.device, variant)
    return copy_evaluation(evaluation, prepared_by=user, device=variant)


@pytest.mark.parametrize(
    "way", [nudge, send_again, retype_otherwise, import_without_the_note, copy, make_variant]
)
def test_there_is_no_way_round_it(doubtful, technician, way):
    assert obstacles_of(way(doubtful, technician) or doubtful)


@pytest.mark.parametrize("way", [send_again, import_without_the_note, copy, make_variant])
def test_an_answer_reaches_rows_that_were_entered_again_or_copied(doubtful, technician, way):
    evaluation = way(doubtful, technician) or doubtful
    answer(evaluation, technician, max)
    assert (ratio_of(evaluation), obstacles_of(evaluation)) == (HIGH, [])
    assert ratio_of(doubtful) == (HIGH if evaluation == doubtful else LOW)


def test_rows_that_already_allow_for_it_are_not_blocked(doubtful, technician):
    corrected = CLEAN.replace(",28,", ",30,").replace(",20,", ",22,")
    import_table(doubtful, technician, corrected, replace=True)
    assert obstacles_of(doubtful) == []
    assert "None of its rows" in warnings_of(doubtful)["lower-rows"]


def test_a_block_pasted_without_its_note_keeps_the_note(make_evaluation, technician):
    evaluation = make_evaluation([])
    keep_pasted(evaluation, technician, DOUBTFUL.replace(",", "\t"))
    row = {"radio": "WLAN", "mode": "802.11b", "frequency": "2437", "tune_up": "28", "gain": "8"}
    add_rows(evaluation, [row])
    assert obstacles_of(evaluation)
    answer(evaluation, technician, max)
    assert ratio_of(evaluation) == HIGH


def test_a_later_distance_opens_a_point(make_evaluation, technician):
    table = "Radio,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\nWLAN,2437,30,8,20\n"
    titled = "Separation distance: 20 cm\n" + CLEAN.replace(",28,", ",30,")
    for text in (table, titled):
        evaluation = import_table(make_evaluation([]), technician, text)
        assert obstacles_of(evaluation) == []
        Evaluation.objects.filter(pk=evaluation.pk).update(distance_cm=40)
        if ratio_of(evaluation) != HIGH:
            assert obstacles_of(evaluation)
            answer(evaluation, technician, max)
        assert ratio_of(evaluation) == HIGH


def test_a_later_antenna_gain_makes_a_point_matter(make_evaluation, technician, device):
    def declare(gain_dbi):
        antenna = device.antennas.first() or Antenna(device=device, name="Panel")
        save_antenna(antenna, [(Decimal(2400), Decimal(2500), Decimal(gain_dbi))], antenna.version)

    declare(12)
    table = "Radio,Antenna,Frequency (MHz),Power (dBm),Gain (dBi)\nWLAN,Panel,2437,20,3\n"
    evaluation = import_table(make_evaluation([]), technician, table + "Note: up to 8 dBi\n")
    assert questions_of(evaluation)
    assert obstacles_of(evaluation) == []
    declare(3)
    assert obstacles_of(evaluation)


def test_a_row_edited_below_its_line_is_a_warning_through_a_revision(
    make_evaluation, technician, issue_evaluation
):
    evaluation = import_table(make_evaluation([]), technician, CLEAN)
    edit(evaluation, 1, {"duty": "50"})
    revision = revise(issue_evaluation(evaluation), technician, "Address corrected")
    assert warnings_of(revision) == {
        "lower-rows": "powers.csv: The rows from line 2 are lower than it gives."
    }


def test_answering_is_ones_own_work_in_a_copy_too(doubtful, technician, make_person):
    answerer, other = make_person(Role.ADMIN, "one"), make_person(Role.ADMIN, "two")
    answer(doubtful, answerer, min)
    with acting_as(technician, "form"):
        copied = copy(doubtful, technician)
    for evaluation in (doubtful, copied):
        assert "someone else must approve" in why_not_approver(answerer, evaluation)
        assert why_not_approver(other, evaluation) == ""


def test_a_modules_solved_gain_hides_no_open_point(make_evaluation, technician):
    # No cap holds at 10 GHz, so each reading's gain is solved to the same ratio.
    table = "Radio,Frequency (MHz),Target power (dBm)\nLink,10000,28\n" + DOUBTFUL.removeprefix(
        CLEAN
    )
    evaluation = import_table(make_evaluation([], solve_gain=True), technician, table)
    assert "could raise the exposure" in obstacles_of(evaluation)[0]
