"""A power row in the making, which remembers the column that each cell came from."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from reports.exposure.inputs import Printed, Problem, Span, TuneUp
from reports.exposure.units import from_db, to_db
from reports.tables.columns import CHAIN_POWER_KEYS
from reports.tables.files.sheet import Line
from reports.tables.reading.grid import Block, Cell, Field
from reports.tables.roles import GAIN_ROLES
from reports.tables.rows import read_cell

MEASURED_KEYS = ("power", *CHAIN_POWER_KEYS)
RADIATED_KEYS = ("eirp", "erp", "field_strength")
POWER_KEYS = (*MEASURED_KEYS, "tune_up", *RADIATED_KEYS)


class Entry(NamedTuple):
    column: Field
    text: str


@dataclass(slots=True, eq=False)
class Draft:
    line: Line
    cells: dict[str, str]
    caption: str = ""  # the titles above it, which may name its band or mode
    sources: dict[str, Field] = field(default_factory=dict)
    faults: list[tuple[Field, str]] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    printed: tuple[Printed, ...] = ()
    per_chain: frozenset[str] = frozenset()  # of "power" and "tune_up"
    has_tolerance: bool = False  # its tune-up is the top of the range, or has one
    chain_tune_up: str = ""  # the highest of those that were added up
    is_joined: bool = False  # its tune-up has been made the total of its chains
    side_source: Field | None = None  # of a tune-up from another table
    tolerance: float = 0.0  # of a side table's line that has no target
    antenna_count: int = 0  # that a table of antennas numbers, where its power is a total
    stated_distance: tuple[Cell, ...] = ()  # the note that gave it

    def take(self, key: str, entry: Entry) -> None:
        self.cells[key], self.sources[key] = entry.text, entry.column

    def refuse(self, column: Field, cause: str) -> None:
        self.faults.append((column, cause))

    def number(self, key: str) -> float | None:
        """In the column's own unit. Of a tune-up, the top."""
        value = read_cell(key, text) if (text := self.cells.get(key)) else None
        if isinstance(value, TuneUp):
            return value.top_dbm
        return value if isinstance(value, float) else None

    def numbers(self, keys: Iterable[str]) -> list[float]:
        found = (self.number(key) for key in keys if key in self.cells)
        return [number for number in found if number is not None]

    @property
    def labels(self) -> tuple[str, ...]:
        return (*(self.cells.get(key, "") for key in ("band", "radio", "mode")), self.caption)

    @property
    def span(self) -> Span | None:
        value = read_cell("frequency", self.cells.get("frequency", ""))
        return value if isinstance(value, Span) else None

    @property
    def measured_dbm(self) -> float | None:
        chains = self.numbers(CHAIN_POWER_KEYS)
        return max([*self.numbers(["power"]), *([sum_dbm(chains)] if chains else [])], default=None)

    @property
    def top_dbm(self) -> float | None:
        known = [dbm for dbm in (self.measured_dbm, self.number("tune_up")) if dbm is not None]
        return max(known, default=None)

    @property
    def lacks_gain(self) -> bool:
        return GAIN_ROLES.isdisjoint(self.cells) and self.cells.keys().isdisjoint(RADIATED_KEYS)

    def raise_by(self, decibels: float, keys: Iterable[str]) -> None:
        for key in keys:
            value = read_cell(key, text) if (text := self.cells.get(key)) else None
            if isinstance(value, TuneUp):
                self.cells[key] = str(
                    replace(value, target_dbm=rounded_up(value.target_dbm + decibels))
                )
            elif isinstance(value, float):
                self.cells[key] = as_cell(value + decibels)

    def at_least(self, key: str, text: str) -> None:
        if key not in self.cells or size_of(key, text) > size_of(key, self.cells[key]):
            self.cells[key] = text


def cells_of(block: Block, drafts: Iterable[Draft], *keys: str) -> list[Cell]:
    """The sheet's cells that these keys of the drafts came from."""
    return [
        block.cell(draft.line, column.index)
        for draft in drafts
        for key in keys
        for column in ([draft.sources[key]] if key in draft.sources else block.having(key)[:1])
    ]


def sum_dbm(powers_dbm: Iterable[float]) -> float:
    return to_db(math.fsum(map(from_db, powers_dbm)))


def rounded_up(decibels: float) -> float:
    return math.ceil(round(decibels * 1e4, 6)) / 1e4


def as_cell(decibels: float) -> str:
    return f"{rounded_up(decibels):.10g}"


def highest(key: str, entries: list[Entry]) -> Entry:
    if len(entries) == 1:
        return entries[0]
    return max(entries, key=lambda entry: size_of(key, entry.text))


def size_of(key: str, text: str) -> float:
    """One that cannot be read is the highest, so that it is reported."""
    value: Any = read_cell(key, text)
    if isinstance(value, Problem):
        return float("inf")
    if isinstance(value, TuneUp):
        return round(value.top_dbm, 9) + 1e-12 * (value.plus_db > 0)
    return value if isinstance(value, float) else 0.0
