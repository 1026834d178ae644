"""Reads a whole file, and reports every fault at once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from reports.exposure.antennas import Antenna
from reports.exposure.inputs import Problem
from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.columns import COLUMN_BY_KEY, HEADINGS
from reports.tables.files import read_sheets
from reports.tables.files.sheet import Sheet
from reports.tables.headings import meaning_of
from reports.tables.reading import checks, doubts, layout, looks
from reports.tables.reading.blocks import find_blocks
from reports.tables.reading.doubles import settle_doubles
from reports.tables.reading.draft import Draft
from reports.tables.reading.left_out import question_left_out
from reports.tables.reading.lines import Rows, skip_text
from reports.tables.reading.records import Drafter
from reports.tables.reading.reductions import question_reductions
from reports.tables.reading.table import (
    Block,
    Choices,
    Record,
    Remark,
    Report,
    Request,
    Table,
    names,
)
from reports.tables.roles import GAIN_ROLES, IGNORE, POWER_ROLES, RESULT_ROLES
from reports.tables.rows import read_row
from reports.tables.text import quoted

_NO_TABLE = (
    "No power table was found. It needs a line of headings, such as “Frequency (MHz)”, "
    "“Power (dBm)” and “Gain (dBi)”, with a row of figures under it."
)


def read_table(
    source: bytes | Sequence[Sheet],
    choices: Choices | None = None,
    *,
    distance_cm: float = 20.0,
    antennas: Mapping[str, Antenna] | None = None,
    need_gain: bool = True,
    ask_distances: bool = True,
) -> Table:
    """Raises TableError for a file that cannot be opened; all else is in the table's faults."""
    sheets = read_sheets(source) if isinstance(source, bytes) else source
    choices = choices or Choices()
    return read(Request(sheets, choices, distance_cm, antennas or {}, need_gain, ask_distances))


def read(request: Request) -> Table:
    sheets, choices = request.sheets, request.choices
    distance_cm, antennas = request.distance_cm, request.antennas
    for sheet in sheets:
        _refuse_if_too_long(sheet)
    table = Table(sheet_names=[sheet.name for sheet in sheets if sheet.lines], request=request)
    found = [(sheet, find_blocks(sheet)) for sheet in sheets if sheet.lines]
    for block in (block for _, blocks in found for block in blocks):
        layout.assign_roles(block, choices.columns.get(block.signature, {}))
    wanted = _sheets_to_read(table, found, choices.sheets)
    table.sheets_read = [sheet.name for sheet, _ in wanted]
    table.blocks = [block for _, blocks in wanted for block in blocks if block.lines]
    if sum(looks.has_number(x) for b in table.blocks for x in b.lines) > bounds.MAX_ROWS + 100:
        raise TableError(bounds.TOO_MANY_ROWS)
    for sheet, blocks in wanted:
        report = Report(table, sheet)
        if sheet.guessed_encoding:
            report.note(None, f"The text was read as {sheet.guessed_encoding}. Check the names.")
        for line in blocks[0].titles if blocks else ():
            skip_text(line, report)
        for block in blocks:
            if block.lines and _prepare(block, report):
                checks.check_stated_distances(block, distance_cm, report)
                _read_block(block, report, distance_cm, antennas)
    if len(table.records) > bounds.MAX_ROWS:
        raise TableError(bounds.TOO_MANY_ROWS)
    if not table.records and not table.faults:
        table.faults.append(Remark("", None, _NO_TABLE))
    return table


def _refuse_if_too_long(sheet: Sheet) -> None:
    """Before any row is read, so that the refusal is quick."""
    if len(sheet.lines) > bounds.MAX_ROWS:
        figures = (islice(filter(looks.is_number, line.cells), 1, 2) for line in sheet.lines)
        if sum(map(any, figures)) > bounds.MAX_ROWS:
            raise sheet.refusal(bounds.TOO_MANY_ROWS)


def _sheets_to_read(
    table: Table, found: list[tuple[Sheet, list[Block]]], chosen: tuple[str, ...]
) -> list[tuple[Sheet, list[Block]]]:
    every = ", ".join(map(quoted, filter(None, table.sheet_names))) or "none"
    for name in chosen:
        if name not in table.sheet_names:
            message = f"There is no sheet {quoted(name)} with anything on it. Sheets: {every}."
            table.faults.append(Remark("", None, message))
    powered = [pair for pair in found if any(_has_power(block) for block in pair[1])]
    wanted = [pair for pair in found if pair[0].name in chosen]
    if not chosen:
        wanted = [pair for pair in powered if not pair[0].hidden] or powered
        wanted = wanted or [pair for pair in found if pair[1]][:1]
        if len(wanted) > 1:
            several = ", ".join(quoted(sheet.name) for sheet, _ in wanted)
            message = f"Several sheets hold a power table: {several}. Choose those to read."
            table.faults.append(Remark("", None, message))
    for sheet, _ in found:
        if not any(sheet is other for other, _ in wanted):
            what = f"The {'hidden ' * sheet.hidden}sheet {quoted(sheet.name)}"
            if not chosen and any(map(looks.is_like_a_row, sheet.lines)):
                table.warnings.append(Remark("", None, f"{what} holds figures, and was not read."))
            else:
                table.notes.append(Remark("", None, f"{what} was not read."))
    return wanted


