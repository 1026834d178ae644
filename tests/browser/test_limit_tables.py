from playwright.sync_api import expect

from reports.workflow.limits.rule_sets import current_rule_sets
from tests.depth import thorough_only


@thorough_only
def test_an_admin_publishes_a_table_and_an_evaluation_stays_until_moved(
    page, sign_in, admin, evaluation
):
    sign_in(page, admin)
    page.get_by_role("link", name="Limit tables").click()
    page.get_by_role("link", name="FCC MPE limits").click()
    page.get_by_role("link", name="Edit as a new revision").click()
    plot, cell = page.locator("#plot"), page.get_by_label("Occupational line 2: S")
    first_curve = plot.locator("svg").inner_html()

    cell.fill("900/f2")
    expect(cell).to_have_attribute("aria-invalid", "true")
    expect(cell).to_have_accessible_description(
        "“900/f2” cannot be read. Put ^, × or / before the number."
    )
    cell.fill("900/f")
    expect(plot).to_contain_text("S = 900/f disagrees with E = 1842/f")
    assert plot.locator("svg").inner_html() != first_curve
    cell.fill("900/f²*")
    expect(plot).to_contain_text("nothing to question")

    page.get_by_role("button", name="Remove general line 5").click()
    page.get_by_label("General line 6: Frequency").fill("6-100 GHz")
    page.get_by_label("General line 6: S").fill("1")
    expect(page.get_by_text("no line covers 1500-6000 MHz")).to_be_visible()
    page.get_by_label("General line 7: Frequency").fill("1500-6000")
    page.get_by_label("General line 7: S").fill("0.5")
    page.get_by_role("button", name="Save and review").click()

    expect(page.locator("#changes")).to_contain_text("1,500–6,000")
    turned = page.locator("#turns").get_by_role("row").filter(has_text=str(evaluation))
    expect(turned).to_contain_text("Complies → Exceeds the limit")
    page.get_by_label("Reason").fill("The limit is halved up to 6 GHz.")
    page.get_by_label("at 1500 MHz the limit jumps").check()
    page.get_by_label("at 6000 MHz the limit jumps").check()
    page.get_by_role("button", name="Publish revision 2").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("FCC MPE limits, revision 2 In force")

    page.goto(evaluation.get_absolute_url())
    expect(page.locator(".banner h2")).to_have_text("Complies")
    expect(page.locator(".banner")).to_contain_text("0.5885")
    page.get_by_role("button", name="Move to revision 2").click()
    expect(page.locator(".banner h2")).to_have_text("Exceeds the limit")
    expect(page.locator(".banner")).to_contain_text("1.177")


def test_a_new_table_is_published_without_javascript(new_page, sign_in, admin):
    page = new_page(java_script_enabled=False)
    sign_in(page, admin)
    page.goto("/limits/new/")
    page.get_by_label("Name").fill("Atlantis")
    page.get_by_label("Market").fill("Atlantis")
    page.get_by_role("button", name="Start the draft").click()
    page.get_by_label("General line 1: Frequency").fill("400-2000")
    page.get_by_label("General line 1: S").fill("f/2OO")
    page.keyboard.press("Enter")
    expect(page.get_by_text("“f/2OO” cannot be read")).to_be_visible()
    page.get_by_label("General line 1: S").fill("f/200")
    page.get_by_role("button", name="Save and review").click()
    page.get_by_label("Citation").fill("Decree 12")
    page.get_by_label("Reason").fill("A new market.")
    page.get_by_role("button", name="Publish revision 1").click()
    expect(page.get_by_text("Atlantis, revision 1 is published")).to_be_visible()
    assert current_rule_sets(["atlantis"])[0].rows[0].density.at(900) == 4.5


def test_the_grid_takes_a_paste_and_refuses_one_that_would_shift_figures(page, sign_in, admin):
    def paste(text):
        page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
        page.get_by_label("General line 1: Frequency").press("Control+v")

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    sign_in(page, admin)
    page.goto("/limits/new/")
    page.get_by_label("Name").fill("Atlantis")
    page.get_by_label("Market").fill("Canada")
    page.get_by_label("Start from").select_option("sar-table")
    page.get_by_role("button", name="Start the draft").click()
    rows = current_rule_sets(["ised-sar-exemption"])[0].rows
    lines = [[f"{row.frequency.low_mhz:,g}", *(f"{mw:g}" for _, mw in row.figures)] for row in rows]
    lines[0][0] = "≤ 300"
    heading = ["Frequency (MHz)", "≤5 mm", *(f"{mm} mm" for mm in range(10, 50, 5)), "≥50 mm"]
    message = page.locator("#paste-message")
    expect(page.get_by_label("Remove general line 1")).to_be_visible()  # The script has arrived.

    paste("\n".join("\t".join(line[:1] + line[2:]) for line in (heading, *lines)))
    expect(message).to_contain_text("Nothing was pasted: its columns are headed 10, 15")
    paste("\t".join([*lines[0], "400"]))
    expect(message).to_contain_text("it has 12 columns, and only 11 fit")
    paste(" ".join(lines[0]) + "\n" + " ".join(lines[1][:-1]))
    expect(message).to_contain_text("its lines differ in length")
    expect(page.get_by_label("General line 1: 10 mm")).to_have_value("")

    paste("\n".join(" mW ".join(line[1:]).join((f"{line[0]} ", " mW")) for line in lines[:2]))
    expect(page.get_by_label("General line 2: 10 mm")).to_have_value("71mW")
    paste("".join("\t".join(line) + "\r\n" for line in (heading, *lines)))
    expect(message).to_have_text("7 lines pasted.")
    expect(page.locator("#plot")).to_contain_text("nothing to question")
    page.get_by_role("button", name="Save and review").click()
    page.get_by_label("Citation").fill("Decree 12")
    page.get_by_label("Reason").fill("A new table.")
    page.get_by_role("button", name="Publish revision 1").click()

    page.get_by_role("link", name="Confirm against the standard").click()
    page.get_by_label("The edition").fill("Decree 12 of 2024")
    page.get_by_label("I have compared").check()
    page.get_by_role("button", name="Confirm revision 1").click()
    expect(page.get_by_text("Atlantis, revision 1 is confirmed")).to_be_visible()
    [table] = current_rule_sets(["atlantis"])
    assert (table.rows, table.confirmed_against) == (rows, "Decree 12 of 2024")
