"""A sheet as text, whatever kind of file it came from."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from reports.tables import bounds
from reports.tables.bounds import TableError

Merge = tuple[int, int, int, int]  # first and last line, first and last column
Progress = Callable[[int, int], None]  # pages read, and pages in all
Origin = Literal["text", "workbook", "document"]
NoteKind = Literal["comment", "text box", "number format", "margin", "text", "unread"]


class Exact(str):
    """A workbook's own number, whose point is certainly a decimal point."""

    __slots__ = ()


@dataclass(slots=True)
class Line:
    number: int  # from 1, as the user's editor shows it
    cells: list[str]
    hidden: bool = False
    spanned: frozenset[int] = frozenset()  # cells that repeat a merged cell to their left
    prose: bool = False  # a document's caption or note beside the table, in one cell
    page: int = 0  # of a PDF

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def own_cells(self) -> dict[int, str]:
        """By column, without blanks, and with a merged cell only once."""
        return {i: text for i, text in enumerate(self.cells) if text and i not in self.spanned}


@dataclass(frozen=True, slots=True)
class Note:
    """What a file says outside its cells.

    `margin` is a page's header or footer, and `text` a document's paragraph that is beside no
    table. `unread` is no quotation: it tells the user of a part that could not be read.
    """

    kind: NoteKind
    text: str
    line: int | None = None
    column: int | None = None


@dataclass(slots=True)
class Sheet:
    """A worksheet, a text file, or one table of a Word file or PDF."""

    name: str = ""  # a text file's one sheet has none
    lines: list[Line] = field(default_factory=list)  # blank ones are left out
    hidden: bool = False
    separator: str = ""
    guessed_encoding: str = ""
    origin: Origin = "text"
    hidden_columns: frozenset[int] = frozenset()
    merges: list[Merge] = field(default_factory=list)  # already spread over the lines
    notes: list[Note] = field(default_factory=list)

    def add(self, line: Line) -> None:
        if not any(line.cells):
            return
        if any(line.cells[bounds.MAX_COLUMNS :]):
            raise self.refusal(bounds.TOO_MANY_COLUMNS)
        if len(self.lines) >= bounds.MAX_LINES:
            raise self.refusal(bounds.TOO_MANY_ROWS)
        del line.cells[bounds.MAX_COLUMNS :]
        self.lines.append(line)

    def put(self, cells: list[str], index: int, text: str) -> None:
        """Sets a cell of a line in the making."""
        if index >= bounds.MAX_COLUMNS:
            raise self.refusal(bounds.TOO_MANY_COLUMNS)
        cells.extend([""] * (index + 1 - len(cells)))
        cells[index] = text

    def note_format(self, words: str, line: int, column: int) -> None:
        """Once for a run of cells down a column."""
        recent = self.notes[: -bounds.MAX_COLUMNS - 1 : -1]
        if not any((note.text, note.column) == (words, column) for note in recent):
            self.notes.append(Note("number format", words, line, column))

    def spread(self, merges: list[Merge]) -> None:
        """Repeats each merged cell over its first and last line and column."""
        numbers = [line.number for line in self.lines]
        work = 0
        for top, bottom, left, right in merges:
            lines = self.lines[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
            columns = range(left, min(right + 1, bounds.MAX_COLUMNS))
            if (work := work + len(lines) * (len(columns) or 1)) > bounds.MAX_CELLS:
                raise self.refusal(bounds.TOO_MANY_CELLS)
            if not lines or lines[0].number != top or not (text := lines[0].cell(left)):
                continue
            self.merges.append((top, bottom, left, columns[-1] if columns else left))
            for line in lines:
                # A value left under a merge is unseen, but may be the true one: it is kept.
                blank = [index for index in columns if not line.cell(index)]
                for index in blank:
                    self.put(line.cells, index, text)
                if len(columns) > 1:
                    line.spanned |= frozenset(blank) - {left}

    def refusal(self, cause: str) -> TableError:
        return TableError(f"Sheet “{self.name}”: {cause}" if self.name else cause)


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)
