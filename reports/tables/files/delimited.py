"""Reads CSV, TSV and pasted text."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import filterfalse, islice

from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files.sheet import Line, Sheet
from reports.tables.headings import meaning_of
from reports.tables.text import quoted

SPACES = "  "
_SEPARATORS = ("\t", ";", ",", "|", SPACES)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_SPECIAL = re.compile("[\n'=]")
_FIGURE = re.compile(r"-?[0-9][0-9.,±]*")
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_LINES = 200
# How an export keeps text from being taken for a formula or a number.
_GUARDED = re.compile(r"""'([-=+@'0-9].*)|="([^"]*)\"""", re.DOTALL)


def read_delimited(text: str) -> Sheet:
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fit(text[:_SAMPLE_CHARACTERS], each))
    if separator not in _SEPARATORS:
        raise TableError(f"Line 1: {quoted(separator)} is not a usual separator.")
    sheet = Sheet(separator=separator)
    if text.count("\n") > 50 * bounds.MAX_LINES:
        raise TableError(bounds.TOO_MANY_ROWS)
    for number, cells in _records(text, separator):
        if any(cells[bounds.MAX_COLUMNS :]):
            raise TableError(bounds.TOO_MANY_COLUMNS)
        cells = list(map(str.strip, cells[: bounds.MAX_COLUMNS]))  # noqa: PLW2901
        for index, cell in enumerate(cells if _SPECIAL.search("".join(cells)) else ()):
            if "\n" in cell and _swallows_rows(cell, separator):
                raise TableError(
                    f"Line {number}: a quotation mark is not closed, so {quoted(cell)} takes in "
                    "the lines below. Remove it or close it."
                )
            if cell.startswith(("'", '="')) and (match := _GUARDED.fullmatch(cell)):
                cells[index] = match[1] or match[2]
        sheet.add(Line(number, cells))
    return sheet


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text, newline=None)
    if separator == SPACES:
        for number, line in enumerate(lines, 1):
            yield number, re.split(r"\s{2,}", line.strip())
        return
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise TableError(
            f"Line {number}: a cell is too long, or a quotation mark is not closed."
        ) from error


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """The most headings that the separator brings out in a line, then the lines that it splits."""
    records = [cells for _, cells in islice(_records(sample, separator), _SAMPLE_LINES)]
    split = [cells[: bounds.MAX_COLUMNS] for cells in records if len(cells) > 1]
    worded = (filterfalse(_FIGURE.fullmatch, cells) for cells in split)
    headings = (len({meaning_of(cell).role for cell in cells} - {""}) for cells in worded)
    most = max(headings, default=0)
    return most if most > 1 else 0, len(split)


def _swallows_rows(cell: str, separator: str) -> bool:
    number = rf"{re.escape(separator)} ?[-+]?[0-9][0-9.,]{{0,20}}(?: ?[a-zA-Z]{{1,3}})?"
    return bool(re.search(f"{number}(?:{number}|$)", cell.partition("\n")[2], re.MULTILINE))
