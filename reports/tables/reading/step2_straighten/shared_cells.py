"""Chains inside a cell: "27.0/27.2" under "Power Ant 1/Ant 2", or "26 dBm per chain"."""

import re

from reports.tables.files.sheet import Line
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, moved, with_cell
from reports.tables.roles import CONDUCTED_ROLES

_EACH = re.compile(r" ?\(?(?:(?:/|per |each ) ?(?:chain|port|path|ant\w*)|each)\)?$", re.IGNORECASE)
_NAME = r"\b(?:ant(?:enna)?|chain|port)\.? ?"
_CHAINS = re.compile(rf"{_NAME}[0-9a-d](?: ?/ ?(?:{_NAME})?[0-9a-d]\b)+", re.IGNORECASE)


def lift_per_chain(block: Block) -> None:
    """What every cell of a column says belongs to its heading."""
    for column in (each for each in block.fields if each.meaning.role in CONDUCTED_ROLES):
        texts = filter(shapes.starts_with_digit, (x.cell(column.index) for x in block.lines))
        first = next(texts, "")
        if _EACH.search(first) and all(map(_EACH.search, texts)):
            column.meaning = meaning_of(f"{column.heading} per chain")
            block.lines = [_without_each(line, column.index) for line in block.lines]


def _without_each(line: Line, index: int) -> Line:
    text = line.cell(index)
    return with_cell(line, index, _EACH.sub("", text)) if shapes.starts_with_digit(text) else line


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
