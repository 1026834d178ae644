from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.depth import thorough_only
from tests.evidence.importing import DOUBTFUL, HIGH, edit, import_table, obstacles_of, ratio_of


@thorough_only
def test_an_open_point_is_followed_from_the_upload_to_the_reviewer(
    new_page, sign_in, technician, reviewer, make_evaluation
):
    evaluation, page = make_evaluation([]), new_page()
    sign_in(page, technician)
    page.goto(f"/evaluations/{evaluation.pk}/rows/import/")
    file = {"name": "powers.csv", "mimeType": "", "buffer": DOUBTFUL.encode()}
    page.get_by_label("A file").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import 2 rows").click()
    page.get_by_role("link", name="Review", exact=True).click()
    expect(page.get_by_text("has an open point that could raise")).to_be_visible()
    page.get_by_role("link", name="Sources", exact=True).click()
    page.get_by_role("heading", name="Questions").wait_for()
    assert Axe().run(page).response["violations"] == []
    page.get_by_role("button", name="Ratio 0.792").click()
    page.get_by_text("The answer is saved").wait_for()
    page.get_by_role("link", name="Review", exact=True).click()
    page.get_by_role("button", name="Submit for review").click()
    page.get_by_text("is submitted for review").wait_for()

    page = new_page()
    sign_in(page, reviewer)
    page.goto(f"/evaluations/{evaluation.pk}/rows/#row-2")
    page.get_by_role("link", name="Source line").click()
    expect(page.locator("tr:target")).to_contain_text("802.11g")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the source").click()
    assert download.value.path().read_bytes() == DOUBTFUL.encode()
    page.get_by_role("link", name="Review", exact=True).click()
    expect(page.get_by_label("not read in its highest way")).not_to_be_checked()
    expect(page.locator("main")).to_contain_text("the highest ratio is 1.255")


def test_a_results_row_leads_to_its_line(page, sign_in, technician, make_evaluation):
    evaluation = import_table(make_evaluation([]), technician, DOUBTFUL)
    sign_in(page, technician)
    page.goto(f"/evaluations/{evaluation.pk}/results/fcc/rows/1/")
    page.get_by_role("link", name="Source line").click()
    expect(page.locator("tr:target")).to_contain_text("802.11b")
    page.get_by_role("button", name="Ratio 1.255").click()
    page.get_by_text("changed 2 rows").wait_for()
    assert ratio_of(evaluation) == HIGH


def test_a_note_pasted_into_the_grid_is_not_lost(open_grid, make_evaluation):
    evaluation = make_evaluation([])
    grid = open_grid(evaluation)
    headings = "Radio\tBand\tMode\tChannel\tFrequency (MHz)\tAntenna\tAntenna set\tPower (dBm)"
    row = "WLAN\t\t802.11b\t\t2437\t\t\t28"
    grid.paste(f"{headings}\n{row}\nNote: the output may drift by 2 dB\n")
    grid.page.get_by_role("button", name="Paste here without headings").click()
    expect(grid.cell(1, "mode")).to_have_text("802.11b")
    grid.wait_until_saved()
    assert "drift" in bytes(evaluation.sources.get().file.content).decode()
    edit(evaluation, 1, {"gain": "8"})
    assert "1.255" in obstacles_of(evaluation)[0]
