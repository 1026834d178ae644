"""Checking anyone's exhibit. Densities are P·G/4πR², worked by hand: 20 cm gives 5026.5 cm²."""

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from tests.files.office import as_pdf, html_table
from tests.pages.reading import values_of

HEADINGS = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Power density (mW/cm²)"]
RIGHT = ["802.11b", "2412", "20", "3", "0.0397"]  # 199.53 mW
WRONG = ["802.11a", "5180", "21", "5", "0.0297"]  # 398.11 mW: 0.07920


@pytest.fixture
def send(client, reviewer):
    client.force_login(reviewer)

    def post(earlier=None, **fields):
        """`earlier` is a page, whose form is sent with these fields changed."""
        data = {} if earlier is None else values_of(earlier.forms[-1])
        response = client.post(reverse("check-exhibit"), data | fields)
        assert response.status_code == 200
        return lxml.html.fromstring(response.text)

    return post


def pasted(*lines):
    return "\n".join("\t".join(line) for line in lines)


def words(element):
    return " ".join(element.text_content().split())


def figures(page, outcome):
    return [words(cell) for cell in page.find_class(f"is-{outcome}")]


def headline(page):
    return words(page.find_class("banner")[0].find(".//h2"))


def test_a_pdf_gets_each_figure_beside_the_right_one_and_nothing_is_written(send):
    limits = [["Frequency range (MHz)", "Power density (mW/cm²)"], ["1500-100,000", "1.0"]]
    body = f"<p>Table 1: Limits{html_table(limits)}<p>Table 2: 2.4 GHz"
    body += f"{html_table([HEADINGS, RIGHT])}<p>Table 3: 5 GHz{html_table([HEADINGS, WRONG])}"
    with CaptureQueriesContext(connection) as queries:
        page = send(file=SimpleUploadedFile("exhibit.pdf", as_pdf(body)))
    assert headline(page) == "1 printed figure is wrong"
    assert figures(page, "right") == ["0.0397 ✓ 0.03969"]
    assert figures(page, "wrong") == ["0.0297 ✗ 0.07920 Looks safer than it is"]
    assert not [own for own in queries if own["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]
    assert figures(send(page, table="Table 2: 2.4 GHz, page 1"), "wrong") == []


def test_it_is_checked_again_at_another_distance_without_the_file(send):
    page = send(text=pasted(HEADINGS, RIGHT))
    assert headline(page) == "The printed figures are right"
    mistyped = send(page, distance="far")
    assert "“far” is not a number" in words(mistyped)
    assert figures(send(mistyped, distance="40"), "wrong") == ["0.0397 ✗ 0.009924"]


def test_the_rule_set_that_the_exhibit_cites_is_the_default(send):
    headings = [*HEADINGS[:4], "Limit (W/m²)"]  # 0.02619 × 2412^0.6834 = 5.366
    page = send(text=pasted(["Assessed under RSS-102"], headings, [*RIGHT[:4], "5.37"]))
    assert figures(page, "right") == ["5.37 ✓ 5.366"]
    assert figures(send(page, rules="fcc"), "wrong") == ["5.37 ✗ 10.00"]


def test_a_figure_that_cannot_be_checked_is_not_called_right(send):
    page = send(text=pasted([*HEADINGS[:3], HEADINGS[4]], [*RIGHT[:3], RIGHT[4]]))
    assert not figures(page, "right")
    assert "could be checked" in headline(page)
    assert figures(send(page, gain="3"), "right") == ["0.0397 ✓ 0.03969"]


def test_a_bad_cell_leaves_the_other_rows_checked(send):
    page = send(text=pasted(HEADINGS, RIGHT, [*WRONG[:2], "2l", *WRONG[3:]]))
    assert headline(page) == "No mistake in what could be checked"
    assert "“2l”" in words(page.get_element_by_id("faults"))


def test_an_open_point_is_shown_and_answered(send):
    headings = [*HEADINGS[:2], "Target power (dBm)", *HEADINGS[3:]]
    page = send(text=pasted(headings, RIGHT, ["Note: allow 2 dB on top"]))
    assert "question is open" in words(page.find_class("banner")[0])
    answered = [send(page, answer=own.get("value")) for own in page.find_class("reading")]
    assert not any("question is open" in words(send(own)) for own in answered)
    assert ["0.0397 ✗ 0.06291 Looks safer than it is"] in [figures(x, "wrong") for x in answered]


def test_a_column_can_be_read_otherwise(send):
    page = send(text=pasted([*HEADINGS[:4], "Outcome"], RIGHT))
    (option,) = page.xpath(
        "//select[contains(@aria-label, 'Outcome')]/option[contains(@value, ' density mW')]"
    )
    assert figures(send(send(page, column=option.get("value"))), "right") == ["0.0397 ✓ 0.03969"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "Choose a file or paste a table"),
        ({"held": "AAAA:forged"}, "Choose the file again"),
        ({"text": "<script>alert(1)</script>", "column": "a ² b"}, "No power table was found"),
        ({"file": SimpleUploadedFile("a.pdf", b"%PDF-1.7")}, "The PDF is damaged"),
    ],
)
def test_bad_input_is_named(send, fields, message):
    assert message in words(send(**fields))


def test_an_expired_sign_in_keeps_none_of_it(send, client):
    page = send(text=pasted(HEADINGS, RIGHT))
    client.logout()
    client.post(reverse("check-exhibit"), dict(page.forms[-1].form_values()))
    assert "unsent" not in client.session


def test_a_sar_exclusion_is_checked_at_5_mm_without_a_gain(send):
    # 3.16 mW / 5 mm × √2.45 = 0.9892, and 10 mW gives 3.130, which is over 3.
    headings = ["Mode", "f (GHz)", "Power (mW)", "Calculation result", "Limit", "Verdict"]
    rows = (
        ["BLE", "2.45", "3.16", "0.99", "3.0", "Pass"],
        ["BT", "2.45", "10", "2.13", "3.0", "Pass"],
    )
    page = send(text=pasted(["KDB 447498 D01 v06"], headings, *rows))
    assert figures(page, "right") == ["0.99 ✓ 0.9892", "Pass ✓ Exempt"]
    assert [own.removesuffix(" Looks safer than it is") for own in figures(page, "wrong")] == [
        "2.13 ✗ 3.130",
        "Pass ✗ Not exempt",
    ]


def test_a_wrong_sum_counts_among_the_wrong_figures(send):
    page = send(text=pasted(HEADINGS, RIGHT, ["With the modem: 0.0397/1 + 0.55/0.55 = 0.94 < 1"]))
    assert headline(page) == "1 printed figure is wrong"
    assert figures(page, "wrong") == ["0.94 ✗ 1.040 Looks safer than it is Over the limit of 1"]
    assert "A sum over radios is over the limit" in words(page.find_class("banner")[0])
    assert "0.0397/1 + 0.55/0.55" in words(page.get_element_by_id("sums"))
