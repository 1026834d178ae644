"""A PDF for each market, from draft to verification."""

import hashlib
import re
from io import BytesIO

import pytest
from django.db import DatabaseError, connection, transaction

from reports.documents.attachment import read_attachment
from reports.documents.errors import DocumentError
from reports.models import Device, IssuedReport, MarketPdf, State
from reports.workflow import documents
from reports.workflow.accounts.tokens import create_token
from reports.workflow.evaluations.copies import copy_evaluation
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.refusals import Refused
from reports.workflow.review import issuing
from reports.workflow.review.guards import obstacles
from reports.workflow.review.integrity import check_issued
from reports.workflow.review.records import recognise
from reports.workflow.review.revisions import revise
from tests.delivery.reading import pdf_text, word_text
from tests.fixtures_review import fresh

# Each market's words, which no other market's document may have.
WORDS = {
    "United States": r"FCC|United States|47 CFR|EXAMPLE-AP1|\bfcc\b|For the TCB",
    "Canada": r"ISED|Canada|RSS-102|00000-AP1|HW-7|\bised\b|CA-77|\b21\.5\b",
    "European Union": r"Europe|1999/519|-EU\b|\beu\b",
}


@pytest.fixture
def three(make_evaluation, device):
    """0.5885 mW/cm² at 20 cm is within the FCC's 1.0, but over Canada's 0.5366."""
    Device.objects.update(hvin="HW-7")
    return make_evaluation(
        rules=("fcc", "fcc-exemption", "ised", "eu"),
        number="R-9",
        market_numbers={"Canada": "CA-77"},
        market_distances_cm={"Canada": 21.5},
        notes=[{"place": "results", "text": "For the TCB.", "market": "United States"}],
    )


@pytest.fixture
def fetch(client, reviewer):
    headers = {"Authorization": f"Bearer {create_token(reviewer, 'Test')}"}

    def get(evaluation, path="/pdf", **query):
        address = f"/api/v1/evaluations/{evaluation.pk}/documents{path}"
        return client.get(address, query, headers=headers)

    return get


def test_one_approval_issues_a_pdf_for_each_market_with_nothing_of_the_others(
    three, issue_evaluation, fetch, client_of, reviewer
):
    issued = issue_evaluation(three)
    numbers = {own["market"]: own["number"] for own in fetch(issued, "").json()["items"]}
    assert numbers == {"United States": "R-9-FCC", "Canada": "CA-77", "European Union": "R-9-EU"}
    combined = pdf_text(fetch(issued).content)
    assert all(re.search(words, combined) for words in WORDS.values())
    for market, number in numbers.items():
        response = fetch(issued, market=market.lower())
        pdf, stored = response.content, issued.market_pdfs.get(market=market)
        assert f"{number}-Rev01.pdf" in response["Content-Disposition"]
        assert hashlib.sha256(pdf).hexdigest() == stored.pdf_sha256
        text, word = (
            pdf_text(pdf),
            word_text(fetch(issued, "/docx", market=market).content, body_only=True),
        )
        attached = read_attachment(pdf).to_json().decode().replace('"fcc_id"', "")
        assert f"Report No.: {number} " in text
        assert "DRAFT" not in text
        for other, words in WORDS.items():
            for said in (text, word, attached):
                assert bool(re.search(words, said)) == (other == market), (market, other)
        assert f"at least {21.5 if market == 'Canada' else 20} cm" in text
        found = recognise(BytesIO(pdf))
        assert (found.outcome, found.report.evaluation, found.of_market) == (
            "current",
            issued,
            stored,
        )
        assert recognise(BytesIO(pdf + b"\n")).outcome == "altered"
    assert not issued.review_steps.last().own_work
    assert check_issued(issued).faults == []
    page = client_of(reviewer).get(f"/evaluations/{issued.pk}/review/").text
    assert stored.pdf_sha256 in page
    assert "document.pdf?market=European%20Union" in page

    with pytest.raises(DatabaseError), transaction.atomic():
        MarketPdf.objects.update(pdf=b"")
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute("ALTER TABLE reports_marketpdf DISABLE TRIGGER USER")
    MarketPdf.objects.filter(market="Canada").update(pdf=b"%PDF")
    MarketPdf.objects.filter(market="United States").delete()
    assert check_issued(issued).faults == [
        "the PDF for Canada does not match its SHA-256.",
        "the PDF for United States is missing.",
    ]
    assert "damaged" in fetch(issued, market="Canada").json()["detail"]


