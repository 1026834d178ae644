from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone

from reports.models import Evaluation, HistoryEntry, LimitDraft, LimitRevision, LimitTable
from reports.workflow.limits.publishing import publish
from reports.workflow.limits.rule_sets import current_rule_sets
from reports.workflow.refusals import Refused, Stale

RECORD = {"citation": "Rule 7", "effective_on": date(2024, 1, 1), "reason": "Amended."}


def in_force():
    return current_rule_sets(["fcc"])[0].revision


def published():
    return LimitRevision.objects.filter(table__key="fcc").count()


def test_900_over_f_is_not_published_until_each_question_is_confirmed(open_tab, admin):
    tab = open_tab().type("occupational-density", 2, "900/f").send(review="")
    asked = tab.unticked
    assert "S = 900/f disagrees with E = 1842/f" in asked[0]
    assert "Laxer by a factor of up to 30.00" in tab.text
    assert "Confirm each of these" in tab.send(reason="Amended.", confirmed=asked[1:]).text
    assert (published(), tab.unticked) == (1, asked[:1])
    tab.send(**RECORD, confirmed=asked)
    revision = LimitRevision.objects.get(table__key="fcc", number=2)
    assert {field: getattr(revision, field) for field in RECORD} == RECORD
    assert (revision.published_by, revision.confirmed) == (admin, asked)
    assert "S = 900/f disagrees" in tab.text
    assert not LimitDraft.objects.exists()
    assert HistoryEntry.objects.filter(user_id=admin.pk, after__density="900/f").exists()


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("citation", " "),
        ("reason", ""),
        ("reason", "a\x00"),
        ("effective_on", ""),
        ("effective_on", "2024-02-30"),
        ("effective_on", "0024-01-01"),
    ],
)
def test_a_citation_a_date_and_a_reason_are_needed(halve_fcc, field, value):
    assert list(halve_fcc(**{field: value}).response.context["form"].errors) == [field]
    assert published() == 1


def test_only_the_draft_that_was_reviewed_is_published(open_tab):
    reviewing = open_tab().type("general-minutes", 5, "20").send(review="")
    open_tab().type("general-minutes", 5, "10").send()
    assert "The draft changed after you reviewed it" in reviewing.send(**RECORD).text
    assert published() == 1
    assert "<ins>10</ins>" in reviewing.text
    assert "Amended." in reviewing.text


def test_publishing_twice_makes_one_revision(open_tab):
    first = open_tab().send(review="")
    second = open_tab(first.url)
    first.send(**RECORD)
    assert "This table has no draft" in second.send(**RECORD).text
    assert published() == 2


def test_the_workflow_itself_refuses_what_the_page_would(open_tab, admin):
    def attempt(behind=0):
        table = LimitTable.objects.get(key="fcc")
        publish(table, table.version - behind, admin, **RECORD, confirmed=[])

    with pytest.raises(Refused, match="no draft"):
        attempt()
    open_tab().type("general-density", 5, "0").send()
    with pytest.raises(Refused, match="corrected"):
        attempt()
    open_tab().type("general-density", 5, "0.5").send()
    with pytest.raises(Refused, match="not confirmed"):
        attempt()
    with pytest.raises(Stale):
        attempt(behind=1)


def test_postgres_refuses_to_change_what_is_published(halve_fcc):
    halve_fcc()
    revisions = LimitRevision.objects.filter(table__key="fcc", number=2)
    lines = revisions.get().lines
    for change in (
        lambda: revisions.update(citation="Other"),
        lambda: lines.update(density="9"),
        lambda: lines.all().delete(),
        lambda: lines.create(tier="general", low_mhz=1, high_mhz=2, density="9"),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()


def test_the_preview_names_the_open_evaluations_that_would_turn(open_tab, make_evaluation, issued):
    turning = make_evaluation(rules=("fcc", "eu"))  # 0.5885 mW/cm²
    in_review = make_evaluation()
    Evaluation.objects.filter(pk=in_review.pk).update(state="in-review")
    make_evaluation(distance_cm="40")
    make_evaluation(rules=("eu",))
    tab = open_tab().type("general-density", 5, "0.5").send(review="")
    turned = ("FCC MPE limits", "complies", "exceeds")
    assert [(turn.evaluation, turn.verdicts) for turn in tab.response.context["turns"]] == [
        (in_review, [turned]),
        (turning, [turned, ("Overall", "complies", "exceeds")]),
    ]
    assert "Of 3 open evaluations" in tab.text
    assert str(turning) in tab.text


def test_a_revision_waits_for_its_effective_date(halve_fcc, open_tab, evaluation, monkeypatch):
    tomorrow = timezone.localdate() + timedelta(days=1)
    assert "Not yet in force" in halve_fcc(effective_on=tomorrow).text
    assert in_force() == 1
    assert f"Revision 2 from {tomorrow}" in open_tab("/limits/").text
    assert "newer revision" not in open_tab(evaluation.get_absolute_url()).text
    monkeypatch.setattr(timezone, "localdate", lambda: tomorrow)
    assert in_force() == 2
    assert "newer revision" in open_tab(evaluation.get_absolute_url()).text


def test_overtaking_a_waiting_revision_is_questioned_and_shows_its_changes(halve_fcc, open_tab):
    halve_fcc(effective_on=timezone.localdate() + timedelta(days=400))
    tab = open_tab().send(review="")
    assert "Revision 2 is due to take effect" in tab.unticked[-1]
    assert "<ins>0.5</ins>" in tab.text
    tab.send(**RECORD, confirmed=tab.unticked)
    assert in_force() == 3
