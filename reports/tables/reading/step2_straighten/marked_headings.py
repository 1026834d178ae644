"""Which columns stand under a channel or a band, and what each of them holds."""

import re
from collections import Counter
from dataclasses import dataclass

from reports.tables.bands import band_span
from reports.tables.files.sheet import Line
from reports.tables.headings import POWER_UNITS, meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block
from reports.tables.reading.markers import POSITION, Marker, bandwidth_of, marker_of
from reports.tables.reading.step2_straighten.marker_lines import markers_in
from reports.tables.roles import GAIN_ROLES, POWER_ROLES, TUNE_UP_ROLES
from reports.tables.text import tidy

OF_A_GROUP = frozenset((*GAIN_ROLES, *TUNE_UP_ROLES, "tolerance"))


@dataclass(slots=True)
class Marked:
    marker: Marker
    stem: str  # the heading without its channel
    group: tuple[Marker, int] = (Marker(), 0)  # the columns of one measurement share this
    serves: frozenset[int] = frozenset()  # the columns before it, if it is their tune-up or gain


def marked_headings(block: Block, lined: set[int]) -> dict[int, Marked]:
    """`lined` are the columns that have a line of channels."""
    if columns := _columns(block, lined):
        _complete_headings(block, columns, lined)
        _name_the_corner(block, columns)
        columns |= _companions(block, columns)
    return columns


def is_of_units(line: Line) -> bool:
    wordings = (meaning_of(text).wording for text in line.cells if text)
    return not shapes.has_number(line) and all(own.unit and not own.words for own in wordings)


def _name_the_corner(block: Block, columns: dict[int, Marked]) -> None:
    """Modes may stand under the band's name, or under the word "Band" that heads the top line."""
    corner = next((each for each in block.fields if each.heading), None)
    if not corner or corner.index in columns or any(f.says("modes?") for f in block.fields):
        return
    marker, rest = marker_of(corner.heading)
    has_bands = all(column.marker.band for column in columns.values())
    if (marker.band and not rest) or (corner.meaning.role == "band" and has_bands):
        corner.heading, corner.meaning = "Mode", meaning_of("Mode")
        for column in columns.values():
            column.marker = Marker(band=marker.band) | column.marker


def _companions(block: Block, columns: dict[int, Marked]) -> dict[int, Marked]:
    """A heading after each run of channels is for that run, and a band's gain for its own."""
    counts = Counter(each.heading for each in block.fields if each.index not in columns)
    found: dict[int, Marked] = {}
    run: list[int] = []
    for each in block.fields:
        if each.index in columns:
            run = [*run, each.index] if each.index - 1 in run else [each.index]
        elif run and counts[each.heading] > 1 and each.meaning.role in OF_A_GROUP:
            is_frame = meaning_of(columns[run[-1]].stem).says("frame")
            stem = "Frame " * is_frame + each.heading
            found[each.index] = Marked(Marker(), stem, serves=frozenset(run))
    for index, column in columns.items():
        span = band_span(column.marker.band) if column.marker.band else None
        if span and meaning_of(column.stem).role in GAIN_ROLES and not column.marker.frequency:
            mhz = {
                i: max(shapes.numbers_in(c.marker.frequency), default=0) for i, c in columns.items()
            }
            if own := frozenset(i for i in mhz if span.low_mhz <= mhz[i] <= span.high_mhz):
                found[index] = Marked(Marker(), column.stem, serves=own)
    return found


def _columns(block: Block, lined: set[int]) -> dict[int, Marked]:
    fields = {each.index: each for each in block.fields}
    roles = {each.meaning.role for each in block.fields if not marker_of(each.heading)[0]}
    if any(f.meaning.role == "frequency" and _is_of_a_band(f.heading) for f in block.fields):
        return {}
    above = _bands_above(block)
    columns = {}
    for index, each in fields.items():
        marker, stem = marker_of(each.heading)
        if width := bandwidth_of(each.heading):
            columns[index] = Marked(Marker(bandwidth=width), "")
            continue
        if marker.mode and (roles & {"mode", *POWER_ROLES} or meaning_of(stem).wording.words):
            continue
        has_figures = any(shapes.is_number(line.cell(index)) for line in block.lines[:50])
        marker = above.get(index, Marker()) | marker
        is_keyed = not marker.mode and bool(roles & {"frequency", "channel"})
        is_keyed &= bool(not marker.band or roles & {*POWER_ROLES, "frequency"}) and any(
            shapes.is_number(line.cell(f.index))
            for f in block.fields
            if f.meaning.role in ("frequency", "channel") and not marker_of(f.heading)[0]
            for line in block.lines[:50]
        )
        is_keyed |= bool(marker.band and "band" in roles and not marker.channel + marker.frequency)
        if index in lined or (marker and has_figures and not is_keyed):
            columns[index] = Marked(marker, tidy(POSITION.sub(" ", stem)))
    of_figures = ("", *POWER_ROLES, *GAIN_ROLES)
    figures = [i for i, c in columns.items() if meaning_of(c.stem).role in of_figures]
    return columns if figures else {}