def test_each_market_has_its_own_verdict(make_evaluation, fetch):
    evaluation = make_evaluation(rules=("fcc", "ised"))
    passing, failing = (pdf_text(fetch(evaluation, market=m).content) for m in list(WORDS)[:2])
    assert "Result Complies" in passing
    assert "Exceeds" not in passing
    assert "Result Exceeds the limit" in failing
    assert "Complies" not in failing


def test_a_market_that_it_lacks_is_named_and_a_single_one_is_the_report(evaluation, fetch):
    refusal = fetch(evaluation, market="Canada")
    assert refusal.status_code == 404
    assert "has no market “Canada”. It has: United States." in refusal.json()["detail"]
    assert fetch(evaluation, market="United States").content == fetch(evaluation).content
    assert fetch(evaluation, "").json()["items"] == []


def test_nothing_is_issued_unless_every_pdf_is(three, issue_evaluation, monkeypatch):
    def render(snapshot, progress):
        if snapshot.report.market == "European Union":
            raise DocumentError("No room.")
        return b"%PDF"

    monkeypatch.setattr(issuing, "render_pdf", render)
    with pytest.raises(Refused, match="Nothing was issued"):
        issue_evaluation(three)
    assert fresh(three).state == State.IN_REVIEW
    assert (MarketPdf.objects.count(), IssuedReport.objects.count()) == (0, 0)


def test_a_revision_names_what_it_replaces_in_each_market(
    make_evaluation, issue_evaluation, technician, fetch
):
    first = issue_evaluation(make_evaluation(number="R-9"))
    second = revise(first, technician, "Sold further afield")
    save_evaluation(second, second.version, rules=["fcc", "eu"])
    assert "replaces R-9 Rev. 01" in pdf_text(fetch(second, market="United States").content)
    added = pdf_text(fetch(second, market="European Union").content)
    assert "Rev. 02 Draft First issue" in added
    assert "Rev. 01" not in added


def test_no_two_documents_get_one_number(three, make_evaluation, issue_evaluation, technician):
    def reasons(evaluation):
        return " ".join(obstacles(evaluation, snapshot_of(evaluation)))

    twins = make_evaluation(rules=("fcc", "eu"), number="A", market_numbers={"United States": "a"})
    assert "has the number a, as the combined document has" in reasons(twins)
    issued = issue_evaluation(three)
    assert "is that of R-9 Rev. 01’s PDF for Canada" in reasons(make_evaluation(number="ca-77"))
    taker = make_evaluation(rules=("fcc", "eu"), market_numbers={"United States": "R-9-EU"})
    assert "R-9-EU, which another report has" in reasons(taker)
    revision = revise(issued, technician, "A slip")
    assert (revision.market_numbers, reasons(revision)) == ({"Canada": "CA-77"}, "")
    assert copy_evaluation(issued, prepared_by=technician).market_numbers == {}


def test_a_long_report_keeps_its_market_through_the_worker(
    transactional_db, make_evaluation, client_of, reviewer, run_jobs, monkeypatch
):
    monkeypatch.setattr(documents, "MOST_ROWS_AT_ONCE", 0)
    evaluation, browser = make_evaluation(rules=("fcc", "eu")), client_of(reviewer)
    address = f"/evaluations/{evaluation.pk}/document/preview/?market=European+Union"
    waiting = browser.get(address).url
    run_jobs()
    assert browser.get(waiting).url.startswith(address)
    assert "Report No.: R-1-EU DRAFT" in pdf_text(browser.get(address).content)
