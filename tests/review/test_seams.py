"""Parts of an evaluation that are changed apart, and must not part a failing device from its sum.

A ratio is the EIRP in mW over 4π(20 cm)², against 1 mW/cm²: 35.5 dBm gives 0.706.
"""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from reports.documents.attachment import public_json
from reports.documents.pdf import render_pdf
from reports.models import Evaluation
from reports.workflow.devices.changes import delete_antenna, save_antenna, save_radio
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.evidence.settings import Setting
from reports.workflow.refusals import Refused
from reports.workflow.review.guards import warnings_of
from reports.workflow.review.revisions import revise
from reports.workflow.review.steps import abandon
from tests.api.conftest import api, api_of  # noqa: F401
from tests.delivery.reading import pdf_text
from tests.evidence import importing
from tests.fixtures_review import fresh
from tests.hosts.parts import blocks, found, ratio, result_of, sums_of, with_antenna

WLAN = {"radio": "WLAN", "frequency": "2437", "tune_up": "27"}
STRONG = WLAN | {"gain": "8.5"}
B2 = {"radio": "LTE", "band": "B2", "frequency": "1850-1910", "tune_up": "20"}
BAND = (2400, 2500)


@pytest.mark.parametrize(
    ("use", "places", "is_blocked"),
    [
        ("worn", [{"distance": "20"}], True),
        ("held", [{"distance": "200 mm"}, {"distance": "1 m"}], True),
        ("worn", [{"body_part": "limb"}, {"distance": "20"}], True),
        ("worn", [{"body_part": "limb"}, {}], False),
        ("worn", [{"distance": "20"}, {}], False),
        ("", [{"distance": "1"}], False),
    ],
)
def test_rows_do_not_overrule_the_use_unseen(make_evaluation, use, places, is_blocked):
    rows = [WLAN | {"tune_up": "0", "gain": "0"} | place for place in places]
    evaluation = make_evaluation(rows, ["fcc-sar-exclusion"], "0.5", use=use)
    assert ("as the product is used" in blocks(evaluation)) == is_blocked
    assert "is assessed" in found(evaluation)["check-input"]


@pytest.mark.parametrize(
    ("cells", "outcome"),
    [
        ({"mode": "11ax 4x4 beamforming", "antenna": "A"}, "error"),
        ({"mode": "HT20 MIMO", "antenna": "A"}, "error"),
        *(({"antenna": own}, "error") for own in ("A, B", "A/B", "A and B", "A + Old", "All")),
        ({"antenna": "A, B", "tune_up": "20"}, "warning"),
        ({"antenna": "A, B", "mimo": "SISO"}, ""),
        ({"mode": "HT20 2x2 CDD", "antenna": "A"}, ""),
        ({"mode": "GPRS 4Tx", "antenna": "A"}, ""),
    ],
)
def test_chains_that_only_a_label_tells_of(make_evaluation, device, cells, outcome):
    for name in "AB":
        with_antenna(device, name, {BAND: 8.5})
    codes = found(make_evaluation([STRONG | cells]))
    assert ("chains-not-counted" in codes) == (outcome == "error")
    assert ("check-input" in codes) == bool(outcome)


def test_an_import_s_answer_on_the_chains_stands(make_evaluation, technician):
    sheet = importing.HEADINGS + "WLAN,802.11n 2x2 MIMO,2437,27,8.5\n"
    evaluation = importing.import_table(make_evaluation([]), technician, sheet)
    assert "open point" in blocks(evaluation)
    importing.answer(evaluation, technician, min)
    assert blocks(evaluation) == ""


def test_a_radiated_power_may_be_the_weakest_antenna_s(make_evaluation, device):
    with_antenna(device, "Dipole", {BAND: 2})
    with_antenna(device, "Panel", {BAND: 12})
    row = {"radio": "WLAN", "frequency": "2437", "eirp": "29"}
    assert f"ratio of {ratio(39):.3f}" in blocks(make_evaluation([row]))
    assert blocks(make_evaluation([row | {"antenna": "Panel"}])) == ""


@pytest.mark.parametrize("cell", ["Ant 1+2", "Ant 1 & Ant 2", "ant1＋ant2"])
def test_a_renamed_antenna_stays_in_its_chain(make_evaluation, device, cell):
    for name in ("Ant 1", "Ant 2"):
        with_antenna(device, name, {BAND: 8.5})
    evaluation = make_evaluation([STRONG | {"antenna": cell}])
    first, second = device.antennas.order_by("name")
    with pytest.raises(Refused, match="Change or delete those first"):
        delete_antenna(second)
    first.name = "Main"
    save_antenna(first, [(*BAND, 8.5)], first.version)
    assert result_of(evaluation).assessments[0].highest_ratio == pytest.approx(2 * ratio(35.5))


