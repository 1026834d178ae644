"""Streams the cells of one XLSX worksheet, or the strings that the worksheets share."""

import re
from functools import lru_cache

from reports.tables import bounds
from reports.tables.files import markup
from reports.tables.files.markup import Attributes, local
from reports.tables.files.number_formats import NumberFormat, number_format
from reports.tables.files.sheet import Line, Merge, Note, Sheet
from reports.tables.files.typography import raised, without_margin_codes

_RANGE = re.compile(r"([A-Z]{1,3})([0-9]+):([A-Z]{1,3})([0-9]+)")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")
_GENERAL = number_format("")


@lru_cache(maxsize=1024)
def column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]+", letters):
        raise ValueError(f"{letters!r} names no column.")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[:-5:-1])) - 1


class CellReader:
    def __init__(self, sheet: Sheet, strings: list[str], formats: dict[str, NumberFormat]) -> None:
        self.sheet, self.strings, self.formats = sheet, strings, formats
        self.merges: list[Merge] = []
        self.line = Line(0, [])
        self.column = -1
        self.cell: Attributes = {}
        self.value = self.inline = self.inside = ""
        self.formula: str | None = None
        self.phonetic = self.superscript = False

    def read(self, data: bytes) -> None:
        markup.parse(data, self.start, self.end, self.text)
        self.sheet.lines.sort(key=lambda line: line.number)
        self.sheet.spread(self.merges)

    def start(self, name: str, attributes: Attributes) -> None:
        self.inside = tag = local(name)
        if tag in ("c", "si"):
            self.cell, self.value, self.inline, self.formula = attributes, "", "", None
            letters = attributes.get("r", "").rstrip("0123456789")
            self.column = column_index(letters) if letters else self.column + 1
        elif tag == "row":
            number = int(attributes.get("r", self.line.number + 1))
            self.line = Line(number, [], attributes.get("hidden") in _TRUE)
            self.column = -1
        elif tag != "v":
            self.start_rarer(tag, attributes)

    def start_rarer(self, tag: str, attributes: Attributes) -> None:
        if tag == "f":
            self.formula = ""
        elif tag == "rPh":
            self.phonetic = True
        elif tag == "vertAlign":
            self.superscript = attributes.get("val") == "superscript"
        elif tag == "mergeCell" and (match := _RANGE.fullmatch(attributes["ref"])):
            left, right = column_index(match[1]), column_index(match[3])
            self.merges.append((int(match[2]), int(match[4]), left, right))
        elif tag == "col" and (attributes.get("hidden") in _TRUE or attributes.get("width") == "0"):
            first, last = max(int(attributes["min"]), 1), int(attributes["max"])
            self.sheet.hidden_columns |= set(range(first - 1, min(last, bounds.MAX_COLUMNS)))

    def text(self, text: str) -> None:
        if self.inside == "v":
            self.value += text
        elif self.inside == "t" and not self.phonetic:
            self.inline += raised(text) if self.superscript else text
        elif self.inside == "f":
            self.formula = text
        elif self.inside.endswith(("Header", "Footer")) and (words := without_margin_codes(text)):
            self.sheet.notes.append(Note("margin", words))

    def end(self, name: str) -> None:
        self.inside, tag = "", local(name)
        if tag == "c":
            if text := self.cell_text():
                self.sheet.put(self.line.cells, self.column, text)
        elif tag == "row":
            self.sheet.add(self.line)
        elif tag == "si":
            self.strings.append(_unescaped(self.inline))
        elif tag == "rPh":
            self.phonetic = False
        elif tag == "r":
            self.superscript = False

    def cell_text(self) -> str:
        kind = self.cell.get("t", "n")
        # Some programs write a value and a string. The cell's type says which one is shown.
        if self.inline and (kind == "inlineStr" or not self.value):
            self.value, kind = self.inline, "inlineStr"
        if not self.value:
            return "" if self.formula is None or kind == "str" else f"={self.formula}"
        if kind == "b":
            return "TRUE" if self.value == "1" else "FALSE"
        shown_as = self.formats.get(self.cell.get("s", "0"), _GENERAL)
        if kind == "n":
            value: float | str = float(self.value)
        else:
            value = self.strings[int(self.value)] if kind == "s" else _unescaped(self.value)
        text, aside = shown_as.show(value)
        if aside:
            self.sheet.note_format(aside, self.line.number, self.column)
        return text


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text).strip()
