"""Entering a module: solving for gain, combinations of bands, and a generic transmitter."""

import pytest
from django.urls import reverse

from reports.tables.combinations import CombinationError, Transmitters
from reports.workflow.devices.changes import save_radio
from reports.workflow.rows.storing import add_rows
from tests.fixtures_lab import ROW
from tests.fixtures_review import fresh
from tests.hosts.parts import MODULE_ROWS, found, ratio, result_of
from tests.pages.reading import forms_of

KNOWN = Transmitters(
    ["LTE", "NR", "Zigbee", "DECT+"],
    [*MODULE_ROWS, {"radio": "LTE", "band": "Band 66"}, {"radio": "NR", "band": "41"}],
)
B2, B66, N41, N71 = "LTE:B2", "LTE:Band 66", "NR:41", "NR:n71"


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        ("DC_2A_n71A, DC_66A_n41A", [[B2, N71], [B66, N41]]),
        (
            '"dc_2A–66A_n41C"\tCA_2A-66A;\r\nCA_n41(2A)-n71A.',
            [[B2, B66, N41], [B2, B66], [N41, N71]],
        ),
        ("DC_(n)71AA CA_66B CA_2A-2A", [["LTE:B71", N71]]),
        ("lte:B2 + Zigbee\nLTE:B2,NR:n71,DECT+", [[B2, "Zigbee"], [B2, N71, "DECT+"]]),
    ],
)
def test_a_list_is_read_as_people_paste_it(text, groups):
    assert KNOWN.read(text) == groups


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("DC_2A_n71A DC_13A_n71A", "“DC_13A_n71A”: No row is in LTE B13"),
        ("DC_2A_n2A", "No row is in NR n2"),
        ("DC_2A", "takes two bands"),
        ("DC_2A_ n71A", "not a combination"),
        ("LTE:B4 + NR", "No row of “LTE” is in the band “B4”"),
        ("LTE + WLAN", "no radio “WLAN”"),
        ("LTE:B2", "at least two"),
    ],
)
def test_a_fault_is_named(text, cause):
    with pytest.raises(CombinationError, match=cause):
        KNOWN.read(text)


def page_form(web, evaluation):
    url = reverse("simultaneous", args=[evaluation.pk])
    return url, forms_of(web.get(url))[-1].values


def test_one_post_takes_the_combinations_and_a_generic_transmitter(web, make_module):
    draft = make_module(solve_gain=True)
    url, form = page_form(web, draft)
    page = web.post(url, form | {"combinations": "DC_2A_n71A, DC_4A_n71A", "generic": ""}).text
    assert "No row is in LTE B4" in page
    assert "DC_2A_n71A, DC_4A_n71A" in page
    web.post(url, form | {"combinations": "DC_2A_n71A", "generic": ""})
    wlan = "Co-located WLAN"
    stated = [[B2, N71, wlan], ["LTE", wlan], ["NR", wlan]]
    assert fresh(draft).together == stated
    # Band 71 was never declared with n71, so it shares with the WLAN alone.
    rows = result_of(draft).assessments[0].rows
    assert rows[2].ratio == pytest.approx(1 - ratio(30))
    assert rows[3].ratio == pytest.approx((1 - ratio(30)) / 2)

    url, form = page_form(web, draft)
    assert form["combinations"] == ["LTE:B2 + NR:n71"]
    web.post(url, form | {"combinations": "LTE:B2 + NR:n71\nDC_30A_n71A"})
    assert sorted(fresh(draft).together) == sorted([*stated, ["LTE:B30", N71, wlan]])
    radio = draft.device.radios.get(name="NR")
    radio.name = "5G"
    save_radio(radio, radio.version)
    assert [B2, "5G:n71", wlan] in fresh(draft).together


def test_a_radio_that_the_page_did_not_show_is_not_stated_to_be_alone(web, make_evaluation):
    draft = make_evaluation([ROW | {"radio": name} for name in "AB"])
    assert "unstated-sum" in found(draft)
    url, form = page_form(web, draft)
    add_rows(draft, [ROW | {"radio": "C"}])
    web.post(url, form)
    assert fresh(draft).alone == ["A", "B"]
    assert "If A + C transmit" in found(draft)["unstated-sum"]
    assert found(draft)["simultaneous-unstated"].endswith(": C.")


def test_a_script_enters_a_module(api, make_module):
    path = f"evaluations/{make_module().pk}"
    sent = {"version": 1, "solve_gain": True}
    assert (
        "LTE B5" in api.faults("PATCH", path, sent | {"combinations": "CA_2A-5A"})["combinations"]
    )
    assert "“n2”" in api.faults("PATCH", path, sent | {"together": [[B2, "NR:n2"]]})["together[0]"]
    api.ok("PATCH", path, sent | {"combinations": "DC_2A_n71A"})
    for _ in range(2):
        answer = api.ok("POST", f"{path}/generic-transmitters", {"tune_up": 25, "gain": 5})
    assert answer["together"][0] == [B2, N71, "Co-located WLAN"]
    rows = api.ok("GET", f"{path}/results")["assessments"][0]["rows"]
    assert len(rows) == 5
    assert rows[1]["allowed_gain_dbi"] == pytest.approx(23.979 - 25, abs=1e-3)  # 250 mW EIRP
