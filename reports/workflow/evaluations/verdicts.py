"""Verdicts for lists, calculated again only when an input has changed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import cast

from django.contrib.postgres.aggregates import JSONBAgg
from pydantic import TypeAdapter

from reports import __version__
from reports.exposure.corrections import CALCULATION
from reports.exposure.results import Verdict
from reports.exposure.trials import verdict_alone
from reports.models import Antenna, Evaluation, KnownVerdict, PowerRow, State
from reports.workflow.evaluations.snapshots import read_rows
from reports.workflow.limits.rule_sets import rule_sets_of_each
from reports.workflow.review.records import issued_json


@dataclass(frozen=True, slots=True)
class _Result:
    verdict: Verdict


@dataclass(frozen=True, slots=True)
class _Issued:
    """All that a list needs of a snapshot. The rest is skipped, which is quicker than read."""

    result: _Result


_issued_reader = cache(lambda: TypeAdapter(_Issued))


def verdict_of(evaluation: Evaluation) -> Verdict:
    return with_verdicts([evaluation])[0][1]


def with_verdicts(evaluations: Iterable[Evaluation]) -> list[tuple[Evaluation, Verdict]]:
    """Load them with select_related("device", "known_verdict") to spare queries."""
    known = {own: _known(own) for own in evaluations}
    unknown = [own for own, verdict in known.items() if not verdict]
    drafts = [own for own in unknown if own.state != State.ISSUED]
    found = _calculated(drafts) if drafts else {}
    found |= {own: _as_issued(own) for own in unknown if own not in found}
    _remember(found)
    return [(own, verdict or found[own]) for own, verdict in known.items()]


def _as_issued(evaluation: Evaluation) -> Verdict:
    return _issued_reader().validate_json(issued_json(evaluation)).result.verdict


def _calculated(drafts: list[Evaluation]) -> dict[Evaluation, Verdict]:
    """With as many queries for a page of them as for one."""
    rule_sets, antennas = rule_sets_of_each(drafts), defaultdict(list)
    rows = PowerRow.objects.filter(evaluation__in=drafts).order_by().values_list("evaluation")
    cells = dict(rows.annotate(each=JSONBAgg("cells", order_by=("position", "id"))))
    of_devices = Antenna.objects.filter(device__in={own.device_id for own in drafts})
    for antenna in of_devices.prefetch_related("gains"):
        antennas[antenna.device_id].append(antenna.as_input())
    found = {}
    for own in drafts:
        given = rule_sets[own.pk], own.conditions()
        read = read_rows(cells.get(own.pk, ()), antennas[own.device_id], *given)
        found[own] = verdict_alone(read, *given, antennas[own.device_id])
    return found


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
