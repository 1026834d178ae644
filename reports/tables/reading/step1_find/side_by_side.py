"""Tables that stand side by side under one line of headings, such as 2.4 and 5 GHz."""

from dataclasses import replace

from reports.tables.columns import LABEL_KEYS
from reports.tables.files.sheet import Line
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, moved
from reports.tables.roles import GAIN_ROLES, POWER_ROLES

_KEYS = (*LABEL_KEYS, "frequency")
_FIGURES = POWER_ROLES | GAIN_ROLES


def split_side_by_side(block: Block) -> list[Block]:
    parts = _parts(block)
    if len(parts) < 2:
        return [block]
    roles = [{each.meaning.role for each in part} for part in parts]
    is_alike = all(own & POWER_ROLES for own in roles)
    # One column of modes before them all, or one of gains after, serves every table.
    shared = [
        each
        for part, kinds in ((parts[0], LABEL_KEYS), (parts[-1], _FIGURES))
        for each in part
        if is_alike
        and each.meaning.role in kinds
        and sum(each.meaning.role in own for own in roles) == 1
        and not any(_is_gap(other, block) for other in block.fields[1:])
    ]
    return [_part(block, part, shared) for part in parts]


def _is_gap(column: Field, block: Block) -> bool:
    lines = (line for line in block.lines[:50] if shapes.has_number(line))
    return not column.heading and not any(line.cell(column.index) for line in lines)


def _parts(block: Block) -> list[list[Field]]:
    """Another table begins where a key column comes again, or follows a gap, after figures."""
    parts: list[list[Field]] = [[]]
    for at, column in enumerate(block.fields):
        role, before = column.meaning.role, {each.meaning.role for each in parts[-1]}
        if role in _KEYS and before & _FIGURES and before.intersection(_KEYS):
            after = {each.meaning.role for each in block.fields[at:]}
            is_again = role in before and bool(after & before & POWER_ROLES)
            is_again &= role in ("frequency", "channel") or bool(after & {"frequency", "channel"})
            is_apart = _is_gap(block.fields[at - 1], block) and bool(after & _FIGURES)
            is_repeated = role in before or "frequency" in after & before
            if is_again or (
                is_apart and (is_repeated or not _is_in_step(block, parts[-1], column))
            ):
                parts.append([])
        parts[-1].append(column)
    return parts


def _is_in_step(block: Block, left: list[Field], column: Field) -> bool:
    """Whether the column is filled on the same lines as the figures on its left."""
    figures = [each.index for each in left if each.meaning.role in _FIGURES]
    return all(
        bool(line.cell(column.index)) == any(map(line.cell, figures)) for line in block.lines[:200]
    )


def _is_caption(line: Line) -> bool:
    """One that has the line to itself is for all the tables."""
    return len(line.own_cells()) == 1 and not shapes.has_number(line)


def _part(block: Block, part: list[Field], shared: list[Field]) -> Block:
    own = {each.index for each in part}
    if part[-1] is block.fields[-1]:
        own |= set(
            range(part[-1].index, max(len(x.cells) for x in (*block.lines, *block.heading_lines)))
        )
    kept = own | {each.index for each in shared}
    alone = own - {each.index for each in shared}

    def narrowed(lines: list[Line]) -> list[Line]:
        return [
            line
            if _is_caption(line)
            else moved(line, [t if i in kept else "" for i, t in enumerate(line.cells)], {})
            for line in lines
            if _is_caption(line) or any(map(line.cell, alone))
        ]

    fields = [replace(each) for each in block.fields if each.index in kept]
    return Block(
        block.sheet,
        block.line_number,
        fields,
        narrowed(block.heading_lines),
        narrowed(block.titles),
        narrowed(block.lines),
    )
