"""Reads XLS, the format of Excel 97 to 2003."""

import io
from typing import Any

import xlrd

from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files.number_formats import BUILT_IN_FORMATS, formatter
from reports.tables.files.sheet import Line, Sheet


def read_xls(data: bytes) -> list[Sheet]:
    try:
        _refuse_loops(xlrd.compdoc.CompDoc(data, logfile=io.StringIO()).SSAT)
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        return [_sheet(book, source) for source in book.sheets()]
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
        sheet.add(Line(row + 1, [_text(book, cell) for cell in source.row(row)], hidden))
    sheet.spread([(top + 1, end, left, stop - 1) for top, end, left, stop in source.merged_cells])
    return sheet


def _text(book: Any, cell: Any) -> str:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        key = book.xf_list[cell.xf_index].format_key
        return formatter(BUILT_IN_FORMATS.get(key) or book.format_map[key].format_str or "")(
            cell.value
        )
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    return str(cell.value).strip()
