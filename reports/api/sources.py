"""Importing a lab's own file, which stays with the evaluation, and answering its open points."""

import hashlib
from typing import Annotated, Any

from django.http import Http404
from ninja import Router, Schema
from pydantic import Field

from reports.api.errors import Invalid
from reports.api.evaluations import ONE_EVALUATION, find_evaluation
from reports.api.payloads import Payload, Text, Whole, decoded, example
from reports.models import Evaluation
from reports.models.evidence import Source
from reports.tables.bounds import MAX_TABLES, TableError
from reports.tables.reading.table import Remark
from reports.tables.text import quoted, tidy
from reports.web.requests import Request
from reports.workflow.evidence.answers import answer_point
from reports.workflow.evidence.links import rows_of
from reports.workflow.evidence.settings import Setting
from reports.workflow.evidence.standing import standings, stored_transcript
from reports.workflow.evidence.transcripts import Directions, Question, Transcript
from reports.workflow.locks import lock, lock_draft
from reports.workflow.rows.imports import correct_import, finish_import
from reports.workflow.rows.planning import Target, plan_import
from reports.workflow.rows.uploads import start_import

router = Router(tags=["Sources"])
_ALL = ONE_EVALUATION + "/sources"
_TABLE = "Radio,Frequency (MHz),Power (dBm),Gain (dBi)\nWLAN,2437,20,3\n"


class ReadingOut(Schema):
    key: str
    label: str
    verdict: str | None = Field(description="Of the evaluation, under this reading.")
    ratio: float | None


class PointOut(Schema):
    key: str
    question: str
    cells: list[str] = Field(description="The first few in question, each with its address.")
    readings: list[ReadingOut]
    assumed: str | None
    answer: str | None
    answered_by: str | None
    blocks: bool = Field(description="The report cannot be issued until it is answered.")


class SourceOut(Schema):
    number: int
    file_name: str
    sha256: str
    imported_by: str
    row_count: int
    points: list[PointOut]
    warnings: list[str]
    wrong_results: list[str]


class Upload(Payload):
    file_name: Annotated[Text, Field(max_length=200)] = ""
    content_base64: Text = Field("", description="Any file that the import page takes.")
    text: Text = Field("", description="In place of a file: the table as CSV or TSV.")
    tables: Annotated[list[str], Field(max_length=MAX_TABLES)] = Field(
        [], description="The sheets or tables to read, where several hold powers."
    )
    answers: dict[str, str] = Field({}, description="A point’s key, and its reading’s.")
    rows_version: Whole | None = Field(None, description="To replace the rows of that version.")


class PointAnswer(Payload):
    point: str
    reading: str


@router.get(_ALL, response=list[SourceOut])
def list_sources(request: Request, evaluation_id: int) -> list[dict[str, Any]]:
    return _described(find_evaluation(evaluation_id))


@router.post(_ALL, response=SourceOut, openapi_extra=example({"text": _TABLE}))
def import_table(request: Request, evaluation_id: int, body: Upload) -> dict[str, Any]:
    """All of its rows go in, or none. Sending the same file and tables again adds nothing."""
    lock(find_evaluation(evaluation_id).device)
    evaluation = lock_draft(find_evaluation(evaluation_id))
    field, content = _content(body)
    if body.rows_version not in (None, evaluation.rows_version):
        raise Invalid([("rows_version", "The rows have changed since. Fetch them again.")], 409)
    if body.rows_version is None and (number := _imported_before(evaluation, content, body)):
        return _described(evaluation)[number - 1]
    name = tidy(body.file_name) or ("" if field == "text" else "table")
    try:
        pending = start_import(evaluation, request.user, name, content, can_wait=True)
        tables = tuple(map(tidy, body.tables))
        answers = {tidy(point): tidy(reading) for point, reading in body.answers.items()}
        correct_import(pending, Directions(sheets=tables, answers=answers))
        plan = plan_import(pending, Target.of(evaluation))
    except TableError as error:
        raise Invalid([(field, str(error))]) from None
    transcript = plan.transcript
    faults = [_fault(own, transcript, field) for own in transcript.faults] or [
        (f"answers.{point}", "The table has no such point, or the point no such reading.")
        for point, reading in answers.items()
        if transcript.directions.answers.get(point) != reading
    ]
    if faults:
        raise Invalid(faults)
    finish_import(pending, plan, body.rows_version)
    return _described(find_evaluation(evaluation_id))[-1]


