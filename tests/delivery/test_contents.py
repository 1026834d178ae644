"""Notes, details, photographs and signatures, from the pages and the API to the issued PDF."""

import os
import zipfile
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from reports.documents.attachment import read_attachment
from reports.forms.devices import DeviceForm
from reports.models import Evaluation, Lab, Photograph, PowerRow, Signature
from reports.workflow import draft_pdfs
from reports.workflow.accounts.tokens import create_token
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.images import add_photograph, set_signature
from reports.workflow.refusals import Refused
from reports.workflow.review.comparison import compare
from reports.workflow.review.integrity import check_issued
from reports.workflow.review.issuing import issue
from reports.workflow.review.revisions import revise
from tests.delivery.reading import image_sizes, pdf_text, word_text
from tests.documents.snapshots import image
from tests.fixtures_lab import ROW
from tests.fixtures_review import approval_of, fresh

TYPED = '<b>Bold?</b> & "x_{1}" =SUM(A1)'
AUTHORS, APPROVERS, PHOTO = (90, 30), (80, 20), (64, 48)


def upload(content):
    return SimpleUploadedFile("image.png", content)


@pytest.fixture
def api(client, technician):
    headers = {"Authorization": f"Bearer {create_token(technician, 'Test')}"}

    def send(method, path, data=None):
        as_json = {"content_type": "application/json"} if method == "patch" else {}
        return getattr(client, method)(f"/api/v1/{path}", data, headers=headers, **as_json)

    return send


def test_all_that_a_report_says_is_printed_kept_revised_and_told(
    evaluation, api, client_of, technician, reviewer, issue_evaluation
):
    facts = {
        "manufacturer": "Maker Ltd",
        "manufacturer_address": "2 Works Lane",
        "model_differences": "AP-2 is black.",
        "hvin": "HW-7",
        "pmn": "Beacon",
        "fvin": "4.1",
    }
    changed = api("patch", f"devices/{evaluation.device_id}", facts | {"version": 1}).json()
    assert changed == changed | facts
    places = ("device", "method", "results", "conclusion")
    said = {
        "test_site": "Chamber 3",
        "power_source": "Test report FR-1",
        "notes": [{"place": own, "text": f"On the {own}: {TYPED}", "market": ""} for own in places],
    }
    one = f"evaluations/{evaluation.pk}"
    changed = api("patch", one, said | {"version": 1, "options": {"margins": False}}).json()
    assert changed == changed | said
    for _ in range(2):
        added = api("post", f"{one}/photographs", {"caption": TYPED, "file": upload(image(PHOTO))})
    assert api("get", f"{one}/photographs").json()["items"] == [added.json()]
    assert api("post", "signature", {"file": upload(image(AUTHORS))}).status_code == 204
    approver = client_of(reviewer)
    approver.post("/account/signature/", {"file": upload(image(APPROVERS))})

    assert image_sizes(approver.get(f"/{one}/document.pdf").content) == {PHOTO, AUTHORS}
    issued = issue_evaluation(evaluation)
    approver.post("/account/signature/", {"remove": ""})
    pdf, word = (approver.get(f"/{one}/document.{kind}").content for kind in ("pdf", "docx"))
    assert image_sizes(pdf) == {PHOTO, AUTHORS, APPROVERS}
    assert sum("media/" in name for name in zipfile.ZipFile(BytesIO(word)).namelist()) == 1
    for text in (pdf_text(pdf), word_text(word, body_only=True)):
        in_order = [
            *("Manufacturer Maker Ltd 2 Works Lane", "Model differences AP-2 is black."),
            *("HVIN HW-7 PMN Beacon FVIN 4.1", "Source of the powers Test report FR-1"),
            *(f"On the device: {TYPED}", "Calculation method", "On the method", "C.3 Results"),
            *("On the results", f"Figure C.1. {TYPED}", "a margin of", "On the conclusion"),
            *("Prepared by Test Technician", "Authorised by Test Reviewer", "Test site Chamber 3"),
        ]
        assert sorted(in_order, key=text.index) == in_order
        assert "aximum gain" not in text
    assert b"iVBOR" not in read_attachment(pdf).to_json()  # no PNG
    assert check_issued(issued).faults == []
    assert api("delete", f"{one}/photographs/{added.json()['id']}").status_code == 409

    history = client_of(technician).get(f"/{one}/history/").text
    for told in ("added the photograph", "note 4 from blank to “After the conclusion", "HVIN from"):
        assert told in history
    revision = revise(issued, technician, "A slip")
    old, new = snapshot_of(issued), snapshot_of(revision)
    assert (new.notes, new.photographs) == (old.notes, old.photographs)
    assert (new.report.test_site, new.report.approver_png_base64) == ("Chamber 3", "")
    api("delete", f"evaluations/{revision.pk}/photographs/{revision.photographs.get().pk}")
    api("patch", f"evaluations/{revision.pk}", {"version": 1, "notes": said["notes"][:3]})
    changes = compare(old, snapshot_of(fresh(revision))).inputs
    assert {own.label for own in changes} == {"note 4", "caption", "image"}

    client_of(technician).post("/evaluations/import/", {"file": upload(pdf)})
    imported = snapshot_of(Evaluation.objects.latest("id"))
    assert (imported.notes, imported.device, imported.photographs) == (old.notes, old.device, ())


