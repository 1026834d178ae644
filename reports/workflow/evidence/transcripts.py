"""How a file was read, as one stored value.

An issued evaluation shows it for good, so a new field needs a default and none may be renamed.
"""

import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Self, TypeVar

from pydantic import TypeAdapter

from reports.exposure.antennas import Antenna
from reports.tables.parts import Naming
from reports.tables.reading import OpenPoint, Reading
from reports.tables.reading.table import Remark

Cells = dict[str, str]
Columns = dict[str, dict[int, tuple[str, str]]]  # by signature and index: a role and a unit
Packed = TypeVar("Packed")
_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


@dataclass(frozen=True, slots=True)
class Entry:
    """One power row as the file gives it."""

    sheet: str
    line_number: int
    cells: Cells
    key: str = ""  # of the stored row that was made from it


@dataclass(frozen=True, slots=True)
class Option:
    """The evaluation's result under one reading of a point."""

    reading: Reading
    verdict: str = ""  # blank where the table cannot be read in this way
    ratio: float | None = None  # the highest of any row or sum
    raises: bool = False  # some row's exposure, above what is assessed
    caveat: str = ""


@dataclass(frozen=True, slots=True)
class Question:
    point: OpenPoint
    options: tuple[Option, ...]

    @property
    def could_raise(self) -> bool:
        return any(option.raises for option in self.options)

    @property
    def blocks(self) -> bool:
        return not self.point.answer and (self.could_raise or not self.point.assumed)

    @property
    def is_answered_low(self) -> bool:
        return bool(self.point.answer) and bool(self.higher)

    @property
    def higher(self) -> list[Option]:
        return [own for own in self.options if own.raises and own.reading != self.point.taken]

    @property
    def highest(self) -> Option | None:
        """Of the readings that raise the exposure and have a result."""
        known = [own for own in self.options if own.raises and own.ratio is not None]
        return max(known, key=lambda own: own.ratio or 0, default=None)


@dataclass(frozen=True, slots=True)
class Directions:
    """All that the reader was told, so that the file can be read again in the same way."""

    sheets: tuple[str, ...] = ()
    columns: Columns = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)  # a point's key -> a reading's
    fill: Cells = field(default_factory=dict)  # for the rows that lack them
    retyped: dict[str, str] = field(default_factory=dict)  # a cell's address -> its text
    skipped: tuple[str, ...] = ()  # the addresses of lines to leave out
    radio: str = ""  # for rows that name none; blank: each is named from its mode and frequency
    need_gain: bool = True
    # The device's, at the import.
    antennas: tuple[Antenna, ...] = ()
    radios: tuple[str, ...] = ()
    naming: Naming = ""
    # The import made an antenna with a cable loss, which a row that states none must not take.
    states_losses: bool = False

    def answering(self, answers: Mapping[str, str]) -> Self:
        return replace(self, answers={**self.answers, **answers})


@dataclass(frozen=True, slots=True)
class Transcript:
    directions: Directions
    entries: tuple[Entry, ...] = ()  # none while the table has faults
    questions: tuple[Question, ...] = ()
    faults: tuple[Remark, ...] = ()
    warnings: tuple[Remark, ...] = ()
    notes: tuple[Remark, ...] = ()
    wrong_results: tuple[Remark, ...] = ()
    printed_count: int = 0
    sheets_read: tuple[str, ...] = ()
    heading_lines: dict[str, list[int]] = field(default_factory=dict)  # by sheet
    # By sheet and line: for each cell its account's first letter, or a space for a blank.
    accounts: dict[str, dict[int, str]] = field(default_factory=dict)
    basis: str = ""  # the stamp of the setting that it was read in


def pack(value: object) -> bytes:
    return zlib.compress(_adapter(type(value)).dump_json(value), 1)


def unpack(kind: type[Packed], data: bytes | memoryview) -> Packed:
    value: Packed = _adapter(kind).validate_json(zlib.decompress(data))
    return value
