"""Which rows a statement is about: those under a caption, above a footnote or beside a remark."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from reports.tables.files.sheet import Line, Note, Sheet
from reports.tables.reading import shapes
from reports.tables.reading.draft import Draft
from reports.tables.reading.grid import Block, Cell, Field
from reports.tables.reading.step5_join.chain_words import chain_words
from reports.tables.reading.step5_join.heading_words import in_headings
from reports.tables.reading.step5_join.note_figures import standards_in
from reports.tables.reading.step5_join.statements import (
    Kind,
    Statement,
    names_beamforming,
    statements_in,
)
from reports.tables.roles import IGNORE
from reports.tables.text import plain

Groups = dict[tuple[Statement, ...], list[Draft]]
_OF_A_WHOLE_FILE = ("tolerance", "gain", "distance", "per chain", "power")
_OF_A_LABEL = ("tolerance", "gain", "per chain")
_MOST_REMARKS = 200  # that are all read; of more, those that look like statements
_SAYS_MORE = re.compile(
    r"±|\+/-|db|\bper\b|each|[0-9] ?[cm]m|/ ?(?:chain|port|ant)|[^\x00-\x7f]", re.IGNORECASE
)
_HAS_A_FIGURE = re.compile(
    r"db|±|\+/?-|[0-9] ?[cm]m|chain|port|path|ant|tol|mimo|bf|beam|cdd|[0-9] ?(?:t|ss)|x[0-9]"
    r"|[^\x00-\x7f]",
    re.IGNORECASE,
)


def on_lines(sheet: Sheet, lines: Iterable[Line]) -> Iterator[Statement]:
    place = Block(sheet, 0, [])
    for line in lines:
        for statement in statements_in(shapes.line_text(line)):
            yield replace(statement, cells=tuple(place.cells(line)))


def in_notes(sheet: Sheet, notes: Iterable[Note], *, of_file: bool = False) -> Iterator[Statement]:
    """`of_file` takes a document's paragraphs, and otherwise those that are about this sheet."""
    for note in (n for n in notes if n.kind != "unread" and (n.kind == "text") == of_file):
        cell = Cell(sheet.name, note.line or 0, note.column or 0, note.text[:300])
        for statement in statements_in(note.text):
            # A report's paragraphs quote rules and other tests' figures.
            is_general = statement.kind in _OF_A_WHOLE_FILE or names_beamforming(statement)
            if note.kind != "text" or (len(note.text) < 200 and is_general):
                yield replace(statement, cells=(cell,), is_inherited=note.kind == "text")


