"""What the grid is sent: the rows with their results, and the summary of the whole table."""

from collections.abc import Sequence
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
from reports.workflow.evaluations.snapshots import bare_snapshot, read_rows, snapshot_of
from reports.workflow.limits.rule_sets import rule_sets_of, stamp_of_pins
from reports.workflow.rows.loading import StoredRow, stored_rows

FIRST_ROWS = 100
Json = dict[str, Any]


def basis_of(evaluation: Evaluation) -> str:
    """Changes with anything that a row's results and findings depend on, besides its cells."""
    inputs = (
        (__version__, CALCULATION, evaluation.state, evaluation.version, evaluation.conditions()),
        (evaluation.device.antennas_version, *evaluation.device.radios.values_list("name")),
        stamp_of_pins(evaluation),
        rows_stand_alone(evaluation) or evaluation.rows_version,
    )
    return sha256(repr(inputs).encode()).hexdigest()[:16]


def rows_stand_alone(evaluation: Evaluation) -> bool:
    """Not where gains are solved for, as each then depends on the other rows."""
    return not evaluation.conditions().solve_gain


def whole_table(evaluation: Evaluation, rules: str) -> Json:
    snapshot, stored = _assessed(evaluation)
    applying = (own.rule_set.key for own in each_assessed(snapshot) if own.applies)
    rule_set = chosen(snapshot.rule_sets, rules or next(applying, ""))
    beside = beside_rows(snapshot.cells, snapshot.rows, snapshot.result, rule_set)
    table = _table(snapshot.rule_sets, rule_set, _served(stored, beside))
    return table | {"summary": _summary(evaluation, snapshot)}


def opening_table(evaluation: Evaluation) -> Json:
    """Every row, but only the first ones' results, to show while the whole is being assessed."""
    stored, rule_sets = stored_rows(evaluation), rule_sets_of(evaluation)
    rows = assessed_alone(evaluation, stored[:FIRST_ROWS], "") + _served(stored[FIRST_ROWS:])
    return _table(rule_sets, chosen(rule_sets, ""), rows)


def assessed_alone(evaluation: Evaluation, stored: Sequence[StoredRow], rules: str) -> list[Json]:
    if not rows_stand_alone(evaluation) or evaluation.state == State.ISSUED:
        return _served(stored)
    rule_sets, conditions = rule_sets_of(evaluation), evaluation.conditions()
    rule_set, cells = chosen(rule_sets, rules), [own.cells for own in stored]
    rows = read_rows(cells, evaluation.device.antennas_by_name().values(), rule_sets, conditions)
    return _served(stored, beside_rows(cells, rows, assess(rows, [rule_set], conditions), rule_set))


def summary_of(evaluation: Evaluation) -> dict[str, str]:
    return _summary(evaluation, _assessed(evaluation)[0])


def _summary(evaluation: Evaluation, snapshot: Snapshot) -> dict[str, str]:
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


def _table(rule_sets: Sequence[RuleSet], shown: RuleSet, rows: list[Json]) -> Json:
    return {
        "ruleSets": [(own.key, own.name) for own in rule_sets],
        "rules": shown.key,
        "resultHeadings": result_headings(shown),
        "rows": rows,
    }


def _served(stored: Sequence[StoredRow], beside: Sequence[Json | None] = ()) -> list[Json]:
    pairs = zip(stored, beside or [None] * len(stored), strict=True)
    return [
        {"key": key, "version": version, "cells": cells, "beside": shown}
        for (key, version, cells), shown in pairs
    ]


def _assessed(evaluation: Evaluation) -> tuple[Snapshot, list[StoredRow]]:
    stored = stored_rows(evaluation)
    cells = tuple(own.cells for own in stored)
    if evaluation.state != State.ISSUED:
        return bare_snapshot(evaluation, cells), stored
    snapshot = snapshot_of(evaluation)
    if snapshot.cells != cells:  # What was issued is shown, whatever has become of the rows.
        stored = [StoredRow(str(uuid4()), 1, own) for own in snapshot.cells]
    return snapshot, stored
