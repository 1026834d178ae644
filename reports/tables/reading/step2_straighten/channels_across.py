"""Channels or bands across the top, as in nearly every LTE table: a row is made of each cell."""

import re
from collections import Counter
from dataclasses import astuple, dataclass

from reports.tables.bands import band_span
from reports.tables.channels import technology_of
from reports.tables.files.sheet import Line
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, Moved
from reports.tables.reading.markers import POSITION, Marker, marker_of
from reports.tables.reading.step2_straighten.marker_lines import marked_columns, markers_in
from reports.tables.roles import GAIN_ROLES, POWER_ROLES, TUNE_UP_ROLES
from reports.tables.text import tidy

_MARKER_HEADINGS = ("Band", "Channel", "Frequency (MHz)", "Mode")  # in the order of a Marker


@dataclass(slots=True)
class _Column:
    marker: Marker
    stem: str  # the heading without its channel
    group: tuple[Marker, int] = (Marker(), 0)  # the columns of one measurement share this


def unfold_channels(block: Block) -> Block | None:
    """None for a table that has a line for each measurement already."""
    lined = marked_columns(block)
    columns = _columns(block, lined)
    if not columns:
        return None
    _complete_headings(block, columns, lined)
    stems = list(dict.fromkeys(column.stem for column in columns.values()))
    width = max(len(line.cells) for line in (*block.heading_lines, *block.lines))
    lines = _lines(block, columns, lined, stems, width)
    kept = [each for each in block.fields if each.index not in columns]
    added = [
        Field(width + at, heading, meaning_of(heading))
        for at, heading in enumerate((*stems, *_MARKER_HEADINGS))
        if any(line.cell(width + at) for line in lines)
    ]
    if any(each.meaning.role == "frequency" for each in added):
        kept = [each for each in kept if each.meaning.role != "frequency"]
    first = {width + stems.index(column.stem): index for index, column in reversed(columns.items())}
    headings: list[Line] = [
        Moved(
            line.number,
            [
                *map(line.cell, range(width)),
                *(line.cell(first[width + n]) for n in range(len(stems))),
            ],
            base=line,
            origins={new: (line, old) for new, old in first.items()},
        )
        for line in block.heading_lines
    ]
    fields = kept + added
    return Block(
        block.sheet, block.line_number, fields, headings, block.titles, lines, block.absorbed
    )


def _columns(block: Block, lined: set[int]) -> dict[int, _Column]:
    fields = {each.index: each for each in block.fields}
    roles = {each.meaning.role for each in block.fields if not marker_of(each.heading)[0]}
    above = _bands_above(block)
    columns = {}
    for index, each in fields.items():
        marker, stem = marker_of(each.heading)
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
            columns[index] = _Column(marker, tidy(POSITION.sub(" ", stem)))
    figures = [
        c for c in columns.values() if meaning_of(c.stem).role in ("", *POWER_ROLES, *GAIN_ROLES)
    ]
    return columns if figures else {}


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


def _complete_headings(block: Block, columns: dict[int, _Column], lined: set[int]) -> None:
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
            index in lined and meaning_of(column.stem).role in ("", "band", "mode")
        ):
            column.stem = _from_titles(block, column.stem)
        column.group = column.marker, seen[column.marker, column.stem]
        seen[column.marker, column.stem] += 1


def _from_titles(block: Block, stem: str) -> str:
    unit = meaning_of(stem).wording.unit
    texts = [
        *(t for line in reversed(block.titles) for t in line.own_cells().values()),
        block.sheet.name,
    ]
    for meaning in map(meaning_of, texts):
        if (
            meaning.role in (*POWER_ROLES, *GAIN_ROLES, "tolerance")
            and len(meaning.wording.words) < 60
        ):
            name = "Gain" if meaning.role in GAIN_ROLES else "Power"
            name = "Tune-up" if meaning.role in (*TUNE_UP_ROLES, "tolerance") else name
            name = meaning.role[-4:].strip("_").upper() if meaning.role.endswith("rp") else name
            unit = unit or meaning.wording.unit
            return name + " per chain" * meaning.wording.per_chain + f" ({unit})" * bool(unit)
    name = "Gain" if unit in ("dBi", "dBd") else "Power"
    return f"{name} ({unit})" if unit else name


def _lines(
    block: Block, columns: dict[int, _Column], lined: set[int], stems: list[str], width: int
) -> list[Line]:
    groups: dict[tuple[Marker, int], list[int]] = {}
    for index, column in columns.items():
        groups.setdefault(column.group, []).append(index)
    has_band = any(
        each.meaning.role == "band" for each in block.fields if each.index not in columns
    )
    band = next(filter(None, map(_band_named, reversed(block.titles))), "")
    current: dict[int, Marker] = {}
    lines: list[Line] = []
    was_marker = False
    for line in block.lines:
        markers = markers_in(line, lined) if lined else {}
        if markers:
            current = {
                i: _merged(current.get(i) if was_marker else None, m) for i, m in markers.items()
            }
            block.absorbed += block.cells(line)
        was_marker = bool(markers)
        filled = [
            own for own in groups.values() if not all(shapes.is_blank(line.cell(i)) for i in own)
        ]
        is_row = len(line.own_cells()) > 1 or shapes.has_number(line)
        if markers or not filled or not is_row or line.prose:
            band = _band_named(line) or band
            lines += [] if markers else [line]
            continue
        for own in _regrouped(filled, current):
            marker = Marker(band="" if has_band else band or _range_of(current))
            marker = marker | columns[own[0]].marker | current.get(own[0], Marker())
            cells = [line.cell(i) if i not in columns else "" for i in range(width)] + [""] * len(
                stems
            )
            origins = {width + stems.index(columns[i].stem): (line, i) for i in own}
            for new, (_, old) in origins.items():
                cells[new] = line.cell(old)
            spanned = line.spanned - columns.keys()
            cells += astuple(marker)
            lines.append(
                Moved(
                    line.number,
                    cells,
                    line.hidden,
                    spanned,
                    base=line,
                    origins=origins,
                    column=own[0],
                )
            )
    return lines


def _regrouped(groups: list[list[int]], current: dict[int, Marker]) -> list[list[int]]:
    """Columns are one measurement only if they have the same channel."""
    parts: dict[tuple[int, Marker | None], list[int]] = {}
    for number, group in enumerate(groups):
        for index in group:
            parts.setdefault((number, current.get(index)), []).append(index)
    return list(parts.values())


def _merged(above: Marker | None, marker: Marker) -> Marker:
    if above and above.frequency and marker.frequency:  # The upper of two bare lines is channels.
        above = Marker(channel=above.frequency)
    return (above or Marker()) | marker


def _band_named(line: Line) -> str:
    text = shapes.line_text(line)
    is_band = technology_of(text) and band_span(text) and not shapes.is_footnote(line)
    return (marker_of(text)[0].band or text[:60]) if is_band else ""


def _range_of(markers: dict[int, Marker]) -> str:
    """Cellular channels belong to no common band, and would each be a worst case of their own."""
    mhz = sorted(n for marker in markers.values() for n in shapes.numbers_in(marker.frequency))
    is_one_band = (
        len(mhz) > 1 and mhz[-1] < 1.1 * mhz[0] and not re.match("24|[56]...\\b", f"{mhz[0]:g}")
    )
    return f"{mhz[0]:g}-{mhz[-1]:g} MHz" if is_one_band else ""
