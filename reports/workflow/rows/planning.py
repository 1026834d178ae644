"""What importing an upload would do. The plan is kept, so what goes in is what was previewed."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Self

from reports.exposure.antennas import Antenna
from reports.exposure.coverage import CODE as NOT_COVERED
from reports.exposure.findings import Kind, by_kind
from reports.exposure.inputs import Row
from reports.models import Evaluation, PendingImport, State
from reports.tables.parts import likely_radio, may_be_same_radio, new_antennas
from reports.tables.reading import Table
from reports.tables.reading.table import Offer, Remark
from reports.workflow.evidence.readings import entries_of, read, rows_as_read, transcribe
from reports.workflow.evidence.settings import Setting, highest_ratio, stamp_of
from reports.workflow.evidence.transcripts import Directions, Entry, Transcript, pack, unpack
from reports.workflow.evidence.weighing import Scales
from reports.workflow.rows.new_antennas import lossless_names, naming_for, sparing
from reports.workflow.rows.remembering import directions_of, read_hiding_nothing, with_remembered
from reports.workflow.rows.uploads import sheets_of

_MAX_TABLES = 10
_TOLD_ELSEWHERE = ("printed-mismatch", "check-input")
_NO_NEW_ANTENNAS = "No antenna is added while another evaluation of this device is in review."
_SEVERAL_ANTENNAS = "The device will have several antennas: rows with no gain must name theirs."


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    letters: str
    heading: str
    role: str
    unit: str
    chosen: bool
    question: str
    restates: bool
    examples: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Layout:
    """One set of headings."""

    signature: str
    sheet: str
    line_number: int
    has_headings: bool
    columns: tuple[Column, ...]


@dataclass(frozen=True, slots=True)
class Plan:
    stamp: str  # of all that it was made from
    transcript: Transcript
    layouts: tuple[Layout, ...]
    sheet_names: tuple[str, ...]
    offers: tuple[Offer, ...]
    lacks_gain: bool
    unnamed_rows: int  # that name no radio
    radios: tuple[str, ...]  # to be added to the device
    antennas: tuple[Antenna, ...]
    findings: tuple[Kind, ...]  # of single rows, and of antennas that none covers
    verdict: str
    ratio: float | None
    digest: str  # of what it would store, and of what it asks

    @property
    def has_choice(self) -> bool:
        """Among several power tables."""
        return len(self.offers) > 1 or len(self.transcript.sheets_read) > 1


@dataclass(frozen=True, slots=True)
class Target:
    """The evaluation and device that the rows would join. The defaults are those of a new job."""

    setting: Setting
    has_rows: bool = False
    is_device_locked: bool = False
    radios: tuple[str, ...] = ()
    lossless: tuple[str, ...] = ()
    makes_antennas: bool = True

    @classmethod
    def of(cls, evaluation: Evaluation) -> Self:
        device = evaluation.device
        return cls(
            Setting.of(evaluation),
            evaluation.rows.exists(),
            device.evaluations.filter(state=State.IN_REVIEW).exists(),
            tuple(device.radios.values_list("name", flat=True)),
            lossless_names(device),
        )


def last_plan(pending: PendingImport) -> Plan | None:
    return unpack(Plan, pending.plan) if pending.plan else None


def plan_import(pending: PendingImport, target: Target, *, need_gain: bool = True) -> Plan:
    """Raises TableError for a table that is too large. Without `need_gain`, rows may lack one."""
    setting = target.setting
    own = replace(
        directions_of(pending),
        need_gain=need_gain and setting.need_gain,
        antennas=tuple(setting.antennas.values()),
        radios=target.radios,
    )
    every = with_remembered(own)
    stamp = stamp_of(setting.stamp, target, own, every)
    if (kept := last_plan(pending)) and kept.stamp == stamp:
        return kept
    reader = partial(read, sheets_of(pending), setting=setting)
    table, directions = read_hiding_nothing(reader, every, own.columns)
    if pending.starts_job:
        rows = [entry.cells for entry in entries_of(table, directions, setting)]
        directions = replace(directions, naming=naming_for(rows, setting))
    plan = _plan(table, directions, target, stamp)
    pending.plan = pack(plan)
    PendingImport.objects.filter(pk=pending.pk, imported_rows=None).update(plan=pending.plan)
    return plan


def _plan(table: Table, directions: Directions, target: Target, stamp: str) -> Plan:
    unnamed = [record.row for record in table.records if not record.row.radio]
    if not (directions.radio or target.has_rows):
        directions = replace(directions, radio=_only_radio(unnamed, directions.radios))
    antennas = _new_antennas(table, directions, target)
    directions = replace(directions, states_losses=any(own.cable_loss_db for own in antennas))
    setting = target.setting.with_antennas(antennas)
    entries = [
        Entry(own.sheet, own.line_number, own.cells, str(number))
        for number, own in enumerate(entries_of(table, directions, setting))
    ]
    result = setting.assess(rows_as_read(table, entries, setting), is_whole=not target.has_rows)
    rows = {entry.key: entry.cells for entry in entries}
    # Antennas that are made from the reading taken must not prop up the other readings' gains.
    questions = Scales(table, directions, target.setting, entries, rows).questions()
    transcript = transcribe(table, directions, entries, result, setting.stamp)
    radios = dict.fromkeys(entry.cells["radio"] for entry in entries)
    found = (own for own in result.findings if own.row or own.code == NOT_COVERED)
    return Plan(
        stamp=stamp,
        transcript=replace(transcript, questions=questions),
        layouts=_layouts(table),
        sheet_names=tuple(table.sheet_names),
        offers=tuple(table.offers),
        lacks_gain=table.lacks_gain,
        unnamed_rows=len(unnamed),
        radios=tuple(name for name in radios if name not in directions.radios),
        antennas=tuple(antennas),
        findings=tuple(by_kind(own for own in found if own.code not in _TOLD_ELSEWHERE)),
        verdict=result.verdict,
        ratio=highest_ratio(result),
        digest=stamp_of(pack(rows), [(own.key, own.answer) for own in table.points], antennas),
    )


def _only_radio(unnamed: Sequence[Row], radios: Sequence[str]) -> str:
    """Rows that went to another radio by mistake would drop out of the simultaneous sums."""
    likely = set(map(likely_radio, unnamed)) if len(radios) == 1 else set()
    return radios[0] if len(likely) == 1 and may_be_same_radio(likely.pop(), radios[0]) else ""


def _new_antennas(table: Table, directions: Directions, target: Target) -> Sequence[Antenna]:
    setting, rows = target.setting, table.rows
    if table.faults or not target.makes_antennas:
        return []
    if directions.naming:
        rows = [setting.row(own.cells) for own in entries_of(table, directions, setting)]
    antennas = new_antennas(rows, setting.antennas)
    antennas = sparing(antennas, target.lossless, setting.antennas.values())
    if antennas and target.is_device_locked:
        table.warnings.append(Remark("", None, _NO_NEW_ANTENNAS))
        return []
    if antennas and len(target.setting.antennas) == 1:
        table.warnings.append(Remark("", None, _SEVERAL_ANTENNAS))
    return antennas


def _layouts(table: Table) -> tuple[Layout, ...]:
    layouts: dict[str, Layout] = {}
    for block in table.blocks:
        if (signature := block.signature) not in layouts and len(layouts) < _MAX_TABLES:
            columns = tuple(
                Column(*(getattr(own, fact.name) for fact in fields(Column)))
                for own in block.fields
            )
            place = block.sheet.name, block.line_number
            layouts[signature] = Layout(signature, *place, bool(block.heading_lines), columns)
    return tuple(layouts.values())
