"""Verdicts for lists, calculated again only when an input has changed."""

from typing import cast

from reports import __version__
from reports.exposure.corrections import CALCULATION
from reports.exposure.results import Verdict
from reports.models import Evaluation, KnownVerdict, State
from reports.workflow.evaluations.snapshots import snapshot_of


def verdict_of(evaluation: Evaluation) -> Verdict:
    """Load `evaluation` with select_related("device", "known_verdict") to spare queries."""
    if known := _known(evaluation):
        return known
    verdict = snapshot_of(evaluation).result.verdict
    remember_verdict(evaluation, verdict)
    return verdict


def remember_verdict(evaluation: Evaluation, verdict: Verdict) -> None:
    if _known(evaluation):
        return
    # The versions were read before the inputs, so a save in between leaves a stamp that is stale.
    KnownVerdict.objects.bulk_create(
        [KnownVerdict(evaluation_id=evaluation.pk, stamp=_stamp(evaluation), verdict=verdict)],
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
