"""Lines among the rows that are for several of them: a label, or a tune-up."""

from dataclasses import replace
from itertools import pairwise

from reports.tables.files.sheet import Line
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.draft import Draft
from reports.tables.reading.grid import Block
from reports.tables.reading.report import Report
from reports.tables.reading.step4_draft.lines import Found
from reports.tables.reading.step4_draft.merged_blanks import restarts
from reports.tables.roles import TUNE_UP_ROLES

TuneUpLine = tuple[Line, slice]  # and the rows that it is for


def raise_centred_labels(block: Block, rows: list[Found]) -> list[Found]:
    """Pasted from a PDF, the label of an even number of rows has a line of its own amid them."""
    modes = [each.index for each in block.having("mode")]
    if not (rows and modes) or rows[0].line.cell(modes[0]) or rows[0].headed_by:
        return rows
    raised = list(rows)
    for start, end in pairwise(restarts(block, [row.line for row in rows])):
        own = [x for row in rows[start:end] for x in (*row.headed_by, row.line) if x.cell(modes[0])]
        if len(own) != 1:
            return rows
        raised[start:end] = [replace(row, headed_by=[]) for row in rows[start:end]]
        raised[start] = replace(rows[start], headed_by=own)
    return raised


def without_tune_up_lines(block: Block, rows: list[Found]) -> tuple[list[Found], list[TuneUpLine]]:
    """Each is for the rows above it, unless the first stands above them all."""
    columns = [each.index for each in block.having("power", "tune_up")]
    marked = [at for at, row in enumerate(rows) if _is_tune_up_line(row.line, columns)]
    ends = [*marked, len(rows)] if 0 in marked else [-1, *marked]
    places = [end - count for count, end in enumerate(ends, -(0 not in marked))]
    groups = [slice(start, end) for start, end in pairwise(places)]
    if not marked or any(group.start == group.stop for group in groups):
        return rows, []
    kept = [row for at, row in enumerate(rows) if at not in marked]
    return kept, [(rows[at].line, group) for at, group in zip(marked, groups, strict=True)]


def give_tune_up(line: Draft, drafts: list[Draft], report: Report) -> None:
    for draft in drafts:
        draft.at_least("tune_up", line.cells.get("tune_up") or line.cells.get("power", ""))
        draft.has_tolerance |= line.has_tolerance
        draft.per_chain |= {"tune_up"} if line.per_chain else set()
    drafts[0].faults += line.faults
    report.note(line.line.number, "This line is the tune-up of the rows beside it.")


def _is_tune_up_line(line: Line, columns: list[int]) -> bool:
    if len(cells := line.own_cells()) != 2:
        return False
    label = meaning_of(cells[min(cells)])
    is_plain = label.wording.unit in ("", "dBm")
    is_plain &= not (label.wording.per_chain or label.wording.tolerance or label.wording.chain)
    is_figure = max(cells) in columns and shapes.is_number(cells[max(cells)])
    return is_figure and is_plain and label.role in TUNE_UP_ROLES
