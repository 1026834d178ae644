"""Puts what was pasted into the grid, where a person sees it before it is saved."""

from reports.exposure.names import same_name
from reports.forms.antennas.grid import AntennaGrid, range_key
from reports.tables.antennas.clipboard import Lines, pasted_lines
from reports.tables.antennas.layout import has_headings
from reports.tables.antennas.reading import read_antenna_table
from reports.tables.bounds import TableError
from reports.tables.text import quoted

Place = tuple[int, int]  # line and column; line -1 holds the ranges


def paste(grid: AntennaGrid, text: str, html: str, at: Place | None) -> str:
    """Says what it did, or raises TableError and changes nothing."""
    lines = pasted_lines(text, html)
    if not any(map(any, lines)):
        raise TableError("There is nothing to read. Copy the table with its headings.")
    is_ranges = at is not None and at[0] < 0 and len(lines) == 1
    if has_headings(lines) and not is_ranges:
        return _by_heading(grid, lines)
    if at is None:
        raise TableError(
            "No heading names a gain or a frequency. Copy the table with its headings."
        )
    _by_position(grid, lines, *at)
    return "The block is pasted by position."


def _by_heading(grid: AntennaGrid, lines: Lines) -> str:
    table = read_antenna_table(lines)
    grid.doubts += [own for own in table.doubts if own not in grid.doubts]
    for antenna in table.antennas:
        name = antenna.facts.get("name", "")
        known = next((own for own in grid.lines if name and same_name(own.texts[0], name)), None)
        line = known or grid.free_line()
        loss = grid.cells(line).get("cable_loss_db")
        if loss and "cable_loss_db" not in antenna.facts:
            grid.doubts.append(
                f"{quoted(name)} keeps its cable loss of {loss} dB, as the table gives none. "
                "Clear it if these gains include it."
            )
        line.is_deleted = False
        for key, own in antenna.facts.items():
            if key != "name" or not known:
                grid.put(line, key, own)
        for span, own in antenna.gains.items():
            grid.put(line, range_key(span), own)
    count = len(table.antennas)
    return f"{count} antenna{'s' * (count != 1)} read by the table’s headings."


def _by_position(grid: AntennaGrid, lines: Lines, top: int, left: int) -> None:
    right, facts = left + len(lines[0]), len(grid.keys) - len(grid.ranges)
    if top > len(grid.lines) or left > len(grid.keys) or (top < 0 and left < facts):
        raise TableError("Click a cell, then paste again.")
    grid.widen(max(0, right - len(grid.keys)))
    for number, texts in enumerate(lines, top):
        if number < 0:
            grid.ranges[left - facts : right - facts] = texts
        else:
            line = grid.lines[number] if number < len(grid.lines) else grid.add_line()
            line.texts[left:right] = texts
