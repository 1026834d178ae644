"""Notes that stand to the right of a table, on its own lines. They are about all of it."""

import re

from reports.tables.files.sheet import Line
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Moved, moved

_MOST_NOTES = 30


def lift_side_notes(block: Block) -> None:
    """Makes titles of them."""
    headed = (each for each in reversed(block.fields) if each.heading)
    last = next((f.index for f in headed if any(x.cell(f.index) for x in block.lines)), None)
    if last is None or block.is_turned:
        return
    lines = (*block.heading_lines, *block.lines)
    beside = [line for line in lines if any(line.cells[last + 1 :])]
    texts = [" ".join(line.cells[last + 1 :]) for line in beside]
    is_apart = not any(line.cell(last + 1) for line in beside)
    is_stated = all(re.search("[:：=].*[0-9]", text) for text in texts)
    if not 0 < len(beside) <= _MOST_NOTES or not (is_apart or is_stated):
        return
    if any(shapes.is_number(next(filter(None, line.cells[last + 1 :]))) for line in beside):
        return
    block.titles = [*(_note(line, last + 1, block.line_number) for line in beside), *block.titles]
    block.fields = [each for each in block.fields if each.index <= last]
    block.lines = [
        moved(line, line.cells[: last + 1], {}) if any(line.cells[last + 1 :]) else line
        for line in block.lines
        if any(line.cells[: last + 1])
    ]


def _note(line: Line, start: int, number: int) -> Line:
    return Moved(number, [""] * start + line.cells[start:], spanned=line.spanned, base=line)
