"""What an evaluation's source files put between it and its issue."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reports import display
from reports.documents.snapshot import Snapshot
from reports.exposure.findings import Kind
from reports.models import Evaluation
from reports.models.evidence import Source
from reports.tables.reading.table import lines_named
from reports.workflow.evidence.links import Rows, rows_of
from reports.workflow.evidence.settings import Setting, stamp_of
from reports.workflow.evidence.standing import Standing, standings
from reports.workflow.evidence.transcripts import Entry, Question

_MOST_MESSAGES = 5
_TITLES = {
    "lower-reading": "A source file is not read in its highest way",
    "lower-rows": "Rows give less than their source file",
    "corrected": "A source file is read as someone directed",
    "warnings": "A source file drew warnings",
    "wrong-results": "A source file prints wrong results",
}


def source_obstacles(evaluation: Evaluation, snapshot: Snapshot) -> list[str]:
    return [
        f"{source} has an open point that could raise the exposure. {question.point.question}"
        f"{_highest(question)} Answer it under Sources."
        for source, standing in standings(evaluation, Setting.seen_in(snapshot))
        for question in standing.transcript.questions
        if question.blocks
    ]


def source_warnings(evaluation: Evaluation, snapshot: Snapshot) -> list[Kind]:
    found = defaultdict(list)
    if pairs := standings(evaluation, Setting.seen_in(snapshot)):
        rows = rows_of(evaluation)
        for source, standing in pairs:
            for kind, message in _warnings(source, standing, rows):
                found[kind].append(f"{source}: {message}")
    # The snapshot's digest does not cover these, so each code does: an acknowledgement made on an
    # old page is no acknowledgement of a warning that has changed since.
    return [
        Kind(f"source-{kind}-{stamp_of(found[kind])[:8]}", "warning", title, _few(found[kind]))
        for kind, title in _TITLES.items()
        if kind in found
    ]


def _warnings(source: Source, standing: Standing, rows: Rows) -> Iterator[tuple[str, str]]:
    transcript, answers = standing.transcript, list(source.answers.all())
    names = {answer.point: answer.by_name for answer in answers}
    for question in transcript.questions:
        point = question.point
        if question.is_answered_low and point.taken:
            chosen = f"{names.get(point.key, source.imported_by)} answered “{point.taken.label}”."
            yield "lower-reading", f"{point.question} {chosen}{_highest(question)}"
    if standing.lowered:
        yield "lower-rows", f"The rows from {_lines(standing.lowered)} are lower than it gives."
    gone = [entry for entry in transcript.entries if entry.key not in rows]
    if gone and len(gone) == len(transcript.entries):
        yield "lower-rows", "None of its rows is in the evaluation any more."
    elif gone:
        yield "lower-rows", f"The rows from {_lines(gone)} were deleted."
    for answer in answers:
        if not answer.point:
            yield "corrected", f"{answer.question}: {answer.reading} ({answer.by_name})."
    yield from (("warnings", str(own)) for own in (*transcript.faults, *transcript.warnings))
    yield from (("wrong-results", str(own)) for own in transcript.wrong_results)


def _highest(question: Question) -> str:
    if (option := question.highest) is None:
        return ""
    return f" Read as “{option.reading.label}”, the highest ratio is {display.ratio(option.ratio)}."


def _lines(entries: Sequence[Entry]) -> str:
    return lines_named(sorted({entry.line_number for entry in entries}))


def _few(messages: list[str]) -> dict[str, list[int]]:
    if len(messages) > _MOST_MESSAGES:
        more = len(messages) - _MOST_MESSAGES + 1
        messages = [*messages[: _MOST_MESSAGES - 1], f"The Sources tab has {more:,} more."]
    return {message: [] for message in messages}