class Notes:
    """The statements that bear on one block. `others` stand elsewhere in the file."""

    def __init__(self, block: Block, drafts: Sequence[Draft], others: Sequence[Statement]) -> None:
        self.block, self.others = block, others
        self.rows = sorted({draft.line.number for draft in drafts})
        self.captions: dict[Kind, dict[int, list[Statement]]] = {}
        self.footnotes: list[Statement] = []
        self.beside: dict[int, list[Statement]] = {}
        for line in (*block.titles, *block.skipped):
            position = bisect_left(self.rows, line.number)
            for statement in on_lines(block.sheet, [line]):
                if (
                    position == len(self.rows)
                    or shapes.is_footnote(line)
                    or (line not in block.titles and block.is_turned)
                ):
                    self.footnotes.append(statement)
                else:
                    self.captions.setdefault(statement.kind, {}).setdefault(position, []).append(
                        statement
                    )
        self._take_remarks(block, drafts)
        name = block.sheet.name
        self.footnotes += [
            replace(each, cells=(Cell(name, 0, 0, name),), is_inherited=True)
            for each in statements_in(name if block.sheet.origin != "document" else "")
            if each.kind in ("chains", "per chain", "tolerance", "distance")
        ]
        self.kinds = {
            each.kind for own in (self.footnotes, others, *self.beside.values()) for each in own
        }
        self.kinds |= self.captions.keys()

    def _take_remarks(self, block: Block, drafts: Sequence[Draft]) -> None:
        for column in block.having(IGNORE):
            is_remark = column.says(r"remarks?|notes?|comments?|power class")
            is_few = is_remark and len(column.examples) <= _MOST_REMARKS
            texts = (text for text in column.examples if is_remark or not shapes.is_number(text))
            stated = {t: statements_in(t) for t in texts if is_few or _HAS_A_FIGURE.search(t)}
            self._take_column(block, column, drafts, stated)
        for column in block.having("mode", "band", "radio", "antenna"):
            kinds = (*_OF_A_LABEL, "distance") if column.role == "mode" else _OF_A_LABEL
            stated = {
                text: tuple(each for each in statements_in(text) if each.kind in kinds)
                for text in column.examples
                if _SAYS_MORE.search(text) and not block.is_exported
            }
            self._take_column(block, column, drafts, stated)
        self.footnotes += in_headings(block)
        for note in block.sheet.notes:
            is_beside = note.kind == "comment" and note.line in self.rows
            own = self.beside.setdefault(note.line or 0, []) if is_beside else self.footnotes
            own += in_notes(block.sheet, [note])

    def _take_column(
        self,
        block: Block,
        column: Field,
        drafts: Sequence[Draft],
        stated: Mapping[str, Sequence[Statement]],
    ) -> None:
        """A remark that was merged with its mode is for the blank rows under it too."""
        first: dict[str, list[Statement]] = {}
        modes, text = [each.index for each in block.having("mode")], ""
        for draft in drafts if any(stated.values()) else ():
            is_merged = modes and not draft.line.cell(modes[0])
            text = draft.line.cell(column.index) or (text if is_merged else "")
            if found := stated.get(text):
                cells = (block.cell(draft.line, column.index),)
                first.setdefault(text, [replace(each, cells=cells) for each in found])
                self.beside.setdefault(draft.line.number, []).extend(first[text])

    def groups(self, kind: Kind, drafts: Sequence[Draft]) -> Groups:
        """The rows, by the statements of this kind that are about them."""
        if kind not in self.kinds:
            return {}
        captions = self.captions.get(kind, {})
        starts = sorted(captions)
        footnotes = [each for each in self.footnotes if each.kind == kind]
        others = [each for each in self.others if each.kind == kind]
        cases: dict[tuple[object, ...], list[Draft]] = {}
        for draft in drafts:
            at = bisect_left(starts, bisect_left(self.rows, draft.line.number) + 1)
            beside = tuple(s for s in self.beside.get(draft.line.number, ()) if s.kind == kind)
            cases.setdefault((at, beside, draft.span, draft.cells.get("mode")), []).append(draft)
        groups: Groups = {}
        for own in cases.values():
            number = own[0].line.number
            at = bisect_left(starts, bisect_left(self.rows, number) + 1)
            near = [s for s in self.beside.get(number, ()) if s.kind == kind]
            near += (captions[starts[at - 1]] if at else []) + footnotes
            found = _about(own[0], near) or _about(own[0], others)
            if found:
                groups.setdefault(found, []).extend(own)
        return groups


def _about(draft: Draft, statements: list[Statement]) -> tuple[Statement, ...]:
    span, modes = draft.span, standards_in(plain(draft.cells.get("mode", "")))

    def is_about(each: Statement) -> bool:
        own = each.span
        is_apart = own and span and (own.low_mhz > span.high_mhz or span.low_mhz > own.high_mhz)
        return not is_apart and not (each.modes and modes and each.modes.isdisjoint(modes))

    return tuple(filter(is_about, statements))


def for_other_tables(block: Block, is_first: bool) -> Iterator[Statement]:
    """A sheet's first titles and its footnotes may be about all its tables."""
    last = max((line.number for line in block.rows), default=0)
    for line in (*block.titles, *block.skipped):
        is_general = shapes.is_footnote(line) or (is_first and line in block.titles[:-1])
        for statement in on_lines(block.sheet, [line]):
            kinds = _OF_A_WHOLE_FILE[: 4 if line.number > last else 3]
            is_closing = line.number > last and statement.kind == "chains"
            is_closing = is_closing and chain_words(statement.text).is_several
            if statement.kind in kinds or is_closing or (is_general and statement.kind != "power"):
                yield replace(statement, is_inherited=not is_general)
