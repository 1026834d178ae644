"""What importing an upload would do. The plan is kept, so what goes in is what was previewed."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial

from reports.exposure.antennas import Antenna
from reports.exposure.findings import Kind, by_kind
from reports.exposure.inputs import Row
from reports.models import PendingImport, State
from reports.tables.parts import likely_radio, may_be_same_radio, new_antennas
from reports.tables.reading import Table
from reports.tables.reading.table import Offer, Remark
from reports.workflow.evidence.readings import entries_of, read, rows_as_read, transcribe
from reports.workflow.evidence.settings import Setting, highest_ratio, stamp_of
from reports.workflow.evidence.transcripts import Directions, Entry, Transcript, pack, unpack
from reports.workflow.evidence.weighing import Scales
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
    findings: tuple[Kind, ...]  # of single rows
    verdict: str
    ratio: float | None
    digest: str  # of what it would store

    @property
    def has_choice(self) -> bool:
        """Among several power tables."""
        return len(self.offers) > 1 or len(self.transcript.sheets_read) > 1


@dataclass(frozen=True, slots=True)
class _Target:
    """The evaluation and device that the rows would join."""

    setting: Setting
    has_rows: bool
    is_device_locked: bool


def plan_import(pending: PendingImport, *, need_gain: bool = True) -> Plan:
    """Raises TableError for a table that is too large. Without `need_gain`, rows may lack one."""
    evaluation, device = pending.evaluation, pending.evaluation.device
    setting = Setting.of(evaluation)
    is_locked = device.evaluations.filter(state=State.IN_REVIEW).exists()
    target = _Target(setting, evaluation.rows.exists(), is_locked)
    own = replace(
        directions_of(pending),
        need_gain=need_gain,
        antennas=tuple(setting.antennas.values()),
        radios=tuple(device.radios.values_list("name", flat=True)),
    )
    every = with_remembered(own)
    stamp = stamp_of(setting.stamp, target, own, every)
    if pending.plan and (kept := unpack(Plan, pending.plan)).stamp == stamp:
        return kept
    reader = partial(read, sheets_of(pending), setting=setting)
    plan = _plan(*read_hiding_nothing(reader, every, own.columns), target, stamp)
    pending.plan = pack(plan)
    PendingImport.objects.filter(pk=pending.pk, imported_rows=None).update(plan=pending.plan)
    return plan


def _plan(table: Table, directions: Directions, target: _Target, stamp: str) -> Plan:
    unnamed = [record.row for record in table.records if not record.row.radio]
    if not (directions.radio or target.has_rows):
        directions = replace(directions, radio=_only_radio(unnamed, directions.radios))
    antennas = _new_antennas(table, target)
    every = target.setting.antennas | {antenna.name: antenna for antenna in antennas}
    setting = replace(target.setting, antennas=every)
    entries = [
        Entry(own.sheet, own.line_number, own.cells, str(number))
        for number, own in enumerate(entries_of(table, directions, setting))
    ]
    result = setting.assess(rows_as_read(table, entries, setting))
    rows = {entry.key: entry.cells for entry in entries}
    # Antennas that are made from the reading taken must not prop up the other readings' gains.
    questions = Scales(table, directions, target.setting, entries, rows).questions()
    transcript = transcribe(table, directions, entries, result, setting.stamp)
    radios = dict.fromkeys(entry.cells["radio"] for entry in entries)
    of_rows = (own for own in result.findings if own.row and own.code not in _TOLD_ELSEWHERE)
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
        findings=tuple(by_kind(of_rows)),
        verdict=result.verdict,
        ratio=highest_ratio(result),
        digest=stamp_of(rows, directions.answers, antennas),
    )


def _only_radio(unnamed: Sequence[Row], radios: Sequence[str]) -> str:
    """Rows that went to another radio by mistake would drop out of the simultaneous sums."""
    likely = set(map(likely_radio, unnamed)) if len(radios) == 1 else set()
    return radios[0] if len(likely) == 1 and may_be_same_radio(likely.pop(), radios[0]) else ""


def _new_antennas(table: Table, target: _Target) -> Sequence[Antenna]:
    antennas = [] if table.faults else new_antennas(table.rows, target.setting.antennas)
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
