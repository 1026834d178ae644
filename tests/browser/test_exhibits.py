"""A reviewer drops someone's exhibit on the page, and checks it at another distance."""

import docx
from playwright.sync_api import expect

from tests.files.office import add_table, saved

DROPPED = """(bytes) => {
  const transfer = new DataTransfer();
  transfer.items.add(new File([new Uint8Array(bytes)], "exhibit.docx"));
  return transfer;
}"""


def test_a_dropped_exhibit_is_checked(page, sign_in, reviewer):
    document = docx.Document()
    document.add_paragraph("Table 1: Results")
    headings = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Power density (mW/cm²)"]
    rows = [["802.11b", "2412", "20", "3", "0.0397"], [None, "2462", "23", None, "0.0352"]]
    add_table(document, [headings, *rows])
    sign_in(page, reviewer)
    page.get_by_role("link", name="Check an exhibit").click()
    page.wait_for_load_state()
    transfer = page.evaluate_handle(DROPPED, list(saved(document)))
    page.dispatch_event("#drop", "drop", {"dataTransfer": transfer})

    expect(page.get_by_role("heading", name="1 printed figure is wrong")).to_be_visible()
    expect(page.locator(".is-wrong")).to_contain_text("0.07920")  # 398.1 mW / (4π × 20²)
    expect(page.locator(".is-right")).to_contain_text("0.0397")

    page.get_by_label("Distance (cm)").fill("30")
    page.keyboard.press("Enter")
    expect(page.locator(".is-right")).to_contain_text("0.0352")  # 398.1 mW / (4π × 30²)
    expect(page.get_by_role("heading", name="Check of exhibit.docx")).to_be_visible()
