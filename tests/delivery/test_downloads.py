import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import unquote

import pytest
from django.db import connections
from django.urls import reverse

from reports.display import significant
from reports.models import Device, Evaluation, Lab
from reports.workflow import documents
from tests.delivery.reading import pdf_text, word_text
from tests.delivery.spreadsheets import recalculated, sheets_of, table
from tests.fixtures_lab import ROW
from tests.fixtures_review import fresh

OPTIONS = {
    "layout": "report",
    "appendix_letter": "F",
    "first_page": "7",
    "paper": "Letter",
    "results": "band",
    "method": "density",
    "power_table": "on",
}


def get(client, route, evaluation):
    return client.get(reverse(route, args=[evaluation.pk]))


def test_page_pdf_word_and_workbook_give_the_same_figures(examples, client_of, reviewer, tmp_path):
    # Sample 2: each band's density, and each antenna set's sum, as a lab published them.
    client, example = client_of(reviewer), examples[1]
    workbook = get(client, "document-xlsx", example).content
    texts = [
        re.sub("<[^>]*>", " ", get(client, "results", example).text),
        pdf_text(get(client, "document-pdf", example).content),
        word_text(get(client, "document-docx", example).content),
    ]
    for sheets in sheets_of(workbook), recalculated({"it": workbook}, tmp_path)["it"]:
        sums = [significant(line["Sum of ratios"]) for line in table(sheets["Sums"], "Sum", 1)]
        assert sums == ["0.5964", "0.4819"]
        lines = table(sheets["FCC MPE limits"])
        densities = [significant(line["Power density (mW/cm²)"]) for line in lines]
        assert {"0.2012", "0.3951"} <= set(densities)
        for text in texts:
            assert {*sums, *densities} <= set(re.findall(r"\d+\.\d+", text))


def test_a_technician_previews_a_draft_and_downloads_nothing(evaluation, client_of, technician):
    client = client_of(technician)
    preview = get(client, "document-preview", evaluation)
    assert preview["Content-Disposition"] == 'inline; filename="R-1-Rev01-DRAFT.pdf"'
    assert "DRAFT" in pdf_text(preview.content)
    for kind in documents.CONTENT_TYPES:
        assert get(client, f"document-{kind}", evaluation).status_code == 403


def test_an_issued_report_comes_from_its_record(
    issued, client_of, reviewer, technician, monkeypatch
):
    Device.objects.update(product="Renamed since")
    Lab.objects.update(name="Renamed since")
    monkeypatch.delattr(documents, "render_pdf")
    client = client_of(reviewer)
    for route in "document-pdf", "document-preview":
        assert get(client, route, issued).content == bytes(issued.issued_report.pdf)
    word = word_text(get(client, "document-docx", issued).content)
    for text in word, str(sheets_of(get(client, "document-xlsx", issued).content)):
        assert "Access point" in text
        assert "Renamed" not in text
        assert "DRAFT" not in text
    assert get(client_of(technician), "document-preview", issued).status_code == 403


@pytest.mark.parametrize(
    ("number", "stem"),
    [
        ('a"b\r\nX: y/../c', "a-b-X-y-c"),
        ("報告 1", "報告-1"),
        ("", "evaluation-{}"),
        ("..", "evaluation-{}"),
    ],
)
def test_file_names_are_safe(make_evaluation, client_of, reviewer, number, stem):
    evaluation = make_evaluation(number=number)
    header = get(client_of(reviewer), "document-xlsx", evaluation)["Content-Disposition"]
    name = re.fullmatch(r"attachment; filename(?:=\"|\*=utf-8'')([\w%.-]+)\"?", header, re.ASCII)[1]
    assert unquote(name) == f"{stem.format(evaluation.pk)}-Rev01-DRAFT.xlsx"


def test_a_character_that_cannot_print_is_explained(evaluation, client_of, reviewer):
    Device.objects.update(product="Router \U00013000")
    for route in "document-pdf", "document-preview":
        response = get(client_of(reviewer), route, evaluation)
        assert response.status_code == 409
        assert re.search("product has a character .* U\\+13000", response.text)


@pytest.mark.django_db(transaction=True)
def test_two_downloads_at_once_are_both_right(make_evaluation, client_of, reviewer):
    # 30 and 20 dBm EIRP over 4π × (20 cm)²
    asked = {
        figure: (client_of(reviewer), make_evaluation([ROW | {"power": power, "gain": "0"}]))
        for figure, power in (("0.1989", "30"), ("0.01989", "20"))
    }

    def download(figure):
        try:
            return pdf_text(get(asked[figure][0], "document-pdf", asked[figure][1]).content)
        finally:
            connections.close_all()

    with ThreadPoolExecutor(2) as pool:
        for figure, text in zip(asked, pool.map(download, asked), strict=True):
            assert re.findall(r"0\.0?1989", text)
            assert set(re.findall(r"0\.0?1989", text)) == {figure}


def test_the_results_page_renders_no_pdf(evaluation, client_of, reviewer, monkeypatch):
    monkeypatch.delattr(documents, "render_pdf")
    page = get(client_of(reviewer), "results", evaluation).text
    assert re.search("<iframe[^>]* data-src=", page)
    assert not re.search("<iframe[^>]* src=", page)


def choose(client, evaluation, **changes):
    data = OPTIONS | {"version": evaluation.version} | changes
    return client.post(reverse("document-options", args=[evaluation.pk]), data)


def test_choices_shape_the_document(evaluation, client_of, technician):
    client = client_of(technician)
    assert choose(client, evaluation, layout="appendix").status_code == 302
    text = pdf_text(get(client, "document-preview", evaluation).content)
    assert "Appendix F" in text
    assert "F7 of" in text


@pytest.mark.parametrize(
    "change", [{"first_page": "0"}, {"first_page": "9" * 30}, {"layout": "\0"}, {"version": "0"}]
)
def test_bad_or_stale_choices_are_kept_and_not_saved(evaluation, client_of, technician, change):
    response = choose(client_of(technician), evaluation, **change)
    assert response.context["form"].errors
    assert '<option value="Letter" selected>' in response.text
    assert fresh(evaluation).options == {}


def test_choices_are_fixed_in_review(in_review, client_of, technician, reviewer):
    assert "is in review" in choose(client_of(technician), in_review).text
    assert choose(client_of(reviewer), in_review).status_code == 403
    assert Evaluation.objects.get().options == {}
    assert "Save and preview" not in get(client_of(technician), "document", in_review).text
