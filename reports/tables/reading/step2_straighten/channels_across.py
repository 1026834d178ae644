"""Channels or bands across the top, as in nearly every LTE table: a row is made of each cell."""

import re
from dataclasses import astuple

from reports.tables.bands import band_span
from reports.tables.channels import technology_of
from reports.tables.files.sheet import Line
from reports.tables.headings import meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, Moved
from reports.tables.reading.markers import Marker, marker_of
from reports.tables.reading.step2_straighten.marked_headings import (
    OF_A_GROUP,
    Marked,
    is_of_units,
    marked_headings,
)
from reports.tables.reading.step2_straighten.marker_lines import marked_columns, markers_in

# In the order of a Marker.
_MARKER_HEADINGS = ("Band", "Channel", "Frequency (MHz)", "Mode", "Bandwidth (MHz)")


def unfold_channels(block: Block) -> Block | None:
    """None for a table that has a line for each measurement already."""
    lined = marked_columns(block)
    if not (columns := marked_headings(block, lined)):
        return None
    unfolder = _Unfolder(block, columns, lined)
    lines, width, stems = unfolder.lines(), unfolder.width, unfolder.stems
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
            [*map(line.cell, range(width)), *(line.cell(first[n]) for n in sorted(first))],
            base=line,
            origins={new: (line, old) for new, old in first.items()},
        )
        for line in block.heading_lines
    ]
    fields = kept + added
    return Block(
        block.sheet, block.line_number, fields, headings, block.titles, lines, block.absorbed
    )


class _Unfolder:
    def __init__(self, block: Block, columns: dict[int, Marked], lined: set[int]) -> None:
        self.block, self.columns, self.lined = block, columns, lined
        self.width = max(len(line.cells) for line in (*block.heading_lines, *block.lines))
        self.shared = _shared_lines(block, columns)
        labels = (label for own in self.shared.values() for label in own)
        self.stems = list(dict.fromkeys((*(each.stem for each in columns.values()), *labels)))
        self.groups: dict[tuple[Marker, int], list[int]] = {}
        for index, column in columns.items():
            if not column.serves:
                self.groups.setdefault(column.group, []).append(index)

    def lines(self) -> list[Line]:
        block, columns = self.block, self.columns
        has_band = any(f.meaning.role == "band" for f in block.fields if f.index not in columns)
        band = next(filter(None, map(_band_named, reversed(block.titles))), "")
        given = {id(line) for own in self.shared.values() for line in own.values()}
        given |= {id(line) for line in block.lines[:4] if is_of_units(line)}
        current: dict[int, Marker] = {}
        lines: list[Line] = []
        was_marker = False
        for line in (line for line in block.lines if id(line) not in given):
            if markers := markers_in(line, self.lined) if self.lined else {}:
                if not any(meaning_of(text).says("rx|downlink|dl") for text in line.cells[:3]):
                    above = current if was_marker else {}
                    current = {i: _merged(above.get(i), own) for i, own in markers.items()}
                block.absorbed += block.cells(line)
                lines += _said_of_chains(line)
            was_marker = bool(markers)
            groups = self.groups.values()
            filled = [own for own in groups if not all(shapes.is_blank(line.cell(i)) for i in own)]
            is_row = len(line.own_cells()) > 1 or shapes.has_number(line)
            if markers or not filled or not is_row or line.prose:
                band = _band_named(line) or band
                lines += [] if markers else [line]
                continue
            of_band = Marker(band="" if has_band else band or _range_of(current))
            lines += [
                self._row(
                    line, own, of_band | columns[own[0]].marker | current.get(own[0], Marker())
                )
                for own in _regrouped(filled, current)
            ]
        return lines

    def _row(self, line: Line, own: list[int], marker: Marker) -> Line:
        columns, width = self.columns, self.width
        own = own + [index for index, each in columns.items() if each.serves.intersection(own)]
        origins = {width + self.stems.index(columns[i].stem): (line, i) for i in own}
        for label, source in self.shared.get(id(line), {}).items():
            origins[width + self.stems.index(label)] = source, own[0]
        cells = [line.cell(i) if i not in columns else "" for i in range(width)]
        cells += [""] * len(self.stems) + list(astuple(marker))
        for new, (source, old) in origins.items():
            cells[new] = source.cell(old)
        spanned = line.spanned - columns.keys()
        return Moved(
            line.number, cells, line.hidden, spanned, base=line, origins=origins, column=own[0]
        )


def _shared_lines(block: Block, columns: dict[int, Marked]) -> dict[int, dict[str, Line]]:
    """For each line of powers, by its id, the lines of gains or tune-ups that are for it.

    Those are the next of their kind, unless the first stands above all the powers.
    """
    labelled: list[tuple[Line, str]] = []
    for line in (x for x in block.lines if any(shapes.is_number(x.cell(i)) for i in columns)):
        texts = (text for text in line.cells[: min(columns)] if text and not re.search(r"\d", text))
        label = next((text for text in texts if meaning_of(text).role in OF_A_GROUP), "")
        if label or not markers_in(line, set(columns)):
            labelled.append((line, label))
    shared: dict[int, dict[str, Line]] = {}
    for label in dict.fromkeys(filter(None, (label for _, label in labelled))):
        own = [pair for pair in labelled if pair[1] in (label, "")]
        own = own if own[0][1] else own[::-1]
        source = next(line for line, text in own if text)
        for line, text in own:
            if text:
                source = line
            else:
                shared.setdefault(id(line), {})[label] = source
    return shared


def _said_of_chains(line: Line) -> list[Line]:
    """A label such as "Channel (per chain)" stays as a note."""
    return [
        Moved(line.number, [text], prose=True, origins={0: (line, index)})
        for index, text in line.own_cells().items()
        if meaning_of(text).wording.per_chain
    ]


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
