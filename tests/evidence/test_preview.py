"""Every question and refusal of an import is settled on its preview."""

from decimal import Decimal

import docx
import lxml.html
import pytest
from django.urls import reverse

from reports.models import Antenna, Evaluation, PendingImport, RememberedColumns
from reports.workflow.devices.changes import save_antenna
from reports.workflow.evidence import readings
from reports.workflow.rows import uploads
from tests.evidence.importing import (
    CLEAN,
    DOUBTFUL,
    HIGH,
    LOW,
    cells_of,
    obstacles_of,
    ratio_of,
    warnings_of,
)
from tests.evidence.pages import HEAD, UNITLESS, click, press, upload
from tests.files.office import add_table, as_pdf, html_table, saved

LINES = [line.split(",") for line in CLEAN.splitlines()]


@pytest.fixture
def empty(make_evaluation):
    return make_evaluation([])


def add_antenna(evaluation, name, gain_dbi):
    gains = [(Decimal(2400), Decimal(2500), Decimal(gain_dbi))]
    save_antenna(Antenna(device=evaluation.device, name=name), gains)


def test_a_question_shows_its_cell_and_each_result_and_takes_one_click(web, empty):
    preview = upload(web, empty, DOUBTFUL)
    question = lxml.html.fromstring(preview.text).get_element_by_id("questions").text_content()
    for shown in ("A4", "may drift by 2 dB", "Ratio 0.792", "Ratio 1.255", "Complies", "Exceeds"):
        assert shown in question
    press(click(preview, "1.255"), "append")
    assert (ratio_of(empty), obstacles_of(empty)) == (HIGH, [])
    assert [(own.by_name, own.how) for own in empty.answers.all()] == [
        ("Test Technician", "at the import")
    ]


def test_a_remembered_answer_is_shown_can_change_and_fits_no_other_point(web, make_evaluation):
    first, second, third = (make_evaluation([]) for _ in range(3))
    press(click(upload(web, first, DOUBTFUL), "0.792"), "append")
    again = upload(web, second, DOUBTFUL)
    assert "Remembered: Test Technician’s answer" in again.text
    press(again, "append")
    assert "by keeping Test Technician’s answer" in second.answers.get().how
    assert "lower-reading" in warnings_of(second)
    assert "Remembered" not in click(upload(web, third, DOUBTFUL), "1.255").text
    press(upload(web, third, DOUBTFUL.replace("2 dB", "3 dB")), "append")
    assert obstacles_of(third)


def test_a_column_that_was_once_ignored_does_not_hide_a_tolerance(web, make_evaluation):
    table = "Radio,Frequency (MHz),Target power (dBm),Gain (dBi),Extra\nWLAN,2437,28,8,{}\n"
    first, second = make_evaluation([]), make_evaluation([])
    corrected = press(upload(web, first, table.format(2)), "preview", {4: ("tolerance", "dB")})
    press(press(corrected, "preview", {4: ("ignore", "")}), "append")
    assert (ratio_of(first), RememberedColumns.objects.count()) == (LOW, 1)
    assert "Column E, “Extra”" in warnings_of(first)["corrected"]
    press(upload(web, second, table.format("±2 dB")), "append")
    assert ratio_of(second) == HIGH or obstacles_of(second)


def test_an_upload_and_a_correction_from_the_first_release_still_work(web, empty, technician):
    # The signature is what 1.0.0 gave these headings.
    RememberedColumns.objects.create(
        signature="02373fa95a249ab60ef62b11", columns={"2": ["power", "W"]}
    )
    old = PendingImport.objects.create(evaluation=empty, user=technician, content=UNITLESS.encode())
    press(web.get(old.get_absolute_url()), "append")
    assert cells_of(empty)[0]["power"] == "4 W"
    assert empty.answers.get().how == "as in an earlier import"


def test_chains_with_no_gains_take_the_antennas_that_are_chosen(web, empty):
    for name, gain_dbi in (("Left", 2), ("Right", 2), ("Panel", 8)):
        add_antenna(empty, name, gain_dbi)
    table = "Radio,MIMO,Frequency (MHz),Ant 1 (dBm),Ant 2 (dBm)\nWLAN,uncorrelated,2437,20,20\n"
    preview = upload(web, empty, table)
    for chain in (0, 1):
        point = preview.context["questions"][chain][0].point
        [panel] = [own.key for own in point.readings if "Panel" in own.label]
        preview = press(preview, "", answer=f"{point.key} {panel}")
    press(preview, "append")
    assert ratio_of(empty) == 0.251  # 200 mW at 8 dBi


