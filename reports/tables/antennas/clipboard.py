"""What was pasted, as lines of cells."""

import csv
import io
import re

import lxml.html
from lxml.etree import LxmlError

from reports.tables.bounds import TableError
from reports.tables.text import tidy

MAX_LINES, MAX_COLUMNS, MAX_CHARACTERS = 400, 60, 1000
_TOO_LARGE = (
    f"An antenna table has at most {MAX_LINES} lines and {MAX_COLUMNS} columns, "
    f"and {MAX_CHARACTERS:,} characters in a cell."
)
Lines = list[list[str]]


def pasted_lines(text: str, html: str = "") -> Lines:
    """Of equal length. Only `html` says which cells are merged, and repeats them."""
    lines = _from_html(html) or _from_text(text)
    width = max(map(len, lines), default=0)
    if len(lines) > MAX_LINES or width > MAX_COLUMNS:
        raise TableError(_TOO_LARGE)
    for number, line in enumerate(lines, 1):
        if any(len(cell) > MAX_CHARACTERS for cell in line):
            raise TableError(_TOO_LARGE)
        if len(line) < width and any(line[1:]):
            raise TableError(
                f"Line {number} has {len(line)} cells and another has {width}, so a gain could "
                "land under the wrong range. Copy the table from a spreadsheet or from Word."
            )
    return [line + [""] * (width - len(line)) for line in lines]


def _from_text(text: str) -> Lines:
    separator = next((own for own in "\t;|" if own in text), "")
    if not separator and re.search(r"\S {2,}\S", text):
        return [list(map(tidy, re.split(r" {2,}", line.strip()))) for line in text.splitlines()]
    # Under no heading, a comma marks decimals or is part of a name.
    separator = separator or ("," if re.search("(?i)gain|hz", text) else "\t")
    try:
        records = list(
            csv.reader(io.StringIO(text, newline=None), delimiter=separator, strict=True)
        )
    except csv.Error:
        records = [line.split(separator) for line in text.splitlines()]
    return [list(map(tidy, record)) for record in records]


def _from_html(html: str) -> Lines:
    try:
        return _from_page(lxml.html.document_fromstring(tidy(html)))
    except TableError:
        raise
    except (LxmlError, ValueError):  # The plain text is read instead.
        return []


def _from_page(page: lxml.html.HtmlElement) -> Lines:
    for mark in page.xpath("//sup"):  # or 3.5¹ would read as 3.51
        mark.text = "*" if len(mark.text_content()) < 4 else f" {mark.text_content()} "
        del mark[:]
    for part in page.xpath("//br | //p | //div"):
        part.tail = f" {part.tail or ''}"
    cells: dict[tuple[int, int], str] = {}
    rows = page.xpath("//tr[not(ancestor::td)]")
    for top, row in enumerate(rows):
        left = 0
        for cell in row.xpath("td | th"):
            while (top, left) in cells:
                left += 1
            down, across = (_span(cell.get(name, "")) for name in ("rowspan", "colspan"))
            if top >= MAX_LINES or left + across > MAX_COLUMNS:
                raise TableError(_TOO_LARGE)
            text = tidy(cell.text_content())
            for line in range(top, min(top + down, len(rows), MAX_LINES)):
                cells |= {(line, column): text for column in range(left, left + across)}
    if not cells:
        return []
    width = 1 + max(column for _, column in cells)
    notes = page.xpath("//caption | //p[not(ancestor::table)]")
    table = [[cells.get((line, own), "") for own in range(width)] for line in range(len(rows))]
    return table + [[text] for note in notes if (text := tidy(note.text_content()))]


def _span(text: str) -> int:
    return max(1, int(text)) if re.fullmatch("[0-9]{1,4}", text) else 1
