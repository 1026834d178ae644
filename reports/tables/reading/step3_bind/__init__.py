"""Step 3: what each column is. The sheet's own arithmetic decides first, and its headings next."""

from reports.tables.reading.grid import Block
from reports.tables.reading.report import Report
from reports.tables.reading.step3_bind.arithmetic import settle_by_arithmetic
from reports.tables.reading.step3_bind.distances import settle_distances
from reports.tables.reading.step3_bind.frame_averages import refuse_without_burst
from reports.tables.reading.step3_bind.reductions import question_reductions
from reports.tables.reading.step3_bind.shared_roles import settle_shared_roles
from reports.tables.reading.step3_bind.two_meanings import question_meanings
from reports.tables.reading.step3_bind.units import settle_units
from reports.tables.reading.step3_bind.unread_columns import question_unread


def bind_columns(block: Block, report: Report) -> None:
    """For a block whose columns have the roles that their headings suggest."""
    settle_units(block, report)
    proven = settle_by_arithmetic(block, report)
    question_meanings(block, report)
    question_unread(block, report)
    settle_shared_roles(block, report)
    settle_distances(block, report)
    question_reductions(block, report, proven)
    if report.request.solve_gain:
        refuse_without_burst(block, report)
