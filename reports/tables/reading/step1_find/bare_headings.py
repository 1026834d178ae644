"""Headings that are only bands, over a line of gains, or only bandwidths, over powers."""

import re

from reports.tables.files.sheet import Line, Sheet
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, with_cell
from reports.tables.reading.markers import bandwidth_of, marker_of
from reports.tables.roles import GAIN_ROLES


def block_of_bare_headings(sheet: Sheet, ahead: list[Line], above: list[Line]) -> Block | None:
    """`above` is the line before these, if there is one."""
    line, cells = ahead[0], ahead[0].own_cells()
    if line.prose or len(ahead) < 2 or len(cells) < 2:
        return None
    widths = [index for index, text in cells.items() if bandwidth_of(text)]
    bands = [i for i, text in cells.items() if marker_of(text)[0].band and not marker_of(text)[1]]
    marked = widths or bands
    others = [text for index, text in cells.items() if index not in marked]
    under = [ahead[1].cell(index) for index in marked]
    if len(marked) < 2 or any(re.search("[0-9]", text) for text in others):
        return None
    if not any(map(shapes.is_number, under)) or any(marker_of(text)[0] for text in under):
        return None
    fields = [Field(index, text, meaning_of(text)) for index, text in enumerate(line.cells)]
    block = Block(sheet, line.number, fields, [line])
    if widths:
        return block if others and all(meaning_of(text).role for text in others[:1]) else None
    label = next(filter(None, ahead[1].cells[: marked[0]]), "")
    if not (heading := _heading_of_gains(label, others, under, above)):
        return None
    for each in (fields[index] for index in marked):
        each.heading = f"{each.heading} {heading}"
        each.meaning = meaning_of(each.heading)
    if heading in others:  # The corner says what the cells hold, and stands over the antennas.
        corner = fields[line.cells.index(heading)]
        corner.heading, corner.meaning = "Antenna", meaning_of("Antenna")
    elif heading == label:
        block.lines = [with_cell(ahead[1], ahead[1].cells.index(label), "")]
    return block


def _heading_of_gains(label: str, others: list[str], under: list[str], above: list[Line]) -> str:
    """Blank unless something says that the figures are gains."""
    titles = [shapes.line_text(line) for line in above if not shapes.has_number(line)]
    if any(meaning_of(text).role in GAIN_ROLES for text in others[1:]):
        return ""  # The gains have a column of their own.
    for text in (label, *others[:1]):
        if meaning_of(text).role in GAIN_ROLES and not re.search("[0-9]", text):
            return text if others in ([], [text]) else ""
    if all("dBi" in text for text in under):
        return "Gain"
    for meaning in (meaning_of(text) for text in titles if not re.search("[0-9] ?dB", text)):
        if meaning.role in GAIN_ROLES and (unit := meaning.wording.unit) and not others:
            return (
                f"{'Directional gain' if meaning.role == 'directional_gain' else 'Gain'} ({unit})"
            )
    is_of_antennas = others and all(meaning_of(text).says(r"ant\w*|type|model") for text in others)
    is_small = all((shapes.figure_of(text) or 0) <= 12 for text in under)
    return "Gain" if is_of_antennas and is_small and not titles else ""
