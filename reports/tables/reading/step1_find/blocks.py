"""Finds the tables in a sheet: each set of headings, and the lines under it."""

import re
from collections.abc import Iterator
from functools import lru_cache

from reports.tables.channels import technology_of
from reports.tables.columns import LABEL_KEYS
from reports.tables.files.sheet import Line, Sheet
from reports.tables.headings import is_numeric, meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, moved
from reports.tables.reading.markers import marker_of
from reports.tables.reading.step1_find.bare_headings import block_of_bare_headings
from reports.tables.reading.step1_find.stacked_headings import (
    fields_of,
    is_subheading,
    is_title_over,
)
from reports.tables.roles import IGNORE, POWER_ROLES, ROLES
from reports.tables.text import plain

_MAX_HEADING_LINES = 4
_MAX_BLOCKS = 500
_LOOK_AHEAD = 4
_WIFI_CHANNELS = frozenset(map(str, (1, 6, 11, 13, *range(36, 145, 4), *range(149, 178, 4))))


def find_blocks(sheet: Sheet, lines: list[Line]) -> list[Block]:
    blocks: list[Block] = []
    before: list[Line] = []
    position = 0
    while position < len(lines):
        if blocks and _is_figures(lines[position]) and not _follows_a_break(lines, position):
            blocks[-1].lines.append(lines[position])
            position += 1
            continue
        ahead = lines[position : position + _MAX_HEADING_LINES + _LOOK_AHEAD]
        current = blocks[-1] if blocks else None
        block = None
        if len(blocks) < _MAX_BLOCKS:
            above = (current.lines if current else before)[-1:]
            if not current or _follows_a_break(lines, position):
                block = block_of_bare_headings(sheet, ahead, above)
            if not block and not (current and _is_figures(ahead[0])):
                block = _block_at(sheet, ahead, current)
        position += len(block.heading_lines) + len(block.lines) if block else 1
        if block is None:
            (current.lines if current else before).append(ahead[0])
        elif current and not block.lines and _repeats(block, current):
            current.heading_lines += block.heading_lines
        elif current and _stands_over(current, block):
            block.lines, block.titles, blocks[-1] = current.lines, current.titles, block
        else:
            block.titles = _take_titles(current, block) if current else []
            blocks.append(block)
    if unheaded := _block_without_known_headings(sheet, before, is_alone=not blocks):
        return [unheaded, *blocks]
    if blocks:
        blocks[0].titles = before
    return blocks


def _follows_a_break(lines: list[Line], position: int) -> bool:
    """A blank line or a title."""
    above = lines[position - 1]
    return above.number + 1 < lines[position].number or not any(above.cells[1:])


def _stands_over(above: Block, block: Block) -> bool:
    """Whether `above` is only the lines of channels and frequencies of these headings."""
    firsts = (next(filter(None, line.cells)) for line in above.lines)
    return (
        not (above.heading_lines or block.lines)
        and above.lines[-1].number + 1 == block.line_number
        and all(meaning_of(text).role in ("channel", "frequency") for text in firsts)
    )


def _is_figures(line: Line) -> bool:
    """A quick test for most rows. Headings that are figures begin with a word such as "Mode"."""
    figures = sum(map(shapes.is_number, line.cells))
    return 2 * figures >= len(line.cells) and not _may_head_channels(next(filter(None, line.cells)))


@lru_cache(maxsize=8192)
def _may_head_channels(first: str) -> bool:
    if "dBm" in first and len(first) <= 60 and not re.search("[0-9] ?dBm", first):
        return meaning_of(first).role in POWER_ROLES
    return not re.search("[0-9]", first) and len(first) <= 30 and bool(meaning_of(first).role)


def _block_at(sheet: Sheet, ahead: list[Line], current: Block | None) -> Block | None:
    first = ahead[0]
    if current and current.is_exported and shapes.has_number(first):
        return None  # Our own rows may have any labels.
    if first.prose or not _may_be_headings(first):
        return None if first.prose else _block_of_channels(sheet, ahead, current)
    stack = [first]
    for line in ahead[1:_MAX_HEADING_LINES]:
        if not is_subheading(line, stack):
            break
        if is_title_over(stack[-1], line):
            if len(stack) == 1:
                return None
            break
        stack.append(line)
    fields = fields_of(stack)
    below = ahead[len(stack) : len(stack) + _LOOK_AHEAD]
    block = Block(sheet, first.number, fields, stack)
    if _are_headings(fields):
        block.lines = list(_channels_under(stack[-1], below))
        has_rows = current is None or any(map(shapes.has_number, below)) or _repeats(block, current)
        return block if has_rows else None
    if _heads_channels(fields, below) or (not current and _heads_gains(fields, below)):
        return block
    return block if current and _starts_unknown_table(block, below, current) else None


