from uuid import uuid4

import pytest
from django.urls import reverse

from reports.models import Evaluation, State
from reports.workflow.rows.changes import RowChange, apply_changes

TYPED = {"radio": "WLAN", "frequency": "2437", "power": "14.3", "gain": "2.9"}


def add(web, evaluation, **typed):
    return web.post(reverse("new-row", args=[evaluation.pk]), TYPED | typed)


def edit_url(evaluation, route="edit-row"):
    return reverse(route, args=[evaluation.pk, evaluation.rows.first().key])


@pytest.mark.parametrize(
    ("tolerance", "stored"), [("2", "14±2"), ("+1/-3", "14 +1/-3"), ("", "14")]
)
def test_target_and_tolerance_become_one_cell_and_back(web, make_evaluation, tolerance, stored):
    evaluation = make_evaluation([])
    response = add(web, evaluation, tune_up="14", tolerance=tolerance)
    assert response.url.endswith("/rows/#row-1")
    assert evaluation.rows.get().cells == TYPED | {"tune_up": stored}
    form = web.get(edit_url(evaluation)).context["form"]
    assert (form["tune_up"].value(), form["tolerance"].value() or "") == ("14", tolerance)


@pytest.mark.parametrize("cell", ["14 +/- 2", "12~16", "+14", "14 -3/+1", "(14±2) dBm", "≤+16"])
def test_an_untouched_tune_up_stays_as_typed(web, make_evaluation, cell):
    evaluation = make_evaluation([TYPED | {"tune_up": cell}])
    shown = web.get(edit_url(evaluation)).context["form"].initial
    web.post(edit_url(evaluation), shown | {"power": "13"})
    assert evaluation.rows.get().cells == TYPED | {"tune_up": cell, "power": "13"}


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"power": "NaN"}, "power"),
        ({"gain": ""}, "gain"),
        ({"radio": "\0"}, "radio"),
        ({"tolerance": "2"}, "tune_up"),
        ({"tune_up": "high", "tolerance": "2"}, "tune_up"),
        ({"tune_up": "14", "tolerance": "wide"}, "tolerance"),
        ({"field_strength": "95"}, "field_distance"),
    ],
)
def test_an_error_stands_beside_its_field(web, evaluation, typed, field):
    response = add(web, evaluation, **typed)
    assert list(response.context["form"].errors) == [field]
    assert 'value="2437"' in response.text
    assert evaluation.rows.count() == 1


def test_a_form_sent_twice_adds_one_row_but_another_row_is_added(web, evaluation):
    key = uuid4()
    for power in ("10", "10", "11"):
        add(web, evaluation, new_key=key, power=power)
    assert [row.cells["power"] for row in evaluation.rows.all()] == ["23.71", "10", "11"]


def test_add_another_carries_labels_over_but_no_numbers(web, evaluation):
    form = web.get(add(web, evaluation, another="1").url).context["form"]
    assert (form["radio"].value(), form["power"].value()) == ("WLAN", None)


def test_a_stale_form_shows_what_differs(web, make_evaluation):
    evaluation = make_evaluation([TYPED])
    apply_changes(evaluation, [RowChange(evaluation.rows.get().key, TYPED | {"power": "20"}, 1)])
    form = web.post(edit_url(evaluation), TYPED | {"power": "9", "version": 1}).context["form"]
    assert form.differences == [("Power (dBm)", "20", "9")]
    assert evaluation.rows.get().cells["power"] == "20"
    web.post(edit_url(evaluation), form.data.dict())
    assert evaluation.rows.get().cells["power"] == "9"


def test_a_row_deleted_meanwhile_keeps_what_was_typed(web, evaluation):
    url = edit_url(evaluation)
    evaluation.rows.all().delete()
    page = web.post(url, TYPED | {"version": 1}).text
    assert "Someone deleted this row" in page
    assert 'value="14.3"' in page
    assert f'action="{reverse("new-row", args=[evaluation.pk])}"' in page


def test_deleting_needs_the_current_version(web, evaluation):
    url = edit_url(evaluation, "delete-row")
    assert "Delete power row 1?" in web.get(url).text
    assert web.post(url, {"version": "7"}).status_code == 409
    assert web.post(url, {"version": "1"}).status_code == 302
    assert not evaluation.rows.exists()


def test_what_is_in_review_is_refused_with_the_values_kept(web, evaluation):
    Evaluation.objects.update(state=State.IN_REVIEW)
    page = add(web, evaluation).text
    assert "is in review" in page
    assert 'value="14.3"' in page
