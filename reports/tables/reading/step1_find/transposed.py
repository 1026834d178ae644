"""Tables whose headings run down a column: a measurement in each column, or labels and values."""

import re
from dataclasses import replace
from functools import lru_cache

from reports.tables.files.sheet import Line, Sheet
from reports.tables.headings import is_numeric, meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, Moved
from reports.tables.reading.step1_find.headed_lines import (
    Headed,
    as_labels_and_values,
    headed_line,
    is_unit,
)
from reports.tables.roles import GAIN_ROLES, IGNORE, POWER_ROLES, ROLES

_KEY_ROLES = ("frequency", "channel", "band", "mode", "radio", "antenna")
_OF_A_DATA_SHEET = re.compile(r"(?:min|typ|nom|max)[a-z]*\.?")
_SECTION = re.compile(r"(?:calculat\w+ )?(?:results?|outputs|calculations?|values):?")
_MOST_LINES = 60


def find_transposed(sheet: Sheet) -> tuple[list[Block], list[Line]]:
    """The tables, turned upright, and the lines that are in none of them."""
    lines = [own for line in sheet.lines[:_MOST_LINES] for own in as_labels_and_values(line)]
    lines += sheet.lines[_MOST_LINES:]
    blocks: list[Block] = []
    others: list[Line] = []
    at = done = 0
    while at < len(lines):
        is_key = _is_key(next(filter(None, lines[at].cells)))
        start, run = _run_around(lines, at, done) if is_key else (at, [])
        end = start + len(run)
        if not run or not _is_table(run) or _is_settings(run, lines[end : end + 3]):
            at = max(at + 1, end)
            continue
        others += lines[done:start]
        run, remarks = _without_remarks([each for each in run if each.heading])
        run = _with_names(run, others)
        titles = []
        while others and others[-1].number >= lines[done].number and _is_text(others[-1]):
            titles.append(others.pop())
        blocks += [_turned(sheet, part, titles[::-1]) for part in _parts(run)]
        blocks[-1].lines += [Moved(line.number, line.cells, prose=True) for line in remarks]
        while end < len(lines) and _is_text(lines[end]) and shapes.is_footnote(lines[end]):
            blocks[-1].lines.append(Moved(lines[end].number, lines[end].cells, prose=True))
            end += 1
        at = done = end
    return blocks, others + lines[done:]


@lru_cache(maxsize=8192)
def _is_key(first: str) -> bool:
    label = re.split("[:：=]", first)[0]
    return not re.search("[0-9]", label) and meaning_of(label).role in _KEY_ROLES


def _without_remarks(run: list[Headed]) -> tuple[list[Headed], list[Line]]:
    """Among lines of several values, "Gain: 2 dBi" in one cell is about them all."""
    remarks = [each.line for each in run if each.index in each.values]
    kept = [each for each in run if each.index not in each.values]
    is_wide = any(len(each.values) > 1 for each in kept if each.role in POWER_ROLES)
    return (kept, remarks) if is_wide else (run, [])


def _with_names(run: list[Headed], above: list[Line]) -> list[Headed]:
    """Names across the top, under a corner that is blank or says "Item", are modes."""
    first, mode = run[0], meaning_of("Mode")
    for line in (first.line, *above[-1:]):
        ends = [
            at for at, text in enumerate(line.cells) if _OF_A_DATA_SHEET.fullmatch(text.lower())
        ]
        if len(ends) > 1:
            return [_at_its_worst(each, ends) for each in run if each.line is not line]
    if any(each.role == "mode" for each in run):
        return run
    if first.meaning.says("^(?:items?|parameters?|description|quantity)$"):
        names = {i: text for i, text in first.values.items() if i in run[-1].values}
        is_named = len(names) > 1 and not any(map(is_unit, run[-1].values.values()))
        return [Headed(first.line, first.index, "Mode", mode, names), *run[1:]] if is_named else run
    names = above[-1].own_cells() if above and above[-1].number == first.line.number - 1 else {}
    if len(names) > 1 and names.keys() == first.values.keys():
        return [Headed(above.pop(), first.index, "Mode", mode, names), *run]
    return run


