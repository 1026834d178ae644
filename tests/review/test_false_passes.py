"""Failing devices, and impossible records, followed to the reviewer's approval."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from reports.models import Antenna, Evaluation, IssuedReport
from reports.workflow.devices.changes import save_antenna
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.review.guards import obstacles
from tests.delivery.reading import pdf_text
from tests.fixtures_review import assert_refused, fresh

WLAN = {"radio": "WLAN", "frequency": "2437", "tune_up": "27"}
WORN = {"radio": "BT", "frequency": "2480", "tune_up": "0", "gain": "0"}


def reasons(evaluation):
    return " ".join(obstacles(fresh(evaluation), snapshot_of(fresh(evaluation))))


def test_an_antenna_edited_after_its_rows_is_issued_as_it_now_is(make_evaluation, device, approve):
    antenna = Antenna(device=device, name="Ant 1")
    save_antenna(antenna, [(2400, 2500, 2)])
    evaluation = make_evaluation([WLAN | {"antenna": "Ant1", "directional_gain": "5"}])
    save_antenna(Antenna.objects.get(), [(2400, 2500, 12)], antenna.version)
    approve(evaluation)
    text = pdf_text(IssuedReport.objects.get().pdf)
    assert ("1.580" in text, "Complies" in text) == (True, False)


def test_an_antenna_that_no_row_assesses_blocks_issue(make_evaluation, device, approve):
    for name, dbi in ("Dipole", 2), ("Panel", 12):
        save_antenna(Antenna(device=device, name=name), [(2400, 2500, dbi)])
    evaluation = make_evaluation([WLAN | {"antenna": "Dipole"}])
    assert_refused(approve(evaluation), "“Panel” has 12.00 dBi", "1.580")


def test_radios_that_would_fail_together_block_issue_until_stated_alone(make_evaluation, approve):
    evaluation = make_evaluation([WLAN | {"radio": name, "gain": "8.5"} for name in "AB"])
    assert "add to 1.412" in reasons(evaluation)
    Evaluation.objects.update(alone=["A", "B"])
    assert approve(evaluation).status_code == 302


@pytest.mark.parametrize(
    ("received", "tested", "reason"),
    [
        (0, 0, ""),
        (0, 1, "The date of the test, "),
        (1, None, "The date of receipt, "),
        (-1, -2, "The date of the test is before the sample was received."),
    ],
)
def test_dates_must_be_possible(make_evaluation, received, tested, reason):
    days = (None if n is None else timezone.localdate() + timedelta(n) for n in (received, tested))
    found = reasons(make_evaluation(**dict(zip(("received_on", "tested_on"), days, strict=True))))
    assert (found.startswith(reason), bool(found)) == (True, bool(reason))


@pytest.mark.parametrize(
    ("rules", "cells", "fields", "reason"),
    [
        ("fcc fcc-sar-exclusion", {}, {}, ""),
        ("fcc-exemption fcc-sar-exclusion", {}, {}, "follows one procedure wholly"),
        ("fcc-sar-exclusion", {"reported_sar": "0.5"}, {}, "The number of the SAR report"),
        ("fcc-sar-exclusion", {"reported_sar": "0.5"}, {"sar_report": "S-1"}, ""),
        ("fcc-sar-exclusion", {"frequency": "6500"}, {}, "No exemption route is valid"),
        ("fcc-sar-exclusion eu", {}, {}, "Portable device"),
        ("ised-sar-exemption", {}, {}, "which is unconfirmed"),
    ],
)
def test_near_the_body(make_evaluation, rules, cells, fields, reason):
    found = reasons(make_evaluation([WORN | cells], rules.split(), "0.5", **fields))
    assert (reason in found, bool(found)) == (True, bool(reason))


@pytest.mark.parametrize("part", ["rows", "simultaneous"])
@pytest.mark.parametrize("verdict", ["exceeds", "complies"])
def test_an_undetermined_part_blocks_issue_though_no_error_names_it(make_evaluation, part, verdict):
    evaluation = make_evaluation([WLAN | {"gain": "0"}], together=[["WLAN"]])
    snapshot = snapshot_of(evaluation)
    (assessed,), (market,) = snapshot.result.assessments, snapshot.result.markets
    hidden = (replace(getattr(assessed, part)[0], verdict="undetermined"),)
    result = replace(
        snapshot.result,
        assessments=(replace(assessed, verdict=verdict, **{part: hidden}),),
        markets=(replace(market, verdict=verdict, decided_by=("fcc",) * (verdict == "complies")),),
    )
    found = obstacles(evaluation, replace(snapshot, result=result))
    assert found == ["Under FCC MPE limits: A result is undetermined."]
