"""Verdicts for lists, calculated again only when an input has changed."""

from collections.abc import Iterable
from typing import cast

from reports import __version__
from reports.exposure.corrections import CALCULATION
from reports.exposure.results import Verdict
from reports.models import Evaluation, KnownVerdict, State
from reports.workflow.evaluations.snapshots import calculated, snapshot_of
from reports.workflow.limits.rule_sets import rule_sets_of_each


def verdict_of(evaluation: Evaluation) -> Verdict:
    return with_verdicts([evaluation])[0][1]


def with_verdicts(evaluations: Iterable[Evaluation]) -> list[tuple[Evaluation, Verdict]]:
    """Load them with select_related("device", "known_verdict") to spare queries."""
    known = {own: _known(own) for own in evaluations}
    unknown = [own for own, verdict in known.items() if not verdict]
    drafts = [own for own in unknown if own.state != State.ISSUED]
    rule_sets = rule_sets_of_each(drafts) if drafts else {}
    found = {
        own: (
            calculated(own, rule_sets[own.pk]) if own in drafts else snapshot_of(own)
        ).result.verdict
        for own in unknown
    }
    _remember(found)
    return [(own, verdict or found[own]) for own, verdict in known.items()]


def remember_verdict(evaluation: Evaluation, verdict: Verdict) -> None:
    if not _known(evaluation):
        _remember({evaluation: verdict})


def _remember(verdicts: dict[Evaluation, Verdict]) -> None:
    # The versions were read before the inputs, so a save in between leaves a stamp that is stale.
    KnownVerdict.objects.bulk_create(
        (
            KnownVerdict(evaluation_id=own.pk, stamp=_stamp(own), verdict=verdicts[own])
            for own in sorted(verdicts, key=lambda own: own.pk)  # or two lists could deadlock
        ),
        update_conflicts=True,
        unique_fields=["evaluation"],
        update_fields=["stamp", "verdict"],
    )


def _known(evaluation: Evaluation) -> Verdict | None:
    known = getattr(evaluation, "known_verdict", None)
    return cast(Verdict, known.verdict) if known and known.stamp == _stamp(evaluation) else None


def _stamp(evaluation: Evaluation) -> str:
    if evaluation.state == State.ISSUED:
        return State.ISSUED.value
    versions = evaluation.version, evaluation.rows_version, evaluation.device.antennas_version
    return f"{__version__} {CALCULATION} {versions}"
