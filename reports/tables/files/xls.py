"""Reads XLS, the format of Excel 97 to 2003."""

import io
import struct
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import xlrd

from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files.number_formats import BUILT_IN_FORMATS, number_format
from reports.tables.files.sheet import Line, Note, Sheet
from reports.tables.files.typography import raised, without_margin_codes

# [MS-XLS] 2.3: the kinds of record.
_BEGIN, _END, _TEXT_OBJECT, _CONTINUED, _MARGINS = 0x809, 0x0A, 0x1B6, 0x3C, (0x14, 0x15)
_SUPERSCRIPT = 1
_NOT_WORKBOOKS = {
    "WordDocument": "The file is in Word's old format (.doc). Open it and save it as DOCX.",
    "EncryptedPackage": "The file has a password. Open it, remove the password and save it again.",
}


def read_xls(data: bytes) -> list[Sheet]:
    try:
        container = xlrd.compdoc.CompDoc(data, logfile=io.StringIO())
        _refuse_loops(container.SSAT)
        for name in (container.dirlist[child].name for child in container.dirlist[0].children):
            if name in _NOT_WORKBOOKS:
                raise TableError(_NOT_WORKBOOKS[name])
        with xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,  # keeps the records at hand
            logfile=io.StringIO(),
        ) as book:
            sheets = [_sheet(book, source) for source in book.sheets()]
            for index, sheet in enumerate(sheets):
                known = {"", *(note.text for note in sheet.notes)}
                sheet.notes += [x for x in _loose_texts(book, index) if x.text not in known]
            return sheets
    except TableError:
        raise
    except Exception as error:  # xlrd reports damage with any kind of error.
        raise TableError(
            "The file is damaged, has a password or is not a workbook. Save it as XLSX or CSV."
        ) from error


def _refuse_loops(next_sector: list[int]) -> None:
    """xlrd would follow a looped chain of short sectors for ever."""
    walked_from: dict[int, int] = {}
    for first in range(len(next_sector)):
        sector = first
        while 0 <= sector < len(next_sector) and sector not in walked_from:
            walked_from[sector] = first
            sector = next_sector[sector]
            if walked_from.get(sector) == first:
                raise ValueError("The sectors form a loop.")


def _sheet(book: Any, source: Any) -> Sheet:
    sheet = Sheet(source.name, hidden=bool(source.visibility), origin="workbook")
    filled = [row for row in range(source.nrows) if any(source.row_values(row))]
    if len(filled) > bounds.MAX_LINES:
        raise sheet.refusal(bounds.TOO_MANY_ROWS)
    for row in range(source.nrows):
        hidden = row in source.rowinfo_map and bool(source.rowinfo_map[row].hidden)
        cells = []
        for column, cell in enumerate(source.row(row)):
            text, aside = _text(book, cell, source.rich_text_runlist_map.get((row, column), ()))
            cells.append(text)
            if aside:
                sheet.note_format(aside, row + 1, column)
        sheet.add(Line(row + 1, cells, hidden))
    sheet.spread([(top + 1, end, left, stop - 1) for top, end, left, stop in source.merged_cells])
    columns = source.colinfo_map.items()
    sheet.hidden_columns = frozenset(i for i, each in columns if each.hidden or not each.width)
    for (row, column), comment in source.cell_note_map.items():
        sheet.notes.append(Note("comment", " ".join(comment.text.split()), row + 1, column))
    return sheet


def _text(book: Any, cell: Any, runs: Sequence[tuple[int, int]]) -> tuple[str, str]:
    """`runs` holds each offset at which the font changes, and that font."""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!")), ""
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE", ""
    if (value := cell.value) == "":
        return "", ""
    for (start, font), (stop, _) in pairwise([*runs, (None, 0)]):
        if start and book.font_list[font].escapement == _SUPERSCRIPT:
            value = value[:start] + raised(value[start:stop]) + value[stop or len(value) :]
    key = book.xf_list[cell.xf_index].format_key
    code = BUILT_IN_FORMATS.get(key) or getattr(book.format_map.get(key), "format_str", "") or ""
    return number_format(code).show(value.strip() if isinstance(value, str) else value)


def _loose_texts(book: Any, index: int) -> Iterator[Note]:
    """The text boxes and page margins of a sheet, whose records xlrd passes over."""
    position = book._sh_abs_posn[index]
    depth = wanted = 0
    text = ""
    while book.biff_version >= 80:
        kind, size = struct.unpack_from("<HH", book.mem, position)
        record = book.mem[position + 4 : position + 4 + size]
        position += 4 + size
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if kind in _MARGINS and record:
            yield Note("margin", without_margin_codes(_characters(record[2:])))
        elif kind == _TEXT_OBJECT:
            text, (wanted,) = "", struct.unpack_from("<H", record, 10)
        elif kind == _CONTINUED and len(text) < wanted:
            text += _characters(record)
            if len(text) >= wanted:
                yield Note("text box", " ".join(text.split()))


def _characters(record: bytes) -> str:
    return record[1:].decode("utf-16-le" if record[0] & 1 else "latin-1", "replace")
