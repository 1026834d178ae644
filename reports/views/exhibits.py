"""Checking anyone's exhibit: each printed figure beside the right one. Nothing is stored."""

from itertools import groupby
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from reports.exposure.findings import by_kind
from reports.forms.exhibits import COLUMN_READINGS, ExhibitForm
from reports.tables.bounds import TableError
from reports.tables.reading import Reading, Table
from reports.tables.reading.table import Block, Field
from reports.tables.roles import IGNORE, ROLES
from reports.views.access import EVERYONE, FORM, access, posted
from reports.web.requests import Request
from reports.workflow.exhibits import Check, CheckedRow, check_exhibit, cited_rules

_MOST_ROWS = 500
_MOST_COLUMNS = 40


@access(EVERYONE, FORM)
def check(request: Request) -> HttpResponse:
    form = ExhibitForm(posted(request), request.FILES or None)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        values, choices = form.cleaned_data, form.choices()
        keys = values["rules"] or cited_rules(values["sheets"], form.known_rules)
        try:
            found = check_exhibit(values["sheets"], choices, keys, form.conditions(keys))
        except TableError as error:
            form.add_error(None, str(error))
            del values["sheets"]
        else:
            context |= _shown(found) | {"answers": choices.answers}
            form.data = request.POST.copy()
            form.data.setlist("rules", keys)
    if form.is_bound and "sheets" in form.cleaned_data:
        context |= {key: form.cleaned_data.get(key) for key in ("held", "name")}
    response = render(request, "reports/exhibits/check.html", context)
    response["Cache-Control"] = "no-store"
    return response


def _shown(found: Check) -> dict[str, Any]:
    """Of a long exhibit, the rows with a mistake come before any other."""
    rows = found.rows
    ranked = sorted(range(len(rows)), key=lambda index: not rows[index].is_wrong)[:_MOST_ROWS]
    shown = [rows[index] for index in sorted(ranked)]
    return {
        "check": found,
        "table": found.table,
        "counts": {outcome: found.count(outcome) for outcome in ("wrong", "right", "unchecked")},
        "has_excess": any(own.exceeds for own in found.sums),
        "open_count": len(found.table.unanswered),
        "tables": [_grid(list(own)) for _, own in groupby(shown, lambda row: row.record.sheet)],
        "rule_names": {rule_set.key: rule_set.name for rule_set in found.rule_sets},
        "left_out": len(rows) - len(shown),
        "findings": by_kind(found.findings),
        "columns": _columns(found.table),
        "column_readings": COLUMN_READINGS,
    }


def _grid(rows: list[CheckedRow]) -> dict[str, Any]:
    """A column for each printed heading. Two may have the same words."""
    lines: list[dict[tuple[str, int], Any]] = []
    for row in rows:
        lines.append({})
        for own in row.comparisons:
            heading = own.printed.heading
            lines[-1][heading, sum(heading == other for other, _ in lines[-1])] = own
    columns = list(dict.fromkeys(key for line in lines for key in line))
    return {
        "name": rows[0].record.sheet,
        "headings": [heading for heading, _ in columns],
        "rows": [
            (row, [line.get(key) for key in columns]) for row, line in zip(rows, lines, strict=True)
        ],
        "reasons": dict.fromkeys(own.note for row in rows for own in row.comparisons if own.note),
    }


def _columns(table: Table) -> list[tuple[Block, Field, str, Reading]]:
    """Each with its address and how it is read. Those in doubt or corrected come first."""
    blocks = {block.signature: block for block in reversed(table.blocks)}
    columns = [
        (block, own, f"{signature} {own.index}", _reading(own))
        for signature, block in reversed(blocks.items())
        for own in block.fields
    ]
    return sorted(columns, key=lambda own: not (own[1].question or own[1].chosen))[:_MOST_COLUMNS]


def _reading(column: Field) -> Reading:
    key = f"{column.role} {column.unit}".strip()
    return Reading(key, COLUMN_READINGS.get(key, ROLES[column.role or IGNORE].name))
