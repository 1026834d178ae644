from playwright.sync_api import expect

from tests.browser.grid_page import DENSITY, rows_with_powers, stored

HEADINGS = ("Radio", "Mode", "Frequency (MHz)", "Power (dBm)", "Tune-up (dBm)", "Gain (dBi)")
KEYS = ("radio", "mode", "frequency", "power", "tune_up", "gain")


def as_excel_copies(lines):
    return "".join("\t".join(line) + "\r\n" for line in lines)


def test_a_published_table_of_54_rows_is_pasted(page, open_grid, examples, make_evaluation):
    published = [row.cells | {"gain": "2.9"} for row in examples[3].rows.all()]
    lines = [[cells[key] for key in KEYS] for cells in published]
    evaluation = make_evaluation([], together=[["BT", "BLE", "WLAN 2.4 GHz", "WLAN 5 GHz"]])
    grid = open_grid(evaluation)
    grid.paste(as_excel_copies([HEADINGS, *lines]))
    expect(page.locator("#grid-message")).to_have_text("54 rows pasted by heading.")
    expect(grid.cell(16, DENSITY)).to_have_text("0.04883")
    expect(grid.overall).to_contain_text("Complies")
    assert [[row.cells[key] for key in KEYS] for row in evaluation.rows.all()] == lines
    page.get_by_role("link", name="Results", exact=True).click()
    expect(page.locator("main")).to_contain_text("= 0.06419")


def test_a_block_lands_at_the_active_cell_and_is_one_step_of_undo(open_grid, make_evaluation):
    evaluation = make_evaluation(rows_with_powers(1, 2))
    grid = open_grid(evaluation)
    grid.click(2, "power")
    grid.paste('−3,5\t\t2\r\n"a\n""b"""\t14±2\t\r\n')
    grid.wait_until_saved()
    assert stored(evaluation, "power") == ["1", "−3,5", 'a "b"']
    assert stored(evaluation, "gain") == ["0", "2", None]
    grid.press("Control+z")
    grid.wait_until_saved()
    assert [row.cells for row in evaluation.rows.all()] == rows_with_powers(1, 2)


def test_a_paste_of_several_requests_keeps_its_order(open_grid, make_evaluation):
    evaluation = make_evaluation([])
    grid = open_grid(evaluation)
    names = [f"R{number}" for number in range(1100)]
    grid.paste("\n".join(names))
    grid.wait_until_saved()
    assert stored(evaluation, "radio") == names


def test_other_units_in_a_heading_are_left_to_the_importer(page, open_grid, make_evaluation):
    evaluation = make_evaluation([])
    grid = open_grid(evaluation)
    grid.paste("Radio\tFreq (GHz)\tPower (W)\tGain (dBi)\nWLAN\t2.412\t1\t0\n")
    expect(page.get_by_role("dialog")).to_contain_text("“Freq (GHz)”, “Power (W)”")
    assert not evaluation.rows.exists()
    grid.button("Open in the importer")
    expect(page.locator("main")).to_contain_text("0.1989")


def test_a_block_too_wide_is_not_cut_unasked(page, open_grid, evaluation):
    grid = open_grid(evaluation)
    grid.click(1, "cable_loss")
    grid.paste("1\t50\t7")
    grid.button("Paste the first 2 columns")
    expect(grid.cell(1, "duty")).to_have_text("50")  # once the server has kept the text
    grid.wait_until_saved()
    assert stored(evaluation, "duty") == ["50"]


def test_copied_text_is_no_formula_and_pastes_back_unchanged(open_grid, make_evaluation):
    evaluation = make_evaluation([{"radio": "=1+1", "band": "-3.5"}, {"radio": "x"}])
    grid = open_grid(evaluation)
    grid.press("Shift+ArrowRight")
    assert grid.copied() == "'=1+1\t-3.5\n"
    grid.press("ArrowDown", "Control+v")
    grid.wait_until_saved()
    assert stored(evaluation, "radio") == ["=1+1", "=1+1"]
