"""Which of a file's tables give rows, which are joined to them, and which are left out."""

import re
from dataclasses import dataclass, field

from reports.tables.files.sheet import Sheet
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.draft import MEASURED_KEYS
from reports.tables.reading.equipment import lists_equipment
from reports.tables.reading.grid import Block
from reports.tables.reading.report import LEAVE_OUT, Report
from reports.tables.reading.table import Offer, Remark, Table
from reports.tables.roles import (
    GAIN_ROLES,
    POWER_ROLES,
    RADIATED_ROLES,
    RESULT_ROLES,
    TUNE_UP_ROLES,
)
from reports.tables.text import plain, quoted


@dataclass(slots=True)
class Chosen:
    sheets: list[Sheet] = field(default_factory=list)
    powers: list[Block] = field(default_factory=list)  # which give the rows
    sides: list[Block] = field(default_factory=list)
    limits: list[Block] = field(default_factory=list)  # and lists of equipment
    others: list[Block] = field(default_factory=list)


def choose(table: Table, blocks: list[Block]) -> Chosen:
    chosen, names = Chosen(), table.request.choices.sheets
    measured = [block for block in blocks if has_power(block) and block.having(*MEASURED_KEYS)]
    for block in measured:
        if any(other is not block and not _is_titled_tune_up(other) for other in measured[:50]):
            _rebind_if_tune_ups(block)
        if any(other.having("frequency", "channel") for other in measured[:50]):
            _rebind_if_maxima(block, any(other.having(*GAIN_ROLES) for other in measured[:50]))
    measured = [block for block in measured if block.having(*MEASURED_KEYS)]
    has_upright = any(has_power(block) and not block.is_turned for block in blocks)
    powers = []
    for block in blocks:
        if _is_limits(block) or lists_equipment(block):
            chosen.limits.append(block)
        elif _is_side(block, measured):
            chosen.sides.append(block)
        elif has_power(block) and not (has_upright and _is_front_matter(block, blocks, names)):
            powers.append(block)
        else:
            chosen.others.append(block)
    chosen.sheets = _sheets_to_read(table, powers, [*chosen.others, *chosen.sides])
    for block in (b for b in blocks if any(b.sheet is sheet for sheet in chosen.sheets)):
        if block in powers or (block not in chosen.limits and _may_hold_rows(block, powers)):
            chosen.powers.append(block)
    chosen.sides = [block for block in chosen.sides if block not in chosen.powers]
    chosen.others = [block for block in chosen.others if block not in chosen.powers]
    return chosen


def has_power(block: Block) -> bool:
    return bool(block.lines and block.having(*POWER_ROLES)) and not _is_limits(block)


def _is_limits(block: Block) -> bool:
    """A table of limits has a field strength too, and one of thresholds has powers."""
    roles = {each.role for each in block.having(*POWER_ROLES, *GAIN_ROLES)}
    of_fields = any(each.says("magnetic|averaging|^h$") for each in block.fields)
    has_level = block.having("density", "limit", "threshold") and not any(
        f.chosen for f in block.fields
    )
    of_fields |= (
        bool(has_level)
        and all(each.unit == "V/m" for each in block.having("field_strength"))
        and not block.having("field_distance")
        and not any(f.meaning.wording.distance for f in block.fields)
    )
    titles = (meaning_of(shapes.line_text(line)) for line in block.titles[-1:])
    is_titled = any(title.says("limits|thresholds|reference levels") for title in titles)
    is_titled &= block.sheet.origin == "document" and not block.having(
        "mode", *GAIN_ROLES, *TUNE_UP_ROLES
    )
    return is_titled or (of_fields and not roles - {"field_strength"})


def _is_titled_tune_up(block: Block) -> bool:
    texts = [shapes.line_text(line) for line in block.titles[-2:]] or [block.sheet.name]
    meanings = [meaning_of(text) for text in texts]
    return any(
        each.role in (*TUNE_UP_ROLES, "tolerance") and not each.says(r"meas\w*|results?")
        for each in meanings
    ) and not block.having(*GAIN_ROLES, *TUNE_UP_ROLES)


def _rebind_if_tune_ups(block: Block) -> None:
    """Under the title "Tune-up", a column of powers holds tune-ups."""
    columns = block.having(*MEASURED_KEYS)
    if _is_titled_tune_up(block) and not any(
        each.chosen or each.says(r"meas\w*") for each in columns
    ):
        for each in columns:
            each.role = "tune_up" if each.role == "power" else "chain_tune_up"


def _rebind_if_maxima(block: Block, has_gains: bool) -> None:
    """Beside a table of measurements, a maximum for each mode is its tune-up."""
    columns = block.having(*MEASURED_KEYS)
    is_maxima = all(f.says(r"max\w*") and not (f.chosen or f.says(r"meas\w*")) for f in columns)
    is_maxima |= all(
        not f.chosen and all(re.search("[±~]|[0-9] to ", plain(t)) for t in f.examples)
        for f in columns
    )
    keys = ["frequency"] + ["channel"] * (not has_gains)
    if is_maxima and not block.having(*keys, *GAIN_ROLES, *RESULT_ROLES):
        for each in columns:
            each.role = "tune_up_top" if each.role == "power" else "chain_tune_up"


