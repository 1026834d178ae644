"""The Sources tab."""

import lxml.html
import pytest
from django.urls import reverse

from reports.workflow.rows.storing import add_rows
from tests.evidence.importing import (
    CLEAN,
    DOUBTFUL,
    HEADINGS,
    HIGH,
    edit,
    import_table,
    questions_of,
    ratio_of,
    warnings_of,
)
from tests.fixtures_lab import ROW

MARKED = (
    "Radio,Date,Frequency (MHz),Target power (dBm),Gain (dBi),Power density (mW/cm²)\n"
    "<b>WLAN,2026-01-06,2437,28,8,0.500\nNote: the output may drift by 2 dB\n"
)


@pytest.fixture
def show(client_of, reviewer):
    def show(evaluation, route="sources", *arguments, **query):
        address = reverse(route, args=[evaluation.pk, *arguments])
        return client_of(reviewer).get(address, query, follow=True)

    return show


def line_of(page, number):
    return lxml.html.fromstring(page.text).get_element_by_id(f"line-{number}")


def test_each_cell_is_marked_and_a_wrong_result_stands_by_its_line(
    make_evaluation, technician, show
):
    evaluation = import_table(make_evaluation([]), technician, MARKED)
    page = show(evaluation)
    marks = line_of(page, 2).xpath("td/@title")
    assert marks == ["Used", "Harmless", "Used", "Used", "Used", "Checked"]
    assert line_of(page, 3).xpath("td/@title") == ["Open"]
    assert "printed as 0.500; it is 0.7920" in line_of(page, 2).text_content()
    assert "<b>WLAN" not in page.text
    assert "printed as 0.500" in warnings_of(evaluation)["wrong-results"]


def test_rows_edited_or_deleted_since_are_shown_as_such(make_evaluation, technician, show):
    evaluation = import_table(make_evaluation([]), technician, CLEAN)
    edit(evaluation, 1, {"gain": "5"})
    edit(evaluation, 2, None)
    page = show(evaluation)
    assert "Edited since, and lower" in line_of(page, 2).text_content()
    assert "<del>8</del> <ins>5</ins>" in page.text
    assert "Deleted since" in line_of(page, 3).text_content()


def test_a_row_leads_to_its_line_on_a_later_page_of_its_own_file(make_evaluation, technician, show):
    long = HEADINGS + "".join(f"WLAN,Mode {n}x,2437,20,2\n" for n in range(2, 252))
    evaluation = import_table(make_evaluation([ROW]), technician, long, name="long.csv")
    import_table(evaluation, technician, CLEAN)
    page = show(evaluation, "source-of-row", 230)
    assert page.redirect_chain[-1][0].endswith("#line-230")
    assert "Mode 230x" in line_of(page, 230).text_content()
    assert "Row 230" in line_of(page, 230).text_content()
    assert "Frequency (MHz)" in line_of(page, 1).text_content()
    assert "Mode 150x" not in page.text
    assert "Row 1 was typed" in show(evaluation, "source-of-row", 1).text


@pytest.mark.parametrize("query", [{"file": "9"}, {"file": "²"}, {"sheet": "\0", "line": "x"}])
def test_an_address_that_names_nothing_shows_the_file(make_evaluation, technician, show, query):
    evaluation = import_table(make_evaluation([]), technician, CLEAN)
    assert "802.11g" in show(evaluation, **query).text


def test_an_answer_is_one_click_and_a_stale_one_changes_nothing(
    make_evaluation, technician, client_of
):
    evaluation = import_table(make_evaluation([]), technician, DOUBTFUL)
    add_rows(evaluation, [ROW])
    client = client_of(technician)
    assert "may be too low" in client.get(evaluation.get_absolute_url()).text
    address = reverse("answer-point", args=[evaluation.pk], query={"file": 1})
    assert "has changed" in client.post(address, {"answer": "old one"}, follow=True).text
    assert not evaluation.answers.exists()
    [(_, question)] = questions_of(evaluation)
    sent = {"answer": f"{question.point.key} {question.highest.reading.key}"}
    assert "changed 2 rows" in client.post(address, sent, follow=True).text
    assert ratio_of(evaluation) == HIGH
    assert "may be too low" not in client.get(evaluation.get_absolute_url()).text


def test_the_grids_verdict_says_that_a_question_is_open(make_evaluation, technician, web):
    def overall(table):
        evaluation = import_table(make_evaluation([]), technician, table)
        return web.get(reverse("read-rows", args=[evaluation.pk])).json()["summary"]["verdict"]

    assert "May be too low: 1 open question<" in overall(DOUBTFUL)
    assert "too low" not in overall(CLEAN)
