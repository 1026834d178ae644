"""Headings on several lines, such as a name over its units or a group over its chains."""

import re

from reports.tables.columns import LABEL_KEYS
from reports.tables.files.sheet import Line
from reports.tables.headings import Meaning, is_numeric, meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Field
from reports.tables.reading.markers import marker_of
from reports.tables.roles import IGNORE, POWER_ROLES, TUNE_UP_ROLES
from reports.tables.text import says_nothing, tidy

_ENDS_OF_A_RANGE = "^(?:low|high|start|stop|from|to)$"
_STANDING_ALONE = (*LABEL_KEYS, "frequency", "mimo", "chain_count", "duty", "cable_loss", IGNORE)


def is_subheading(line: Line, stack: list[Line]) -> bool:
    cells = {i: text for i, text in line.own_cells().items() if not says_nothing(text)}
    new = {i: text for i, text in cells.items() if text != stack[-1].cell(i)}
    if not new or line.prose or shapes.has_number(line) or line.number > stack[-1].number + 3:
        return False
    meanings = [meaning_of(text) for text in new.values()]
    if len(cells) == 1 and min(cells) <= min(stack[0].own_cells()):
        return bool(meanings[0].wording.unit) and not meanings[0].wording.words
    if shapes.is_note(line):
        return False
    if any(is_numeric(meaning.role) or meaning.wording.unit for meaning in meanings):
        return True
    if len(new) > 1 and all(marker_of(text)[0].channel for text in new.values()):
        return True
    if len(new) > 1 and all(meaning.says(_ENDS_OF_A_RANGE) for meaning in meanings):
        return True
    # Names of our own choosing, such as data rates, under a heading that they share.
    above = stack[-1].own_cells()
    return len(new) > 1 and min(new) > min(above) and any(index not in above for index in new)


def is_title_over(upper: Line, lower: Line) -> bool:
    """Whether the upper line is no part of the headings in the lower one."""
    cells = upper.own_cells()
    if len(cells) == 1 and min(cells) <= min(lower.own_cells()):
        return True
    meanings = {index: meaning_of(text) for index, text in cells.items()}
    if any(re.search("[0-9] ?dbi", text.lower()) for text in cells.values()):
        meanings = {}  # A figure of gain makes it a statement.
        if any(meaning_of(text).role == "mode" for text in lower.cells):
            return True
    if not any(is_numeric(meaning.role) or meaning.wording.unit for meaning in meanings.values()):
        below = map(meaning_of, lower.cells)
        return any(is_numeric(meaning.role) and meaning.wording.words for meaning in below)
    return any(
        meaning.role in POWER_ROLES
        and meaning_of(lower.cell(index)).role in ("radio", "mode", "band", "frequency")
        and meaning_of(lower.cell(index)).wording.words in ("radio", "mode", "band", "frequency")
        for index, meaning in meanings.items()
    )


def fields_of(stack: list[Line]) -> list[Field]:
    width = max((len(line.cells) for line in stack), default=0)
    columns = [[tidy(line.cell(index)) for line in stack] for index in range(width)]
    for index in range(1, width):
        _share_group(columns[index], columns[index - 1])
    parts = [[text for text in dict.fromkeys(column) if _is_said(text)] for column in columns]
    return [Field(index, " ".join(each), _meaning(each)) for index, each in enumerate(parts)]


def _is_said(part: str) -> bool:
    """A line of units has a dash where there is none."""
    return bool(part.strip("-–—/()[] "))


def _share_group(column: list[str], left: list[str]) -> None:
    """Text has no merged cells: a blank over a subheading continues the heading to its left."""
    for level in range(len(column) - 1):
        if column[level]:
            return
        own = " ".join(column[level + 1 :]).strip()
        if own and left[level] and any(left[level + 1 :]) and _belongs(own, left[level]):
            column[level] = left[level]


def _belongs(subheading: str, group: str) -> bool:
    own, shared = meaning_of(subheading), meaning_of(group)
    if own.says("^(?:upper|lower)(?: limit| bound)?$"):
        return True
    if own.role in _STANDING_ALONE and own.wording.words:
        return False
    if not own.says(r"power|gain|e?i?rp|density|distance|limit|ratio|result|field"):
        return True
    return shared.wording.chain is not None or shared.role in TUNE_UP_ROLES


def _meaning(parts: list[str]) -> Meaning:
    whole = meaning_of(" ".join(parts))
    if len(parts) < 2:
        return whole
    lowest = meaning_of(parts[-1])
    if lowest.role in (*LABEL_KEYS, "frequency") and lowest.wording.words:
        # "Low channel" under "Power (dBm)" is a power.
        return whole if whole.wording.unit and is_numeric(whole.role) else lowest
    units = [unit for part in parts if (unit := meaning_of(part).wording.unit)]
    if len(set(units)) > 1:
        return meaning_of(" ".join([*(meaning_of(p).wording.words for p in parts), units[-1]]))
    return whole
