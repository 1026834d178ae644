"""The Sources tab: each imported file beside what was read from it, with its open points."""

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from reports.models import Evaluation
from reports.models.evidence import Source
from reports.tables.bounds import TableError
from reports.views.access import ENTERERS, EVERYONE, POST, access
from reports.views.evaluations import load_evaluation
from reports.views.source_sheets import sheet_page
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.documents import DocumentFile
from reports.workflow.evidence.answers import answer_point
from reports.workflow.evidence.links import rows_of
from reports.workflow.evidence.settings import Setting
from reports.workflow.evidence.standing import standings, stored_transcript
from reports.workflow.refusals import Refused
from reports.workflow.rows import imports


@access(EVERYONE)
def sources(request: Request, pk: int) -> HttpResponse:
    """The file that `file` numbers, or else the first with a point that blocks, or the last."""
    evaluation = load_evaluation(pk)
    context = {"evaluation": evaluation, "tab": "sources"}
    if not (found := standings(evaluation, Setting.of(evaluation))):
        return render(request, "reports/sources/none.html", context)
    blocking = [sum(own.blocks for own in each.transcript.questions) for _, each in found]
    number = _number(request, len(found))
    number = number or next((n for n, count in enumerate(blocking, 1) if count), len(found))
    source, standing = found[number - 1]
    answers = list(source.answers.all())
    context |= {
        "files": [(own, count) for (own, _), count in zip(found, blocking, strict=True)],
        "number": number,
        "source": source,
        "table": standing.transcript,
        "questions": [
            (question, [own for own in answers if own.point == question.point.key])
            for question in standing.transcript.questions
        ],
        "answers": answers,
        "can_answer": request.user.can_enter and evaluation.is_editable,
    }
    context |= sheet_page(request, evaluation, source, standing)
    return render(request, "reports/sources/sources.html", context)


@access(ENTERERS, POST, via="import")
def answer(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    number, source = _source(request, evaluation)
    point, _, reading = request.POST.get("answer", "").partition(" ")
    try:
        if source is None:
            raise Refused("This evaluation has no such source file.")
        effect = answer_point(source, request.user, point, reading)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(_address(pk, file=number))
    count, kept = effect.changed_rows, effect.kept_rows
    messages.success(request, f"The answer is saved, and changed {count:,} row{pluralize(count)}.")
    if kept:
        edits = f"An edited cell stays as it was typed in {kept:,} row{pluralize(kept)}"
        messages.warning(request, f"{edits}, though this answer reads it otherwise.")
    return redirect(_address(pk, file=number))


@access(EVERYONE)
def download(request: Request, pk: int) -> HttpResponse:
    """As bytes of no known type, so that a browser never runs what someone uploaded."""
    _, source = _source(request, load_evaluation(pk))
    if source is None:
        return redirect("sources", pk)
    name, content = source.file_name or "pasted.txt", bytes(source.file.content)
    return file_response(DocumentFile(name, "application/octet-stream", content))


@access(ENTERERS, POST, via="grid")
def keep_pasted(request: Request, pk: int) -> JsonResponse:
    """The grid calls this before it pastes a block without its headings, notes or last columns."""
    try:
        imports.keep_pasted(load_evaluation(pk), request.user, request.POST.get("text", ""))
    except (Refused, TableError) as error:
        return JsonResponse({"error": str(error)}, status=409)
    return JsonResponse({"kept": True})


@access(EVERYONE)
def line_of_row(request: Request, pk: int, number: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    rows = rows_of(evaluation)
    if (key := dict(enumerate(rows, 1)).get(number)) is None:
        raise Http404("There is no such row.")
    # The last first: rows that replaced an earlier file's may look like that file's too.
    for file, source in reversed(list(enumerate(evaluation.sources.all(), 1))):
        for entry in stored_transcript(source, rows).entries:
            if entry.key == key:
                place = _address(pk, file=file, sheet=entry.sheet, line=entry.line_number)
                return redirect(f"{place}#line-{entry.line_number}")
    messages.info(
        request, f"Row {number} was typed or sent by a program, so it has no source line."
    )
    return redirect("sources", pk)


def _number(request: Request, count: int) -> int:
    """Zero unless the request names one of the files."""
    return {str(number): number for number in range(1, count + 1)}.get(
        request.GET.get("file", ""), 0
    )


def _source(request: Request, evaluation: Evaluation) -> tuple[int, Source | None]:
    found = list(evaluation.sources.defer("transcript"))
    number = _number(request, len(found))
    return number, found[number - 1] if number else None


def _address(pk: int, **query: str | int) -> str:
    return reverse("sources", args=[pk], query=query)
