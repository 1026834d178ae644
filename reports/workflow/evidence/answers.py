"""Answering an open point after the import, which updates the rows that came from the file."""

from dataclasses import dataclass, replace
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from reports.models import Evaluation, IssuedReport, User
from reports.models.evidence import Answer, Source
from reports.workflow.devices.changes import add_missing_radios
from reports.workflow.evidence.links import Rows, differing, rows_of, rows_under
from reports.workflow.evidence.readings import read
from reports.workflow.evidence.settings import Setting
from reports.workflow.evidence.standing import sheets_of, stored_transcript, transcript_of
from reports.workflow.evidence.transcripts import Entry, pack
from reports.workflow.evidence.weighing import Scales
from reports.workflow.locks import lock, lock_draft
from reports.workflow.refusals import Refused
from reports.workflow.rows.changes import RowChange, apply_changes
from reports.workflow.rows.remembering import remember_answers
from reports.workflow.rows.storing import new_keys


@dataclass(frozen=True, slots=True)
class Effect:
    changed_rows: int
    kept_rows: int  # where an edit stands, though the answer reads that cell otherwise


@transaction.atomic
def answer_point(source: Source, user: User, point_key: str, reading_key: str) -> Effect:
    evaluation = lock_draft(source.evaluation)
    source, setting, rows = lock(source), Setting.of(evaluation), rows_of(evaluation)
    stored, sheets = stored_transcript(source, rows), sheets_of(source)
    before = read(sheets, stored.directions, setting)
    point = next((own for own in before.points if own.key == point_key), None)
    reading = point and next((own for own in point.readings if own.key == reading_key), None)
    if not (point and reading):
        raise Refused("That question has changed since you opened the page. Look at it again.")
    directions = stored.directions.answering({point.key: reading.key})
    table = read(sheets, directions, setting)
    new = transcript_of(table, replace(stored, directions=directions), setting)
    if brought := [own for own in new.faults if not own.point and own not in before.faults]:
        raise Refused(
            f"The file cannot be read in that way. {brought[0]} "
            "Import it again, in place of its rows, and settle that in the preview."
        )
    # While another question keeps the file from being read, the rows wait for that answer.
    entries = [
        own if own.key else replace(own, key=new_keys(1)[0])
        for own in new.entries or stored.entries
    ]
    after = rows_under(rows, stored.entries, entries)
    changed = _store_rows(evaluation, rows, after)
    questions = Scales(table, directions, setting, entries, after).questions()
    source.transcript = pack(replace(new, entries=tuple(entries), questions=questions))
    source.save(update_fields=["transcript"])
    record_answer(source, user, point.question, reading.label, "after the import", point.key)
    remember_answers([replace(point, answer=reading.key)], user)
    return Effect(changed, _kept(stored.entries, entries, after))


def record_answer(
    source: Source, user: User, question: str, reading: str, how: str, point_key: str = ""
) -> None:
    Answer.objects.create(
        evaluation_id=source.evaluation_id,
        source=source,
        point=point_key,
        question=question,
        reading=reading,
        how=how,
        by=user,
        by_name=str(user),
        at=timezone.now(),
    )


def has_answered(user: User, evaluation: Evaluation) -> bool:
    """Here, or where this was copied from. What went into the last revision has had its review."""
    answers = evaluation.answers.filter(by=user)
    if evaluation.replaces_id:
        issued = IssuedReport.objects.filter(evaluation=evaluation.replaces_id)
        answers = answers.filter(at__gt=issued.values("issued_at"))
    return answers.exists()


def _store_rows(locked: Evaluation, rows: Rows, after: Rows) -> int:
    versions = {str(key): version for key, version in locked.rows.values_list("key", "version")}
    changes = [
        RowChange(UUID(key), after.get(key, {}), versions.get(key, 0))
        for key in {**rows, **after}
        if rows.get(key) != after.get(key)
    ]
    apply_changes(locked, changes)
    radios = (own.cells.get("radio", "") for own in changes)
    named = {cells.get("radio") for cells in rows.values()}
    add_missing_radios(locked.device, (radio for radio in radios if radio not in named))
    return len(changes)


def _kept(old: tuple[Entry, ...], new: list[Entry], rows: Rows) -> int:
    before = {entry.key: entry.cells for entry in old}
    return sum(
        not set(differing(before[own.key], own.cells)).isdisjoint(
            differing(rows[own.key], own.cells)
        )
        for own in new
        if own.key in before and own.key in rows
    )
