"""Nothing typed is lost: not to a second tab, a lost connection or an expired sign-in."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from reports.models import Evaluation, State
from tests.browser.grid_page import DENSITY, VERDICT, GridPage, rows_with_powers, stored

READS, SAVES = "**/rows/read/?*", "**/rows/save/"


@pytest.fixture
def evaluation(make_evaluation):
    return make_evaluation(rows_with_powers(1, 2, 3))


@pytest.fixture
def grid(open_grid, evaluation):
    return open_grid(evaluation)


@pytest.fixture
def stale(grid, evaluation):
    """A second tab, whose requests for news are never answered."""
    second = GridPage(grid.page.context.new_page(), evaluation)
    held = []

    def hold(route):
        held.append(route)

    second.page.route(READS, hold)
    yield second
    for route in held:
        route.abort()


def test_two_tabs_lose_nothing(grid, stale, evaluation):
    grid.enter(1, "power", "11")
    grid.enter(1, "duty", "50")
    grid.wait_until_saved()
    stale.click(1, "power")
    stale.type("21\n22\n")
    expect(stale.status).to_have_text("1 row not saved")
    expect(stale.unsaved.get_by_role("row").nth(1)).to_contain_text("Power (dBm)1121")
    expect(stale.cell(1, "power")).to_have_text("21")
    expect(stale.cell(1, VERDICT)).to_have_text("Conflict")
    expect(stale.overall).to_have_text("No verdict until changes are saved")
    assert stored(evaluation, "power") == ["11", "22", "3"]

    stale.button("Keep mine")
    stale.wait_until_saved()
    assert stored(evaluation, "power") == ["21", "22", "3"]
    assert stored(evaluation, "duty") == ["50", None, None]
    grid.page.evaluate("dispatchEvent(new Event('focus'))")
    expect(grid.cell(1, "power")).to_have_text("21")  # row 2 may have come in an earlier refresh
    expect(grid.cell(2, "power")).to_have_text("22")
    grid.press("Control+z")
    expect(grid.page.locator("#grid-message")).to_contain_text("someone else has changed since")
    assert stored(evaluation, "power") == ["21", "22", "3"]


def test_using_theirs_can_be_undone(grid, stale, evaluation):
    grid.enter(1, "power", "11")
    grid.wait_until_saved()
    stale.enter(1, "power", "21")
    stale.button("Use theirs")
    expect(stale.cell(1, "power")).to_have_text("11")
    stale.press("Control+z")
    stale.wait_until_saved()
    assert stored(evaluation, "power") == ["21", "2", "3"]


def test_deleting_and_editing_the_same_row_is_a_conflict_both_ways(grid, stale, evaluation):
    grid.enter(1, "power", "11")
    grid.button("Delete rows")
    grid.wait_until_saved()
    stale.enter(2, "power", "22")
    stale.click(1, "power")
    stale.button("Delete rows")
    expect(stale.unsaved).to_contain_text("Someone else changed 2 rows")
    assert stored(evaluation, "power") == ["11", "3"]
    stale.button("Keep all mine")
    stale.wait_until_saved()
    assert stored(evaluation, "power") == ["22", "3"]


@pytest.mark.parametrize("notice", ["conflict", "trouble"])
def test_a_notice_that_arrives_moves_nothing_under_the_pointer(grid, stale, evaluation, notice):
    grid.click(2, "power")
    grid.button("Delete rows")
    grid.wait_until_saved()
    page, held = stale.page, []
    page.route(SAVES, lambda route: held.append(route), times=1)  # noqa: PLW0108
    with page.expect_request(SAVES):
        stale.enter(2, "power", "22")
    targets = stale.cell(1, "power"), page.get_by_role("button", name="Delete rows")
    aimed_at = [target.bounding_box() for target in targets]

    if notice == "conflict":
        held[0].continue_()
    else:
        held[0].abort()
    expect(stale.unsaved if notice == "conflict" else stale.trouble).to_be_in_viewport(ratio=0.95)
    for box in aimed_at:
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    expect(stale.cell(1, "power")).to_have_text("22")
    expect(stale.status).to_have_text("1 row not saved")
    assert stored(evaluation, "power") == ["3"]


def test_work_is_saved_when_the_connection_returns(grid, evaluation):
    grid.page.context.set_offline(True)
    grid.click(3, "power")
    grid.type("40\n4\n")
    expect(grid.trouble).to_contain_text("The server cannot be reached.")
    expect(grid.status).to_have_text("2 rows not saved")
    expect(grid.cell(3, VERDICT)).to_have_text("Not saved")
    grid.page.context.set_offline(False)
    grid.wait_until_saved()
    expect(grid.cell(3, DENSITY)).to_have_text("1.989")
    expect(grid.trouble).to_be_hidden()
    assert stored(evaluation, "power") == ["1", "2", "40", "4"]


def test_a_save_whose_answer_is_lost_adds_its_row_once(grid, evaluation):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    grid.page.route(SAVES, lose_the_answer, times=1)
    grid.click(3, "power")
    grid.type("\n4\t5\n")
    grid.wait_until_saved()
    assert stored(evaluation, "power") == ["1", "2", "3", "4"]
    assert stored(evaluation, "tune_up") == [None, None, None, "5"]


def test_unsaved_work_outlives_its_tab(grid, evaluation):
    grid.page.route(SAVES, lambda route: route.abort())
    grid.click(3, "power")
    grid.type("30\n4\n")
    expect(grid.status).to_have_text("2 rows not saved")
    grid.page.close()
    later = GridPage(grid.page.context.new_page(), evaluation)
    expect(later.page.locator("#grid-message")).to_contain_text("2 rows were recovered")
    later.wait_until_saved()
    assert stored(evaluation, "power") == ["1", "2", "30", "4"]


def test_work_is_saved_after_an_expired_sign_in(grid, sign_in, technician, admin, evaluation):
    Session.objects.all().delete()
    grid.enter(1, "power", "11")
    expect(grid.trouble).to_contain_text("Your sign-in has expired.")
    with grid.page.expect_popup() as opened:
        grid.page.get_by_role("link", name="Sign in again").click()

    sign_in(opened.value, admin)
    expect(grid.trouble).to_contain_text("Someone else has signed in")
    assert stored(evaluation, "power") == ["1", "2", "3"]

    opened.value.get_by_role("button", name="Sign out").click()
    sign_in(opened.value, technician)
    grid.wait_until_saved()
    assert stored(evaluation, "power") == ["11", "2", "3"]


def test_what_is_typed_as_a_review_begins_is_kept_until_it_ends(grid, evaluation):
    grid.click(1, "power")
    grid.type("11")
    Evaluation.objects.update(state=State.IN_REVIEW)
    grid.press("Enter")
    expect(grid.unsaved).to_contain_text("Your changes to 1 row are not saved")
    expect(grid.active).not_to_be_editable()
    assert stored(evaluation, "power") == ["1", "2", "3"]
    Evaluation.objects.update(state=State.DRAFT)
    grid.page.reload()
    grid.wait_until_saved()
    assert stored(evaluation, "power") == ["11", "2", "3"]


def test_a_link_waits_for_the_cell_that_is_being_typed(grid):
    grid.click(1, "power")
    grid.type("40")
    grid.page.get_by_role("link", name="Results", exact=True).click()
    expect(grid.page.locator(".banner h2")).to_have_text("Exceeds the limit")
