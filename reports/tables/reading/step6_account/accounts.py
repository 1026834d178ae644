"""What became of each cell of a file."""

from collections.abc import Iterable

from reports.tables.reading.grid import Block, Cell, Field, Moved
from reports.tables.reading.table import Account, Table
from reports.tables.roles import IGNORE, RESULT_ROLES

Accounts = dict[tuple[str, int, int], Account]


def accounts_of(table: Table) -> Accounts:
    """By sheet, line number and column, for every cell that is not blank."""
    accounts: Accounts = {
        (sheet.name, line.number, index): "harmless"
        for sheet in table.request.sheets
        for line in sheet.lines
        for index, text in enumerate(line.cells)
        if text
    }

    def mark(cells: Iterable[Cell], account: Account) -> None:
        for cell in cells:
            if (place := (cell.sheet, cell.line_number, cell.column)) in accounts:
                accounts[place] = account

    for block in (*table.side_blocks, *table.blocks):
        for column in (each for each in block.fields if each.role != IGNORE or each.checked):
            account = _account(column, block)
            for line in (*block.heading_lines, *block.rows):
                if isinstance(line, Moved):
                    mark([block.cell(line, column.index)], account)
                elif line.cell(column.index):
                    accounts[block.sheet.name, line.number, column.index] = account
        mark(block.absorbed, "used")
    mark(table.used, "used")
    for point in table.points:
        if not point.answer:
            mark(table.asked[point.key], "open")
        elif point.answer != "leave-out":
            mark(table.asked[point.key], "used")
    mark((cell for fault in table.faults for cell in fault.cells), "open")
    return accounts


def _account(column: Field, block: Block) -> Account:
    is_result = column.role in ("stated_eirp", "stated_erp") and len(
        block.having("gain", "directional_gain", "gain_1")
    )
    return (
        "checked"
        if column.role in RESULT_ROLES or column.checked or column.restates or is_result
        else "used"
    )