def _channels_under(heading: Line, below: list[Line]) -> Iterator[Line]:
    """Lines of channels, without the headings that are merged down beside them."""
    for line in below:
        cells = ["" if text == heading.cell(at) else text for at, text in enumerate(line.cells)]
        own = [text for text in cells if text]
        is_marked = all(marker_of(text)[0] and not marker_of(text)[1] for text in own)
        if not (is_marked and 1 < len(own) < sum(map(bool, line.cells))):
            return
        yield moved(line, cells, {})


def _take_titles(above: Block, block: Block) -> list[Line]:
    """The lines of text that end the table above, and are no footnotes to it."""
    start = len(above.lines)
    while start and _is_title(above.lines[start - 1]):
        start -= 1
    titles, above.lines = above.lines[start:], above.lines[:start]
    last = (above.lines or above.heading_lines or titles or block.lines)[-1]
    if titles and titles[0].number == last.number + 1 and titles[-1].number + 1 < block.line_number:
        above.lines += titles  # They follow the rows at once, and a gap follows them.
        return []
    return titles


def _is_title(line: Line) -> bool:
    cells = list(line.own_cells().values())
    if shapes.is_footnote(line) or shapes.is_like_a_row(line):
        return False
    is_setting = len(cells) < 4 and (
        cells[0].endswith(":") or is_numeric(meaning_of(cells[0]).role)
    )
    return len(cells) == 1 or is_setting or all(marker_of(text)[0].band for text in cells)


def _heads_gains(fields: list[Field], below: list[Line]) -> bool:
    """A list of antennas, of which only the gain has a heading that we know."""
    gains = [f for f in fields if f.meaning.role == "gain" and f.meaning.wording.unit == "dBi"]
    is_stated = any(re.search("[0-9] ?dB", each.heading) for each in gains)
    has_figures = any(shapes.is_number(line.cell(f.index)) for line in below[:1] for f in gains)
    return has_figures and not is_stated and sum(bool(each.heading) for each in fields) > 1


def _heads_channels(fields: list[Field], below: list[Line]) -> bool:
    """Whether channels, bands or modes stand in these headings or just under them."""
    roles = {each.meaning.role for each in fields if not re.search("[0-9]", each.heading)}
    if not below or not any(map(shapes.has_number, below)):
        return False
    marked = [each for each in fields if marker_of(each.heading)[0]]
    if roles.isdisjoint((*LABEL_KEYS, "frequency", *POWER_ROLES)):
        in_dbi = ("dBi" in f"{each.heading} {below[0].cell(each.index)}" for each in marked)
        return len(marked) > 1 and all(in_dbi)
    under = below[0].own_cells()
    if marked:
        return all(shapes.is_number(under.get(each.index, "0")) for each in marked[:2])
    texts = list(under.values())
    is_labelled = meaning_of(texts[0]).role in ("channel", "frequency")
    count = sum(bool(each.heading) for each in fields)
    is_several = count > 2 or (count == 2 and len(texts) > 2)  # Two cells a line are a form.
    return is_several and (is_labelled or (len(texts) > 1 and all(marker_of(t)[0] for t in texts)))


