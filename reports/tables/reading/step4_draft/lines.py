"""Tells rows from captions and notes. What might be a row is read as one, to fail aloud."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from reports.tables.bands import band_span
from reports.tables.columns import LABEL_KEYS
from reports.tables.files.delimited import SPACES
from reports.tables.files.sheet import Line
from reports.tables.headings import is_numeric, meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Moved
from reports.tables.reading.report import Report
from reports.tables.roles import GAIN_ROLES, POWER_ROLES, RESULT_ROLES
from reports.tables.text import plain, quoted, says_nothing

_SUMMARY = re.compile(
    r"(?:(?:sub|grand|total|max|maximum|min|minimum|average|avg|mean|sum|worst|highest|overall)"
    r"[-.:() ]*)+(?:(?:case|values?|results?|output|power|of|all|rows|modes|dbm)[-.:() ]*)*"
)


@dataclass(frozen=True, slots=True)
class Found:
    line: Line
    caption: str
    headed_by: list[Line]  # the lines of labels alone since the last row


class Rows:
    """The lines of a block that are rows. The others go into its `skipped`."""

    def __init__(self, block: Block, report: Report) -> None:
        self.block, self.report = block, report
        self.labels = block.having(*LABEL_KEYS)
        self.powers = [each.index for each in block.having(*POWER_ROLES)]
        self.frequencies = [each.index for each in block.having("frequency", "channel")]
        self.gains = [each.index for each in block.having(*GAIN_ROLES)]
        self.inputs = [
            each.index
            for each in block.fields
            if is_numeric(each.role) and each.role not in (*RESULT_ROLES, "distance")
        ]
        self.width = max((len(_as_typed(line).cells) for line in block.heading_lines), default=0)
        self.width *= not block.is_turned
        self.highest: dict[int, float] = {}
        self.sums: dict[int, float] = {}
        self.uncounted: list[Line] = []  # rows that are not yet in those two

    def __iter__(self) -> Iterator[Found]:
        new_unit, headed_by = None, []
        title = caption = " ".join(shapes.line_text(line)[:200] for line in self.block.titles[-2:])
        for line in self.block.lines:
            if line.prose or not self._is_row(line):
                if self._skip(line):
                    headed_by.append(line)
                if len(line.own_cells()) < 3 and not shapes.is_footnote(line):
                    caption = shapes.line_text(line)[:200]
                    caption += f" | {title}" * (not band_span(title) or not band_span(caption))
                new_unit = line if self._changes_unit(line) else new_unit
                continue
            if new_unit:
                text = quoted(shapes.line_text(new_unit))
                cause = "may change the unit of the rows below. Give them headings of their own"
                self.report.fault(new_unit.number, f"{text} {cause}.", *self.block.cells(new_unit))
                new_unit = None
            if cause := self._misalignment(line):
                self.report.fault(line.number, cause, *self.block.cells(line))
            else:
                yield Found(line, caption, headed_by)
                headed_by = []

    def _is_row(self, line: Line) -> bool:
        powers = {i: text for i in self.powers if shapes.is_number(text := line.cell(i))}
        has_frequency = any(map(shapes.is_number, map(line.cell, self.frequencies)))
        if not (powers and has_frequency) and _is_a_setting(line):
            return False
        if powers and self._is_summary(line, powers, has_frequency):
            return False
        self.uncounted += [line] * bool(powers)
        if powers and has_frequency:
            return True
        cells = {i: text for i, text in line.own_cells().items() if not says_nothing(text)}
        inputs = [cells[index] for index in self.inputs if index in cells]
        if not cells or shapes.is_note(line):
            # "Temperature sensor" may be a mode. "Temperature, 23, Humidity, 45" is no row.
            figures = sum(map(shapes.is_number, inputs))
            has_gain = any(shapes.is_number(line.cell(index)) for index in self.gains)
            return figures > 1 and (figures == len(inputs) or (bool(powers) and has_gain))
        if has_frequency or any(shapes.is_number(t) or shapes.is_broken(t) for t in inputs):
            return True
        if self._is_a_particular(line, cells):
            return False
        if len(cells) == 1 and inputs:  # A change of unit, or a caption that stands mid-line.
            wording = meaning_of(inputs[0]).wording
            return (bool(wording.unit) and len(wording.words) < 8) or shapes.is_like_a_row(line)
        is_prose = sum(len(text.split()) for text in inputs) > 2 * len(inputs)
        return (bool(inputs) and not is_prose) or shapes.is_like_a_row(line)

    def _is_a_particular(self, line: Line, cells: dict[int, str]) -> bool:
        """A label and its words, as in "Model | AP-7", in a list that a gap parts from the rows."""
        last_row = self.uncounted[-1].number if self.uncounted else line.number
        between = sum(each.number > last_row for each in self.block.skipped[-50:])
        is_apart = line.number - last_row - 1 > between
        return is_apart and len(cells) == 2 and cells.keys().isdisjoint(self.powers)

    def _changes_unit(self, line: Line) -> bool:
        match = shapes.STATED_UNIT.search(plain(shapes.line_text(line)[:500]))
        units = {each.unit for each in self.block.fields if each.index in self.inputs}
        return bool(match and meaning_of(match[1]).wording.unit not in units)

    def _is_summary(self, line: Line, powers: dict[int, str], has_frequency: bool) -> bool:
        """A "Maximum" that adds nothing to the rows above, or a "Total" even of frequencies."""
        if not any(map(_names_a_summary, line.cells[: min(powers)])):
            return False
        for row, index in product(self.uncounted, (*self.powers, *self.frequencies, *self.gains)):
            if index not in self.powers or shapes.is_number(row.cell(index)):
                size = _size(row.cell(index))
                self.highest[index] = max(self.highest.get(index, -1e9), size)
                self.sums[index] = self.sums.get(index, 0) + size
        self.uncounted = []
        if has_frequency:
            return any(
                math.isclose(_size(line.cell(index)), total) and total > 1.5 * self.highest[index]
                for index in self.frequencies
                if (total := self.sums.get(index))
            )
        figures = powers | {i: text for i in self.gains if shapes.is_number(text := line.cell(i))}
        return all(_size(text) <= self.highest.get(index, -1e9) for index, text in figures.items())

    def _skip(self, line: Line) -> bool:
        """Whether it is a caption, whose labels are those of the rows below."""
        cells = line.own_cells()
        if all(map(says_nothing, cells.values())):
            return False
        is_caption = not shapes.is_note(line) and not shapes.has_number(line)
        if is_caption and len(cells) > 1 and any(f.index in cells for f in self.labels):
            message = f"{quoted(shapes.line_text(line))} has no figures, and was skipped."
            self.report.warn(line.number, message)
        self.block.skipped.append(line)
        return is_caption

    def _misalignment(self, line: Line) -> str:
        line = _as_typed(line)
        separator, count = self.block.sheet.separator, len(line.cells)
        if len(line.own_cells()) == 1 and shapes.is_like_a_row(line):
            return (
                f"{quoted(shapes.line_text(line))} is not separated into cells like the headings."
            )
        if not self.width or count == self.width:
            return ""
        if separator == SPACES or (separator == "," and self._has_stray_comma(line)):
            cure = "Put quotes round a value with a comma" if separator == "," else "Use tabs"
            return (
                f"{quoted(separator.join(line.cells))} has {count} cells under {self.width} "
                f"headings, so values may be in the wrong column. {cure}."
            )
        return ""

    def _has_stray_comma(self, line: Line) -> bool:
        """Whether a decimal or thousands comma may have split a number in two."""
        if len(line.cells) < self.width:
            return False
        split = any(
            re.fullmatch(r"[^.]*[0-9]", line.cell(index)) and re.match(r"[0-9]+(?![0-9]*\.)", after)
            for index in self.inputs
            if (after := line.cell(index + 1))
        )
        if any(line.cells[self.width :]):
            return split or any(map(shapes.is_number, line.cells[self.width :]))
        return split and any(
            len(_as_typed(other).cells) == self.width for other in self.block.lines[:50]
        )


@lru_cache(maxsize=8192)
def _names_a_summary(text: str) -> bool:
    return bool(_SUMMARY.fullmatch(text[:40].lower()))


def _is_a_setting(line: Line) -> bool:
    """A label and its value, as "Tolerance (dB) | 2" is, or a lone "±2". It is read as a note."""
    label, *rest = line.own_cells().values()
    if not rest:
        return plain(label).lstrip("([ ").startswith(("±", "+/-"))
    is_one = sum(map(shapes.is_number, rest)) == 1 and not re.search("[0-9]", label)
    roles = ("tolerance", "gain", "directional_gain", "distance")
    return is_one and len(rest) < 3 and meaning_of(label).role in roles


def _as_typed(line: Line) -> Line:
    while isinstance(line, Moved) and line.base:
        line = line.base
    return line


@lru_cache(maxsize=65_536)
def _size(text: str) -> float:
    match = re.search(r"-?[0-9]+(?:\.[0-9]+)?", plain(text).replace(",", "."))
    return float(match[0]) if match else 0.0