def _at_its_worst(each: Headed, ends: list[int]) -> Headed:
    """Of a data sheet's minimum, typical and maximum. Frequencies give their range."""
    found = sorted(
        (size, at) for at in ends if (size := shapes.figure_of(each.values.get(at, ""))) is not None
    )
    if not found:
        return each
    low, high = found[0][1], found[-1][1]
    if each.role == "frequency" and low != high:
        return replace(each, values={low: f"{each.values[low]}~{each.values[high]}"})
    worst = low if each.role in ("cable_loss", "distance") else high
    return replace(each, values={worst: each.values[worst]})


def _is_text(line: Line) -> bool:
    return len(line.own_cells()) < 3 and not shapes.is_like_a_row(line)


def _run_around(lines: list[Line], at: int, floor: int) -> tuple[int, list[Headed]]:
    if not (seed := headed_line(lines[at])):
        return at, []
    sides: list[list[Headed]] = [[], []]
    reach = range(at - 1, max(floor, at - _MOST_LINES) - 1, -1), range(at + 1, len(lines))
    for side, positions in zip(sides, reach, strict=True):
        for position in positions:
            headed = headed_line(lines[position]) or _section(lines[position])
            if not headed or headed.index != seed.index or len(side) > 20 * _MOST_LINES:
                break
            side.append(headed)
        while side and not side[-1].heading:
            side.pop()
    return at - len(sides[0]), [*reversed(sides[0]), seed, *sides[1]]


def _section(line: Line) -> Headed | None:
    """A calculator's "Results" part its lines, but begin no other table."""
    cells = line.own_cells()
    if len(cells) == 1 and _SECTION.fullmatch(cells[min(cells)].lower()):
        return Headed(line, min(cells), "", meaning_of(""), {min(cells) + 1: ""})
    return None


def _is_table(run: list[Headed]) -> bool:
    figures = {each.role for each in run if any(map(shapes.is_number, each.values.values()))}
    has_several = any(len(each.values) > 1 for each in run if each.role in GAIN_ROLES)
    known = sum(each.role in ROLES and each.role != IGNORE for each in run)
    return bool(figures & POWER_ROLES or has_several) and 4 * known >= len(run)


def _is_settings(run: list[Headed], below: list[Line]) -> bool:
    """Single values above a table of powers describe it, and are read as its notes."""
    return all(len(each.values) == 1 for each in run if is_numeric(each.role)) and any(
        len(line.own_cells()) > 1
        and not shapes.has_number(line)
        and any(meaning_of(text).role in POWER_ROLES for text in line.cells)
        for line in below
    )


def _parts(run: list[Headed]) -> list[list[Headed]]:
    """A heading that comes again begins another table."""
    parts: list[list[Headed]] = [[]]
    for each in run:
        if each.heading == run[0].heading and _is_table(parts[-1]):
            parts.append([])
        parts[-1].append(each)
    return parts


def _turned(sheet: Sheet, run: list[Headed], titles: list[Line]) -> Block:
    figures = [each for each in run if each.role in POWER_ROLES | GAIN_ROLES] or run
    is_single = all(sum(map(shapes.is_number, each.values.values())) < 2 for each in figures)
    is_single &= len({min(each.values) for each in run if is_numeric(each.role)}) < 2 or all(
        len(each.values) == 1 for each in run
    )
    is_single &= all(len(each.values) < 2 for each in run if each.role in ("frequency", "channel"))
    keyed = [each for each in run if each in figures or each.role == "frequency"]
    columns = [-1] if is_single else sorted({i for each in keyed for i in each.values})
    anchor = next((each for each in run if each.role in POWER_ROLES), figures[0]).line
    lines: list[Line] = []
    for column in columns:
        places = [min(each.values) if is_single else column for each in run]
        cells = [each.values.get(place, "") for each, place in zip(run, places, strict=True)]
        origins = {n: (each.line, places[n]) for n, each in enumerate(run)}
        lines.append(Moved(anchor.number, cells, origins=origins, column=column))
    number, origins = run[0].line.number, {n: (e.line, e.index) for n, e in enumerate(run)}
    heading = Moved(number, [each.heading for each in run], origins=origins)
    fields = [Field(n, each.heading, each.meaning) for n, each in enumerate(run)]
    if is_single:  # What stands after a value is a remark on it.
        for each in run:
            for index in sorted(each.values)[1:]:
                origin = {0: (each.line, index)}
                lines.append(
                    Moved(each.line.number, [each.values[index]], prose=True, origins=origin)
                )
    return Block(sheet, number, fields, [heading], titles, lines, is_turned=True)