@router.post(
    _ALL + "/{int:number}/answers",
    response=SourceOut,
    openapi_extra=example({"point": "3f9a1c07be", "reading": "leave-out"}),
)
def answer_open_point(
    request: Request, evaluation_id: int, number: int, body: PointAnswer
) -> dict[str, Any]:
    """The rows that came from the file change to suit."""
    sources = dict(enumerate(find_evaluation(evaluation_id).sources.all(), 1))
    if number not in sources:
        raise Http404(f"This evaluation has no source {number}.")
    answer_point(sources[number], request.user, body.point, body.reading)
    return _described(find_evaluation(evaluation_id))[number - 1]


def _content(body: Upload) -> tuple[str, bytes]:
    """And the field that holds it."""
    if bool(body.text) == bool(body.content_base64):
        raise Invalid([("", "Give either content_base64 or text.")])
    if body.text:
        return "text", body.text.encode()
    return "content_base64", decoded(body.content_base64, "content_base64")


def _imported_before(evaluation: Evaluation, content: bytes, body: Upload) -> int:
    """The number of the source that this would repeat, if any of its rows is still there."""
    sha256, rows = hashlib.sha256(content).hexdigest(), rows_of(evaluation)
    for number, source in enumerate(evaluation.sources.all(), 1):
        if source.sha256 == sha256:
            stored = stored_transcript(source, rows)
            is_same = {*stored.directions.sheets} == {*body.tables}
            if is_same and any(entry.key in rows for entry in stored.entries):
                if body.answers.items() <= stored.directions.answers.items():
                    return number
                cure = f"Send the answers to sources/{number}/answers."
                raise Invalid([("answers", f"This file is imported already. {cure}")], 409)
    return 0


def _fault(fault: Remark, transcript: Transcript, field: str) -> tuple[str, str]:
    for point in (own.point for own in transcript.questions if own.point.key == fault.point):
        keys = "; ".join(f"{quoted(own.key)}: {own.label}" for own in point.readings)
        return f"answers.{point.key}", f"{fault} Answer with one of these keys. {keys}."
    return field, str(fault)


def _described(evaluation: Evaluation) -> list[dict[str, Any]]:
    found = standings(evaluation, Setting.of(evaluation))
    return [_source(number, own, each.transcript) for number, (own, each) in enumerate(found, 1)]


def _source(number: int, source: Source, transcript: Transcript) -> dict[str, Any]:
    names = {own.point: f"{own.by_name}, {own.how}" for own in source.answers.all()}
    return {
        "number": number,
        **{name: getattr(source, name) for name in ("file_name", "sha256", "imported_by")},
        "row_count": len(transcript.entries),
        "points": [_point(own, names.get(own.point.key)) for own in transcript.questions],
        "warnings": list(map(str, (*transcript.faults, *transcript.warnings))),
        "wrong_results": list(map(str, transcript.wrong_results)),
    }


def _point(question: Question, answered_by: str | None) -> PointOut:
    point = question.point
    return PointOut(
        key=point.key,
        question=point.question,
        cells=[f"{cell.address.lstrip('!')}: {cell.text}" for cell in point.cells],
        readings=[
            ReadingOut(
                key=own.reading.key,
                label=own.reading.label,
                verdict=own.verdict or None,
                ratio=own.ratio,
            )
            for own in question.options
        ],
        assumed=point.assumed or None,
        answer=point.answer or None,
        answered_by=answered_by,
        blocks=question.blocks,
    )
