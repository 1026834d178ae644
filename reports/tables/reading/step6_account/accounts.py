"""What became of each cell of a file."""

from collections.abc import Iterable

from reports.tables.reading.grid import Block, Cell, Field, Moved
from reports.tables.reading.table import Account, Table
from reports.tables.roles import IGNORE, RESULT_ROLES

Accounts = dict[tuple[str, int, int], Account]


def accounts_of(table: Table) -> Accounts:
    """By sheet, line number and column, for every cell that is not blank."""
    return {
        (*place, index): account
        for place, line in accounts_by_line(table).items()
        for index, account in enumerate(line)
        if account
    }


def accounts_by_line(table: Table) -> dict[tuple[str, int], list[Account | None]]:
    """By sheet and line number. A blank cell has none."""
    accounts: dict[tuple[str, int], list[Account | None]] = {
        (sheet.name, line.number): ["harmless" if text else None for text in line.cells]
        for sheet in table.request.sheets
        for line in sheet.lines
    }

    def mark(cells: Iterable[Cell], account: Account) -> None:
        for cell in cells:
            own = accounts.get((cell.sheet, cell.line_number), [])
            if 0 <= cell.column < len(own) and own[cell.column]:
                own[cell.column] = account

    for block in (*table.side_blocks, *table.blocks):
        read = (each for each in block.fields if each.role != IGNORE or each.checked)
        columns = [(each.index, _account(each, block)) for each in read]
        for line in (*block.heading_lines, *block.rows):
            is_moved = isinstance(line, Moved)
            own = accounts.get((block.sheet.name, line.number), [])
            for index, account in columns:
                if is_moved:
                    mark([block.cell(line, index)], account)
                elif index < len(own) and own[index]:
                    own[index] = account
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
