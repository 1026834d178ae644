import csv
import io
import zipfile
from decimal import Decimal

import pytest
from django.urls import reverse

from reports.models import Antenna, Evaluation, Role, State
from reports.workflow.devices.changes import add_missing_radios, save_antenna
from reports.workflow.rows import storing as row_workflow
from tests.delivery.spreadsheets import sheets_of
from tests.evidence.pages import HEAD, UNITLESS, press, upload
from tests.fixtures_lab import ROW
from tests.tables.media_player import LINES, PRINTED, as_workbook


@pytest.fixture
def client(client_of, technician):
    return client_of(technician)


@pytest.fixture
def empty(make_evaluation):
    return make_evaluation([])


def stored(evaluation, key=None):
    return [row.cells[key] if key else row.cells for row in evaluation.rows.all()]


def test_nothing_is_stored_until_the_preview_is_accepted_and_then_only_once(client, empty):
    preview = upload(client, empty, as_workbook({"Power": LINES}))
    assert "54 rows ready to import" in preview.text
    assert (stored(empty), empty.device.radios.count()) == ([], 0)
    assert "Imported 54 power rows" in press(preview, "append").text
    press(preview, "append")
    assert stored(empty, "tune_up") == [line[5] for line in LINES[1:]]
    radios = {radio.name for radio in empty.device.radios.all()}
    assert radios == {"BT", "BLE", "WLAN 2.4 GHz", "WLAN 5 GHz"}


def test_one_fault_keeps_every_row_out_and_the_text_can_be_edited(client, empty):
    text = HEAD + "BT,2402,4,2\nBT,2441,<b>x,2\nBT,2480,4,"
    preview = upload(client, empty, text)
    assert "2 things to settle" in preview.text
    assert "&lt;b&gt;x" in preview.text
    assert "Nothing was imported" in press(preview, "append").text
    assert (stored(empty), empty.device.radios.count()) == ([], 0)
    again = f"{reverse('import-rows', args=[empty.pk])}?again={preview.context['pending'].key}"
    assert again in preview.text
    assert client.get(again).context["form"]["text"].value() == text


def test_a_late_refusal_leaves_no_antenna_or_radio(client, evaluation, monkeypatch):
    monkeypatch.setattr(row_workflow, "MAX_ROWS", 1)
    preview = upload(client, evaluation, f"Antenna,{HEAD}Whip,BT,2402,4,2")
    assert "at most 1 rows" in press(preview, "append").text
    assert stored(evaluation) == [ROW]
    assert evaluation.device.antennas.count() == evaluation.device.radios.count() == 0


def test_an_answer_is_previewed_then_remembered_and_can_be_forgotten(client, empty):
    asked = upload(client, empty, UNITLESS)
    answered = press(asked, "append", {2: ("power", "W")})
    assert "Nothing is imported yet" in answered.text
    assert stored(empty) == []
    press(answered, "append")
    assert stored(empty, "power") == ["4 W"]
    later = upload(client, empty, UNITLESS.replace("2402", "2480"))
    assert "1 row ready" in later.text
    assert "as they were corrected" in later.text
    assert "has no unit" in upload(client, empty, UNITLESS.replace("Power", "Output")).text
    assert "has no unit" in press(later, "forget").text


def test_sheets_are_chosen(client, empty):
    asked = upload(client, empty, as_workbook({"BT": LINES[:10], "BLE": [LINES[0], *LINES[10:13]]}))
    assert "Several sheets" in asked.text
    assert "12 rows ready" in press(asked, "preview").text
    press(press(asked, "preview", sheets=["BLE"]), "append")
    assert stored(empty, "radio") == ["BLE"] * 3


def test_wrong_results_are_shown_beside_the_right_ones(client, empty):
    preview = upload(client, empty, PRINTED)
    assert "7 of the sheet’s 10 own results are wrong" in preview.text
    assert "printed as 0.02448; it is 0.01544" in preview.text


def test_missing_antennas_are_made_with_their_gains(client, empty):
    rows = "Whip,WLAN,2412,20,2\nwhip,wlan,2462,20,2\nPanel,WLAN,5180,20,9"
    press(upload(client, empty, f"Antenna,{HEAD}{rows}"), "append")
    assert {
        antenna.name: list(antenna.gains.values_list("low_mhz", "high_mhz", "gain_dbi"))
        for antenna in empty.device.antennas.all()
    } == {"Whip": [(2412, 2462, 2)], "Panel": [(5180, 5180, 9)]}
    assert stored(empty, "radio") == ["WLAN"] * 3


def test_gains_come_from_the_devices_antenna(client, empty):
    gains = [(Decimal(2400), Decimal(2500), Decimal(11))]
    save_antenna(Antenna(device=empty.device, name="Panel"), gains)
    table = "Radio,Frequency (MHz),Power (dBm)\nWLAN,2412,23.71\n"
    assert "no gain that covers 5180 MHz" in upload(client, empty, table + "WLAN,5180,20").text
    press(upload(client, empty, table), "append")
    assert "0.5885" in client.get(empty.get_absolute_url()).text


