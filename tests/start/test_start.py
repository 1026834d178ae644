"""The page that starts a job, as a browser without scripts uses it."""

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from reports.models import Device, Evaluation, PendingImport
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.review.guards import obstacles
from reports.workflow.rows import uploads
from tests.evidence.importing import CLEAN, DOUBTFUL, LOW, cells_of, obstacles_of, ratio_of
from tests.evidence.pages import HEAD, press
from tests.files.office import as_pdf, html_table
from tests.pages.reading import forms_of, text_of
from tests.start import router
from tests.tables.media_player import as_workbook

JOB = {"product": "Gateway", "applicant": "Example Ltd", "use": "far"}
ROW = {"row-frequency": "2437", "row-power": "28", "row-gain": "8"}
# Each is 35.5 dBm, or 0.7059 of the limit at 20 cm.
TWO_RADIOS = HEAD + "A,2437,27,8.5\nB,5180,27,8.5\n"


@pytest.fixture
def send(client_of, technician):
    client = client_of(technician)

    def post(page=None, action="refresh", **fields):
        values = forms_of(page or client.get("/start/"))[-1].values
        return client.post("/start/", values | fields | {"action": action}, follow=True)

    return post


def panel(page):
    return text_of(page, "outlook")


def statement(page, kind):
    [value] = lxml.html.fromstring(page.text).xpath(
        f"//input[starts-with(@value, '{kind} ')]/@value"
    )
    return value


def file(name, content):
    return SimpleUploadedFile(name, content)


def test_a_row_near_the_body_gets_its_procedure_and_antenna(send, device):
    Device.objects.update(language="ja")
    row = {"row-frequency": "2402-2480", "row-tune_up": "2±1", "row-gain": "1", "row-mode": "BLE"}
    job = JOB | {"use": "worn", "applicant": device.applicant.upper(), "fcc_id": device.fcc_id}
    page = send(**job, **row)
    assert "Exempt" in panel(page)
    assert f"The lab has {device} already" in panel(page)
    assert not Evaluation.objects.exists()
    send(page, "start")
    evaluation = Evaluation.objects.get()
    assert (float(evaluation.distance_cm), evaluation.markets) == (0.5, ["United States"])
    assert (evaluation.device.applicant_address, evaluation.device.language) == (
        "1 Example Road",
        "ja",
    )
    [antenna] = evaluation.device.antennas_by_name().values()
    assert [(str(own.frequency), own.gain_dbi) for own in antenna.gains] == [("2402-2480", 1)]
    assert cells_of(evaluation)[0]["antenna"] == antenna.name
    assert snapshot_of(evaluation).result.verdict == "exempt"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "Give the powers"),
        (ROW | {"use": ""}, "Say how the product is used"),
        (ROW | {"product": ""}, "Product: This field is required"),
        (ROW | {"row-gain": ""}, "a blank is not 0 dBi"),
        (ROW | {"row-power": "2o"}, "“2o”"),
        (ROW | {"use": "worn", "distance_cm": "25"}, "contradicts the use"),
        (ROW | {"text": CLEAN}, "not both"),
        ({"text": CLEAN}, "Check how the sheet is read"),
        ({"text": CLEAN.replace("28", "2x8")}, "cannot be read yet"),
        ({"file": file("a.png", b"\x89PNG")}, "a picture"),
        (ROW | {"antennas": "Antenna\tGain 2400-2500 MHz\nWhip\t3\nRod\t3..1"}, "“3..1”"),
        ({"sheet": "gone"}, "no longer kept"),
    ],
)
def test_what_is_wrong_is_named_and_nothing_is_stored_or_lost(send, fields, words):
    page = send(None, "start", **JOB | fields)
    assert words in panel(page)
    assert not Device.objects.exists()
    kept = forms_of(page)[-1].values
    for name in (JOB | fields).keys() - {"file", "sheet"}:
        assert kept.get(name, [""]) == [(JOB | fields)[name]]


def test_an_open_point_goes_with_the_job_and_blocks_it(send):
    page = send(**JOB, text=DOUBTFUL)
    assert "Complies" not in panel(page)
    assert "This result may be too low" in send(page, "start").text
    evaluation = Evaluation.objects.get()
    assert "could raise the exposure" in obstacles_of(evaluation)[0]
    assert "has started this job already" in send(page, "start").text
    assert Evaluation.objects.count() == 1


def test_a_statement_holds_only_for_the_radios_that_it_was_made_of(send):
    page = send(**JOB, text=TWO_RADIOS)
    assert "Complies" not in panel(page)
    page = send(page, statement=statement(page, "alone"))
    assert "Complies Highest ratio0.7059" in panel(page)
    page = send(send(page, text=TWO_RADIOS + "C,915,10,0\n"), "start")
    assert "Say whether the radios" in panel(page)
    send(page, "start", statement=statement(page, "together"))
    evaluation = Evaluation.objects.get()
    assert (evaluation.together, evaluation.alone) == ([["A", "B", "C"]], [])
    assert snapshot_of(evaluation).result.verdict == "exceeds"
    assert PendingImport.objects.count() == 1


def test_some_combinations_are_asked_next_and_block_until_then(send):
    page = send(**JOB, text=TWO_RADIOS)
    page = send(page, "start", statement=statement(page, "some"))
    assert "Which radios transmit at the same time?" in page.text
    evaluation = Evaluation.objects.get()
    assert "1.412" in " ".join(obstacles(evaluation, snapshot_of(evaluation)))


