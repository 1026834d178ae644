"""What the reviewer of a revision is shown, and each person's home page."""

from dataclasses import astuple

from reports.models import Device
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.review.comparison import compare
from reports.workflow.review.revisions import revise
from reports.workflow.review.steps import return_with_comment, submit
from reports.workflow.rows.storing import replace_rows
from tests.fixtures_lab import ROW
from tests.fixtures_review import fresh


def test_rows_are_compared_by_what_they_hold(make_evaluation, issue_evaluation, technician):
    low, middle, high = (ROW | {"frequency": own} for own in ("2412", "2437", "2462"))
    first = issue_evaluation(make_evaluation([low, middle, high | {"mode": "802.11g"}]))
    second = revise(first, technician, "Measured again")
    replace_rows(second, [middle, low | {"power": "26.71"}], second.rows_version)
    Device.objects.update(fcc_id="EXAMPLE-AP2")
    comparison = compare(snapshot_of(first), snapshot_of(fresh(second)))
    row = "Row 2: WLAN, 802.11b, 2412 MHz"
    device, power, deleted = map(astuple, comparison.inputs)
    assert device == ("Device", "FCC ID", "EXAMPLE-AP1", "EXAMPLE-AP2")
    assert power == (row, "Power (dBm)", "23.71", "26.71")
    assert deleted[:2] == ("Former row 3", "deleted")
    overall, *_, ratio = map(astuple, comparison.results)
    assert overall == ("Overall", "verdict", "Complies", "Exceeds the limit")
    # 3 dB more: 0.5885 × 1.995
    assert ratio[:3] == (row, "ratio, FCC MPE limits", "0.5885 (complies)")
    assert ratio[3].startswith("1.17")


def test_a_modules_revision_shows_a_changed_allowed_gain(
    make_evaluation, issue_evaluation, technician
):
    row = {"radio": "LTE", "band": "B5", "frequency": "824-849", "tune_up": "25"}
    first = issue_evaluation(make_evaluation([row], solve_gain=True))
    second = revise(first, technician, "More power")
    replace_rows(second, [row | {"tune_up": "27"}], second.rows_version)
    # Every ratio stays 1. 824/1500 mW/cm² over 4π(20 cm)² is 34.41 dBm.
    [change] = compare(snapshot_of(first), snapshot_of(fresh(second))).results
    assert astuple(change)[1:] == ("allowed gain (dBi), LTE B5", "9.41", "7.41")


def test_every_change_of_a_long_list_can_be_seen(issued, technician, reviewer, read):
    second = revise(issued, technician, "More modes")
    assert "Inputs (0) No change." in read(reviewer, "review", second.pk)
    replace_rows(second, [ROW | {"mode": f"M{n}."} for n in range(30)], second.rows_version)
    assert "See every change" in read(reviewer, "review", second.pk)
    assert "M29." in read(reviewer, "changes", second.pk)


def test_each_home_page_has_its_owners_work(
    make_evaluation, make_person, technician, reviewer, read
):
    _, returned, waiting = make_evaluation(), make_evaluation(), make_evaluation()
    make_evaluation(prepared_by=make_person("technician", "colleague"))
    submit(returned, technician)
    submit(waiting, technician)
    return_with_comment(returned, reviewer, "Check the gain.")
    page = read(technician, "home")
    order = ("Returned to you (1) R-2", "Check the gain.", "Your drafts (1)", "R-1", "R-3")
    assert sorted(order, key=page.index) == list(order)
    assert "R-4" not in page
    queue = read(reviewer, "home")
    assert [number for number in range(1, 5) if f"R-{number} " in queue] == [3]
