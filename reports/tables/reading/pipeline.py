"""Takes a file through the steps, and reports every fault at once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from reports.exposure.antennas import Antenna
from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.columns import HEADINGS
from reports.tables.files import read_sheets
from reports.tables.files.sheet import Sheet
from reports.tables.reading import shapes
from reports.tables.reading.choosing import Chosen, choose, has_power
from reports.tables.reading.draft import Draft
from reports.tables.reading.grid import Block, names
from reports.tables.reading.report import Report
from reports.tables.reading.step1_find import find_tables
from reports.tables.reading.step2_straighten import straighten
from reports.tables.reading.step3_bind import bind_columns
from reports.tables.reading.step3_bind.roles import assign_roles
from reports.tables.reading.step3_bind.units import borrow_unit
from reports.tables.reading.step4_draft import draft_rows
from reports.tables.reading.step5_join import join
from reports.tables.reading.step5_join.side_tables import SideTable
from reports.tables.reading.step6_account.leftovers import elsewhere, tell_of_leftovers
from reports.tables.reading.step6_account.records import add_records
from reports.tables.reading.table import Choices, Remark, Request, Table
from reports.tables.roles import GAIN_ROLES, IGNORE

_NO_TABLE = (
    "No power table was found. It needs a line of headings, such as “Frequency (MHz)”, "
    "“Power (dBm)” and “Gain (dBi)”, with a row of figures under it."
)


def read_table(
    source: bytes | Sequence[Sheet],
    choices: Choices | None = None,
    *,
    distance_cm: float = 20.0,
    antennas: Mapping[str, Antenna] | None = None,
    need_gain: bool = True,
    ask_distances: bool = True,
    solve_gain: bool = False,
) -> Table:
    """Raises TableError for a file that cannot be opened; all else is in the table's faults."""
    sheets = read_sheets(source) if isinstance(source, bytes) else source
    needs = need_gain, ask_distances, solve_gain
    return read(Request(sheets, choices or Choices(), distance_cm, antennas or {}, *needs))


def read(request: Request) -> Table:
    sheets = [sheet for sheet in request.sheets if sheet.lines]
    for sheet in sheets:
        _refuse_if_too_long(sheet)
    table = Table(sheet_names=[sheet.name for sheet in sheets], request=request)
    blocks = [straighten(block) for sheet in sheets for block in find_tables(sheet)]
    for block in blocks:
        assign_roles(block, request.choices.columns.get(block.signature, {}))
    chosen = choose(table, blocks)
    table.sheets_read, table.blocks = [sheet.name for sheet in chosen.sheets], chosen.powers
    if sum(len(block.lines) for block in chosen.powers) > bounds.MAX_LINES:
        raise TableError(bounds.TOO_MANY_ROWS)
    drafted = {block: _drafts(block, Report(table, block.sheet.name)) for block in chosen.powers}
    sides = _side_tables(table, chosen, drafted)
    for block, drafts in join(drafted, sides, elsewhere(table, chosen), table).items():
        add_records(block, drafts, Report(table, block.sheet.name))
    if len(table.records) > bounds.MAX_ROWS:
        raise TableError(bounds.TOO_MANY_ROWS)
    tell_of_leftovers(table, chosen)
    table.notes.sort(key=lambda note: (note.sheet, note.line_number or bounds.MAX_CELLS))
    if not table.records and not table.faults:
        unread = [
            note.text for sheet in request.sheets for note in sheet.notes if note.kind == "unread"
        ]
        table.faults.append(Remark("", None, " ".join([_NO_TABLE, *unread])))
    return table


def _refuse_if_too_long(sheet: Sheet) -> None:
    """Before any row is read, so that the refusal is quick."""
    if len(sheet.lines) > bounds.MAX_ROWS:
        figures = (islice(filter(shapes.is_number, line.cells), 1, 2) for line in sheet.lines)
        if sum(map(any, figures)) > bounds.MAX_ROWS:
            raise sheet.refusal(bounds.TOO_MANY_ROWS)


def _drafts(block: Block, report: Report) -> list[Draft]:
    bind_columns(block, report)
    if ignored := [f for f in block.having(IGNORE) if not (f.question or f.checked)]:
        report.note(block.line_number, f"Not imported: {names(ignored)}.")
    drafts = draft_rows(block, report) if has_power(block) else []
    has_frequency = (
        block.having("frequency", "channel") or "frequency" in report.request.choices.fill
    )
    lacking = ["frequency"] * (not has_frequency and not any(draft.span for draft in drafts))
    headed = [each for each in block.fields if each.heading]
    seen = f"The headings are {names(headed[:20])}." if headed else "It has no headings."
    for what in lacking + ["power"] * (not has_power(block)):
        message = f"The table has no {what} column, such as “{HEADINGS[what]}”. {seen}"
        report.fault(block.line_number, message)
    return [] if lacking else drafts


def _side_tables(
    table: Table, chosen: Chosen, drafted: dict[Block, list[Draft]]
) -> list[SideTable]:
    """One that cannot be read is left over, unless the rows need its gains."""
    sides = []
    lacks_gain = any(draft.lacks_gain for drafts in drafted.values() for draft in drafts)
    lacks_gain &= table.request.need_gain and not table.request.antennas
    for block in chosen.sides if drafted else ():
        trial = Table(table.sheet_names, request=replace(table.request, need_gain=False))
        report = Report(trial, block.sheet.name)
        borrow_unit(block, [draft.measured_dbm for own in drafted.values() for draft in own[:200]])
        bind_columns(block, report)
        drafts = draft_rows(block, report, is_side=True)
        is_needed = lacks_gain and block.having(*GAIN_ROLES)
        if (trial.faults or any(draft.faults for draft in drafts)) and not is_needed:
            chosen.others.append(block)
            continue
        table.faults += trial.faults
        table.points += trial.points
        table.asked |= trial.asked
        table.side_blocks.append(block)
        sides.append(SideTable(block, drafts))
        Report(table, block.sheet.name).note(block.line_number, "This table is joined to the rows.")
    return sides