def test_a_routers_antennas_follow_from_its_sheet_and_reach_its_rows(send):
    page = send(**JOB, file=file("router.xlsx", router.workbook()))
    send(page, "start", statement=statement(page, "alone"))
    evaluation = Evaluation.objects.get()
    antennas = evaluation.device.antennas_by_name()
    gains = {name: tuple(gain.gain_dbi for gain in own.gains) for name, own in antennas.items()}
    assert gains == {
        f"Ant {n}": own for n, own in enumerate(zip(*router.GAINS_DBI.values(), strict=True), 1)
    }
    assert ratio_of(evaluation) == round(max(router.ratios(20)), 3)
    assert {own.code for own in snapshot_of(evaluation).result.findings} == {"mimo-assumed"}
    evaluation.device.antennas.first().gains.update(gain_dbi=12)
    assert ratio_of(evaluation) > 1


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("A,2437,20,2,3\nB,2440,20,4,5\n", ["A Ant 1", "A Ant 2", "B Ant 1", "B Ant 2"]),
        ("A,2437,20,2,3\nA,2437,18,4,5\n", []),
    ],
)
def test_gains_that_disagree_are_never_one_antennas(send, rows, names):
    table = HEAD.replace("Gain (dBi)", "Gain 1 (dBi),Gain 2 (dBi)") + rows
    assert [own.name for own in send(**JOB, text=table).context["plan"].antennas] == names


def test_a_pasted_antenna_that_no_row_assesses_is_no_pass(send):
    table = "Antenna\tGain 2400-2500 MHz (dBi)\nWhip\t8\nPanel\t12\n"
    page = send(**JOB | ROW, antennas=table)
    assert "Undetermined" in panel(page)
    send(page, "start")
    assert list(Device.objects.get().antennas_by_name()) == ["Whip", "Panel"]
    assert snapshot_of(Evaluation.objects.get()).result.verdict == "undetermined"


def test_a_doubt_about_the_antenna_table_must_be_ticked(send):
    table = "Antenna\tGain 2400-2500 MHz (dBi)\tDirectional gain (dBi)\nWhip\t8\t11\n"
    page = send(None, "start", **JOB | ROW, antennas=table)
    assert "Complies" not in panel(page)
    assert not Device.objects.exists()
    send(page, "start", antennas_checked=page.context["job"].antennas.stamp)
    assert ratio_of(Evaluation.objects.get()) == LOW


def test_the_ratio_of_a_market_that_is_not_exempt_is_its_nearest_procedures(send):
    # 10 mW / 5 mm × √2.48 is 3.150, against 3. Under 1.1307(b)(3) the ratio is 3.68.
    row = {"row-frequency": "2480", "row-power": "10", "row-gain": "0"}
    assert "Not exempt Highest ratio1.050" in panel(send(**JOB | row | {"use": "worn"}))


def test_a_module_starts_without_a_gain(send):
    table = "Radio,Frequency (MHz),Power (dBm)\nWLAN,2437,20\n"
    page = send(**JOB, text=table, solve_gain="on")
    assert "Complies" in panel(page)
    send(page, "start")
    assert snapshot_of(Evaluation.objects.get()).result.verdict == "complies"


def test_tables_are_chosen_by_a_click_and_not_by_another_change(send):
    lines = [line.split(",") for line in CLEAN.splitlines()]
    page = send(file=file("two.xlsx", as_workbook({"Old": lines[::2], "New": lines})))
    page = send(page, "start", **JOB)
    assert "Several sheets hold powers" in page.text
    send(send(page, "", only="New"), "start")
    assert ratio_of(Evaluation.objects.get()) == LOW


def test_an_antenna_table_that_is_offered_as_powers_is_asked_for_and_no_column(send):
    powers = [["Mode", "Frequency (MHz)", "Power (dBm)"], ["802.11b", 2437, 28]]
    antennas = [["Antenna", "Frequency (MHz)", "Gain (dBi)", "Max input power (dBm)"]]
    antennas.append(["Whip", "2400-2500", 8, 30])
    page = send(**JOB, file=file("two.xlsx", as_workbook({"Powers": powers, "Antennas": antennas})))
    assert "Choose its tables of powers" in text_of(page, "held")
    page = send(page, "", only="Powers")
    assert "even if this file has one" in text_of(page, "faults")
    assert "no gain column" not in page.text
    send(send(page, antennas="Antenna\tGain 2400-2500 MHz (dBi)\nWhip\t8\n"), "start")
    assert ratio_of(Evaluation.objects.get()) == LOW


def test_a_file_can_be_removed_and_is_nobody_elses(send, client_of, admin):
    page = send(None, "hold", file=file("powers.csv", CLEAN.encode()))
    assert "2 rows read" in page.text
    assert "powers.csv" not in client_of(admin).get(page.redirect_chain[-1][0]).text
    assert "powers.csv" not in send(page, "remove").text
    assert not PendingImport.objects.exists()


def test_a_long_pdf_goes_on_to_the_worker_and_the_preview(send, run_jobs):
    front = "<p style='break-after: page'>General information</p>" * uploads.MOST_PAGES_AT_ONCE
    table = html_table([line.split(",") for line in TWO_RADIOS.splitlines()])
    waiting = send(None, "start", **JOB, file=file("report.pdf", as_pdf(front + table)))
    run_jobs()
    preview = waiting.client.get(waiting.request["PATH_INFO"], follow=True)
    assert "Which radios transmit at the same time?" in press(preview, "append").text
    assert list(Device.objects.get().antennas_by_name()) == ["A antenna", "B antenna"]
