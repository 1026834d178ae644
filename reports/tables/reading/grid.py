"""A table as it lies in a sheet, and the way back from a straightened line to the sheet's cells."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from reports.tables.columns import HEADINGS
from reports.tables.files.sheet import Line, Sheet, column_letters
from reports.tables.headings import Meaning
from reports.tables.reading import shapes
from reports.tables.text import plain, quoted

_EXPORTED = {HEADINGS[key] for key in ("radio", "channel", "antenna_set", "cable_loss", "duty")}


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


@dataclass(slots=True)
class Moved(Line):
    """A line made from the sheet's. Cells not in `origins` stand where they do in `base`."""

    base: Line | None = None
    origins: Mapping[int, tuple[Line, int]] = field(default_factory=dict)
    column: int = -1  # of the sheet, where one line gives several rows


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
    per_chain: bool = False
    checked: bool = False  # left out because the sheet's arithmetic has it in another column

    @property
    def letters(self) -> str:
        return column_letters(self.index)

    @property
    def name(self) -> str:
        return quoted(self.heading) if self.heading else f"column {self.letters}"

    @property
    def has_numbers(self) -> bool:
        return any(map(shapes.is_number, self.examples))

    def says(self, pattern: str) -> bool:
        return self.meaning.says(pattern)


@dataclass(slots=True, eq=False)
class Block:
    """The lines under one set of headings."""

    sheet: Sheet
    line_number: int
    fields: list[Field]
    heading_lines: list[Line] = field(default_factory=list)
    titles: list[Line] = field(default_factory=list)  # just above the headings
    lines: list[Line] = field(default_factory=list)
    absorbed: list[Cell] = field(default_factory=list)  # cells that were joined to their neighbours
    rows: list[Line] = field(default_factory=list)  # of its lines, once they are told apart
    skipped: list[Line] = field(default_factory=list)
    is_turned: bool = False  # its headings ran down a column

    @property
    def signature(self) -> str:
        """The same for the same headings in the same places."""
        headings = [(each.index, plain(each.heading)) for each in self.fields if each.heading]
        return hashlib.sha256(ascii(headings).encode()).hexdigest()[:24]

    @property
    def is_exported(self) -> bool:
        """Whether these are Farfield's own columns, whose blanks mean what they do in the grid."""
        return are_exported(each.heading for each in self.fields)

    @property
    def remarks(self) -> list[Line]:
        """The titles, and the notes among and under the rows."""
        notes = (x for x in self.lines if x.prose or not shapes.has_number(x) or shapes.is_note(x))
        return [*self.titles, *notes]

    def having(self, *roles: str) -> list[Field]:
        return [each for each in self.fields if each.role in roles]

    def cell(self, line: Line, index: int) -> Cell:
        while isinstance(line, Moved) and (line.base or index in line.origins):
            line, index = line.origins.get(index) or (line.base or line, index)
        return Cell(self.sheet.name, line.number, index, line.cell(index))

    def cells(self, line: Line) -> list[Cell]:
        return [self.cell(line, index) for index in line.own_cells()]

    def column_cells(self, *columns: Field) -> list[Cell]:
        lines = (*self.heading_lines, *self.lines)
        cells = (self.cell(x, f.index) for x in lines for f in columns if x.cell(f.index))
        return [cell for cell in cells if cell.text]


def are_exported(headings: Iterable[str]) -> bool:
    return _EXPORTED <= set(headings) <= set(HEADINGS.values())


def moved(line: Line, cells: list[str], origins: Mapping[int, tuple[Line, int]]) -> Moved:
    column = line.column if isinstance(line, Moved) else -1
    return Moved(
        line.number, cells, line.hidden, line.spanned, base=line, origins=origins, column=column
    )


def with_cell(line: Line, index: int, text: str, origin: tuple[Line, int] | None = None) -> Moved:
    cells = line.cells + [""] * (index + 1 - len(line.cells))
    cells[index] = text
    return moved(line, cells, {index: origin} if origin else {})


def names(fields: Iterable[Field]) -> str:
    return ", ".join(each.name for each in fields)
