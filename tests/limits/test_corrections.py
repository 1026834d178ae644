"""A correction to a shipped table, in a lab that installed the table before it."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from reports.exposure import shipped_rule_sets
from reports.exposure.terms import parse_term
from reports.models import LimitDraft, LimitRevision
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.limits import corrections
from reports.workflow.limits.guards import limit_warnings
from reports.workflow.limits.installing import add_shipped_tables
from reports.workflow.limits.rule_sets import current_rule_sets
from reports.workflow.refusals import Refused
from tests.depth import thorough_only
from tests.fixtures_installations import reachable_folder
from tests.fixtures_lab import ROW
from tests.fixtures_review import fresh
from tests.limits.standing import obstacles
from tests.operations.installations import Installation
from tests.tampering import without_triggers

BACKUP = Path(__file__).parents[1] / "releases" / "1.0.0" / "backup.zip"
WRISTBAND = ROW | {"power": "4", "gain": "0"}  # 2.5 mW at 5 mm: 0.8 of the far-field limit
SAYS_SO = "Farfield has corrected"


@pytest.fixture
def old_lab(db):
    """Its EU table is as 1.0.0 shipped it, and no upgrade has run yet."""
    with without_triggers():
        LimitRevision.objects.filter(table__key="eu").update(mobile_only=False)


@pytest.fixture
def upgraded(old_lab):
    add_shipped_tables()


def eu():
    return current_rule_sets(["eu"])[0]


def test_a_fresh_installation_has_nothing_to_correct(admin, client_of):
    assert not LimitDraft.objects.exists()
    assert SAYS_SO not in client_of(admin).get("/limits/").text


def test_it_arrives_as_a_ready_draft_and_is_not_offered_again(upgraded, open_tab):
    assert (eu().revision, eu().mobile_only) == (1, False)
    assert all(SAYS_SO in open_tab(page).text for page in ("/", "/limits/", "/limits/eu/"))
    tab = open_tab("/limits/eu/draft/publish/")
    assert "where SAR applies.</textarea>" in tab.text
    assert tab.unticked == []
    tab.send(reason="Farfield’s correction.")
    add_shipped_tables()
    assert (eu().revision, eu().mobile_only, eu().rows) == (2, True, shipped_rule_sets()["eu"].rows)
    assert not LimitDraft.objects.exists()
    assert SAYS_SO not in open_tab("/").text


def test_the_labs_own_changes_are_kept(old_lab, open_tab):
    tab = open_tab("/limits/eu/draft/").type("general-density", 1, "1.5")
    del tab.fields["mobile_only"]
    tab.publish()
    assert (eu().revision, eu().mobile_only) == (2, False)
    open_tab("/limits/eu/draft/publish/").send(reason="Corrected.")
    assert (eu().revision, eu().mobile_only, eu().rows[0].density.text) == (3, True, "1.5")


def test_an_open_draft_is_left_alone_until_it_is_discarded(old_lab, open_tab):
    tab = open_tab("/limits/eu/draft/").type("general-density", 1, "unfinished")
    del tab.fields["mobile_only"]
    assert "This draft lacks Farfield’s correction" in tab.send().text
    before = list(LimitDraft.objects.values())
    add_shipped_tables()
    assert list(LimitDraft.objects.values()) == before
    assert "is the draft until it is published" in open_tab("/limits/eu/draft/discard/").send().text
    assert LimitDraft.objects.get().mobile_only


def test_a_lab_may_depart_from_a_correction_that_it_has_published(upgraded, open_tab):
    open_tab("/limits/eu/draft/").publish()
    tab = open_tab("/limits/eu/draft/")
    del tab.fields["mobile_only"]
    assert "A device can pass under 20 cm" in tab.publish().text
    add_shipped_tables()
    assert not LimitDraft.objects.exists()


def test_a_copy_takes_the_correction(upgraded, open_tab):
    open_tab("/limits/new/?copy=eu").send(name="Atlantis", market="Atlantis").publish()
    assert current_rule_sets(["atlantis"])[0].mobile_only


@pytest.mark.parametrize("rows", [[WRISTBAND], [WRISTBAND, ROW | {"distance": "20", "gain": "20"}]])
def test_a_verdict_that_it_turns_is_not_issued(upgraded, make_evaluation, issue_evaluation, rows):
    evaluation = make_evaluation(rows, rules=("eu",), distance_cm="0.5")
    assert snapshot_of(evaluation).result.assessments[0].rows[0].verdict == "complies"
    assert "An admin publishes the correction" in obstacles(evaluation)
    with pytest.raises(Refused, match="changes a verdict"):
        issue_evaluation(evaluation)


def test_publishing_it_frees_no_evaluation_that_stays_behind(upgraded, make_evaluation, open_tab):
    evaluation = make_evaluation([WRISTBAND], rules=("eu",), distance_cm="0.5")
    open_tab("/limits/eu/draft/").publish()
    assert "Move this evaluation to revision 2" in obstacles(evaluation)
    open_tab().client.post(f"/evaluations/{evaluation.pk}/limits/eu/2/")
    assert snapshot_of(fresh(evaluation)).result.verdict == "undetermined"


def test_an_evaluation_that_it_does_not_turn_says_so_and_is_issued(
    upgraded, make_evaluation, issue_evaluation, technician, client_of
):
    evaluation = make_evaluation(rules=("eu",))
    [warning] = limit_warnings(snapshot_of(evaluation))
    assert warning.code == "corrected-limits"
    issued = issue_evaluation(evaluation)
    assert warning.title in str(issued.review_steps.last().warnings)
    assert SAYS_SO in client_of(technician).get(issued.get_absolute_url()).text


def test_a_corrected_line_replaces_only_the_line_as_shipped(db, monkeypatch, open_tab):
    was = shipped_rule_sets()["fcc"].rows[4]
    correction = corrections.Correction(
        ("fcc",), "Halved.", lines=((was, replace(was, density=parse_term("0.5"))),)
    )
    monkeypatch.setattr(corrections, "CORRECTIONS", (correction,))
    tab = open_tab()
    assert tab.fields["general-density"][4] == "0.5"
    tab.type("general-density", 5, "0.7").publish()
    assert corrections.corrections_due(current_rule_sets(["fcc"])[0]) == []


@pytest.fixture(scope="module")
def first_release():
    """An installation restored from 1.0.0, which no test changes."""
    with reachable_folder() as folder:
        lab = Installation(Path(folder) / "home")
        lab.run("restore", BACKUP)
        yield lab


@thorough_only
def test_every_change_to_a_released_table_is_a_declared_correction(first_release):
    script = (
        "from reports.exposure import shipped_rule_sets as shipped\n"
        "from reports.workflow.limits.corrections import corrected\n"
        "from reports.workflow.limits.rule_sets import current_rule_sets as current\n"
        "print([key for key, own in shipped().items() if corrected(*current([key])) != own])"
    )
    assert first_release.run("shell", "--no-imports", "-c", script).stdout == "[]\n"


@thorough_only
def test_a_lab_upgraded_from_the_first_release(first_release, tmp_path):
    lab, table = first_release, tmp_path / "wristband.csv"
    table.write_text("Frequency (MHz),Tune-up (dBm),Gain (dBi)\n2440,4,0\n")
    drafts = "SELECT key FROM reports_limitdraft d JOIN reports_limittable t ON t.id = d.table_id"
    assert {("eu",), ("icnirp-2020",)} <= set(lab.query(f"{drafts} WHERE d.mobile_only"))
    near = lab.attempt("evaluate", table, "--rules", "eu", "--distance-cm", "0.5", "--json")
    result = json.loads(near.stdout)
    assert (near.returncode, result["verdict"]) == (1, "undetermined")
    assert {"portable", "corrected-limits"} <= {own["code"] for own in result["findings"]}
    assert "EU reference levels, revision 1, lacks a correction" in lab.run("validate").stdout
