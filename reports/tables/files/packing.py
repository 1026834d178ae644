"""Sheets as compressed JSON, so that an upload is parsed once and kept."""

import json
import zlib
from dataclasses import astuple, fields
from typing import Any

from reports.tables.bounds import TableError
from reports.tables.files.sheet import Exact, Line, Note, Sheet

_VERSION = 1


def pack_sheets(sheets: list[Sheet]) -> bytes:
    packed = {"version": _VERSION, "sheets": [_packed(sheet) for sheet in sheets]}
    return zlib.compress(json.dumps(packed, separators=(",", ":")).encode(), 1)


def unpack_sheets(data: bytes) -> list[Sheet]:
    """Raises TableError for what `pack_sheets` did not write."""
    try:
        packed = json.loads(zlib.decompress(data))
        if packed["version"] != _VERSION:
            raise ValueError("Another version packed the sheets.")
        return [_sheet(sheet) for sheet in packed["sheets"]]
    except (zlib.error, ValueError, LookupError, TypeError) as error:
        raise TableError("The stored table cannot be opened. Upload the file again.") from error


def _packed(sheet: Sheet) -> dict[str, Any]:
    return {each.name: getattr(sheet, each.name) for each in fields(sheet)} | {
        "lines": [_packed_line(line) for line in sheet.lines],
        "hidden_columns": sorted(sheet.hidden_columns),
        "notes": [astuple(note) for note in sheet.notes],
    }


def _packed_line(line: Line) -> list[Any]:
    exact = [index for index, cell in enumerate(line.cells) if type(cell) is Exact]
    spanned = sorted(line.spanned)
    return [line.number, line.cells, exact, line.hidden, spanned, line.prose, line.page]


def _sheet(packed: dict[str, Any]) -> Sheet:
    lines = []
    for number, cells, exact, hidden, spanned, prose, page in packed["lines"]:
        for index in exact:
            cells[index] = Exact(cells[index])
        lines.append(Line(number, cells, hidden, frozenset(spanned), prose, page))
    packed |= {
        "lines": lines,
        "hidden_columns": frozenset(packed["hidden_columns"]),
        "merges": [tuple(merge) for merge in packed["merges"]],
        "notes": [Note(*note) for note in packed["notes"]],
    }
    return Sheet(**packed)
