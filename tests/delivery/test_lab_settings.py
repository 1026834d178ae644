from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from reports.models import Lab
from tests.delivery.reading import pdf_text
from tests.documents.snapshots import image

TYPED = {
    "version": "1",
    "name": "北方 <b>Lab</b>",
    "address": "1 Test Street\r\nTestville",
    "accreditation": "Certificate 42",
    "accent_colour": "#aa3300",
    "disclaimer": "Our own {{ words }}.",
    "layout": "appendix",
    "appendix_letter": "K",
    "first_page": "1",
    "paper": "Letter",
    "results": "mode",
    "method": "field",
    "allow_self_approval": "on",
}


@pytest.fixture
def send(client_of, admin):
    def send(route="lab-settings", logo=None, **changes):
        files = {"logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
        return client_of(admin).post(reverse(route), TYPED | changes | files)

    return send


def test_settings_reach_the_next_report(send, make_evaluation, client_of, admin):
    assert send(logo=image((300, 100), "red")).status_code == 302
    pdf = client_of(admin).get(reverse("document-pdf", args=[make_evaluation().pk])).content
    for words in "北方 <b>Lab</b>", "Certificate 42", "Our own {{ words }}.", "Appendix K":
        assert words in pdf_text(pdf)
    reader = PdfReader(BytesIO(pdf))
    assert (reader.pages[0].mediabox.width, len(reader.pages[0].images)) == (612, 1)
    assert not reader.attachments
    assert Lab.get().allow_self_approval


def test_the_preview_shows_what_is_typed_and_saves_nothing(send, client_of, admin):
    assert "Certificate 42" in pdf_text(send("lab-preview").content)
    assert "Accent colour: Give a colour" in send("lab-preview", accent_colour="red").text
    stored = pdf_text(client_of(admin).get(reverse("lab-preview")).content)
    assert "Example Test Lab" in stored
    assert "Certificate 42" not in stored


def test_a_logo_is_redrawn_kept_and_removed(send):
    turned = Image.Exif()
    turned[0x0112], turned[0x013B] = 6, "private note"
    send(logo=image((600, 3000), "red", "JPEG", "CMYK", exif=turned) + b"private trailer")
    send(version=2)
    stored = bytes(Lab.get().logo_png)
    assert b"private" not in stored
    logo = Image.open(BytesIO(stored))
    assert (logo.format, logo.size) == ("PNG", (1200, 240))
    send(version=3, remove_logo="on")
    assert bytes(Lab.get().logo_png) == b""


@pytest.mark.parametrize(
    ("mode", "colour", "pixel"), [("I;16", 32768, (128, 128, 128)), ("LA", (0, 9), (0, 0, 0, 9))]
)
def test_a_logo_keeps_its_greys_and_transparency(send, mode, colour, pixel):
    send(logo=image(mode=mode, colour=colour))
    assert Image.open(BytesIO(Lab.get().logo_png)).getpixel((0, 0)) == pixel


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("logo", lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG"),
        ("logo", lambda: image((300, 100))[:90], "not a PNG"),
        ("logo", lambda: image((6000, 6000), mode="1", colour=0), "25 million pixels"),
        ("logo", lambda: image((15000, 15000), mode="1", colour=0), "25 million pixels"),
        ("logo", lambda: image() + bytes(5_000_000), "larger than 5 MB"),
        ("name", lambda: "Lab \U00013000", "U+13000"),
        ("name", lambda: "\u200b", "required"),
        ("introduction", lambda: "a\0b", "Null"),
        ("address", lambda: "line\n" * 7, "at most 6 lines"),
        ("accent_colour", lambda: "#fff;}", "Give a colour"),
    ],
)
def test_bad_input_is_refused_beside_its_field(send, field, value, cause):
    response = send(**{field: value()})
    assert cause in response.context["form"].errors[field][0]
    assert "Certificate 42" in response.text
    assert Lab.get().version == 1


def test_a_stale_save_overwrites_nothing(send):
    send(accreditation="First")
    form = send(logo=image()).context["form"]
    assert ("Accreditation line", "First", "Certificate 42") in form.differences
    assert "Choose the file again" in form.errors["logo"][0]
    assert Lab.get().accreditation == "First"