def _is_of_a_band(heading: str) -> bool:
    """As "2.4G Freq (MHz)" is, under which the frequencies run downward."""
    marker, rest = marker_of(heading)
    return bool(marker.band) and meaning_of(rest).says(r"freq\w*")


def _bands_above(block: Block) -> dict[int, Marker]:
    """From a line such as "| 2.4 GHz | | 5 GHz |" over the headings."""
    cells = block.titles[-1].own_cells() if block.titles else {}
    markers = {i: marker_of(text)[0] for i, text in cells.items() if not marker_of(text)[1]}
    if len(markers) < 2 or block.titles[-1].number + 1 != block.line_number:
        return {}
    indexes = (each.index for each in block.fields if each.index >= min(markers))
    found = {index: markers[max(i for i in markers if i <= index)] for index in indexes}
    headings = Counter(each.heading for each in block.fields)
    return {
        f.index: found[f.index]
        for f in block.fields
        if f.index in found and headings[f.heading] > 1
    }


def _complete_headings(block: Block, columns: dict[int, Marked], lined: set[int]) -> None:
    """A heading over a group serves each of its columns, and else the title says what they hold."""
    for line in (line for line in block.lines[:4] if lined and markers_in(line, lined)):
        for each in block.fields:
            if each.index > min(lined) and each.index not in lined and line.cell(each.index):
                each.heading = tidy(f"{each.heading} {line.cell(each.index)}")
                each.meaning = meaning_of(each.heading)
    seen: Counter[tuple[Marker, str]] = Counter()
    for index, column in columns.items():
        left = columns.get(index - 1)
        if left and not column.marker.band:
            column.marker = Marker(band=left.marker.band) | column.marker
        if left and not meaning_of(column.stem).wording.words:
            column.stem = left.stem
        elif not meaning_of(column.stem).wording.words or (
            index in lined
            and meaning_of(column.stem).role in ("", "band", "mode", "frequency", "channel")
        ):
            column.stem = _from_titles(block, column.stem, index)
        column.group = column.marker, seen[column.marker, column.stem]
        seen[column.marker, column.stem] += 1


def _from_titles(block: Block, stem: str, index: int) -> str:
    unit = meaning_of(stem).wording.unit
    unit = "" if unit.endswith("Hz") else unit
    texts = [
        *(t for line in reversed(block.titles) for t in line.own_cells().values()),
        block.sheet.name,
    ]
    units = {x.cell(f.index) for f in block.fields if f.says("^units?$") for x in block.lines} - {
        ""
    }
    units |= {text for line in block.lines[:4] if is_of_units(line) for text in line.cells if text}
    labels = (meaning_of(next(filter(None, line.cells))) for line in block.lines[:50])
    units = units or {each.wording.unit for each in labels} & {*POWER_UNITS}
    if all("dBi" in line.cell(index) for line in block.lines if shapes.has_number(line)):
        units = {"dBi"}
    unit = unit or (meaning_of(units.pop()).wording.unit if len(units) == 1 else "")
    for meaning in (meaning_of(text) for text in texts if not re.search("[0-9] ?dB", text)):
        roles = POWER_ROLES | {"tolerance"} | (set() if unit in POWER_UNITS else GAIN_ROLES)
        if meaning.role in roles and len(meaning.wording.words) < 60:
            name = "Gain" if meaning.role in GAIN_ROLES else "Power"
            name = "Tune-up" if meaning.role in (*TUNE_UP_ROLES, "tolerance") else name
            name = meaning.role[-4:].strip("_").upper() if meaning.role.endswith("rp") else name
            unit = unit or meaning.wording.unit
            return name + " per chain" * meaning.wording.per_chain + f" ({unit})" * bool(unit)
    name = "Gain" if unit in ("dBi", "dBd") else "Power"
    return f"{name} ({unit})" if unit else name
