from tests.browser.downloads import is_not_a_preview
from tests.delivery.reading import image_sizes, pdf_text
from tests.delivery.spreadsheets import sheets_of, table
from tests.depth import thorough_only
from tests.documents.snapshots import image
from tests.fixtures_lab import ROW


def test_the_results_page_loads_its_preview_once_opened(page, sign_in, technician, evaluation):
    sign_in(page, technician)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(evaluation.get_absolute_url(), wait_until="networkidle")
    assert not any("/document/preview/" in url for url in asked)
    with page.expect_response("**/document/preview/*") as answer:
        page.get_by_text("Preview of the draft PDF").click()
    assert answer.value.headers["content-type"] == "application/pdf"


def test_a_large_download_arrives_without_scripts(
    new_page, sign_in, reviewer, make_evaluation, run_jobs
):
    page = new_page(java_script_enabled=False)
    sign_in(page, reviewer)
    page.goto(make_evaluation([ROW] * 201).get_absolute_url())
    page.get_by_role("link", name="Excel").click()
    page.get_by_text("Waiting for its turn").wait_for()
    with page.expect_download() as download:
        run_jobs()
    assert download.value.suggested_filename == "R-1-Rev01-DRAFT.xlsx"
    assert len(table(sheets_of(download.value.path().read_bytes())["Inputs"])) == 201
    page.get_by_role("heading", name="The document is ready").wait_for()


@thorough_only
def test_a_large_preview_follows_its_job(page, sign_in, technician, make_evaluation, run_jobs):
    sign_in(page, technician)
    page.goto(
        f"/evaluations/{make_evaluation([ROW] * 201, options={'power_table': True}).pk}/document/"
    )
    page.frame_locator("iframe").get_by_text("No worker is running").wait_for()
    with page.expect_response(
        lambda answer: answer.headers.get("content-type") == "application/pdf"
    ):
        run_jobs()


@thorough_only
def test_a_note_a_photograph_and_a_signature_reach_one_markets_pdf(
    page, sign_in, admin, make_evaluation
):
    def choose(label, size):
        file = {"name": "a.png", "mimeType": "image/png", "buffer": image(size)}
        page.get_by_label(label).set_input_files(file)

    evaluation = make_evaluation(rules=("fcc", "ised", "eu"), distance_cm="25", prepared_by=admin)
    sign_in(page, admin)
    page.goto("/account/")
    page.get_by_role("link", name="Signature").click()
    choose("Image of your signature", (90, 30))
    page.get_by_role("button", name="Save").click()
    page.get_by_alt_text("Your present signature").wait_for()
    page.goto(f"/evaluations/{evaluation.pk}/document/")
    page.get_by_role("link", name="Text", exact=True).click()
    page.get_by_label("Note 1", exact=True).fill("Filed as a family.")
    page.get_by_label("Market of note 1").select_option("Canada")
    page.get_by_role("textbox", name="Canada").fill("CA-1")
    page.get_by_role("button", name="Save and preview").click()
    page.get_by_label("Note 2", exact=True).wait_for()
    page.get_by_role("link", name="Photographs").click()
    choose("Photograph or drawing", (64, 48))
    page.get_by_label("Caption").fill("From the side")
    page.get_by_role("button", name="Add and preview").click()
    page.get_by_alt_text("Photograph 1").wait_for()
    page.get_by_role("button", name="Download draft PDF, for one market").click()
    with page.expect_download(is_not_a_preview) as download:
        page.get_by_role("link", name="Canada CA-1").click()
    pdf = download.value.path().read_bytes()
    assert download.value.suggested_filename == "CA-1-Rev01-DRAFT.pdf"
    assert "Note. Filed as a family." in pdf_text(pdf)
    assert image_sizes(pdf) == {(90, 30), (64, 48)}
