"""Step 2: a line for each measurement, and a cell for each value."""

from reports.tables.reading.equipment import lists_equipment
from reports.tables.reading.grid import Block
from reports.tables.reading.step2_straighten.channels_across import unfold_channels
from reports.tables.reading.step2_straighten.shared_cells import lift_per_chain, part_shared_cells
from reports.tables.reading.step2_straighten.side_notes import lift_side_notes
from reports.tables.reading.step2_straighten.split_cells import join_split_cells


def straighten(block: Block) -> Block:
    if lists_equipment(block):
        return block
    lift_side_notes(block)
    join_split_cells(block)
    part_shared_cells(block)
    lift_per_chain(block)
    return block if block.is_exported else unfold_channels(block) or block
