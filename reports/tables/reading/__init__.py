"""Reads a lab's own table into power rows: the one reader of the browser and the command.

`pipeline` takes a file through the steps, each a package:

    step1_find        where the tables are, whichever way they lie
    step2_straighten  a line for each measurement, and a cell for each value
    step3_bind        what each column is (`choosing` then says which tables give rows)
    step4_draft       each line as the cells of a power row
    step5_join        what side tables, notes and other rows say of it
    step6_account     the rows, and every cell as used, checked, harmless or open

What the sheet does not settle, a step asks through `report`. `outcomes` tries each answer.
"""

from reports.tables.reading.outcomes import Outcome, Weighed, weigh
from reports.tables.reading.pipeline import read_table
from reports.tables.reading.step6_account.accounts import accounts_by_line, accounts_of
from reports.tables.reading.table import Cell, Choices, OpenPoint, Reading, Table

__all__ = [
    "Cell",
    "Choices",
    "OpenPoint",
    "Outcome",
    "Reading",
    "Table",
    "Weighed",
    "accounts_by_line",
    "accounts_of",
    "read_table",
    "weigh",
]
