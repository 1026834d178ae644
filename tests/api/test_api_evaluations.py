import pytest

from reports.models import Evaluation, IssuedReport
from reports.workflow.review.revisions import revise
from tests.delivery.reading import pdf_text
from tests.fixtures_lab import BLUETOOTH, ROW


def test_a_new_evaluation_has_the_pages_defaults(api, device):
    made = api.ok("POST", "evaluations", {"device_id": device.pk}, 201)
    shown = [made[name] for name in ("rules", "tier", "distance_cm", "reflection", "state")]
    assert shown == [["fcc"], "general", "20", "1", "draft"]
    assert made["prepared_by"] == "Test Technician"
    assert api.ok("GET", f"evaluations/{made['id']}") == made


def test_an_evaluation_sent_twice_is_stored_once_but_other_conditions_are_refused(api, device):
    body = {"device_id": device.pk, "number": "R-9", "rules": ["ised", "fcc"], "distance_cm": 25}
    body |= {"tested_on": "2026-01-06", "reflection": 1.0, "options": {"layout": "report"}}
    made = api.ok("POST", "evaluations", body, 201)
    assert api.ok("POST", "evaluations", body, 200) == made
    assert "number" in api.faults("POST", "evaluations", body | {"distance_cm": 20})
    assert api.ok("GET", "evaluations?number=r-9&state=draft")["items"] == [made]
    assert api.ok("GET", f"evaluations?device_id={device.pk + 1}")["items"] == []


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"device_id": 10**30}, "device_id"),
        ({"distance_cm": 0}, "distance_cm"),
        ({"distance_cm": float("inf")}, "distance_cm"),
        ({"distance": 30}, "distance"),
        ({"rules": []}, "rules"),
        ({"rules": ["fcc", "mars"]}, "rules"),
        ({"tier": "public"}, "tier"),
        ({"reflection": 3}, "reflection"),
        ({"tested_on": "01/02/2026"}, "tested_on"),
        ({"tested_on": "2026-02-30"}, "tested_on"),
        ({"received_on": "2026-02-02", "tested_on": "2026-02-01"}, "tested_on"),
        ({"state": "issued"}, "state"),
        ({"options": {"appendix_letter": "CC"}}, "options.appendix_letter"),
        ({"together": [["WLAN", "LTE"]]}, "together[0]"),
    ],
)
def test_a_bad_evaluation_names_its_field_and_is_not_stored(api, device, change, field):
    assert list(api.faults("POST", "evaluations", {"device_id": device.pk} | change)) == [field]
    assert not Evaluation.objects.exists()


def test_a_change_keeps_what_was_not_sent_and_a_stale_one_is_refused(api, make_evaluation):
    evaluation = make_evaluation(rules=["fcc", "eu"], options={"charts": True}, tier="occupational")
    path = f"evaluations/{evaluation.pk}"
    before = api.ok("GET", path)
    after = api.ok("PATCH", path, {"version": 1, "options": {"paper": "Letter"}})
    differing = {name for name in before if before[name] != after[name]}
    assert differing == {"version", "updated_at", "options"}
    assert after["options"] == before["options"] | {"paper": "Letter"}
    assert "version" in api.faults("PATCH", path, {"version": 1, "together": []}, 409)
    assert api.ok("GET", path) == after


def test_results_have_the_published_figure_and_the_sum(api, make_evaluation):
    path = f"evaluations/{make_evaluation([ROW, BLUETOOTH]).pk}"
    api.ok("PATCH", path, {"version": 1, "together": [["wlan", "Bluetooth"]]})
    [fcc] = api.ok("GET", f"{path}/results")["assessments"]
    assert fcc["rows"][0]["density_mw_cm2"] == pytest.approx(0.5885, abs=5e-5)
    # 10 mW over 4π·20² cm² adds 0.0020.
    assert fcc["simultaneous"][0]["sum_of_ratios"] == pytest.approx(0.5905, abs=5e-5)


def test_a_radio_is_alone_only_if_the_script_says_so(api, make_evaluation):
    path = f"evaluations/{make_evaluation([ROW, BLUETOOTH]).pk}"
    assert api.ok("PATCH", path, {"version": 1, "together": []})["alone"] == []
    both = {"together": [["WLAN", "Bluetooth"]], "alone": ["WLAN"]}
    version = {"version": api.ok("GET", path)["version"]}
    assert "alone" in api.faults("PATCH", path, version | both)
    assert api.ok("PATCH", path, version | {"alone": ["wlan"]})["alone"] == ["WLAN"]


def test_no_rows_is_no_pass(api, make_evaluation):
    path = f"evaluations/{make_evaluation([]).pk}"
    assert api.ok("GET", f"{path}/results")["verdict"] == "undetermined"
    assert api.ok("GET", f"{path}/submission")["obstacles"]


def test_submitting_twice_is_one_step_and_ends_editing_until_withdrawn(api, evaluation):
    path = f"evaluations/{evaluation.pk}"
    first = api.ok("POST", f"{path}/submission", {"comment": "Bench 2"})
    assert (first["state"], first["steps"][0]["comment"]) == ("in-review", "Bench 2")
    assert api.ok("POST", f"{path}/submission") == first
    assert "in review" in api.ok("PATCH", path, {"version": 1, "distance_cm": 30}, 409)["detail"]
    assert api.ok("DELETE", f"{path}/submission")["state"] == "draft"
    assert api.ok("PATCH", path, {"version": 1, "distance_cm": 30})["distance_cm"] == "30"


def test_what_is_issued_stays_as_it_is(api, api_of, issued, reviewer):
    path = f"evaluations/{issued.pk}"
    api.ok("PATCH", path, {"version": issued.version, "distance_cm": 30}, 409)
    api.ok("POST", f"{path}/rows", {"rows": [BLUETOOTH]}, 409)
    api.ok("POST", f"{path}/submission", status=409)
    api.ok("GET", f"{path}/documents/pdf", status=403)
    stored = IssuedReport.objects.values_list("pdf", flat=True).get()
    assert api_of(reviewer)("GET", f"{path}/documents/pdf").content == bytes(stored)


def test_a_revision_keeps_its_number_and_is_what_that_number_finds(api, issued, technician):
    revision = revise(issued, technician, "Wrong gain")
    body = {"device_id": issued.device_id, "number": issued.number}
    assert api.ok("POST", "evaluations", body, 200)["id"] == revision.pk
    change = {"version": revision.version, "number": "R-77"}
    assert "number" in api.faults("PATCH", f"evaluations/{revision.pk}", change)


def test_a_draft_pdf_has_the_figure_and_says_draft(api, evaluation):
    response = api("GET", f"evaluations/{evaluation.pk}/documents/pdf")
    text = pdf_text(response.content)
    assert "0.5885" in text
    assert "DRAFT" in text


def test_a_large_document_is_asked_for_again(api_of, reviewer, make_evaluation, run_jobs):
    api = api_of(reviewer)
    path = f"evaluations/{make_evaluation([ROW] * 201).pk}/documents/xlsx"
    assert api.ok("GET", path, status=202) == {"percent": 0}
    run_jobs()
    assert api("GET", path).content.startswith(b"PK")


def test_rule_sets_are_listed_by_key(api):
    keys = {own["key"] for own in api.ok("GET", "rule-sets")["items"]}
    assert {"fcc", "ised", "eu"} < keys
