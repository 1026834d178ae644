"""What the grid is sent: the rows with their results, and the summary of the whole table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import sha256
from typing import Any
from uuid import uuid4

from django.template.loader import render_to_string

from reports import __version__
from reports.documents.sections.assessed import each_assessed
from reports.documents.snapshot import Snapshot
from reports.exposure import RuleSet, assess
from reports.exposure.corrections import CALCULATION
from reports.exposure.findings import by_kind
from reports.models import Evaluation, State
from reports.views.headlines import headlines
from reports.views.row_results import beside_rows, chosen, result_headings
from reports.workflow.evaluations.snapshots import read_rows, snapshot_of
from reports.workflow.limits.rule_sets import PINNED, rule_sets_of
from reports.workflow.refusals import Refused

FIRST_ROWS = 100
Json = dict[str, Any]
Stored = tuple[Any, int, dict[str, str]]  # a row's key, version and cells


@dataclass(frozen=True, slots=True)
class _Pins:
    """Equal where the rule sets are, since a published revision never changes."""

    revisions: tuple[Any, ...]
    evaluation: Evaluation = field(compare=False, repr=False)


def basis_of(evaluation: Evaluation) -> str:
    """Changes with anything that a row's results and findings depend on, besides its cells."""
    inputs = (
        (__version__, CALCULATION, evaluation.state, evaluation.version, evaluation.conditions()),
        (evaluation.device.antennas_version, *evaluation.device.radios.values_list("name")),
        _pins(evaluation),
        rows_stand_alone(evaluation) or evaluation.rows_version,
    )
    return sha256(repr(inputs).encode()).hexdigest()[:16]


def rows_stand_alone(evaluation: Evaluation) -> bool:
    """Not where gains are solved for, as each then depends on the other rows."""
    return not evaluation.conditions().solve_gain


def whole_table(evaluation: Evaluation, rules: str) -> Json:
    snapshot, stored = _snapshot_with_identities(evaluation)
    applying = (own.rule_set.key for own in each_assessed(snapshot) if own.applies)
    rule_set = chosen(snapshot.rule_sets, rules or next(applying, ""))
    beside = beside_rows(snapshot.cells, snapshot.rows, snapshot.result, rule_set)
    table = _table(snapshot.rule_sets, rule_set, _served(stored, beside))
    return table | {"summary": summary_of(evaluation, snapshot)}


def opening_table(evaluation: Evaluation) -> Json:
    """Every row, but only the first ones' results, to show while the whole is being assessed."""
    stored, rule_sets = _stored(evaluation), _rule_sets(_pins(evaluation))
    rows = assessed_alone(evaluation, stored[:FIRST_ROWS], "") + _served(stored[FIRST_ROWS:])
    return _table(rule_sets, chosen(rule_sets, ""), rows)


def assessed_alone(evaluation: Evaluation, stored: Sequence[Stored], rules: str) -> list[Json]:
    if not rows_stand_alone(evaluation) or evaluation.state == State.ISSUED:
        return _served(stored)
    rule_sets, conditions = _rule_sets(_pins(evaluation)), evaluation.conditions()
    rule_set, cells = chosen(rule_sets, rules), [own for *_, own in stored]
    rows = read_rows(cells, evaluation.device.antennas_by_name().values(), rule_sets, conditions)
    return _served(stored, beside_rows(cells, rows, assess(rows, [rule_set], conditions), rule_set))


def summary_of(evaluation: Evaluation, snapshot: Snapshot) -> dict[str, str]:
    kinds = by_kind(snapshot.result.findings) if snapshot.rows else []
    context = {
        "evaluation": evaluation,
        "snapshot": snapshot,
        "failing": [own for own in headlines(snapshot.result, evaluation.pk) if own.causes],
        "findings": kinds,
        "errors": sum(kind.severity == "error" for kind in kinds),
        "warnings": sum(kind.severity == "warning" for kind in kinds),
    }
    return {
        "verdict": render_to_string("reports/rows/verdict.html", context),
        "findings": render_to_string("reports/results/findings.html", context) if kinds else "",
    }


def _pins(evaluation: Evaluation) -> _Pins:
    # The time tells a revision from one with its id in a database that has been restored.
    fields = (*PINNED, *(f"{own}__confirmation" for own in PINNED), "revision__published_at")
    return _Pins(tuple(evaluation.pinned_rules.values_list(*fields)), evaluation)


@lru_cache(maxsize=64)
def _rule_sets(pins: _Pins) -> list[RuleSet]:
    """Loading them would be over half the work of saving a cell."""
    rule_sets = rule_sets_of(pins.evaluation)
    if _pins(pins.evaluation) != pins:
        raise Refused("Someone else is changing the rule sets.")
    return rule_sets


def _table(rule_sets: Sequence[RuleSet], shown: RuleSet, rows: list[Json]) -> Json:
    return {
        "ruleSets": [(own.key, own.name) for own in rule_sets],
        "rules": shown.key,
        "resultHeadings": result_headings(shown),
        "rows": rows,
    }


def _served(stored: Sequence[Stored], beside: Sequence[Json | None] = ()) -> list[Json]:
    pairs = zip(stored, beside or [None] * len(stored), strict=True)
    return [
        {"key": str(key), "version": version, "cells": cells, "beside": shown}
        for (key, version, cells), shown in pairs
    ]


def _stored(evaluation: Evaluation) -> list[Stored]:
    return list(evaluation.rows.values_list("key", "version", "cells"))


def _snapshot_with_identities(evaluation: Evaluation) -> tuple[Snapshot, list[Stored]]:
    """Each row's key and version are read apart from its cells, so a save may come between."""
    for _ in range(3):
        stored, snapshot = _stored(evaluation), snapshot_of(evaluation)
        if tuple(cells for *_, cells in stored) == snapshot.cells:
            return snapshot, stored
        if evaluation.state == State.ISSUED:
            return snapshot, [(uuid4(), 1, cells) for cells in snapshot.cells]
    raise Refused("Someone else is saving these rows.")
