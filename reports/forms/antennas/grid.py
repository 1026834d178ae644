"""The grid's cells as they were typed. Each line carries what was stored when it was opened."""

import json
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from django.http import QueryDict

from reports.models import Antenna
from reports.tables.antennas.headings import FACTS
from reports.tables.antennas.ranges import parse_range
from reports.tables.cells import CellError
from reports.tables.text import says_nothing, tidy
from reports.workflow.refusals import Refused

MAX_CELLS = 4000  # each is a field, and a request may have 5,000
TOO_LARGE = "That is more than one grid can hold. Edit each antenna from the device’s page."
FACT_HEADINGS = dict(
    zip(FACTS, ("Name", "Type", "Maker", "Antenna set", "Cable loss (dB)"), strict=True)
)
Cells = dict[str, str]  # without blanks; by the keys of FACTS, and by range


@dataclass(slots=True)
class Line:
    texts: list[str]  # FACTS, then a gain under each range
    pk: int | None = None
    seen: Cells = field(default_factory=dict)
    is_deleted: bool = False
    errors: dict[int, str] = field(default_factory=dict)  # by column


@dataclass(slots=True)
class AntennaGrid:
    ranges: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # about a paste, until someone has checked them
    range_errors: dict[int, str] = field(default_factory=dict)  # by column

    @classmethod
    def of(cls, antennas: list[Antenna]) -> "AntennaGrid":
        spans = {gain.span for own in antennas for gain in own.gains.all()}
        grid = cls([str(own) for own in sorted(spans, key=lambda s: (s.low_mhz, s.high_mhz))])
        for antenna in antennas:
            grid.add_stored(antenna)
        return grid

    @classmethod
    def posted(cls, data: QueryDict) -> "AntennaGrid":
        grid = cls(
            list(map(tidy, data.getlist("range"))), doubts=list(map(tidy, data.getlist("doubt")))
        )
        if len(data.getlist("line")) * len(grid.keys) > 2 * MAX_CELLS:
            raise Refused(TOO_LARGE)
        for number, opened in enumerate(data.getlist("line")):
            line = grid.add_line()
            typed = data.getlist(f"cell-{number}")[: len(line.texts)]
            line.texts[: len(typed)] = map(tidy, typed)
            line.pk, line.seen = _opened(opened)
            line.is_deleted = f"delete-{number}" in data
        return grid

    @property
    def keys(self) -> list[str]:
        """Of each column. A range has one key however it is spelt."""
        return [*FACTS, *map(range_key, self.ranges)]

    @property
    def is_too_large(self) -> bool:
        return len(self.lines) * (len(FACTS) + len(self.ranges) + 2) > MAX_CELLS

    def cells(self, line: Line) -> Cells:
        pairs = zip(self.keys, line.texts, strict=True)
        return {
            key: text for key, text in pairs if (text if key in FACTS else not says_nothing(text))
        }

    def is_changed(self, line: Line) -> bool:
        filled = [text for text in line.texts[len(FACTS) :] if not says_nothing(text)]
        cells = self.cells(line)
        return line.is_deleted or cells != line.seen or len(filled) > len(cells.keys() - FACTS)

    def put(self, line: Line, key: str, text: str) -> None:
        if key not in self.keys or not key:
            self._add_range(key)
        line.texts[self.keys.index(key)] = text

    def add_line(self) -> Line:
        self.lines.append(Line([""] * (len(FACTS) + len(self.ranges))))
        return self.lines[-1]

    def free_line(self) -> Line:
        blank = (own for own in self.lines if own.pk is None and not any(own.texts))
        return next(blank, None) or self.add_line()

    def add_stored(self, antenna: Antenna) -> None:
        line = self.free_line()
        line.pk, line.seen = antenna.pk, stored_cells(antenna)
        for key, text in line.seen.items():
            self.put(line, key, text)

    def widen(self, count: int) -> None:
        self.ranges += [""] * count
        for line in self.lines:
            line.texts += [""] * count

    def leave_room(self) -> None:
        """For one more antenna and one more range at least."""
        if not self.ranges or not self._is_free(len(self.ranges) - 1):
            self.widen(max(1, 3 - len(self.ranges)))
        while len(self.lines) < 4 or any(self.lines[-1].texts) or self.lines[-1].pk:
            self.add_line()

    def _add_range(self, key: str) -> None:
        if not any(map(self._is_free, range(len(self.ranges)))):
            self.widen(1)
        self.ranges[next(filter(self._is_free, range(len(self.ranges))))] = key

    def _is_free(self, index: int) -> bool:
        column = len(FACTS) + index
        return not self.ranges[index] and not any(line.texts[column] for line in self.lines)


@lru_cache(maxsize=1024)
def range_key(text: str) -> str:
    try:
        return str(parse_range(text))
    except CellError:
        return f"{text}?" if text in FACTS else text


def heading_of(key: str) -> str:
    return FACT_HEADINGS.get(key) or f"Gain at {key} MHz"


def stored_cells(antenna: Antenna) -> Cells:
    """A range that was entered twice shows the gain that is assessed, which is the higher."""
    cells = {key: str(value) for key in FACTS if (value := getattr(antenna, key))}
    gains = sorted(antenna.gains.all(), key=lambda own: own.gain_dbi)
    return cells | {str(own.span): f"{own.gain_dbi:f}" for own in gains}


def as_opened(line: Line) -> str:
    return json.dumps([line.pk, line.seen]) if line.pk else ""


def _opened(text: str) -> tuple[int | None, Cells]:
    try:
        loaded: Any = json.loads(text)
        return int(loaded[0]), {tidy(key): tidy(own) for key, own in loaded[1].items()}
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        return None, {}
