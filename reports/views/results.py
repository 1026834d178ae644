"""The results page, the list of every row, and one row's arithmetic."""

from django.http import Http404, HttpResponse
from django.shortcuts import render

from reports.documents.snapshot import Snapshot
from reports.documents.statements import manual_statements
from reports.exposure.findings import by_kind
from reports.figures.working import row_working
from reports.views.access import EVERYONE, access
from reports.views.evaluations import load_evaluation
from reports.views.listing import page_of
from reports.views.result_sections import Section, sections_of
from reports.web.requests import Request
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.evaluations.verdicts import remember_verdict


@access(EVERYONE)
def results(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    snapshot = snapshot_of(evaluation)
    remember_verdict(evaluation, snapshot.result.verdict)
    findings = by_kind(snapshot.result.findings)
    sections = sections_of(snapshot)
    context = {
        "evaluation": evaluation,
        "tab": "results",
        "snapshot": snapshot,
        "sections": sections,
        "applying": [own for own in sections if own.applies],
        "has_rivals": len(sections) > len(snapshot.result.markets),
        "has_sources": evaluation.sources.exists(),
        "findings": findings,
        "statements": manual_statements(snapshot),
        "has_errors": any(kind.severity == "error" for kind in findings),
    }
    return render(request, "reports/results/results.html", context)


@access(EVERYONE)
def all_rows(request: Request, pk: int, key: str) -> HttpResponse:
    evaluation = load_evaluation(pk)
    section = _section(snapshot_of(evaluation), key)
    page = page_of(request, section.assessment.rows, 200)
    context = {"evaluation": evaluation, "tab": "results", "section": section, "page": page}
    context |= {"table": section.table(list(page)), "has_sources": evaluation.sources.exists()}
    return render(request, "reports/results/all_rows.html", context)


@access(EVERYONE)
def row_result(request: Request, pk: int, key: str, number: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    snapshot = snapshot_of(evaluation)
    section = _section(snapshot, key)
    if not 1 <= number <= len(snapshot.rows):
        raise Http404
    result, row = section.results[number - 1], snapshot.rows[number - 1]
    context = {
        "evaluation": evaluation,
        "tab": "results",
        "section": section,
        "result": result,
        "table": section.table([result]),
        "steps": row_working(
            section.with_headroom(result), row, section.rule_set, snapshot.conditions
        ),
        "findings": [
            own
            for own in snapshot.result.findings
            if own.row == number and own.rules in (None, key)
        ],
        "others": [own for own in snapshot.rule_sets if own.key != key],
    }
    return render(request, "reports/results/row.html", context)


def _section(snapshot: Snapshot, key: str) -> Section:
    for section in sections_of(snapshot):
        if section.rule_set.key == key:
            return section
    raise Http404
