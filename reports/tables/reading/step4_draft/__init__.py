"""Step 4: each line that is a row, as the cells of a power row."""

from reports.tables.reading.draft import Draft
from reports.tables.reading.grid import Block
from reports.tables.reading.report import Report
from reports.tables.reading.step4_draft.cells import Drafter
from reports.tables.reading.step4_draft.frequencies import find_frequencies
from reports.tables.reading.step4_draft.labels import Labels
from reports.tables.reading.step4_draft.lines import Rows
from reports.tables.reading.step4_draft.lines_amid_rows import (
    give_tune_up,
    raise_centred_labels,
    without_tune_up_lines,
)
from reports.tables.reading.step4_draft.merged_blanks import fill_merged_blanks


def draft_rows(block: Block, report: Report, *, is_side: bool = False) -> list[Draft]:
    rows = raise_centred_labels(block, list(Rows(block, report)))
    rows, tune_ups = (rows, []) if is_side else without_tune_up_lines(block, rows)
    lines = fill_merged_blanks(block, [row.line for row in rows], report)
    labels, drafter = Labels(block, report), Drafter(block, is_side)
    drafts = [
        drafter.draft(Draft(line, labels.of(line, row.headed_by), row.caption))
        for row, line in zip(rows, lines, strict=True)
    ]
    labels.tell_what_was_filled()
    for line, group in tune_ups:
        give_tune_up(drafter.draft(Draft(line, {})), drafts[group], report)
        block.absorbed += block.cells(line)
    block.rows = lines
    if not is_side:
        find_frequencies(block, drafts, report)
    return drafts
