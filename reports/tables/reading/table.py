"""What the reader is told, and what it gives."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from reports.exposure.antennas import Antenna
from reports.exposure.inputs import Row
from reports.tables.files.sheet import Line, Sheet, column_letters
from reports.tables.headings import Meaning
from reports.tables.text import plain, quoted

Account = Literal["used", "checked", "harmless", "open"]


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


@dataclass(frozen=True, slots=True)
class Cell:
    sheet: str
    line_number: int
    column: int  # from 0
    text: str

    @property
    def letters(self) -> str:
        return column_letters(self.column)

    @property
    def address(self) -> str:
        return f"{self.sheet}!{self.letters}{self.line_number}"

    @property
    def line_address(self) -> str:
        return f"{self.sheet}!{self.line_number}"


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


@dataclass(slots=True, eq=False)
class Field:
    """A column of the lab's table."""

    index: int
    heading: str
    meaning: Meaning
    role: str = ""
    unit: str = ""
    chosen: bool = False
    question: str = ""  # why it cannot be read until the user decides
    restates: bool = False  # another column gives the same thing in a better unit
    examples: tuple[str, ...] = ()

    @property
    def letters(self) -> str:
        return column_letters(self.index)

    @property
    def name(self) -> str:
        return quoted(self.heading) if self.heading else f"column {self.letters}"


@dataclass(slots=True, eq=False)
class Block:
    """The lines under one set of headings."""

    sheet: Sheet
    line_number: int
    fields: list[Field]
    heading_lines: list[Line] = field(default_factory=list)
    titles: list[Line] = field(default_factory=list)  # just above the headings
    lines: list[Line] = field(default_factory=list)

    @property
    def signature(self) -> str:
        """The same for the same headings in the same places."""
        headings = [(each.index, plain(each.heading)) for each in self.fields if each.heading]
        return hashlib.sha256(ascii(headings).encode()).hexdigest()[:24]

    def having(self, *roles: str) -> list[Field]:
        return [each for each in self.fields if each.role in roles]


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
    lacks_gain: bool = False  # so `Choices.gain` would be used
    request: Request = field(default_factory=Request)

    @property
    def rows(self) -> list[Row]:
        return [record.row for record in self.records]

    @property
    def unanswered(self) -> list[OpenPoint]:
        return [point for point in self.points if not point.answer]


class Report:
    """Writes the remarks on one sheet into the table."""

    def __init__(self, table: Table, sheet: Sheet) -> None:
        self.table = table
        self.sheet = sheet.name if len(table.sheet_names) > 1 else ""

    def fault(self, line_number: int | None, message: str) -> None:
        self.table.faults.append(Remark(self.sheet, line_number, message))

    def warn(self, line_number: int | None, message: str) -> None:
        self.table.warnings.append(Remark(self.sheet, line_number, message))

    def note(self, line_number: int | None, message: str) -> None:
        self.table.notes.append(Remark(self.sheet, line_number, message))


def names(fields: Iterable[Field]) -> str:
    return ", ".join(each.name for each in fields)


def lines_named(numbers: list[int]) -> str:
    """Such as "lines 3-5, 9"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    shown = ", ".join("-".join(map(str, run)) for run in runs[:12])
    return f"line{'s' * (len(numbers) > 1)} {shown}{' and more' * (len(runs) > 12)}"