def _has_power(block: Block) -> bool:
    """A table of limits has a field strength too."""
    roles = {each.role for each in block.having(*POWER_ROLES)}
    is_limits = any(each.meaning.says("magnetic|averaging") for each in block.fields)
    return bool(block.lines and roles - ({"field_strength"} if is_limits else set()))


def _prepare(block: Block, report: Report) -> bool:
    """Settles the columns, and says whether the block's rows can be read."""
    number = block.line_number
    unknown = [each for each in block.fields if not each.role and layout.has_numbers(each)]
    doubts.settle_units(block, report)
    settle_doubles(block, report)
    doubts.question_meanings(block)
    question_reductions(block, report)
    question_left_out(block, report)
    headed = [each for each in block.fields if each.heading]
    seen = f"The headings are {names(headed[:20])}." if headed else "It has no headings."
    is_aside = not unknown or block.having(*RESULT_ROLES) or any(f.chosen for f in block.fields)
    if not _has_power(block) and is_aside and any(map(_has_power, report.table.blocks)):
        report.warn(number, f"This table has no power column, and was skipped. {seen}")
        for each in block.fields:
            each.question = ""
        return False
    if not block.having("frequency", "channel") and _runs_downward(block):
        report.fault(number, "The headings seem to run down a column. Transpose the table.")
    for each in block.fields:
        if each.question:
            report.fault(number, f"{each.name[0].upper()}{each.name[1:]} {each.question}.")
    lacking = ["frequency"] * (not block.having("frequency", "channel"))
    for what in lacking + ["power"] * (not _has_power(block)):
        report.fault(number, f"The table has no {what} column, such as “{HEADINGS[what]}”. {seen}")
    if ignored := [each for each in block.having(IGNORE) if not each.question]:
        report.note(number, f"Not imported: {names(ignored)}.")
    return _has_power(block) and not lacking


def _runs_downward(block: Block) -> bool:
    lines = (*block.titles[-5:], *block.heading_lines, *block.lines[:30])
    roles = {meaning_of(next(filter(None, line.cells))).role for line in lines}
    return "frequency" in roles and not roles.isdisjoint(POWER_ROLES)


def _read_block(
    block: Block, report: Report, distance_cm: float, antennas: Mapping[str, Antenna] | None
) -> None:
    drafter, records, without_gain = Drafter(block), [], False
    for line, labels in Rows(block, report):
        draft = drafter.draft(line, labels)
        checks.check_distances(draft, distance_cm)
        row = read_row(draft.cells, antennas)
        for column, cause in draft.faults:
            if not column.question:
                colon = ":" if cause.startswith("“") else ""
                report.fault(line.number, f"{column.name}{colon} {cause}.")
        for problem in row.problems:
            if problem.column == "gain" and not block.having(*GAIN_ROLES):
                without_gain = True
            elif message := _in_the_labs_words(problem, draft, block):
                report.fault(line.number, message)
        if draft.printed or draft.cautions:
            row = replace(row, printed=draft.printed, cautions=(*row.cautions, *draft.cautions[:1]))
        records.append(Record(line.number, draft.cells, row, block.sheet.name))
    if without_gain:
        cure = ", or name one of the device's antennas in each row" if antennas else ""
        message = f"The table has no gain column. Add “{HEADINGS['gain']}”{cure}."
        report.fault(block.line_number, message)
    checks.check_rows(block, records, report)
    report.table.records += records


def _in_the_labs_words(problem: Problem, draft: Draft, block: Block) -> str:
    """Under the table's own heading. Blank where another fault has already said it."""
    key = problem.column
    kin = POWER_ROLES if key == "power" else GAIN_ROLES if key in GAIN_ROLES else {key}
    if key not in draft.cells and any(column.role in kin for column, _ in draft.faults):
        return ""
    column = draft.sources.get(key) or next(iter(block.having(key) or block.having(*kin)), None)
    if column is None:
        return problem.message
    if column.question:
        return ""
    name = COLUMN_BY_KEY[key].name.lower()
    known_as = "" if name in column.heading.lower() else f" ({name})"
    return column.name + known_as + problem.message.removeprefix(HEADINGS[key])