def _is_side(block: Block, measured: list[Block]) -> bool:
    if not block.lines or block.having(*MEASURED_KEYS, *RADIATED_ROLES, *RESULT_ROLES):
        return False
    if not block.having(*TUNE_UP_ROLES):
        gains = (text for each in block.having(*GAIN_ROLES) for text in each.examples)
        # A cell that gives a gain for each band is read as a note is.
        is_prose = any(re.search("hz|[0-9]g\\b", text.lower()) for text in gains)
        return bool(block.having(*GAIN_ROLES, "tolerance")) and not is_prose
    if not measured:
        return False
    if block.having(*GAIN_ROLES) and block.having("frequency", "channel", "band"):
        # It is whole, and gives rows, unless the measurements need its gains.
        return all(
            _shares_a_key(block, other) and not other.having(*GAIN_ROLES) for other in measured
        )
    # One with frequencies of its own may be another radio's, that was not measured.
    return not block.having("frequency") or any(_shares_a_key(block, other) for other in measured)


def _shares_a_key(block: Block, other: Block) -> bool:
    def texts(one: Block, role: str) -> set[str]:
        return {text.lower() for each in one.having(role) for text in each.examples}

    if any(texts(block, role) & texts(other, role) for role in ("mode", "band", "frequency")):
        return True
    own = [n for text in texts(block, "frequency") for n in shapes.numbers_in(text)]
    others = [n for text in texts(other, "frequency") for n in shapes.numbers_in(text)]
    return not block.having("mode", "radio") and any(
        min(own, default=0) <= n <= max(own, default=0) for n in others
    )


def _is_front_matter(block: Block, blocks: list[Block], names: tuple[str, ...]) -> bool:
    """A description of the product, before or apart from its table of powers."""
    if (
        not block.is_turned
        or len([x for x in block.lines if not x.prose]) > 1
        or block.sheet.name in names
    ):
        return False
    same = [b for b in blocks if b.sheet is block.sheet and has_power(b) and not b.is_turned]
    return block.line_number < same[0].line_number if same else block.sheet.origin == "document"


def _may_hold_rows(block: Block, powers: list[Block]) -> bool:
    """Figures under headings that we do not know are never dropped: the user can name them."""
    if not any(block.sheet is other.sheet for other in powers):
        return bool(block.lines)
    figures = [each for each in block.fields if not each.role and each.has_numbers]
    has_frequency = block.having("frequency", "channel") or any(
        re.match(r"[0-9]{3}|[1-9][.,][0-9]{3}", text) and not re.search("[-/.][0-9]+[-/.]", text)
        for each in figures
        for text in each.examples
    )
    unknown = bool(figures and (has_frequency or not block.heading_lines))
    is_aside = (
        block.having(*RESULT_ROLES, *GAIN_ROLES, *TUNE_UP_ROLES, "tolerance") or block.is_turned
    )
    return unknown and not is_aside and not any(each.chosen for each in block.fields)


def _sheets_to_read(table: Table, powers: list[Block], others: list[Block]) -> list[Sheet]:
    names, sheets = table.request.choices.sheets, table.request.sheets
    powered = list({id(block.sheet): block.sheet for block in powers}.values())
    table.offers = [_offer(sheet, powers) for sheet in powered]
    every = ", ".join(map(quoted, filter(None, table.sheet_names))) or "none"
    for name in (name for name in names if name not in table.sheet_names):
        message = f"There is no sheet {quoted(name)} with anything on it. Sheets: {every}."
        table.faults.append(Remark("", None, message))
    if names:
        wanted = [sheet for sheet in sheets if sheet.name in names and sheet.lines]
        with_rows = [sheet for sheet in wanted if any(sheet is other for other in powered)]
        is_side = {
            block.sheet.name for block in others if block.having(*GAIN_ROLES, *TUNE_UP_ROLES)
        }
        return [
            sheet
            for sheet in wanted
            if sheet.name not in is_side or not with_rows or sheet in with_rows
        ]
    wanted = [sheet for sheet in powered if not sheet.hidden] or powered
    if len(wanted) > 1:
        kind = "tables" if wanted[0].origin == "document" else "sheets"
        several = ", ".join(quoted(sheet.name) for sheet in wanted)
        message = f"Several {kind} hold powers: {several}. Choose those to read."
        table.faults.append(Remark("", None, message))
    elif wanted:
        wanted += [s for s in powered if s is not wanted[0] and _is_hidden_one_read(table, s)]
    return wanted or [b.sheet for b in others if b.sheet.origin != "document"][:1]


def _is_hidden_one_read(table: Table, sheet: Sheet) -> bool:
    cells = [cell for line in sheet.lines[:200] for cell in Block(sheet, 0, []).cells(line)]
    question = f"The hidden sheet {quoted(sheet.name)} holds powers too."
    readings = {"read": "Read it as well", LEAVE_OUT: "Leave it out"}
    return Report(table, sheet.name).ask(question, cells, readings, LEAVE_OUT) == "read"


def _offer(sheet: Sheet, powers: list[Block]) -> Offer:
    own = [block for block in powers if block.sheet is sheet]
    caption = " ".join(map(shapes.line_text, own[0].titles[-1:]))[:200]
    headings = tuple(each.heading for each in own[0].fields if each.heading)
    return Offer(
        sheet.name, caption, headings, sum(shapes.has_number(x) for b in own for x in b.lines)
    )
