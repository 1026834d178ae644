"""Several chains in one cell, as "27.0/27.2" is under "Power Ant 1/Ant 2"."""

import re

from reports.tables.files.sheet import Line
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, moved

_NAME = r"\b(?:ant(?:enna)?|chain|port)\.? ?"
_CHAINS = re.compile(rf"{_NAME}[0-9a-d](?: ?/ ?(?:{_NAME})?[0-9a-d]\b)+", re.IGNORECASE)


def part_shared_cells(block: Block) -> None:
    """Each chain gets a column, after the last."""
    for column in list(block.fields):
        if not (match := _CHAINS.search(column.heading)):
            continue
        names = [name.strip()[-1] for name in match[0].split("/")]
        texts = [text for x in block.lines if shapes.is_number(text := x.cell(column.index))]
        if not texts or any(text.count("/") != len(names) - 1 for text in texts):
            continue
        start = max(block.fields[-1].index + 1, *(len(line.cells) for line in block.lines))
        headings = [column.heading.replace(match[0], f"Ant {name}") for name in names]
        block.fields.remove(column)
        block.fields += [Field(start + n, own, meaning_of(own)) for n, own in enumerate(headings)]
        block.lines = [_parted(line, column.index, start) for line in block.lines]


def _parted(line: Line, index: int, start: int) -> Line:
    if not shapes.is_number(line.cell(index)):
        return line
    parts = [part.strip() for part in line.cell(index).split("/")]
    cells = [*(line.cell(at) if at != index else "" for at in range(start)), *parts]
    return moved(line, cells, {start + n: (line, index) for n in range(len(parts))})
