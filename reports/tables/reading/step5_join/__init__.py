"""Step 5: what side tables, notes, other rows and the device's antennas say of a row."""

from collections.abc import Mapping, Sequence

from reports.tables.reading.draft import Draft
from reports.tables.reading.grid import Block
from reports.tables.reading.report import Report
from reports.tables.reading.step5_join.chain_rows import join_chain_rows, join_chain_tables
from reports.tables.reading.step5_join.chains import count_chains
from reports.tables.reading.step5_join.device import give_antennas, question_distances
from reports.tables.reading.step5_join.note_scopes import Notes, for_other_tables
from reports.tables.reading.step5_join.notes import apply_notes
from reports.tables.reading.step5_join.side_tables import SideTable
from reports.tables.reading.step5_join.statements import Statement
from reports.tables.reading.table import Table

Drafted = Mapping[Block, list[Draft]]
_MOST_STATEMENTS = 200  # from the other tables of a sheet


def join(
    drafted: Drafted, sides: Sequence[SideTable], elsewhere: Sequence[Statement], table: Table
) -> Drafted:
    """`elsewhere` is what the file states outside the tables that give rows."""
    for side in sides:
        for block, drafts in drafted.items():
            side.give_to(block, drafts, Report(table, block.sheet.name))
    for side in sides:
        side.question_unmatched(Report(table, side.block.sheet.name))
    general = [
        (block, statement)
        for at, block in enumerate(drafted if len(drafted) > 1 else ())
        for statement in for_other_tables(block, is_first=not at)
    ][:_MOST_STATEMENTS]
    joined, said = {}, {}
    for block, drafts in drafted.items():
        report = Report(table, block.sheet.name)
        beside = [each for own, each in general if own is not block and own.sheet is block.sheet]
        said[block] = notes = Notes(block, drafts, [*beside, *elsewhere])
        apply_notes(drafts, notes, report)
        joined[block] = join_chain_rows(block, drafts, notes, report)
    join_chain_tables(joined, Report(table, ""))
    for block, rows in joined.items():
        report = Report(table, block.sheet.name)
        count_chains(block, rows, said[block], report)
        give_antennas(block, rows, report)
        question_distances(block, rows, report)
    return joined
