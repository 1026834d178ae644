"""How a step says what it did, and asks what the sheet does not settle."""

import hashlib
from collections.abc import Mapping, Sequence

from reports.tables.reading.grid import Block, Cell, Field
from reports.tables.reading.table import OpenPoint, Reading, Remark, Table
from reports.tables.roles import IGNORE, ROLES

AS_WRITTEN = "as-written"
LEAVE_OUT = "leave-out"
_SHOWN_CELLS = 12

# A reading of a column: its label, and the role and unit that it gives the column.
ColumnReading = tuple[str, str, str]
LEFT_OUT: dict[str, ColumnReading] = {LEAVE_OUT: ("Leave it out", IGNORE, "")}


class Report:
    """Writes the remarks on one sheet into the table."""

    def __init__(self, table: Table, sheet_name: str) -> None:
        self.table, self.request = table, table.request
        self.sheet = sheet_name if len(table.sheet_names) > 1 else ""

    def fault(self, line_number: int | None, message: str, *cells: Cell) -> None:
        self.table.faults.append(Remark(self.sheet, line_number, message, cells))

    def warn(self, line_number: int | None, message: str) -> None:
        self.table.warnings.append(Remark(self.sheet, line_number, message))

    def note(self, line_number: int | None, message: str) -> None:
        self.table.notes.append(Remark(self.sheet, line_number, message))

    def ask(
        self,
        question: str,
        cells: Sequence[Cell],
        readings: Mapping[str, str],
        assumed: str,
        *,
        of_evaluation: bool = False,
    ) -> str:
        """The key of the reading to take. Blank, with a fault, where none can be assumed."""
        places = [(cell.sheet, cell.line_number, cell.column, str(cell.text)) for cell in cells]
        key = hashlib.sha256(ascii((question, readings, places)).encode()).hexdigest()[:10]
        answer = self.request.choices.answers.get(key, "")
        answer = answer if answer in readings else ""
        if key not in self.table.asked:
            self.table.asked[key] = cells
            offered = tuple(Reading(*reading) for reading in readings.items())
            shown = tuple(cells[:_SHOWN_CELLS])
            self.table.points.append(
                OpenPoint(key, question, shown, offered, assumed, answer, of_evaluation)
            )
            if not (answer or assumed):
                number = cells[0].line_number if cells else None
                self.table.faults.append(Remark(self.sheet, number, question, point=key))
        return answer or assumed

    def ask_column(
        self,
        block: Block,
        column: Field,
        doubt: str,
        readings: Mapping[str, ColumnReading],
        assumed: str,
    ) -> str:
        """`doubt` follows the column's name. Gives the column the role of the reading taken."""
        labels = {key: label for key, (label, _, _) in readings.items()}
        question = f"{column.name[0].upper()}{column.name[1:]} {doubt}."
        if taken := self.ask(question, block.column_cells(column), labels, assumed):
            column.question, column.role, column.unit = "", *readings[taken][1:]
        else:
            column.question = doubt
            column.role = column.role if column.role in ROLES else IGNORE
        return taken
