"""One value typed over several cells: 2402 | ~ | 2480, 3.9 | ±1, or 20 | dBm."""

import re

from reports.tables.files.sheet import Line
from reports.tables.headings import is_numeric, meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, moved
from reports.tables.reading.markers import marker_of
from reports.tables.roles import POWER_ROLES, ROLES
from reports.tables.text import plain, says_nothing

_LINK = re.compile(r"[-~±]|to|bis|à|\.\.+|…|\+ ?/? ?-")
_SIGNED = re.compile(r"(?:±|\+ ?/? ?-) ?[0-9.,]+(?: ?db)?|\+[0-9.,]+ ?/ ?-[0-9.,]+(?: ?db)?")


def join_split_cells(block: Block) -> None:
    width = max((len(line.cells) for line in block.lines), default=0)
    last = block.fields[-1].index + 1 if block.fields else 0
    block.fields += [Field(index, "", meaning_of("")) for index in range(last, width)]
    at = 0
    while at < len(block.fields) - 1:
        left, *right = block.fields[at : at + 3]
        _move_centred_heading(block, left, right)
        is_range = left.meaning.role == "band" and not right[0].heading
        if (is_range or is_numeric(left.meaning.role)) and (
            count := _cells_that_follow(block, left, right)
        ):
            _join(block, left, right[: abs(count)], is_range=count < 0)
            del block.fields[at + 1 : at + 1 + abs(count)]
        else:
            at += 1


def _move_centred_heading(block: Block, left: Field, right: list[Field]) -> None:
    """One that stands over the "~" is for the cells on both sides."""
    if left.heading or len(right) < 2 or right[1].heading or not is_numeric(right[0].meaning.role):
        return
    texts = {plain(line.cell(right[0].index)) for line in block.lines if shapes.has_number(line)}
    if texts - {""} and all(map(_LINK.fullmatch, texts - {""})):
        left.heading, left.meaning = right[0].heading, right[0].meaning


def _are_ends(rows: list[Line], left: Field, right: Field) -> bool:
    """Whether two cells under one heading are the ends of a range."""
    if left.meaning.role != "frequency" and not left.says("range"):
        return False
    if left.meaning.role == "frequency" and re.search("dbm|power", left.heading.lower()):
        return False
    texts = (line.cell(left.index) for line in rows[:50])
    if left.meaning.role == "frequency" and any(
        "dBm" in t or marker_of(t)[0].channel for t in texts
    ):
        return False  # Channels run across, with their powers under them.
    pairs = [[shapes.figure_of(x.cell(f.index)) for f in (left, right)] for x in rows]
    ends = [(low, high) for low, high in pairs if low is not None and high is not None]
    is_close = left.meaning.role != "frequency" or all(high < 2 * low for low, high in ends)
    return bool(ends) and is_close and all(low < high for low, high in ends)


def _heads_target_and_tolerance(column: Field) -> bool:
    return column.meaning.role == "tune_up" and column.says("(?:±|/|and) tol\\w*")


def _cells_that_follow(block: Block, left: Field, right: list[Field]) -> int:
    """Negative for the upper end of a range or a tolerance, with no sign before it."""
    is_free = [each.heading in ("", left.heading) for each in right]
    names_unit = right[0].says(r"units?|uom|type|scale|ref\w*|einheit|unité|unidad|[单單]位|単位")
    if not (is_free[0] or names_unit or not right[0].meaning.wording.words.strip("±+/ ")):
        return 0
    rows = [line for line in block.lines if shapes.is_number(line.cell(left.index))]
    texts = {plain(text) for line in rows if (text := line.cell(right[0].index))}
    said = [text for text in texts if not says_nothing(text)]
    quantity = ROLES[left.meaning.role].quantity
    if said and quantity and all(map(quantity.unit_spelt, said)):
        return 1
    if (
        said
        and left.meaning.role in (*POWER_ROLES, "tolerance")
        and all(map(_SIGNED.fullmatch, said))
    ):
        return 1
    if _heads_target_and_tolerance(left):
        if is_free[0] and said and all(re.fullmatch("[0-3](?:[.,][0-9]+)?", t) for t in said):
            return -1
    elif not right[0].heading and _are_ends(rows, left, right[0]):
        return -1
    is_linked = texts and all(map(_LINK.fullmatch, texts)) and len(right) > 1
    return (
        2
        if is_linked and (is_free[1] or (said and right[1].meaning.role == left.meaning.role))
        else 0
    )


def _join(block: Block, left: Field, right: list[Field], *, is_range: bool) -> None:
    def joined(line: Line) -> Line:
        first, rest = line.cell(left.index), [line.cell(each.index) for each in right]
        if not shapes.is_number(first) or not any(rest):
            return line
        block.absorbed += [block.cell(line, each.index) for each in right]
        cells = list(line.cells)
        rest = ["±" if _heads_target_and_tolerance(left) else "~", *rest] if is_range else rest
        if len(rest) == 2:
            link = "±" if re.search("[±+]", plain(rest[0])) else "~"
            cells[left.index] = f"{first}{link}{rest[1]}" if not says_nothing(rest[1]) else first
        elif not says_nothing(rest[0]) and (shapes.is_bare(first) or shapes.is_number(rest[0])):
            cells[left.index] = type(first)(f"{first} {rest[0]}")
        return moved(line, cells, {})

    block.lines = [joined(line) for line in block.lines]
