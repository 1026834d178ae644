"""The lines of channel numbers and frequencies that stand over columns of powers."""

import re

from reports.tables.files.sheet import Line
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block
from reports.tables.reading.markers import Marker, marker_of
from reports.tables.roles import GAIN_ROLES, POWER_ROLES

_LOOK_AHEAD = 5
_MOST_CHANNEL_MHZ = 7200


def markers_in(line: Line, columns: set[int] | None = None) -> dict[int, Marker]:
    """By column; none unless the line gives channels. `columns` are those known to have them."""
    cells = {i: text for i, text in enumerate(line.cells) if text}
    if not cells or line.prose:
        return {}
    labels = {
        i: meaning_of(text)
        for i, text in list(cells.items())[:8]
        if not re.search("[0-9]", text) and meaning_of(text).role in ("channel", "frequency")
    }
    if labels and (start := max(labels)) < max(cells):
        label = labels[start]
        found = {
            i: _marker(text, label.role, label.wording.unit)
            for i, text in cells.items()
            if i > start and (shapes.is_number(text) or marker_of(text)[0])
        }
        if found and (min(labels) == min(cells) or columns is None or _are_markers(cells, columns)):
            return {i: marker for i, marker in found.items() if columns is None or i in columns}
    if columns is None:
        columns = {i for i, text in cells.items() if marker_of(text)[0] and not marker_of(text)[1]}
        columns = {i for i in columns if i - 1 in columns or i + 1 in columns}
    if not _are_markers(cells, columns):
        return {}
    return {i: _marker(cells[i], "", "") for i in columns if i in cells}


def _are_markers(cells: dict[int, str], columns: set[int]) -> bool:
    """No power is 100 dBm, and no line of channels has other figures after them."""
    own = [cells[i] for i in columns if i in cells and not shapes.is_blank(cells[i])]
    after = (text for i, text in cells.items() if i > max(columns, default=0))
    return (
        bool(own)
        and all(marker_of(text)[0] and not marker_of(text)[1] for text in own)
        and not any(map(shapes.is_number, after))
    )


def _marker(text: str, role: str, unit: str) -> Marker:
    marker = marker_of(text)[0]
    if not shapes.is_plain_number(text):
        return marker
    if role == "frequency" or unit:
        return Marker(frequency=text if unit in ("", "MHz") else f"{text} {unit}")
    is_channel = role == "channel" or max(shapes.numbers_in(text), default=0) > _MOST_CHANNEL_MHZ
    return Marker(channel=text) if is_channel else Marker(frequency=text)


def marked_columns(block: Block) -> set[int]:
    """Those under the first line of channels, if the table begins with one."""
    for at, line in enumerate(block.lines[:_LOOK_AHEAD]):
        if not shapes.has_number(line) and not any(
            marker_of(text)[0].channel for text in line.cells
        ):
            continue
        columns = set(markers_in(line))
        below = (x for x in block.lines[at + 1 : at + _LOOK_AHEAD] if not markers_in(x, columns))
        has_rows = any(shapes.is_number(x.cell(index)) for x in below for index in columns)
        roles = [(each.index in columns, each.meaning) for each in block.fields]
        is_in_watts = any(own and m.wording.unit.endswith("W") for own, m in roles)
        is_row = any(m.role == "frequency" for _, m in roles) and (
            is_in_watts or any(own and m.role in GAIN_ROLES for own, m in roles)
        )
        is_row |= any(
            each.index not in columns
            and each.meaning.role in (*POWER_ROLES, "frequency")
            and shapes.is_number(line.cell(each.index))
            for each in block.fields
        )
        is_of_powers = any(m.role in POWER_ROLES or m.wording.unit for _, m in roles)
        is_wide = sum(bool(each.heading) for each in block.fields) > 2
        if len(columns) == 1 and not (is_of_powers and is_wide):
            return set()  # A form, such as a product's description.
        is_labelled = meaning_of(next(filter(None, line.cells))).role in ("channel", "frequency")
        is_labelled |= line.own_cells().keys() == columns  # A row would have a label or a gain.
        if (
            columns
            or not shapes.is_number(next(filter(None, line.cells)))
            or shapes.is_like_a_row(line)
        ):
            return columns if has_rows and (is_labelled or not (is_row or is_in_watts)) else set()
    return set()
