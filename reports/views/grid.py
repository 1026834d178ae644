"""The grid's two requests: one reads the table, and one saves changes to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any
from uuid import uuid4

from django.http import JsonResponse
from django.middleware.csrf import get_token
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from pydantic import TypeAdapter, ValidationError

from reports import __version__
from reports.documents.sections.assessed import each_assessed
from reports.documents.snapshot import Snapshot
from reports.exposure import assess
from reports.exposure.corrections import CALCULATION
from reports.exposure.findings import by_kind
from reports.models import Evaluation, PowerRow, State
from reports.views.access import ENTERERS, EVERYONE, POST, access
from reports.views.evaluations import load_evaluation
from reports.views.headlines import headlines
from reports.views.row_results import beside_rows, chosen, result_headings
from reports.web.requests import Request
from reports.workflow.evaluations.snapshots import read_rows as as_assessed
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.limits.rule_sets import PINNED, rule_sets_of
from reports.workflow.refusals import Refused
from reports.workflow.rows.changes import RowChange, apply_changes


@dataclass(frozen=True)
class _Save:
    changes: list[RowChange]
    rules: str = ""


_SAVE = TypeAdapter(_Save)


@access(EVERYONE)
@never_cache
def read_rows(request: Request, pk: int) -> JsonResponse:
    """`rows` and `summary` are the stamps of what the grid holds, which is then not sent again."""
    evaluation, rules = load_evaluation(pk), request.GET.get("rules", "")
    basis = _basis(evaluation)
    stamp = f"{basis}.{rules}/{evaluation.rows_version}"
    answer: dict[str, Any] = {
        "rowsVersion": evaluation.rows_version,
        "user": request.user.pk,
        "csrfToken": get_token(request),
        "readOnly": _why_read_only(request, evaluation),
    }
    if request.GET.get("rows") != stamp:
        answer |= _table(evaluation, rules)
    elif request.GET.get("summary") != stamp:
        answer["summary"] = _summary(evaluation, snapshot_of(evaluation))
    return JsonResponse(answer | {"basis": f"{basis}.{answer.get('rules', rules)}"})


@access(ENTERERS, POST, via="grid")
def save_rows(request: Request, pk: int) -> JsonResponse:
    """Only the changed rows are assessed here, so that the answer is quick in a long table."""
    evaluation = load_evaluation(pk)
    try:
        save = _SAVE.validate_json(request.body)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"])) or "The request"
        return JsonResponse({"error": f"{where}: {first['msg']}."}, status=400)
    outcome = apply_changes(evaluation, save.changes)
    concerned = [row for row in (outcome.saved | outcome.conflicts).values() if row]
    shown = _assessed(evaluation, concerned, save.rules)
    return JsonResponse(
        {
            "rowsVersion": outcome.rows_version,
            "changed": outcome.changed,
            "outdatesAll": _is_solved(evaluation),
            "saved": {str(key): shown.get(key) for key in outcome.saved},
            "conflicts": {str(key): shown.get(key) for key in outcome.conflicts},
        }
    )


def _basis(evaluation: Evaluation) -> str:
    """Changes with anything that a row's results and findings depend on, besides its cells."""
    inputs = (
        (__version__, CALCULATION, evaluation.state, evaluation.version, evaluation.conditions()),
        (evaluation.device.antennas_version, *evaluation.device.radios.values_list("name")),
        *evaluation.pinned_rules.values_list(*PINNED, *(f"{own}__confirmation" for own in PINNED)),
        _is_solved(evaluation) and evaluation.rows_version,
    )
    return sha256(repr(inputs).encode()).hexdigest()[:16]


def _is_solved(evaluation: Evaluation) -> bool:
    """A gain that is solved for depends on the other rows, so no row has a result by itself."""
    return evaluation.conditions().solve_gain


def _why_read_only(request: Request, evaluation: Evaluation) -> str:
    if evaluation.state == State.IN_REVIEW:
        return "This evaluation is in review, so its rows cannot change."
    if not evaluation.is_editable:
        return f"This evaluation is {evaluation.state}, so its rows cannot change."
    return "" if request.user.can_enter else "Only technicians and admins can change the rows."


def _assessed(evaluation: Evaluation, stored: list[PowerRow], rules: str) -> dict[Any, Any]:
    cells = [own.cells for own in stored]
    beside: Sequence[dict[str, Any] | None] = [None] * len(stored)
    if not _is_solved(evaluation):
        rule_sets, conditions = rule_sets_of(evaluation), evaluation.conditions()
        antennas, rule_set = evaluation.device.antennas_by_name(), chosen(rule_sets, rules)
        rows = as_assessed(cells, antennas.values(), rule_sets, conditions)
        beside = beside_rows(cells, rows, assess(rows, [rule_set], conditions), rule_set)
    return {
        own.key: {"version": own.version, "cells": own.cells, "beside": shown}
        for own, shown in zip(stored, beside, strict=True)
    }


def _table(evaluation: Evaluation, rules: str) -> dict[str, Any]:
    snapshot, identities = _snapshot_with_identities(evaluation)
    rule_set = chosen(snapshot.rule_sets, rules or _first_that_applies(snapshot))
    beside = beside_rows(snapshot.cells, snapshot.rows, snapshot.result, rule_set)
    return {
        "ruleSets": [(own.key, own.name) for own in snapshot.rule_sets],
        "rules": rule_set.key,
        "resultHeadings": result_headings(rule_set),
        "rows": [
            {"key": key, "version": version, "cells": cells, "beside": shown}
            for (key, version), cells, shown in zip(identities, snapshot.cells, beside, strict=True)
        ],
        "summary": _summary(evaluation, snapshot),
    }


def _first_that_applies(snapshot: Snapshot) -> str:
    return next((own.rule_set.key for own in each_assessed(snapshot) if own.applies), "")


def _snapshot_with_identities(evaluation: Evaluation) -> tuple[Snapshot, list[tuple[str, int]]]:
    """Each row's key and version are read apart from its cells, so a save may come between."""
    for _ in range(3):
        stored = list(evaluation.rows.values_list("key", "version", "cells"))
        snapshot = snapshot_of(evaluation)
        if tuple(cells for _, _, cells in stored) == snapshot.cells:
            return snapshot, [(str(key), version) for key, version, _ in stored]
        if evaluation.state == State.ISSUED:
            return snapshot, [(str(uuid4()), 1) for _ in snapshot.cells]
    raise Refused("Someone else is saving these rows.")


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
