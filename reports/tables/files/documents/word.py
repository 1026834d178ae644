"""Reads DOCX: its paragraphs and tables in order, as they stand with tracked changes accepted."""

import re
from collections.abc import Iterator
from itertools import accumulate
from zipfile import ZipFile

from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files import markup
from reports.tables.files.documents.captions import unruled_rows
from reports.tables.files.documents.content import (
    SAME_EDGE_PT,
    Box,
    Grid,
    Item,
    Paragraph,
    one_line,
)
from reports.tables.files.documents.sheets import sheets_of
from reports.tables.files.documents.word_text import children, setting, tag_of, text_of
from reports.tables.files.markup import Element
from reports.tables.files.sheet import Note, Sheet

_NO_TABLE = (
    "The Word file has no table. One that is a picture, an embedded workbook or text set out with "
    "tabs cannot be read: paste its figures, or upload the workbook that they came from."
)
_HEADING_STYLE = re.compile("heading|title|caption|berschrift|titre|^[1-9]$", re.IGNORECASE)
_TWIPS_PER_POINT = 20
_PLAIN_WIDTH_PT = 50


def read_docx(archive: ZipFile, path: str) -> list[Sheet]:
    data = archive.read(path)
    if data.count(b"</w:tr>") > bounds.MAX_LINES:
        raise TableError(bounds.TOO_MANY_ROWS)
    if data.count(b"<") > bounds.MAX_WORD_TAGS:
        raise TableError(bounds.TOO_LONG_A_WORD_FILE)
    remarks, notes = {}, []
    for name in sorted(set(archive.namelist())):
        if match := re.fullmatch(r"word/(footnote|endnote|comment)s\.xml", name):
            for each in markup.tree(archive.read(name)):
                remarks[match[1], setting(each, attribute="id")] = _words(each)
        elif re.fullmatch(r"word/(?:header|footer)[0-9]*\.xml", name):
            notes += [Note("margin", _words(markup.tree(archive.read(name))))]
        elif re.fullmatch(r"word/embeddings/.*\.xls.?", name):
            notes.append(Note("unread", "An embedded workbook was not read. Upload it by itself."))
    items = [item for body in markup.tree(data) for item in _items(body, remarks)]
    for row in unruled_rows(items)[:1]:
        start = one_line(row.text)[:40]
        message = f"Figures set out with tabs, from “{start}”, were not read. Paste them instead."
        notes.append(Note("unread", message))
    if not (sheets := sheets_of(items, [note for note in notes if note.text])):
        raise TableError(_NO_TABLE)
    return sheets


def _words(element: Element) -> str:
    return one_line(" ".join(text_of(each, {}).text for each in element.iterfind(".//{*}p")))


def _items(parent: Element, remarks: dict[tuple[str, str], str]) -> Iterator[Item]:
    for element in children(parent, "p", "tbl"):
        if tag_of(element) == "tbl":
            yield from _table(element, remarks)
            continue
        found = text_of(element, remarks)
        if found.text or found.asides:
            is_heading = bool(_HEADING_STYLE.search(setting(element, "pPr", "pStyle")))
            text = found.text or found.asides.pop(0)
            yield Paragraph(text, is_heading=is_heading, comments=found.asides)
        for box in found.text_boxes:
            yield from _items(box, remarks)


def _table(table: Element, remarks: dict[tuple[str, str], str]) -> Iterator[Item]:
    boxes: list[Box] = []
    contents: list[Item] = []
    above: dict[int, Box] = {}
    for top, row in enumerate(children(table, "tr")):
        column = int(setting(row, "trPr", "gridBefore") or 0)
        current: dict[int, Box] = {}
        for cell in children(row, "tc"):
            inner = list(_items(cell, remarks))
            contents += inner
            paragraphs = [each for each in inner if isinstance(each, Paragraph)]
            right = column + max(int(setting(cell, "tcPr", "gridSpan") or 1), 1)
            if not 0 <= column < right <= bounds.MAX_COLUMNS:
                raise TableError(bounds.TOO_MANY_COLUMNS)
            box = Box(top, top, column, right, "\n".join(each.text for each in paragraphs))
            box.comments = [text for each in paragraphs for text in each.comments]
            # Text left under a merge is unseen, but may be the true one: it is kept.
            if not box.text and _goes_on(cell, "vMerge") and column in above:
                box = above[column]
                box.bottom = top
            elif not box.text and _goes_on(cell, "hMerge") and current:
                boxes[-1].right = right
            else:
                boxes.append(box)
            current[column], column = box, right
        above = current
    if len({box.left for box in boxes if box.text}) < 2:  # a frame around other things
        yield from contents
        return
    _measure(boxes, table)
    yield Grid(boxes)
    yield from (each for each in contents if isinstance(each, Grid))


def _goes_on(cell: Element, merge: str) -> bool:
    return setting(cell, "tcPr", merge) in ("on", "continue")


def _measure(boxes: list[Box], table: Element) -> None:
    """From grid columns to points, in which edges that only just miss each other are one."""
    widths = [setting(each, attribute="w") for each in table.iterfind("{*}tblGrid/{*}gridCol")]
    edges = [0, *accumulate(int(x) / _TWIPS_PER_POINT if x.isdecimal() else 0 for x in widths)]
    spans = {(int(box.left), int(box.right)) for box in boxes}
    if any(r >= len(edges) or edges[r] - edges[left] <= 2 * SAME_EDGE_PT for left, r in spans):
        edges = list(range(0, (bounds.MAX_COLUMNS + 1) * _PLAIN_WIDTH_PT, _PLAIN_WIDTH_PT))
    start = edges[min(spans)[0]]
    for box in boxes:
        box.left, box.right = edges[int(box.left)] - start, edges[int(box.right)] - start
