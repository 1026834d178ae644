"""Tables and sheets that give no rows. What they state is still put to the rows."""

import re
from collections.abc import Iterator
from dataclasses import replace

from reports.tables.files.sheet import Line, Sheet
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.choosing import Chosen
from reports.tables.reading.grid import Block, Cell, names
from reports.tables.reading.report import Report
from reports.tables.reading.step3_bind.upper_limits import is_the_makers, may_bound_the_product
from reports.tables.reading.step5_join.chain_words import chain_words
from reports.tables.reading.step5_join.note_scopes import in_notes, on_lines
from reports.tables.reading.step5_join.statements import Statement, names_beamforming, statements_in
from reports.tables.reading.table import Remark, Table
from reports.tables.roles import GAIN_ROLES, IGNORE, TUNE_UP_ROLES
from reports.tables.text import plain, quoted

_MOST_LINES = 500
_KINDS = ("tolerance", "gain", "power", "distance", "per chain")
_NOT_APPLIED = re.compile(r"(?:duty|loss).*[0-9] ?(?:db|%)|(?:is|are) (?:per |in dbm ?/ ?)[km]hz")
_NOT_FIGURES = ("frequency", "channel", "band", "mode", "antenna", "min_distance")


def elsewhere(table: Table, chosen: Chosen) -> list[Statement]:
    """What the file states outside its tables of powers."""
    found = [
        s for sheet in table.request.sheets for s in in_notes(sheet, sheet.notes, of_file=True)
    ]
    beside = [s for b in table.side_blocks for s in on_lines(b.sheet, [*b.titles, *b.skipped])]
    for block in chosen.others:
        found += _in_table(block)
    with_tables = {b.sheet.name for b in (*chosen.others, *chosen.limits, *chosen.sides)}
    with_tables |= {offer.name for offer in table.offers} | set(table.sheets_read)
    for sheet in (sheet for sheet in table.request.sheets if sheet.name not in with_tables):
        found += _on_lines(sheet, sheet.lines)
    of_chains = [each for each in beside if each.kind == "chains"]
    of_chains += (each for each in found if names_beamforming(each) or _is_a_feature(each))
    return [each for each in (*found, *beside) if each.kind in _KINDS] + of_chains


def _is_a_feature(statement: Statement) -> bool:
    """A short line of the product's description, as "Beamforming: yes" or "2TX/2RX" is."""
    said = chain_words(statement.text if statement.kind == "chains" else "")
    is_named = re.search(r"yes|support|[2-8] ?t[x2-8]", statement.text, re.IGNORECASE)
    return bool(said.is_several and is_named) and len(statement.text) < 60


def _on_lines(sheet: Sheet, lines: list[Line]) -> Iterator[Statement]:
    for each in on_lines(sheet, lines[:_MOST_LINES]):
        is_general = each.kind in ("tolerance", "gain") and not sheet.hidden
        is_sure = each.is_sure or (each.kind == "power" and _says_tune_up(sheet.name))
        yield replace(each, is_sure=is_sure, is_inherited=not is_general)


def _in_table(block: Block) -> Iterator[Statement]:
    """Each figure is read with its heading, or as a power under a title that says tune-up."""
    is_narrow = all(len(line.own_cells()) < 3 for line in block.lines)
    is_form = is_narrow and any(map(_is_labelled, block.lines))
    is_headed = block.heading_lines and not is_form
    lines = [*block.titles, *block.heading_lines, *block.lines]
    yield from _on_lines(block.sheet, block.remarks if is_headed else lines)
    if is_form:
        return
    above = [block.sheet.name, *map(shapes.line_text, block.titles)]
    is_tune_up = any(map(_says_tune_up, (*above, *(each.heading for each in block.fields))))
    for column in (each for each in block.fields if each.meaning.role not in _NOT_FIGURES):
        unit, role = column.meaning.wording.unit, column.meaning.role
        is_power = is_tune_up and role not in (*GAIN_ROLES, "tolerance", IGNORE) and not unit
        for line in block.lines[:_MOST_LINES]:
            text = line.cell(column.index)
            if not (shapes.starts_with_digit(text) or "dBi" in text):
                continue
            own_unit = ("dBm" if is_power else unit) if shapes.is_bare(text) else ""
            for each in statements_in(f"{column.heading}: {text} {own_unit}".strip(": ")):
                is_open = is_tune_up or block.is_turned or not role or "±" in plain(text)
                is_open = is_open or is_the_makers(column) or may_bound_the_product(column)
                if each.kind != "power" or is_open:
                    cells = (block.cell(line, column.index),)
                    is_general = block.is_turned and each.kind in ("tolerance", "gain")
                    is_general |= role == each.kind == "gain"
                    is_sure = is_tune_up if each.kind == "power" else each.is_sure
                    yield replace(each, cells=cells, is_inherited=not is_general, is_sure=is_sure)


def _is_labelled(line: Line) -> bool:
    label, *rest = line.own_cells().values()
    return len(rest) == 1 and meaning_of(label).role in ("tolerance", "gain", "distance")


def _says_tune_up(text: str) -> bool:
    return meaning_of(text).role in TUNE_UP_ROLES or bool(re.search("tune", text, re.IGNORECASE))


def tell_of_leftovers(table: Table, chosen: Chosen) -> None:
    spoken = {
        _line_of(cell) for cells in (table.used, *table.asked.values()) for cell in cells[:5000]
    }
    for block in table.blocks:
        report = Report(table, block.sheet.name)
        for line in (*block.titles, *block.skipped):
            if (block.sheet.name, line.number) not in spoken:
                spoken.add((block.sheet.name, line.number))
                _tell_of_line(line, block, report)
    for block in (b for b in (*chosen.limits, *chosen.others) if b.sheet.name in table.sheets_read):
        headed = names(each for each in block.fields[:20] if each.heading)
        report, message = Report(table, block.sheet.name), f"This table was skipped: {headed}."
        (report.note if block in chosen.limits else report.warn)(block.line_number, message)
    joined = {block.sheet.name for block in table.side_blocks}
    for sheet in table.request.sheets:
        table.warnings += [Remark("", None, n.text) for n in sheet.notes if n.kind == "unread"]
        if sheet.guessed_encoding:
            message = f"The text was read as {sheet.guessed_encoding}. Check the names."
            table.notes.append(Remark("", None, message))
        if sheet.lines and sheet.name not in (*table.sheets_read, *joined):
            _tell_of_sheet(sheet, table)


def _line_of(cell: Cell) -> tuple[str, int]:
    return cell.sheet, cell.line_number


def _tell_of_line(line: Line, block: Block, report: Report) -> None:
    text = shapes.line_text(line)
    said = plain(text[:500])
    unit = meaning_of(match[1]).wording.unit if (match := shapes.STATED_UNIT.search(said)) else ""
    is_unused = unit and all(each.unit != unit for each in block.fields)
    if is_unused or _NOT_APPLIED.search(said):
        report.warn(
            line.number, f"{quoted(text)} was not applied. Give it in a column or a heading."
        )
    else:
        report.note(line.number, f"Skipped {quoted(text)}.")


def _tell_of_sheet(sheet: Sheet, table: Table) -> None:
    is_table = sheet.origin == "document"
    what = (
        quoted(sheet.name)
        if is_table
        else f"The {'hidden ' * sheet.hidden}sheet {quoted(sheet.name)}"
    )
    if not (is_table or table.request.choices.sheets) and any(
        map(shapes.is_like_a_row, sheet.lines)
    ):
        table.warnings.append(Remark("", None, f"{what} holds figures, and was not read."))
    else:
        table.notes.append(Remark("", None, f"{what} was not read."))
