"""A source file beside its evaluation as that now stands."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from reports.models import Evaluation, State
from reports.models.evidence import Source, SourceFile
from reports.tables.chains import antennas_named
from reports.tables.files.packing import unpack_sheets
from reports.tables.files.sheet import Sheet
from reports.tables.reading import Table
from reports.workflow.evidence.links import Rows, differing, linked, overlaid, rekeyed, rows_of
from reports.workflow.evidence.readings import entries_of, read, rows_as_read, transcribe
from reports.workflow.evidence.settings import Setting, is_above, stamp_of
from reports.workflow.evidence.transcripts import Entry, Question, Transcript, unpack
from reports.workflow.evidence.weighing import Scales


@dataclass(frozen=True, slots=True)
class Standing:
    """The transcript's entries have the keys of the rows that now stand for them."""

    transcript: Transcript
    lowered: tuple[Entry, ...] = ()  # whose rows give less exposure than the file does


@dataclass(frozen=True, slots=True)
class _Case:
    """Equal wherever all that it holds is, so that it can be a cache's key."""

    stamp: str
    source: Source = field(compare=False)
    setting: Setting = field(compare=False)
    rows: Rows = field(compare=False)


def standings(evaluation: Evaluation, setting: Setting) -> list[tuple[Source, Standing]]:
    """An issued evaluation's are as stored: a later version of the reader does not judge it."""
    if not (sources := list(evaluation.sources.all())):
        return []
    rows = rows_of(evaluation)
    if evaluation.state == State.ISSUED:
        return [(source, Standing(stored_transcript(source, rows))) for source in sources]
    stamp = stamp_of(setting.stamp, rows)
    cases = (
        _Case(stamp_of(stamp, own.sha256, bytes(own.transcript)), own, setting, rows)
        for own in sources
    )
    return [(case.source, _standing(case)) for case in cases]


def blocking_questions(evaluation: Evaluation) -> list[Question]:
    """Those under which the result may be too low."""
    if evaluation.state == State.ISSUED or not (sources := evaluation.sources.all()):
        return []
    setting = Setting.of(evaluation)
    if all(_is_settled(unpack(Transcript, own.transcript), setting) for own in sources):
        return []
    found = standings(evaluation, setting)
    return [own for _, standing in found for own in standing.transcript.questions if own.blocks]


def _is_settled(stored: Transcript, setting: Setting) -> bool:
    return not stored.questions and stored.basis == setting.stamp


def stored_transcript(source: Source, rows: Rows) -> Transcript:
    transcript = unpack(Transcript, source.transcript)
    return replace(transcript, entries=tuple(linked(transcript.entries, rows)))


def sheets_of(source: Source) -> list[Sheet]:
    parsed = SourceFile.objects.values_list("parsed", flat=True).get(pk=source.file_id)
    return unpack_sheets(bytes(parsed))


def transcript_of(table: Table, stored: Transcript, setting: Setting) -> Transcript:
    """Of a new reading, whose entries take the keys of the stored ones.

    It has no questions yet. The import's warnings stay, whatever has changed since.
    """
    directions = stored.directions
    entries = rekeyed(stored.entries, entries_of(table, directions, setting))
    result = setting.assess(rows_as_read(table, entries, setting))
    new = transcribe(table, directions, entries, result, setting.stamp)
    return replace(new, warnings=tuple(dict.fromkeys((*stored.warnings, *new.warnings))))


# A review asks for its obstacles, its warnings and its summary, and an approval asks again.
@lru_cache(maxsize=4)
def _standing(case: _Case) -> Standing:
    """A later distance, antenna or rule set may open a point, or make one matter."""
    setting, rows = case.setting, case.rows
    now = stored = stored_transcript(case.source, rows)
    if not _is_settled(stored, setting):
        table = read(sheets_of(case.source), stored.directions, setting)
        questions = Scales(table, stored.directions, setting, stored.entries, rows).questions()
        now = replace(transcript_of(table, stored, setting), questions=questions)
    lowered = _lowered(now.entries or stored.entries, rows, setting)
    return Standing(replace(now, entries=stored.entries), lowered)


def _lowered(entries: Sequence[Entry], rows: Rows, setting: Setting) -> tuple[Entry, ...]:
    edited = [own for own in entries if own.key in rows and differing(own.cells, rows[own.key])]
    # An antenna that has since been renamed is the one that the row names.
    given = [
        own.cells
        if antennas_named(own.cells.get("antenna", ""), setting.antennas)
        else overlaid(own.cells, rows[own.key], ["antenna"])
        for own in edited
    ]
    pairs = zip(setting.levels(given), setting.levels(rows[own.key] for own in edited), strict=True)
    return tuple(own for own, pair in zip(edited, pairs, strict=True) if is_above(*pair))
