"""Evaluations and the limit revisions that they are pinned to."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet

from reports.display import gain_down
from reports.documents.snapshot import Snapshot
from reports.exposure import assess, caps
from reports.exposure.results import Assessment, Result, Verdict
from reports.exposure.rules import RuleSet
from reports.models import Evaluation, LimitRevision, LimitTable, PinnedRules, State
from reports.workflow.evaluations.snapshots import draft_snapshot
from reports.workflow.limits.rule_sets import ATTACHED, PINNED, pins_of, revisions_in_force
from reports.workflow.locks import lock_draft
from reports.workflow.refusals import Refused


@dataclass(frozen=True, slots=True)
class Move:
    pinned: LimitRevision
    current: LimitRevision


@dataclass(frozen=True, slots=True)
class Turn:
    evaluation: Evaluation
    verdicts: list[tuple[str, Verdict, Verdict]]  # under what, now, and once moved
    gains: list[tuple[str, str, str]]  # a module's allowed ones, likewise


def pinned_revisions(evaluation: Evaluation) -> list[LimitRevision]:
    """Each revision that the evaluation uses, as a rule set or as a companion of one."""
    pins = pins_of(evaluation)
    return list(
        dict.fromkeys(own for pin in pins for role in PINNED if (own := getattr(pin, role)))
    )


def moves_open_to(revisions: Iterable[LimitRevision]) -> list[Move]:
    """The tables that have a newer revision in force than these."""
    current = {revision.table_id: revision for revision in revisions_in_force()}
    moves = {}
    for pinned in revisions:
        if (newest := current.get(pinned.table_id)) and newest.number > pinned.number:
            moves[pinned.table_id] = Move(pinned, newest)
    return list(moves.values())


@transaction.atomic
def move_to(evaluation: Evaluation, revision: LimitRevision) -> None:
    locked = lock_draft(evaluation)
    if revision not in (move.current for move in moves_open_to(pinned_revisions(locked))):
        raise Refused(
            f"{locked} cannot move to {revision}: it has moved already, "
            "or that is not the revision in force."
        )
    for pin, role in product(pins_of(locked), PINNED):
        if (pinned := getattr(pin, role)) and pinned.table_id == revision.table_id:
            locked.pinned_rules.filter(pk=pin.pk).update(**{role: revision})
    locked.version += 1
    locked.save(update_fields=["version", "updated_at"])


def open_evaluations(table: LimitTable) -> QuerySet[Evaluation]:
    is_pinned = Q(*((f"{role}__table", table) for role in PINNED), _connector=Q.OR)
    if first := table.revisions.filter(table__kind=caps.KIND, number=1, published_by=None).first():
        is_pinned |= Q(caps=None, revision__market=first.market)  # See `pins_of`.
    pins = PinnedRules.objects.filter(is_pinned)
    using = Evaluation.objects.filter(pk__in=pins.values("evaluation"))
    using = using.exclude(state=State.ABANDONED)
    return using.exclude(state=State.ISSUED).select_related("device", "prepared_by").order_by("-id")


def turns(evaluations: Iterable[Evaluation], proposed: RuleSet) -> Iterator[Turn]:
    """Those in which a verdict or an allowed gain would differ with `proposed`."""
    for evaluation in evaluations:
        now = draft_snapshot(evaluation)
        rule_sets = [_swapped(rule_set, proposed) for rule_set in now.rule_sets]
        then = result_under(now, rule_sets)
        pairs = zip(rule_sets, now.result.assessments, then.assessments, strict=True)
        verdicts = [(own.name, before.verdict, after.verdict) for own, before, after in pairs]
        if len(verdicts) > 1:
            verdicts.append(("Overall", now.result.verdict, then.verdict))
        turned = [own for own in verdicts if own[1] != own[2]]
        overall = [own for own in verdicts if turned and own[0] == "Overall" and own not in turned]
        old, new = (
            {k: dbi for own in result.assessments for k, dbi in allowed_gains_in(own).items()}
            for result in (now.result, then)
        )
        gains = [(k, dbi, new.get(k, "none")) for k, dbi in old.items() if dbi != new.get(k)]
        if turned or gains:
            yield Turn(evaluation, turned + overall, gains)


def allowed_gains_in(assessment: Assessment) -> dict[str, str]:
    """As they are printed."""
    return {
        " ".join(filter(None, (own.radio, own.band, own.antenna_set, f"({assessment.rules})"))): (
            "none" if own.allowed_gain_dbi is None else f"{gain_down(own.allowed_gain_dbi)} dBi"
        )
        for own in assessment.allowed_gains
    }


def result_under(snapshot: Snapshot, rule_sets: Sequence[RuleSet]) -> Result:
    return assess(snapshot.rows, rule_sets, snapshot.conditions, antennas=snapshot.antennas)


def _swapped(rule_set: RuleSet, proposed: RuleSet) -> RuleSet:
    companions: dict[str, Any] = {
        role: _swapped(own, proposed) for role in ATTACHED if (own := getattr(rule_set, role))
    }
    return replace(proposed if rule_set.key == proposed.key else rule_set, **companions)