@pytest.mark.parametrize(
    ("known", "has_rows", "typed", "expected"),
    [
        ("Wi-Fi module", False, "", "Wi-Fi module"),
        ("Wi-Fi module", True, "", "WLAN 5 GHz"),
        ("Bluetooth", False, "", "WLAN 5 GHz"),
        ("WLAN 2.4 GHz", False, "", "WLAN 5 GHz"),
        ("Bluetooth", False, "Backhaul", "Backhaul"),
    ],
)
def test_rows_with_no_radio_never_join_another_one(
    client, make_evaluation, known, has_rows, typed, expected
):
    evaluation = make_evaluation([ROW | {"radio": known}] * has_rows)
    add_missing_radios(evaluation.device, [known])
    preview = upload(client, evaluation, HEAD.replace("Radio", "Mode") + "802.11a,5180,20,2")
    press(press(preview, "preview", radio=typed), "append")
    assert stored(evaluation, "radio")[-1] == expected


def test_rows_that_changed_after_the_preview_are_not_replaced(client, evaluation):
    preview = upload(client, evaluation, HEAD + "BT,2402,4,2")
    row_workflow.add_rows(evaluation, [ROW])
    refreshed = press(preview, "replace")
    assert "none was replaced" in refreshed.text
    assert stored(evaluation) == [ROW, ROW]
    press(refreshed, "replace")
    assert stored(evaluation, "radio") == ["BT"]


def test_an_evaluation_that_went_into_review_takes_no_rows(client, empty):
    preview = upload(client, empty, HEAD + "BT,2402,4,2")
    Evaluation.objects.update(state=State.IN_REVIEW)
    assert "is in review" in press(preview, "append").text
    assert "is in review" in upload(client, empty, HEAD + "BT,2402,4,2").text
    assert stored(empty) == []


def test_an_upload_is_its_owners(client, client_of, make_person, empty):
    preview = upload(client, empty, HEAD + "Secret,2402,4,2")
    other = client_of(make_person(Role.TECHNICIAN, "other"))
    assert "Secret" not in other.get(preview.request["PATH_INFO"], follow=True).text
    again = {"again": preview.context["pending"].key}
    assert "Secret" not in other.get(reverse("import-rows", args=[empty.pk]), again).text


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("", "Choose a file or paste"),
        ("a\0b", "Null characters"),
        ("just words", "No power table"),
        (b"%PDF-1.7", "PDF is damaged"),
        (bytes(10 * 2**20 + 1), "larger than 10 MB"),
        (HEAD + "BT,2402,4,2\n" * 20_200, "more than 20,000 rows"),
    ],
    ids=lambda value: str(value[:12]),
)
def test_an_upload_that_cannot_be_read_says_why(client, empty, table, words):
    assert words in upload(client, empty, table).text


RISKY = [
    {"radio": "=1+1", "mode": "@SUM(A1)", "frequency": "2412", "power": "-3.50", "gain": "-1"},
    {"radio": "+BT", "frequency": "2402-2480", "tune_up": "-2±1", "gain": "2", "duty": "1/4"},
    {"radio": "WLAN", "frequency": "5180", "power_1": "17", "power_2": "50 mW", "gain": "3"},
    {"radio": "Key", "frequency": "433.92", "field_strength": "80", "field_distance": "3"},
]


def exported(client, evaluation, kind):
    return client.get(reverse("export-rows", args=[evaluation.pk]), {"format": kind}).getvalue()


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_exported_rows_import_unchanged(client, make_evaluation, empty, kind):
    press(upload(client, empty, exported(client, make_evaluation(RISKY), kind)), "append")
    assert stored(empty) == RISKY


def test_exported_text_is_no_formula_and_numbers_stay_numbers(client, make_evaluation):
    evaluation = make_evaluation(RISKY)
    first, second, *_ = csv.DictReader(
        exported(client, evaluation, "csv").decode("utf-8-sig").splitlines()
    )
    assert [first["Radio"], first["Mode"], first["Power (dBm)"]] == ["'=1+1", "'@SUM(A1)", "-3.50"]
    assert [second["Radio"], second["Tune-up (dBm)"]] == ["'+BT", "'-2±1"]
    workbook = exported(client, evaluation, "xlsx")
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(workbook)).read("xl/worksheets/sheet1.xml")
    first = dict(zip(*sheets_of(workbook)["Power rows"][:2], strict=True))
    assert [first["Radio"], first["Power (dBm)"]] == ["=1+1", -3.5]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_template_imports_once_filled_in(client, empty, kind):
    content = client.get(reverse("row-template"), {"format": kind}).getvalue()
    if kind == "csv":
        (headings,) = csv.reader(content.decode("utf-8-sig").splitlines())
    else:
        (headings,) = sheets_of(content)["Power rows"]
    typed = {"Radio": "BT", "Frequency (MHz)": "2402", "Power (dBm)": "4", "Gain (dBi)": "2"}
    filled = as_workbook({"Rows": [headings, [typed.get(heading, "") for heading in headings]]})
    press(upload(client, empty, filled), "append")
    assert stored(empty) == [{"radio": "BT", "frequency": "2402", "power": "4", "gain": "2"}]