def test_a_rename_does_not_make_two_radios_one(make_evaluation, device):
    evaluation = make_evaluation([STRONG, STRONG | {"radio": "B"}], together=[["WLAN", "B"]])
    radio = device.radios.create(name="WLAN")
    radio.name = "b"
    with pytest.raises(Refused, match="would be one radio"):
        save_radio(radio, radio.version)
    assert sums_of(evaluation) == {"WLAN + B": pytest.approx(2 * ratio(35.5))}


def test_alone_does_not_answer_for_a_radio_that_came_later(make_evaluation):
    assert "add to 1.412" in blocks(
        make_evaluation([STRONG, STRONG | {"radio": "B"}], alone=["WLAN"])
    )
    weak = STRONG | {"radio": "B", "tune_up": "10"}
    assert blocks(make_evaluation([STRONG, weak], alone=["WLAN"])) == ""


@pytest.mark.parametrize("pair", [("2437", "5955"), ("5180", "6415")])
def test_one_radio_in_two_wlan_bands_is_questioned(make_evaluation, pair):
    rows = [STRONG | {"frequency": mhz} for mhz in pair]
    assert "6 GHz" in found(make_evaluation(rows))["radio-spans-bands"]


@pytest.mark.parametrize(
    ("cells", "dbm"),
    [
        ({"band": ""}, 33),
        ({"band": "PCS", "frequency": "1880"}, 33),
        ({"band": "", "mode": "LTE B2 QPSK"}, 33),
        ({"band": "", "mode": "LTE B25 QPSK"}, 23),
        ({"band": "B25"}, 23),
        ({"band": "", "frequency": "1732.5"}, 23),
    ],
)
def test_a_band_s_sum_has_its_unlabelled_rows(make_evaluation, cells, dbm):
    rows = [B2 | {"gain": "3"}, B2 | {"gain": "3", "tune_up": "30"} | cells, STRONG]
    evaluation = make_evaluation(rows, together=[["LTE:B2", "WLAN"]])
    expected = pytest.approx(ratio(dbm) + ratio(35.5))
    assert sums_of(evaluation) == {"LTE:B2 + WLAN": expected}
    assert Setting.of(evaluation).result(rows).assessments[0].highest_ratio == expected


def test_an_allowed_gain_holds_for_the_rows_that_kept_a_gain(make_evaluation):
    """The cap of 2 W is 33.01 dBm."""
    left = make_evaluation([B2, B2 | {"tune_up": "28", "gain": "0"}], solve_gain=True)
    assert "13.01 dBi, but this row has a gain of its own and bears only 5.01" in blocks(left)
    assert blocks(make_evaluation([B2, B2 | {"gain": "0"}], solve_gain=True)) == ""


def test_a_module_s_statement_has_its_cable_loss_and_every_band(make_evaluation):
    rows = [B2 | {"cable_loss": "3"}, B2 | {"band": "B4", "frequency": "1710-1755", "gain": "3"}]
    text = pdf_text(render_pdf(snapshot_of(make_evaluation(rows, solve_gain=True))))
    assert "counts on a cable loss of at least: LTE B2, 3 dB" in text
    assert "LTE B2, 16.01 dBi with 3 dB of cable loss or more; LTE B4, 3.00 dBi." in text


def test_a_dropped_market_s_note_is_not_printed(make_evaluation):
    notes = [{"place": "device", "text": own, "market": own} for own in ("Canada", "United States")]
    evaluation = make_evaluation(notes=notes)
    snapshot = snapshot_of(evaluation)
    assert [own.text for own in snapshot.notes] == ["United States"]
    assert "notes-left-out" in [own.code for own in warnings_of(evaluation, snapshot)]


@pytest.mark.parametrize("number", ["", "R-9"])
def test_a_draft_s_pdf_does_not_shed_its_open_points(
    make_evaluation, technician, client_of, number
):
    draft = importing.import_table(
        make_evaluation([], number=number), technician, importing.DOUBTFUL
    )
    file = SimpleUploadedFile("report.json", public_json(snapshot_of(draft)))
    client_of(technician).post(reverse("import-report"), {"file": file})
    imported = Evaluation.objects.exclude(pk=draft.pk).get()
    assert "the highest ratio is 1.255" in blocks(imported)


def test_an_abandoned_revision_does_not_hold_its_number(issued, technician, api):  # noqa: F811
    abandon(revise(issued, technician, "Unwanted"), technician, "Dropped")
    second = revise(fresh(issued), technician, "Farther")
    api.ok("PATCH", f"evaluations/{second.pk}", {"version": second.version, "distance_cm": "30"})
    assert fresh(second).distance_cm == 30


def test_a_host_prints_no_gain_above_what_its_module_allows(examples):
    """Band 30 bears 12 dBi by exposure alone, and −1.03 by its cap."""
    module, host = (pdf_text(render_pdf(snapshot_of(fresh(own)))) for own in examples[-2:])
    assert ("-1.03" in host, "aximum gain" in host) == (True, False)
    assert ("is unconfirmed" in module, "The reviewer" in module) == (True, False)