def test_an_approval_holds_only_for_the_images_that_were_seen(in_review, technician, reviewer):
    seen = approval_of(in_review)
    set_signature(reviewer, image(APPROVERS))
    assert approval_of(in_review) == seen
    with pytest.raises(Refused, match="in review"):
        add_photograph(in_review, "Late", image())
    set_signature(technician, image(AUTHORS))
    with pytest.raises(Refused, match="has changed since you opened it"):
        issue(in_review, reviewer, **seen)


def test_nobody_sets_another_persons_signature(client_of, admin, reviewer):
    sent = {"user": reviewer.pk, "user_id": reviewer.pk, "file": upload(image())}
    client_of(admin).post("/account/signature/", sent)
    assert [own.user for own in Signature.objects.all()] == [admin]


def test_a_photograph_is_checked_turned_upright_and_stripped(evaluation, client_of, technician):
    def add(content, caption="Side"):
        address = f"/evaluations/{evaluation.pk}/document/photographs/add/"
        return client_of(technician).post(address, {"caption": caption, "file": upload(content)})

    for content in (b"<svg onload='x'/>", image((400, 400))[:200]):
        assert "not a PNG, JPEG, GIF or WebP" in add(content).text
    assert "million pixels" in add(image((6000, 5000), 0, mode="1")).text
    assert "no font in Farfield" in add(image(), "📷").text
    assert not Photograph.objects.exists()
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x013B: "A. Photographer"})  # on its side, and its artist
    Image.frombytes("L", (1800, 900), os.urandom(1800 * 900)).save(
        f := BytesIO(), "JPEG", exif=exif
    )
    assert add(f.getvalue()).status_code == 302
    stored = bytes(Photograph.objects.get().image)
    assert (Image.open(BytesIO(stored)).format, Image.open(BytesIO(stored)).size) == (
        "JPEG",
        (600, 1200),
    )
    assert b"Photographer" not in stored


def test_a_bad_note_is_named_and_a_stale_one_is_kept(evaluation, api, client_of, technician):
    one = f"evaluations/{evaluation.pk}"
    note = {"place": "results", "text": "Fine", "market": "Mars"}
    refusal = api("patch", one, {"version": 1, "notes": [note]}).json()
    assert [own["field"] for own in refusal["errors"]] == ["notes[0].market"]
    api("patch", one, {"version": 1, "test_site": "Theirs"})
    mine = {"version": 1, "note_0_text": "My long note", "note_0_place": "method"}
    page = client_of(technician).post(f"/{one}/document/text/save/", mine).text
    assert "My long note</textarea>" in page
    assert "Theirs" in page
    assert fresh(evaluation).notes == []


def test_a_known_applicant_keeps_its_language(device):
    device.language = "zh-TW"
    device.save()
    form = DeviceForm({"applicant": device.applicant.upper(), "product": "Next"})
    assert form.saved()
    assert form.instance.language == "zh-TW"


def test_a_lab_can_let_technicians_have_the_finished_documents(issued, api, client_of, technician):
    def answers():
        one, browser = f"evaluations/{issued.pk}", client_of(technician)
        pages = (f"document{own}" for own in (".pdf", ".docx", ".xlsx", "/preview/"))
        codes = {browser.get(f"/{one}/{page}").status_code for page in pages}
        codes |= {api("get", f"{one}/documents/{own}").status_code for own in ("pdf", "xlsx")}
        return codes, "Download PDF" in browser.get(f"/{one}/").text

    assert answers() == ({403}, False)
    Lab.objects.update(technicians_download=True)
    assert answers() == ({200}, True)


def test_a_draft_pdf_is_rendered_again_exactly_when_something_changed(
    evaluation, api, technician, monkeypatch
):
    rendered = []
    monkeypatch.setattr(
        draft_pdfs, "render_pdf", lambda own: rendered.append(own) or b"%d" % len(rendered)
    )
    changes = [
        lambda: None,
        lambda: PowerRow.objects.update(cells=ROW | {"power": "30"}),
        lambda: Lab.objects.update(name="Renamed"),
        lambda: type(technician).objects.update(name="Renamed"),
        lambda: set_signature(technician, image()),
        lambda: add_photograph(evaluation, "Side", image()),
        lambda: monkeypatch.setattr(draft_pdfs, "_code_digest", lambda: "upgraded"),
    ]
    for count, change in enumerate(changes, 1):
        change()
        for _ in range(2):
            assert api("get", f"evaluations/{evaluation.pk}/documents/pdf").content == b"%d" % count
