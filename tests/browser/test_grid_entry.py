"""Densities are P·G / (4π·20²) = EIRP in mW / 5026.55, or are a published report's."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from reports.models import Evaluation
from tests.browser.grid_page import (
    DENSITY,
    EIRP,
    RATIO,
    VERDICT,
    GridPage,
    rows_with_powers,
    stored,
)
from tests.depth import thorough_only


def tab_to(target):
    for _ in range(60):
        if target.evaluate("(own) => own === document.activeElement"):
            return
        target.page.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {target}.")


@thorough_only
def test_a_device_is_entered_by_keyboard_alone(page, sign_in, technician):
    def follow(name):
        tab_to(page.get_by_role("link", name=name).first)
        with page.expect_navigation():
            page.keyboard.press("Enter")

    def fill_in(texts):
        for label, text in texts.items():
            tab_to(page.get_by_label(label).first)
            page.keyboard.type(text)
        with page.expect_navigation():
            page.keyboard.press("Enter")

    sign_in(page, technician)
    follow("Devices")
    follow("New device")
    fill_in({"Applicant": "Example Radio", "Product": "Outdoor client"})
    follow("Add antenna")
    fill_in({"Name": "Panel", "Frequency": "2400-2483.5", "Gain": "11"})
    follow("New evaluation")
    fill_in({"Report number": "K-1"})

    grid = GridPage(page)
    grid.type("WLAN\t\t802.11b\t1\t\tPa")
    grid.press("ArrowDown")
    grid.type("\t\t23.71\n")
    grid.type("WLAN\t\t802.11g\t\t2412\tPanel\t\t23.64\n")
    expect(grid.cell(1, "frequency")).to_have_text("2412")
    expect(grid.cell(1, "gain")).to_have_text("11")
    expect(grid.cell(1, EIRP)).to_have_text("34.71")
    expect(grid.cell(1, DENSITY)).to_have_text("0.5885")
    expect(grid.cell(2, RATIO)).to_have_text("0.5791")
    expect(grid.cell(2, VERDICT)).to_have_text("Complies")

    grid.press("Escape")
    follow("Results")
    expect(page.locator(".banner")).to_contain_text("0.5885")
    assert stored(Evaluation.objects.get(number="K-1"), "antenna") == ["Panel", "Panel"]


def test_fill_down_insert_and_delete_are_saved_and_undone(open_grid, make_evaluation):
    evaluation = make_evaluation(rows_with_powers(1, 2, 3))
    grid = open_grid(evaluation)

    def powers():
        grid.wait_until_saved()
        return " ".join(stored(evaluation, "power"))

    grid.click(1, "power")
    grid.press("Shift+ArrowDown", "Shift+ArrowDown", "Control+d")
    assert powers() == "1 1 1"
    grid.press("Control+z")
    assert powers() == "1 2 3"
    grid.press("Shift+Space", "Control+Equal")
    grid.type("\t" * 7 + "9\n")
    assert powers() == "1 9 2 3"
    grid.press("Shift+ArrowUp", "Shift+Space", "Control+Minus")
    assert powers() == "1 3"
    grid.press("Control+z")
    assert powers() == "1 9 2 3"
    grid.press("Control+y")
    assert powers() == "1 3"


def test_escape_drops_what_is_typed_and_f2_edits_in_place(open_grid, make_evaluation):
    evaluation = make_evaluation(rows_with_powers(10))
    grid = open_grid(evaluation)
    grid.click(1, "power")
    grid.type("99")
    expect(grid.cell(1, VERDICT)).not_to_have_text("Complies")
    grid.press("Escape", "F2", "ArrowLeft", "Backspace", "2", "Enter")
    expect(grid.cell(1, DENSITY)).to_have_text("0.01989")
    assert stored(evaluation, "power") == ["20"]


def test_a_bad_cell_is_marked_and_kept_and_spoils_no_other(page, open_grid, make_evaluation):
    evaluation = make_evaluation(rows_with_powers(10, 10))
    grid = open_grid(evaluation)
    grid.click(1, "power")
    grid.type("<b>high\n30\n")
    grid.wait_until_saved()
    page.reload()
    expect(grid.cell(1, "power")).to_have_text("<b>high")
    expect(grid.cell(1, "power")).to_have_attribute("aria-invalid", "true")
    expect(grid.cell(1, VERDICT)).to_have_text("Undetermined")
    expect(grid.cell(2, DENSITY)).to_have_text("0.1989")
    expect(grid.overall).to_contain_text("Undetermined")
    expect(page.locator("#findings")).to_contain_text("Power (dBm): “<b>high”")


def test_a_finding_appears_as_it_is_typed_and_leads_to_its_row(page, open_grid, make_evaluation):
    grid = open_grid(make_evaluation(rows_with_powers(*[20] * 300)), "#row-250")
    expect(grid.active).to_have_accessible_name("Radio, row 250")
    grid.enter(250, "tune_up", "17+-2")
    grid.press("Control+Home")
    finding = page.locator("#findings li").filter(has_text="above the top of the tune-up range")
    finding.get_by_role("link", name="Row 250").click()
    expect(grid.active).to_be_focused()
    expect(grid.active).to_have_accessible_name("Radio, row 250")
    expect(grid.cell(250, "tune_up")).to_be_in_viewport()


def test_results_follow_the_chosen_rule_set(page, open_grid, make_evaluation):
    # 3162 mW gives 6.291 W/m², and RSS-102 allows 0.02619 × 2412^0.6834 = 5.366.
    grid = open_grid(make_evaluation(rows_with_powers(35), rules=("fcc", "ised")))
    expect(grid.cell(1, VERDICT)).to_have_text("Complies")
    expect(grid.overall).to_contain_text("Exceeds")
    page.get_by_label("Results under").select_option("ised")
    expect(grid.cell(1, DENSITY)).to_have_text("6.291")
    expect(grid.cell(1, VERDICT)).to_contain_text("Exceeds")
    grid.enter(1, "power", "30")
    expect(grid.cell(1, DENSITY)).to_have_text("1.989")


def test_a_preset_adds_channels_that_wait_for_their_power(page, open_grid, evaluation):
    grid = open_grid(evaluation)
    grid.button("Add presets")
    page.get_by_label("Technology").select_option("Bluetooth Low Energy")
    page.get_by_label("BLE Coded").uncheck()
    grid.button("Add 6 rows")
    grid.type("4\n5\n")
    for row, mhz in enumerate(("2402", "2440", "2480"), 2):
        expect(grid.cell(row, "frequency")).to_have_text(mhz)
    grid.wait_until_saved()
    assert stored(evaluation, "power") == ["23.71", "4", "5", None, None, None, None]


def test_a_reviewer_can_read_and_copy_but_not_change(page, sign_in, reviewer, evaluation):
    sign_in(page, reviewer)
    grid = GridPage(page, evaluation)
    grid.enter(1, "power", "5")
    grid.click(1, "power")
    grid.press("Delete")
    grid.paste("6")
    assert grid.copied() == "23.71\n"
    expect(grid.status).to_have_text("Only technicians and admins can change the rows.")
    expect(page.get_by_role("button", name="Add presets")).to_have_count(0)


def test_rows_are_added_and_edited_without_javascript(new_page, sign_in, technician, evaluation):
    page = new_page(java_script_enabled=False)
    sign_in(page, technician)
    page.goto(reverse("rows", args=[evaluation.pk]))
    expect(page.get_by_role("button", name="Add presets")).to_be_hidden()
    page.get_by_role("link", name="Add a row").click()
    for key, text in rows_with_powers("high")[0].items():
        page.locator(f"#id_{key}").fill(text)
    page.keyboard.press("Enter")
    expect(page.locator("#div_id_power")).to_contain_text("“high”")
    page.locator("#id_power").fill("12")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Edit row 1").click()
    page.locator("#id_power").fill("11")
    page.keyboard.press("Enter")
    expect(page.locator("#row-1").get_by_role("cell", name="11", exact=True)).to_have_count(2)
    assert stored(evaluation, "power") == ["11", "12"]


def test_a_small_figure_is_shown_whole(open_grid, make_evaluation):
    row = {"radio": "BLE", "frequency": "2402", "power": "-10", "gain": "0"}
    grid = open_grid(make_evaluation([row]))
    for column in (DENSITY, RATIO):
        expect(grid.cell(1, column)).to_have_text("0.00001989")  # 0.1 mW / 5026.55 cm²
        assert grid.cell(1, column).evaluate("(cell) => cell.scrollWidth <= cell.clientWidth")


def test_pinned_results_make_room_for_a_figure_that_grows(page, open_grid, make_evaluation):
    page.set_viewport_size({"width": 1200, "height": 800})
    row = {"radio": "BLE", "frequency": "2402", "power": "30", "gain": "0"}
    grid = open_grid(make_evaluation([row]))
    grid.type("\t" * 7 + "-10\n")  # to the power
    expect(grid.cell(1, RATIO)).to_have_text("0.00001989")
    eirp, density, ratio = (grid.cell(1, own).bounding_box() for own in (EIRP, DENSITY, RATIO))
    assert eirp["x"] + eirp["width"] == pytest.approx(density["x"], abs=1)
    assert density["x"] + density["width"] == pytest.approx(ratio["x"], abs=1)
