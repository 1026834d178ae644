"""What became of each cell of a file."""

from reports.tables.reading.table import Account, Table
from reports.tables.roles import IGNORE, RESULT_ROLES


def accounts_of(table: Table) -> dict[tuple[str, int, int], Account]:
    """By sheet, line number and column, for every cell that is not blank."""
    accounts: dict[tuple[str, int, int], Account] = {
        (sheet.name, line.number, index): "harmless"
        for sheet in table.request.sheets
        for line in sheet.lines
        for index, text in enumerate(line.cells)
        if text
    }
    for block in table.blocks:
        for each in (each for each in block.fields if each.role != IGNORE):
            for line in (line for line in block.lines if line.cell(each.index)):
                account: Account = "checked" if each.role in RESULT_ROLES else "used"
                accounts[block.sheet.name, line.number, each.index] = account
    return accounts