def test_chains_take_the_antennas_of_their_names_unasked(web, empty):
    for name in ("ant-1", "ANT2", "Ant 3", "Ant 4"):
        add_antenna(empty, name, 8)
    chains = ",".join(f"Ant {number} (dBm)" for number in range(1, 5))
    table = f"Radio,MIMO,Frequency (MHz),{chains}\nWLAN,uncorrelated,2437,20,20,20,20\n"
    press(upload(web, empty, table), "append")
    assert ratio_of(empty) == 0.502  # 400 mW at 8 dBi


def test_a_missing_gain_and_frequency_are_typed_once(web, empty):
    preview = upload(web, empty, "Radio,Mode,Power (dBm)\nLink,FSK,28\n")
    assert "to settle first" in preview.text
    press(press(preview, "preview", **{"fill-gain": "8", "fill-frequency": "2437"}), "append")
    assert ratio_of(empty) == LOW
    assert "Gain (dBi) of the rows that have none: 8" in warnings_of(empty)["corrected"]


def test_a_bad_cell_is_retyped_or_its_line_left_out_on_record(web, empty):
    preview = upload(web, empty, HEAD + "BT,2402,4,2\nBT,2441,4..5,2\nBT,2480,x9y,2\n")
    press(press(preview, "", skip="!4", **{"cell-!C3": "4.5"}), "append")
    assert [row["power"] for row in cells_of(empty)] == ["4", "4.5"]
    corrected = warnings_of(empty)["corrected"]
    assert "Cell C3: retyped as “4.5”" in corrected
    assert "Line 4: left out" in corrected
    sheet = web.get(reverse("sources", args=[empty.pk])).text
    assert "<del>4..5</del> <ins>4.5</ins>" in sheet
    assert "Left out at the import" in sheet


def test_a_distance_that_differs_is_a_question(web, make_evaluation):
    evaluation = make_evaluation([], distance_cm="40")
    table = "Radio,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\nWLAN,2437,30,8,20\n"
    press(click(upload(web, evaluation, table), "0.3138"), "append")
    assert "1.255" in warnings_of(evaluation)["lower-reading"]


def test_a_distance_beyond_one_markets_is_a_question_too(web, make_evaluation):
    nearer = {"rules": ["fcc", "eu"], "market_distances_cm": {"European Union": 20}}
    evaluation = make_evaluation([], distance_cm="40", **nearer)
    table = "Radio,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\nWLAN,2437,30,8,40\n"
    press(upload(web, evaluation, table), "append")
    assert "1.255" in obstacles_of(evaluation)[0]


def test_what_goes_in_is_what_was_previewed(web, empty):
    table = "Radio,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\nWLAN,2437,30,8,20\n"
    preview = upload(web, empty, table)
    Evaluation.objects.update(distance_cm=40)
    assert "The preview had changed" in press(preview, "append").text
    assert cells_of(empty) == []


def test_an_upload_is_parsed_once_and_read_once(web, empty, monkeypatch):
    calls = []
    for module, name in ((uploads, "read_sheets"), (readings, "read_table")):

        def counted(*arguments, call=getattr(module, name), **options):  # noqa: B008
            calls.append(call.__name__)
            return call(*arguments, **options)

        monkeypatch.setattr(module, name, counted)
    press(upload(web, empty, CLEAN), "append")
    assert (ratio_of(empty), obstacles_of(empty)) == (LOW, [])
    assert calls == ["read_sheets", "read_table"]


def test_one_of_a_word_files_tables_is_chosen_and_the_reviewer_is_told(web, empty):
    document = docx.Document()
    add_table(document, [["Applicant", "Example Networks Ltd"], ["Model", "AP-1"]])
    for caption, lines in (
        ("Wi-Fi", LINES),
        ("Bluetooth", [LINES[0], ["BT", "GFSK", "2402", "4", "2"]]),
    ):
        document.add_paragraph(f"{caption} conducted power", "Caption")
        add_table(document, lines)
    preview = upload(web, empty, saved(document))
    wifi, bluetooth = lxml.html.fromstring(preview.text).xpath("//button[@name='only']/@value")
    press(press(preview, "", only=wifi), "append")
    assert [row["radio"] for row in cells_of(empty)] == ["WLAN", "WLAN"]
    assert bluetooth[:20] in warnings_of(empty)["corrected"]


@pytest.mark.parametrize("is_ruled", [True, False])
def test_a_long_pdf_is_parsed_by_the_worker(web, empty, run_jobs, is_ruled):
    front = "<p style='break-after: page'>General information</p>" * uploads.MOST_PAGES_AT_ONCE
    body = front + html_table(LINES)
    waiting = upload(web, empty, as_pdf(body) if is_ruled else as_pdf(body, ""))
    assert "Waiting for its turn" in waiting.text
    run_jobs()
    done = web.get(waiting.request["PATH_INFO"], follow=True)
    if is_ruled:
        press(done, "append")
        assert ratio_of(empty) == LOW
    else:
        assert "rule" in lxml.html.fromstring(done.text).xpath("//main")[0].text_content()
        assert "ready to import" not in done.text
