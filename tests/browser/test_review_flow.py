from playwright.sync_api import expect

from tests.browser.downloads import is_not_a_preview
from tests.delivery.reading import pdf_text
from tests.depth import thorough_only


def open_tab(page, name):
    page.get_by_label("Evaluation", exact=True).get_by_role("link", name=name).click()


def open_from_home(page, name):
    page.goto("/")
    page.get_by_role("link", name=name).click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def submit(page):
    open_tab(page, "Review")
    press(page, "Submit for review")
    expect(page.get_by_role("heading", name="Waiting for a reviewer")).to_be_visible()


def set_distance(page, distance_cm):
    open_tab(page, "Settings")
    page.get_by_label("Separation distance").fill(distance_cm)
    press(page, "Save")


def approve_and_download(page):
    for warning in page.get_by_role("checkbox").all():
        warning.check()
    press(page, "Approve and issue")
    with page.expect_download(is_not_a_preview) as download:
        page.get_by_role("link", name="Download PDF").click()
    return download.value.path().read_bytes()


def verify(page, pdf):
    page.get_by_role("link", name="Verify a PDF").click()
    file = {"name": "report.pdf", "mimeType": "application/pdf", "buffer": pdf}
    page.get_by_label("PDF file").set_input_files(file)
    press(page, "Verify")
    return page.get_by_role("status")


@thorough_only
def test_draft_returned_issued_and_revised(new_page, sign_in, evaluation, technician, reviewer):
    bench, desk = new_page(), new_page()
    sign_in(bench, technician)
    sign_in(desk, reviewer)
    expect(desk.get_by_text("Nothing is waiting")).to_be_visible()

    open_from_home(bench, "R-1 Rev. 01")
    submit(bench)
    open_from_home(desk, "R-1 Rev. 01")
    open_tab(desk, "Review")
    desk.get_by_label("Comment").fill("The manual says 25 cm.")
    press(desk, "Return with comment")
    expect(desk.get_by_text("R-1 Rev. 01 is returned.")).to_be_visible()

    bench.goto("/")
    expect(bench.get_by_text("Test Reviewer: The manual says 25 cm.")).to_be_visible()
    open_from_home(bench, "R-1 Rev. 01")
    set_distance(bench, "25")
    submit(bench)
    desk.reload()
    first = approve_and_download(desk)
    assert "0.3766" in pdf_text(first)  # 10^3.471 mW / (4π·25²)
    assert "DRAFT" not in pdf_text(first)
    expect(verify(desk, first)).to_contain_text("Genuine and current")

    bench.reload()
    bench.get_by_label("Reason for the revision").fill("The manual now says 30 cm.")
    press(bench, "Start Rev. 02")
    set_distance(bench, "30")
    submit(bench)
    open_from_home(desk, "R-1 Rev. 02")
    open_tab(desk, "Review")
    expect(desk.get_by_role("row", name="Separation distance (cm) 25 30")).to_be_visible()
    expect(desk.get_by_role("row", name="Highest ratio 0.3766 0.2615")).to_be_visible()
    second = pdf_text(approve_and_download(desk))
    assert all(text in second for text in ("Rev. 02", "Rev. 01", "The manual now says 30 cm."))

    expect(verify(desk, first)).to_contain_text("Genuine, but superseded")
    desk.get_by_role("link", name="R-1 Rev. 01").click()
    expect(desk.get_by_role("note")).to_contain_text("Superseded by R-1 Rev. 02")
    open_tab(desk, "History")
    expect(desk.get_by_text("separation distance (cm) from “20” to “25”")).to_be_visible()
