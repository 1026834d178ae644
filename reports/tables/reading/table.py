"""What the reader is told, and what it gives."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from reports.exposure.antennas import Antenna
from reports.exposure.inputs import Row
from reports.tables.files.sheet import Sheet
from reports.tables.reading.grid import Block as Block
from reports.tables.reading.grid import Cell as Cell
from reports.tables.reading.grid import Field as Field
from reports.tables.text import quoted

Account = Literal["used", "checked", "harmless", "open"]
NO_GAIN_COLUMN = "The table has no gain column."


@dataclass(frozen=True, slots=True)
class Choices:
    """The user's answers."""

    sheets: tuple[str, ...] = ()  # to read, of `Table.offers`
    # A block's signature -> a column -> its role and unit.
    columns: Mapping[str, Mapping[int, tuple[str, str]]] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)  # a point's key -> a reading's
    fill: Mapping[str, str] = field(default_factory=dict)  # cells, for the rows that have none


@dataclass(frozen=True, slots=True)
class Request:
    """All that a table was read from, so that it can be read again with other answers."""

    sheets: Sequence[Sheet] = ()
    choices: Choices = field(default_factory=Choices)
    distance_cm: float = 20.0
    antennas: Mapping[str, Antenna] = field(default_factory=dict)
    need_gain: bool = True
    ask_distances: bool = True  # whether rows with a distance of their own draw a question
    solve_gain: bool = False  # so a blank gain is meant, and a burst power is needed


@dataclass(frozen=True, slots=True)
class Reading:
    key: str
    label: str


@dataclass(frozen=True, slots=True)
class OpenPoint:
    """What the sheet does not settle. Its key changes with its question, cells and readings."""

    key: str
    question: str
    cells: tuple[Cell, ...]  # the first few
    readings: tuple[Reading, ...]
    assumed: str  # while unanswered; blank where nothing can be, and the table has a fault
    answer: str = ""
    of_evaluation: bool = False  # it turns on the evaluation's distance or the device's antennas

    @property
    def taken(self) -> Reading | None:
        key = self.answer or self.assumed
        return next((reading for reading in self.readings if reading.key == key), None)


@dataclass(frozen=True, slots=True)
class Offer:
    """A sheet, or a table of a document, that holds powers."""

    name: str
    caption: str
    headings: tuple[str, ...]
    row_count: int


@dataclass(frozen=True, slots=True)
class Remark:
    sheet: str
    line_number: int | None
    message: str
    cells: tuple[Cell, ...] = ()  # that could be retyped to mend it
    point: str = ""  # the key of the open point whose answer mends it

    @property
    def place(self) -> str:
        line = f"line {self.line_number}" if self.line_number else ""
        place = ", ".join(filter(None, [self.sheet and f"sheet {quoted(self.sheet)}", line]))
        return place[:1].upper() + place[1:]

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


@dataclass(frozen=True, slots=True)
class Record:
    line_number: int
    cells: dict[str, str]
    row: Row
    sheet: str = ""
    column: int = -1  # tells apart the rows that one line gives


@dataclass(slots=True)
class Table:
    """Its records may be used only if it has no faults."""

    sheet_names: list[str] = field(default_factory=list)
    sheets_read: list[str] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)  # could change the result
    notes: list[Remark] = field(default_factory=list)  # what was skipped or filled in
    points: list[OpenPoint] = field(default_factory=list)  # the answered ones too
    offers: list[Offer] = field(default_factory=list)
    lacks_gain: bool = False  # so a gain in `Choices.fill` would be used
    request: Request = field(default_factory=Request)
    side_blocks: list[Block] = field(default_factory=list)  # tables of tune-ups or antennas
    used: list[Cell] = field(default_factory=list)  # cells outside the blocks' rows
    asked: dict[str, Sequence[Cell]] = field(default_factory=dict)  # all the cells of each point

    @property
    def rows(self) -> list[Row]:
        return [record.row for record in self.records]

    @property
    def unanswered(self) -> list[OpenPoint]:
        return [point for point in self.points if not point.answer]


def lines_named(numbers: Iterable[int]) -> str:
    """Such as "lines 3-5, 9"."""
    runs: list[list[int]] = []
    for number in (distinct := sorted(set(numbers))):
        if runs and number == runs[-1][-1] + 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    shown = ", ".join("-".join(map(str, run)) for run in runs[:12])
    return f"line{'s' * (len(distinct) > 1)} {shown}{' and more' * (len(runs) > 12)}"
