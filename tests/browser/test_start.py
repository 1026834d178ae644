"""From the sign-in to the draft PDF, counting the pages seen and the fields that are filled."""

from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from reports.models import Device
from tests.delivery.reading import pdf_text
from tests.depth import thorough_only
from tests.evidence.importing import DOUBTFUL
from tests.start import router
from tests.tables.media_player import as_text

# The browser itself tells of every field that the user changes, on any page.
COUNT_FIELDS = """
for (const kind of ["input", "change"]) {
  document.addEventListener(kind, ({ target }) => {
    const option = target.type === "checkbox" ? target.value : "";
    noteField(`${target.name} ${option}`);
  }, true);
}
"""
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture
def effort(page, sign_in, technician):
    """The pages after the sign-in's, and the fields with the sign-in's two."""
    pages, fields = [], set()
    page.context.expose_function("noteField", lambda name: fields.add(name))  # noqa: PLW0108
    page.context.add_init_script(COUNT_FIELDS)
    page.on("domcontentloaded", lambda: pages.append(urlsplit(page.url).path))
    sign_in(page, technician)
    return lambda: (len(pages[1:]), len(fields))


def draft_pdf(page):
    address = page.get_by_role("link", name="View draft PDF").get_attribute("href")
    return pdf_text(page.request.get(address).body())


def test_a_sensor_takes_three_pages_and_eight_fields(page, device, effort):
    page.get_by_role("link", name="Start a job").click()
    result = page.get_by_role("complementary", name="Result")
    page.get_by_label("Frequency (MHz)").fill("915")
    page.get_by_label("Power (dBm)").fill("14")
    page.get_by_label("Gain (dBi)").fill("2")
    page.get_by_label("Product").first.fill("Door sensor")
    page.get_by_label("Applicant*").fill("example networks ltd")
    expect(page.get_by_label("Applicant’s address")).to_have_value("1 Example Road")
    expect(result).to_contain_text("1 power row")
    expect(result).to_contain_text("No result yet")
    page.get_by_label("Kept 20 cm or more").check()
    # 16 dBm over 4π(20 cm)² is 0.007920 mW/cm², against 915/1500.
    expect(result).to_contain_text("Complies Highest ratio0.01298")
    page.get_by_role("button", name="Start the job").click()
    expect(page.locator("#verdict")).to_have_text("Complies")
    text = draft_pdf(page)
    for words in ("Door sensor", "Example Networks Ltd", "1 Example Road", "0.01298"):
        assert words in text
    assert effort() == (3, 8)


@thorough_only
def test_a_router_takes_three_pages_and_nine_fields(page, effort):
    page.locator("#drop").wait_for()
    page.evaluate(DROP, ["router.xlsx", list(router.workbook(has_antennas=False))])
    result = page.get_by_role("complementary", name="Result")
    expect(page.locator(".start-file")).to_contain_text("It lacks gains")
    page.get_by_label("Antenna table").fill(as_text(router.ANTENNAS, "\t"))
    expect(page.locator(".start-file")).to_contain_text("12 rows read")
    page.get_by_label("Product").first.fill("4×4 router")
    page.get_by_label("Applicant*").fill("Example Networks Ltd")
    page.get_by_label("Europe").first.check()
    page.get_by_label("Kept 20 cm or more").check()
    # Each radio passes alone, and the two together do not.
    expect(result).to_contain_text("Not settled yet")
    page.get_by_role("button", name="Start the job").click()
    expect(result).to_contain_text("Say whether the radios transmit at the same time")
    assert not Device.objects.exists()
    page.get_by_label("All can transmit at once").check()
    expect(result).to_contain_text(f"Exceeds the limit Highest ratio{sum(router.ratios(20)):.3f}")
    page.get_by_label("Separation distance").fill("30")
    expect(result).to_contain_text("Complies")
    assert Axe().run(page).response["violations"] == []
    page.get_by_role("button", name="Start the job").click()
    expect(page.locator("#verdict")).to_have_text("Complies")
    text = draft_pdf(page)
    for words in (f"{sum(router.ratios(30)):.4f}", "Ant 4", "Dipole", "WLAN 5 GHz"):
        assert words in text
    pages, fields = effort()
    assert (pages - 1, fields) == (3, 9)  # less the attempt that was refused


def test_a_pasted_sheet_is_mended_and_answered_in_place(page, effort):
    page.set_viewport_size({"width": 820, "height": 900})
    page.goto("/start/")
    result = page.get_by_role("complementary", name="Result")
    page.get_by_label("Or pasted text").fill(DOUBTFUL.replace("2437,20", "2437,2o"))
    page.get_by_label("Kept 20 cm or more").check()
    expect(page.get_by_label("Cell D3")).to_have_value("2o")
    page.get_by_label("Cell D3").fill("20")
    page.get_by_role("button", name="Try again").click()
    expect(result).to_contain_text("1 question could raise the exposure")
    expect(result).not_to_contain_text("Complies")
    page.get_by_role("button", name="Ratio 1.255").click()
    expect(result).to_contain_text("Exceeds the limit")
    page.get_by_label("Product").first.fill("Bridge")
    page.get_by_label("Applicant*").fill("Example Ltd")
    page.get_by_role("button", name="Start the job").click()
    expect(page.locator("#verdict")).to_have_text("Exceeds the limit")
    page.get_by_role("link", name="Sources", exact=True).click()
    expect(page.locator("main")).to_contain_text("retyped as “20”")
