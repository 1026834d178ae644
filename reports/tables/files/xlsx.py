"""Reads XLSX.

Spreadsheet libraries give an error cell or an uncalculated formula as a blank, and 25% as 0.25.
Either would turn into a lower exposure, so the few parts that matter are read here.
"""

import posixpath
import re
from collections.abc import Callable
from functools import lru_cache
from zipfile import ZipFile

from reports.tables import bounds
from reports.tables.files import markup
from reports.tables.files.markup import Attributes, local
from reports.tables.files.number_formats import BUILT_IN_FORMATS, formatter
from reports.tables.files.sheet import Line, Sheet

_RANGE = re.compile(r"([A-Z]{1,3})([0-9]+):([A-Z]{1,3})([0-9]+)")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def read_xlsx(archive: ZipFile) -> list[Sheet]:
    paths, path_by_kind = {}, {}
    for tag, link in markup.elements(archive.read("xl/_rels/workbook.xml.rels")):
        if tag == "Relationship":
            path = posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
            paths[link["Id"]] = path_by_kind[posixpath.basename(link["Type"])] = path
    parts = []
    for tag, entry in markup.elements(archive.read("xl/workbook.xml")):
        if tag == "sheet":
            sheet = Sheet(
                entry["name"], hidden=entry.get("state", "visible") != "visible", origin="workbook"
            )
            data = archive.read(paths.pop(next(entry[k] for k in entry if local(k) == "id")))
            if markup.has_too_many_lines(data, b"</row>", b"</v>", b"</is>"):
                raise sheet.refusal(bounds.TOO_MANY_ROWS)
            parts.append((sheet, data))
            if sum(len(data) for _, data in parts) > bounds.MAX_UNPACKED_BYTES:
                raise sheet.refusal(bounds.TOO_MANY_CELLS)
    shared = _Reader(Sheet(), [], {})
    if "sharedStrings" in path_by_kind:
        shared.read(archive.read(path_by_kind["sharedStrings"]))
    formats = _formats(archive.read(path_by_kind["styles"])) if "styles" in path_by_kind else {}
    for sheet, data in parts:
        _Reader(sheet, shared.strings, formats).read(data)
    return [sheet for sheet, _ in parts]


def _formats(styles: bytes) -> dict[str, Callable[[float], str]]:
    """By a cell's style number."""
    codes, used, section = dict(BUILT_IN_FORMATS), [], ""
    for tag, entry in markup.elements(styles):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(entry["numFmtId"])] = entry["formatCode"]
        elif (section, tag) == ("cellXfs", "xf"):
            used.append(int(entry.get("numFmtId", 0)))
    return {str(style): formatter(codes.get(code, "")) for style, code in enumerate(used)}


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[:-5:-1])) - 1


class _Reader:
    """Of one worksheet, or of the strings that the worksheets share."""

    def __init__(
        self, sheet: Sheet, strings: list[str], formats: dict[str, Callable[[float], str]]
    ) -> None:
        self.sheet, self.strings, self.formats = sheet, strings, formats
        self.merges: list[tuple[int, int, int, int]] = []
        self.line = Line(0, [])
        self.column = -1
        self.cell: Attributes = {}
        self.value = ""
        self.formula: str | None = None
        self.inside = ""
        self.phonetic = False

    def read(self, data: bytes) -> None:
        markup.parse(data, self.start, self.end, self.text)
        self.sheet.lines.sort(key=lambda line: line.number)
        self.sheet.spread(self.merges)

    def start(self, name: str, attributes: Attributes) -> None:
        self.inside = tag = local(name)
        if tag in ("c", "si"):
            self.cell, self.value, self.formula = attributes, "", None
            letters = attributes.get("r", "").rstrip("0123456789")
            self.column = _column_index(letters) if letters else self.column + 1
        elif tag == "row":
            number = int(attributes.get("r", self.line.number + 1))
            self.line = Line(number, [], attributes.get("hidden") in ("1", "true"))
            self.column = -1
        elif tag == "f":
            self.formula = ""
        elif tag == "rPh":
            self.phonetic = True
        elif tag == "mergeCell" and (match := _RANGE.fullmatch(attributes["ref"])):
            left, right = _column_index(match[1]), _column_index(match[3])
            self.merges.append((int(match[2]), int(match[4]), left, right))

    def text(self, text: str) -> None:
        if self.inside == "v" or (self.inside == "t" and not self.phonetic):
            self.value += text
        elif self.inside == "f":
            self.formula = text

    def end(self, name: str) -> None:
        self.inside, tag = "", local(name)
        if tag == "c":
            if text := self.cell_text():
                self.sheet.put(self.line.cells, self.column, text)
        elif tag == "row":
            self.sheet.add(self.line)
        elif tag == "si":
            self.strings.append(_unescaped(self.value))
        elif tag == "rPh":
            self.phonetic = False

    def cell_text(self) -> str:
        kind = self.cell.get("t", "n")
        if not self.value:
            return "" if self.formula is None or kind == "str" else f"={self.formula}"
        if kind == "n":
            return (self.formats.get(self.cell.get("s", "0")) or formatter(""))(float(self.value))
        if kind == "s":
            return self.strings[int(self.value)]
        if kind == "b":
            return "TRUE" if self.value == "1" else "FALSE"
        return _unescaped(self.value)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text).strip()
