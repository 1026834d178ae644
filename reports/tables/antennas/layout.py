"""Parts an antenna table into notes, headings and lines of data, and names each column."""

import re
from dataclasses import dataclass, replace

from reports.tables.antennas.clipboard import Lines
from reports.tables.antennas.headings import Heading, heading_of, speaks_of_gain
from reports.tables.antennas.ranges import pasted_range
from reports.tables.bounds import TableError
from reports.tables.cells import CellError, parse_gain
from reports.tables.text import quoted, says_nothing


@dataclass(slots=True)
class Layout:
    headings: list[Heading]
    data: Lines
    notes: list[str]

    def columns(self, *roles: str) -> list[int]:
        """Those of the first of `roles` that the table has."""
        found = ([i for i, own in enumerate(self.headings) if own.role == role] for role in roles)
        return next(filter(None, found), [])


def has_headings(lines: Lines) -> bool:
    """A block of the grid's own cells has none."""
    for line in lines:
        roles = {heading_of([cell]).role for cell in line if not is_gain(cell)}
        if any(map(is_gain, line)):
            has_range = "-" in line[0] and pasted_range(line[0])
            return bool(roles & {"frequency", "band"} or (has_range and line is not lines[0]))
        if speaks_of_gain(line[0]) if _is_note(line) else roles & {"gain", "frequency", "band"}:
            return True
    return False


def layout_of(lines: Lines) -> Layout:
    notes = [line[0] for line in lines if _is_note(line)]
    table = [line for line in lines if any(line) and not _is_note(line)]
    depth = 1
    while depth < len(table) and _continues_headings(table[depth], table[depth - 1]):
        depth += 1
    above, data = table[:depth], [line for line in table[depth:] if line not in table[:depth]]
    if not data:
        raise TableError("The table has no lines under its headings.")
    spread = [_spread(line, above[index + 1 :]) for index, line in enumerate(above)]
    layout = Layout([heading_of(list(parts)) for parts in zip(*spread, strict=True)], data, notes)
    _name_first_column(layout)
    for line in data:
        gains = [line[index] for index in layout.columns("gain")]
        if any(map(_is_heading, gains)) and not any(map(is_gain, gains)):
            raise TableError(
                f"{quoted(' '.join(line))} starts a second table. Paste one at a time."
            )
    return layout


def is_gain(text: str) -> bool:
    try:
        parse_gain(text)
    except CellError:
        return False
    return True


def _is_note(line: list[str]) -> bool:
    return bool(line[0]) and not set(line) - {line[0], ""} and not is_gain(line[0])


def _is_heading(text: str) -> bool:
    return bool(pasted_range(text)) or (speaks_of_gain(text) and not re.search("[0-9]", text))


def _continues_headings(line: list[str], above: list[str]) -> bool:
    rest = [cell for cell in line[1:] if cell]
    if not any(map(is_gain, rest)):
        return line[0] in ("", above[0]) or (not above[0] and heading_of(line[:1]).role == "name")
    # “2.4” and “5” under “Frequency (GHz)”
    return (
        line[0] in ("", above[0])
        and "ghz" in " ".join(above).lower()
        and "" in above[1:] + line[:1]
    )


def _spread(line: list[str], below: Lines) -> list[str]:
    """As plain text, a merged heading stands only over the first of its columns."""
    spread = list(line)
    for index in range(1, len(line)):
        if not line[index] and any(own[index] and own[index - 1] for own in below):
            spread[index] = spread[index - 1]
    return spread


def _name_first_column(layout: Layout) -> None:
    """The corner's heading may be blank or speak of the other axis, so the cells decide."""
    first = layout.headings[0]
    cells = [line[0] for line in layout.data if not says_nothing(line[0])]
    ranges = [own for own in cells if not re.fullmatch("[0-9]{1,2}", own) and pasted_range(own)]
    is_across = any(own.range for own in layout.headings[1:])
    if (
        is_across
        and not layout.columns("name")
        and first.role in ("unknown", "frequency", "band", "gain")
    ):
        role = "gain" if first.range else "name"
    elif (
        not is_across
        and ranges
        and not layout.columns("frequency", "band", "low")
        and first.role in ("unknown", "name", "gain")
    ):
        role = (
            "frequency"
            if not layout.columns("gain") or len(ranges) * 2 >= len(cells)
            else first.role
        )
    else:
        role = first.role
    layout.headings[0] = replace(first, role=role)
