"""Step 1: where the tables of a sheet are, whichever way they lie."""

from reports.tables.files.sheet import Sheet
from reports.tables.reading.grid import Block, Moved, are_exported
from reports.tables.reading.step1_find.blocks import find_blocks
from reports.tables.reading.step1_find.side_by_side import split_side_by_side
from reports.tables.reading.step1_find.transposed import find_transposed

_MOST_TOLD = 100


def find_tables(sheet: Sheet) -> list[Block]:
    is_ours = are_exported(filter(None, sheet.lines[0].cells))
    turned, others = ([], sheet.lines) if is_ours else find_transposed(sheet)
    upright = [part for block in find_blocks(sheet, others) for part in split_side_by_side(block)]
    if turned and not upright:  # The other lines are in no table, and may be about any.
        for block in turned[:_MOST_TOLD]:
            block.lines += [Moved(x.number, x.cells, prose=True) for x in others[:_MOST_TOLD]]
    return sorted([*turned, *upright], key=lambda block: block.line_number)
