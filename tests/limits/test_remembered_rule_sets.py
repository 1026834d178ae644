"""An evaluation's rule sets are remembered, and never outlive a change."""

from dataclasses import replace

from reports.exposure import Span
from reports.exposure.terms import parse_term
from reports.models import LimitTable
from reports.models.limits import LimitConfirmation
from reports.workflow.limits import rule_sets
from reports.workflow.limits.pins import move_to
from reports.workflow.limits.rule_sets import add_revision, rule_sets_of


def limit_of(evaluation):
    return rule_sets_of(evaluation)[0].limit_mw_cm2("general", Span(2412, 2412)).value


def halved(evaluation):
    (fcc,) = rule_sets_of(evaluation)
    rows = tuple(replace(own, density=parse_term("0.5")) for own in fcc.rows)
    return add_revision(LimitTable.objects.get(key="fcc"), replace(fcc, revision=2, rows=rows))


def test_a_moved_pin_counts_at_once_and_for_its_evaluation_alone(make_evaluation):
    moved, left = make_evaluation(), make_evaluation()
    move_to(moved, halved(moved))
    assert (limit_of(moved), limit_of(left)) == (0.5, 1)


def test_a_pin_that_moves_while_they_are_loaded_misleads_no_other(make_evaluation, monkeypatch):
    moved, left = make_evaluation(), make_evaluation()
    revision, load = halved(moved), rule_sets.rule_sets_of_each
    with monkeypatch.context() as patch:
        patch.setattr(rule_sets, "_by_stamp", remembered := {})
        patch.setattr(
            rule_sets,
            "rule_sets_of_each",
            lambda own: moved.pinned_rules.update(revision=revision) and load(own),
        )
        rule_sets_of(moved)
    monkeypatch.setattr(rule_sets, "_by_stamp", remembered)
    assert limit_of(left) == 1


def test_a_confirmation_and_a_new_order_count_at_once(make_evaluation, admin):
    evaluation = make_evaluation(rules=("fcc", "uk"))
    assert rule_sets_of(evaluation)[1].unconfirmed
    revision = evaluation.pinned_rules.last().revision
    LimitConfirmation.objects.create(revision=revision, edition="1998", confirmed_by=admin)
    assert not rule_sets_of(evaluation)[1].unconfirmed
    evaluation.pinned_rules.exclude(revision=revision).update(position=9)
    assert [own.key for own in rule_sets_of(evaluation)] == ["uk", "fcc"]
