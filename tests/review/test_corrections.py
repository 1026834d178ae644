"""Reports that Farfield 1.0.0 issued, under today's calculation.

issued_by_1_0_0.jsonl holds the snapshots and approvals' digests that it stored.
"""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from reports.documents.snapshot import read_snapshot
from reports.exposure.corrections import CALCULATION, CORRECTIONS
from reports.models import Evaluation, IssuedReport, KnownVerdict, State
from reports.workflow.evaluations.verdicts import verdict_of
from tests.fixtures_review import fresh

LINES = Path(__file__).with_name("issued_by_1_0_0.jsonl").read_text("utf-8").splitlines()
ISSUED = {own["name"]: own for own in map(json.loads, LINES)}
AFFECTED = "intact, but a later correction changes it"


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


@pytest.fixture
def issued_by_1_0_0(make_evaluation, reviewer):
    """Stores one as an upgrade leaves it. Its name stands in for its PDF."""

    def store(name, edit=lambda text: text):
        text = edit(ISSUED[name]["snapshot"])
        snapshot = read_snapshot(text)
        conditions, identity = snapshot.conditions, snapshot.report
        evaluation = make_evaluation(
            snapshot.cells,
            distance_cm=str(conditions.distance_cm),
            number=identity.number,
            together=conditions.together,
        )
        approval = {"by": reviewer, "by_name": str(reviewer), "digest": ISSUED[name]["digest"]}
        evaluation.review_steps.create(action="issued", **approval)
        IssuedReport.objects.create(
            evaluation=evaluation,
            pdf=name.encode(),
            pdf_sha256=sha256(name),
            snapshot=text,
            snapshot_sha256=sha256(text),
            issued_by=reviewer,
            issued_at=timezone.now(),
            device_facts=asdict(snapshot.device),
            prepared_by=identity.prepared_by,
        )
        Evaluation.objects.filter(pk=evaluation.pk).update(state=State.ISSUED)
        return fresh(evaluation)

    return store


@pytest.mark.parametrize("name", ISSUED)
def test_its_digests_stay_computable(name):
    snapshot = read_snapshot(ISSUED[name]["snapshot"])
    assert (snapshot.digest(), snapshot.calculation) == (ISSUED[name]["digest"], 1)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        # 27 dBm and 12 dBi at 20 cm are 7,943 mW / 5,027 cm²; less 0.5 dB of loss, 7,079 mW.
        ("directional-gain", "highest_ratio was issued as 0.3153 and is now 1.5803"),
        ("row-loss", "highest_ratio was issued as 0.79201 and is now 1.4084"),
        ("misspelt-antenna", "highest_ratio was issued as 0.15803 and is now 1.5803"),
        ("unstated", "their ratios add to 1.41"),
        ("four-chains", "max_gain_dbi was issued as 10.45"),
        ("maximum-gain", "max_gain_dbi was issued as 17.013 and is now 13.013"),
        ("eu-near", "verdict was issued as complies and is now undetermined"),
    ],
)
def test_a_report_that_a_correction_changes_is_intact_and_listed(
    issued_by_1_0_0, run, name, change
):
    evaluation = issued_by_1_0_0(name)
    status, output = run("verify")
    assert status == 0, output
    assert f"{evaluation}: {AFFECTED}" in output
    assert change in output
    assert CORRECTIONS[2][0] in output
    assert f"amending:\n  {evaluation}: " in output


def test_reports_whose_figures_stand_are_not_listed(issued_by_1_0_0, run):
    for name in ("plain", "eu-far", "exemptions", "near-exemption"):
        issued_by_1_0_0(name)
    status, output = run("verify")
    after_the_history = output.splitlines()[2:]
    assert (status, after_the_history) == (
        0,
        ["Checked 4 issued reports: every hash matches and every result recalculates."],
    )


@pytest.mark.parametrize(
    ("was", "becomes"),
    [
        ('"highest_ratio":0.', '"highest_ratio":0.0'),
        ('"gain_dbi":3.0', '"gain_dbi":1.0'),
        ('"authorised_by":"Test', '"authorised_by":"Another'),
    ],
)
def test_an_altered_report_with_new_hashes_is_no_correction(issued_by_1_0_0, run, was, becomes):
    issued_by_1_0_0("plain", lambda text: text.replace(was, becomes))
    status, output = run("verify")
    assert status == 1
    assert "the snapshot is not the one that was approved" in output
    assert AFFECTED not in output


def test_a_new_report_cannot_be_passed_off_as_an_earlier_calculations(issued, damage, run):
    text = issued.issued_report.snapshot
    assert json.loads(text)["format_version"] == 2
    text = text.replace(f'"calculation":{CALCULATION}', '"calculation":1')
    damage(IssuedReport.objects.all(), snapshot=text, snapshot_sha256=sha256(text))
    assert run("verify")[0] == 1


def test_the_pages_say_so_too(issued_by_1_0_0, technician, client_of, read):
    for name, is_affected in ("directional-gain", True), ("plain", False):
        evaluation = issued_by_1_0_0(name)
        file = SimpleUploadedFile("report.pdf", name.encode())
        page = client_of(technician).post(reverse("verify"), {"file": file}).text
        assert "Genuine and current" in page
        for text in page, read(technician, "review", evaluation.pk):
            assert (AFFECTED in text.lower()) == is_affected


def test_a_drafts_remembered_verdict_ends_with_its_calculation(evaluation, monkeypatch):
    verdict_of(evaluation)
    KnownVerdict.objects.update(verdict="exempt")
    assert verdict_of(fresh(evaluation)) == "exempt"
    monkeypatch.setattr("reports.workflow.evaluations.verdicts.CALCULATION", CALCULATION + 1)
    assert verdict_of(fresh(evaluation)) == "complies"
