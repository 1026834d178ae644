"""Makes each draft a row, with its faults under the lab's own headings."""

from dataclasses import replace

from reports.exposure.inputs import Problem, Row
from reports.tables.columns import COLUMN_BY_KEY, COLUMNS, HEADINGS
from reports.tables.reading.draft import Draft
from reports.tables.reading.grid import Block, Field, Moved
from reports.tables.reading.report import Report
from reports.tables.reading.step6_account.higher_results import question_higher_results
from reports.tables.reading.table import NO_GAIN_COLUMN, Record, lines_named
from reports.tables.roles import GAIN_ROLES, IGNORE, POWER_ROLES
from reports.tables.rows import read_row

_KEYS = [column.key for column in COLUMNS]


def add_records(block: Block, drafts: list[Draft], report: Report) -> None:
    rows = {draft: _row(draft, report) for draft in drafts}
    for draft in question_higher_results(block, rows, report):
        rows[draft] = _row(draft, report)
    lacking = []
    for draft, row in rows.items():
        for column, cause in draft.faults:
            if not column.question:
                colon = ":" if cause.startswith("“") else ""
                cell = block.cell(draft.line, column.index)
                report.fault(cell.line_number, f"{column.name}{colon} {cause}.", cell)
        for problem in row.problems:
            report.table.lacks_gain |= draft.lacks_gain and problem.column in ("gain", "antenna")
            if problem.column == "gain" and draft.lacks_gain and not block.having(*GAIN_ROLES):
                lacking.append(draft)
            else:
                _tell(problem, draft, block, report)
        place = draft.line.column if isinstance(draft.line, Moved) else -1
        report.table.records.append(
            Record(draft.line.number, draft.cells, row, block.sheet.name, place)
        )
    if lacking:
        cause = NO_GAIN_COLUMN
        if not all(draft.lacks_gain for draft in drafts):
            cause = f"No gain is given for {lines_named(draft.line.number for draft in lacking)}."
        cure = ", or name one of the device's antennas in each row" * bool(report.request.antennas)
        report.fault(block.line_number, f"{cause} Add “{HEADINGS['gain']}”{cure}.")
    _tell_of_hidden(block, drafts, report)


def _row(draft: Draft, report: Report) -> Row:
    cells, request = draft.cells, report.request
    draft.cells = {key: cells[key] for key in _KEYS if key in cells}
    row = read_row(draft.cells, request.antennas, need_gain=request.need_gain)
    if draft.printed or draft.cautions:
        return replace(row, printed=draft.printed, cautions=(*row.cautions, *draft.cautions[:1]))
    return row


def _tell(problem: Problem, draft: Draft, block: Block, report: Report) -> None:
    """Under the table's own heading, unless another fault has already said it."""
    key = problem.column
    kin = POWER_ROLES if key == "power" else GAIN_ROLES if key in GAIN_ROLES else {key}
    if key not in draft.cells and any(column.role in kin for column, _ in draft.faults):
        return
    columns: list[Field] = [draft.sources[key]] if key in draft.sources else []
    column = next(iter(columns or block.having(key) or block.having(*kin)), None)
    if column is None:
        report.fault(draft.line.number, problem.message, *block.cells(draft.line)[:1])
    elif not column.question:
        name = COLUMN_BY_KEY[key].name.lower()
        known_as = "" if name in column.heading.lower() else f" ({name})"
        cell = block.cell(draft.line, column.index)
        message = column.name + known_as + problem.message.removeprefix(HEADINGS[key])
        report.fault(cell.line_number, message, cell)


def _tell_of_hidden(block: Block, drafts: list[Draft], report: Report) -> None:
    if hidden := [draft.line.number for draft in drafts if draft.line.hidden]:
        report.warn(None, f"Hidden rows were read like the others: {lines_named(hidden)}.")
    for each in block.fields if drafts and block.sheet.hidden_columns else ():
        column = block.cell(drafts[0].line, each.index).column
        if each.role != IGNORE and column in block.sheet.hidden_columns and not block.is_turned:
            report.warn(block.line_number, f"{each.name} is hidden, and was read like the others.")