def _block_of_channels(sheet: Sheet, ahead: list[Line], current: Block | None) -> Block | None:
    """Headings that are figures, as in "Mode | 2412 | 2437" or "Channel | 1 | 6"."""
    line = ahead[0]
    first = next(filter(None, line.cells))
    if not _may_head_channels(first) or shapes.is_note(line):
        return None
    role, figures = meaning_of(first).role, [t for t in line.cells if shapes.is_number(t)]
    if len(figures) < 2 or not any(map(shapes.has_number, ahead[1:3])):
        return None
    if role in ("channel", "frequency") and not marker_of(figures[0])[0].band:
        # Under headings, or further down such a table, it is a line of that table.
        if current and not any(
            f.meaning.role == "frequency"
            and shapes.is_number(x.cell(f.index))
            and not f.says(r"ch\w*")
            for f in current.fields
            for x in current.lines[-3:]
        ):
            return None
        mode = Field(line.cells.index(first), "Mode", meaning_of("Mode"))
        blanks = [Field(i, "", meaning_of("")) for i in range(mode.index + 1, len(line.cells))]
        return Block(sheet, line.number, [mode, *blanks], lines=[line])
    is_wifi = {*figures} <= _WIFI_CHANNELS and technology_of(shapes.line_text(ahead[1])) == "WLAN"
    is_named = meaning_of(first).says("ch|channels?") and all(map(str.isdigit, figures))
    if role == "mode" and (is_named or (is_wifi and len(figures) > 2)):
        named = [f"CH {text}" if text.isdigit() and len(text) < 4 else text for text in line.cells]
        return Block(sheet, line.number, fields_of([Line(line.number, named)]), [line])
    is_heading = role in LABEL_KEYS or meaning_of(first).says("bw|bandwidth")
    is_heading &= len(meaning_of(first).wording.words.split()) < 3
    is_marked = all(marker_of(t)[0] and not re.search("[0-9]", marker_of(t)[1]) for t in figures)
    if (is_heading or role in POWER_ROLES) and is_marked:
        below = [line for line in ahead[1:2] if is_subheading(line, [ahead[0]])]
        stack = [line, *below]
        fields = fields_of(stack)
        if not is_heading:  # The corner says what the cells hold.
            corner = fields[line.cells.index(first)]
            for each in (each for each in fields if marker_of(each.heading)[0]):
                each.heading = f"{first} {each.heading}"
            corner.heading, corner.meaning = "Mode", meaning_of("Mode")
        return Block(sheet, line.number, fields, stack)
    return None


def _may_be_headings(line: Line) -> bool:
    figures, own = filter(shapes.is_number, line.cells), line.own_cells()
    numbers = sum(not (text.endswith("(dBm)") and marker_of(text)[0]) for text in figures)
    if len(own) == 2 and re.search(r"gain[ :=]*-?[0-9.,]+ ?db[id]$", plain(own[max(own)])):
        return False  # a title
    if numbers:
        # Such as a year beside the headings. No row names two quantities with their units.
        words = [text for text in line.cells if len(text) > 4 and not shapes.is_number(text)]
        meanings = [meaning_of(text) for text in words] if len(words) > 1 else []
        return len({m.role for m in meanings if is_numeric(m.role) and m.wording.unit}) > numbers
    return not shapes.is_note(line) or sum(bool(meaning_of(c).wording.unit) for c in line.cells) > 1


def _are_headings(fields: list[Field]) -> bool:
    roles = {each.meaning.role for each in fields if each.meaning.role in ROLES} - {IGNORE}
    return len(roles) > 1 and any(map(is_numeric, roles))


def _starts_unknown_table(block: Block, below: list[Line], current: Block) -> bool:
    """After a gap, words stand where numbers did, and numbers follow."""
    line = block.heading_lines[0]
    last = (current.lines or current.heading_lines)[-1]
    after_gap = line.number > last.number + 1 or len(last.own_cells()) == 1
    worded = [i for i, text in line.own_cells().items() if any(map(str.isalpha, text))]
    if not (after_gap and below and len(worded) == len(line.own_cells())):
        return False
    distinct = {line.cells[index] for index in worded if shapes.is_number(below[0].cell(index))}
    is_narrow = 1 < len(worded) < len(current.fields) and below[0].own_cells().keys() <= {*worded}
    return len(distinct) > 1 or (bool(distinct) and is_narrow and line.number > last.number + 1)


def _repeats(block: Block, current: Block) -> bool:
    """Whether these are the headings above, or their upper lines, printed again."""

    def texts(line: Line) -> dict[int, str]:
        return {index: plain(text) for index, text in line.own_cells().items()}

    pairs = zip(block.heading_lines, current.heading_lines, strict=False)
    return len(block.heading_lines) <= len(current.heading_lines) and all(
        texts(one) == texts(other) for one, other in pairs
    )


def _block_without_known_headings(sheet: Sheet, lines: list[Line], is_alone: bool) -> Block | None:
    """Rows are never dropped for want of headings: the user can say what their columns are."""
    start = next((at for at, line in enumerate(lines) if shapes.is_like_a_row(line)), None)
    if start is None and is_alone:
        start = next((at for at, line in enumerate(lines) if at and shapes.has_number(line)), None)
        if start == 1 and [*map(shapes.is_number, lines[0].cells)] == [
            *map(shapes.is_number, lines[1].cells)
        ]:
            start = 0
    if start is None:
        return None
    above = lines[max(start - 1, 0) : start]
    stack = [line for line in above if len(line.own_cells()) > 1 and not shapes.has_number(line)]
    first = (stack or lines[start:])[0]
    titles = lines[: start - len(stack)]
    return Block(sheet, first.number, fields_of(stack), stack, titles, lines[start:])
