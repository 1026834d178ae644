"""A cell's text, made to stand without its table: with its column's unit and a certain point."""

import re
from functools import lru_cache

from reports.exposure.inputs import MIN_DISTANCE_CM
from reports.tables.files.sheet import Exact
from reports.tables.headings import is_numeric
from reports.tables.quantities import NUMBER, CellError, Quantity, readings
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.roles import GAIN_ROLES, ROLES
from reports.tables.rows import read_cell
from reports.tables.text import plain, says_nothing, tidy

# 1,250 and 1.250 are each a thousand apart, depending on who wrote them.
_TWO_FACED = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,])")
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]{1,2})?")
_PAIR = re.compile(r"([0-9.,]+) ?([/(]) ?([0-9.,]+(?: ?[MG]Hz)?)\)?")
_TWO_UNITS = re.compile(r"(-?[0-9.,]+) ?[/(] ?(-?[0-9.,]+)\)?")
_ABOUT = re.compile(r"(?<=\()(?:[≈≒=~]|approx\.?|ca\.) ?(?=[0-9])")
_GAIN = r"-?[0-9]{1,2}(?:[.,][0-9]{1,2})?"
_SPREAD = re.compile(rf"({_GAIN}) ?(±(?! ?-)|~|to) ?({_GAIN}) ?(db[id]|)")  # Its top counts.
_CLASS = re.compile(r"(?:power )?class ?[0-9e]{1,2} ?\((.*dBm.*)\)", re.IGNORECASE)
_DATE = re.compile(
    r"[-0-9 ./]*(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[-0-9 ./]*"
    r"|[0-9]{4}-[0-9]{2}-[0-9]{2}.*|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2,4}"
)


class Values:
    def __init__(self, block: Block) -> None:
        self.marks = _decimal_marks(block)
        if not self.marks and block.sheet.separator == ";":
            self.marks = {".", ","}
        self.standalone = lru_cache(maxsize=None, typed=True)(self._standalone)

    def _standalone(self, column: Field, cell: str) -> str:
        """Blank where the cell says nothing. Raises CellError."""
        quantity = ROLES[column.role].quantity
        is_standard = quantity and column.unit == quantity.standard_unit
        if is_standard and column.role != "distance" and _PLAIN.fullmatch(cell):
            return str(cell)
        text = tidy(cell)
        if says_nothing(text):
            return ""
        if quantity is None:
            return text
        if shapes.is_broken(text):
            raise CellError(
                "is a formula with no saved result: open the file in a spreadsheet and save it"
                if text.startswith("=")
                else "is a spreadsheet's error, not a number"
            )
        if _DATE.fullmatch(text.lower()):
            raise CellError("is a date, which a spreadsheet may have made of it: retype it as text")
        if column.role == "frequency":
            text = _without_channel(text, column)
        text = _ABOUT.sub("", text)
        if column.role in GAIN_ROLES and (spread := _SPREAD.fullmatch(plain(text))):
            low, high = (float(each.replace(",", ".")) for each in (spread[1], spread[3]))
            text = f"{low + high if spread[2] == '±' else max(low, high):.10g} {spread[4]}".strip()
        if with_class := _CLASS.fullmatch(text):
            text = with_class[1]
        units = column.meaning.wording.units
        if len(units) == 2 and not column.unit and (pair := _TWO_UNITS.fullmatch(plain(text))):
            text = f"{pair[1]} {units[0]} ({pair[2]} {units[1]})"
        unit = column.unit or quantity.standard_unit
        if not isinstance(cell, Exact):
            own = re.search(r"[a-z/]+$", plain(text))
            in_unit = (own and quantity.unit_spelt(own[0])) or unit
            text = _TWO_FACED.sub(lambda match: self._one_way(match[0], quantity, in_unit), text)
        if unit != quantity.standard_unit and shapes.is_bare(text):
            text = _with_unit(text, unit)
        return _nearest(text) if column.role == "distance" else text

    def _one_way(self, number: str, quantity: Quantity, unit: str) -> str:
        whole, mark, rest = number[:-4], number[-4], number[-3:]
        decimal, thousands = f"{whole}.{rest}", whole + rest
        if not quantity.lowest <= quantity.units[unit](float(thousands)) <= quantity.highest:
            return number
        # No table is trusted to mean that 2,412 MHz is under 3 MHz.
        is_wifi = unit == "MHz" and mark == "," and re.match(r"2,4|[56],", number)
        if self.marks == {mark} and not is_wifi:
            return decimal
        if (len(self.marks) == 1 and self.marks != {mark}) or (is_wifi and not self.marks):
            return thousands
        if mark == "." and not self.marks:
            return decimal
        raise CellError(f"could be {float(decimal):g} or {thousands} {unit}: write it unmistakably")


def _decimal_marks(block: Block) -> set[str]:
    """Those that the table shows in numbers which can be read in only one way."""
    marks = set()
    for column in block.fields:
        for text in column.examples if is_numeric(column.role) else ():
            if not isinstance(text, Exact) and shapes.is_number(text):
                certain = text if column.unit.startswith("dB") else _TWO_FACED.sub("", text)
                marks.update(re.findall(r"[0-9]([.,])[0-9]+(?![0-9.,])", certain))
    return marks


def _nearest(text: str) -> str:
    """Every rule takes 5 mm for anything less, so "< 5 mm" and "0" are as good as a figure."""
    figure = plain(text).lstrip("<≤≦= ")
    if shapes.figure_of(figure) == 0:
        return f"{MIN_DISTANCE_CM:g}"
    cm = read_cell("distance", figure)
    return figure if figure != plain(text) and isinstance(cm, float) and cm <= 0.5 else text


def _without_channel(text: str, column: Field) -> str:
    """From "6/2437" or "6 (2437)" under a heading that names both."""
    says, match = column.meaning.says, _PAIR.fullmatch(text)
    if match and says(r"ch\w* / freq\w*"):
        return match[3]
    if match and says(r"freq\w* / ch\w*"):
        return match[1]
    return match[3] if match and match[2] == "(" and says("^ch(?:annel)?$") else text


def _with_unit(text: str, unit: str) -> str:
    value = plain(text)
    if unit == "fraction":
        try:
            return f"{min(readings(value)) * 100:.12g}%" if re.fullmatch(NUMBER, value) else text
        except CellError:
            return text
    if unit == "dB" and re.search("[/:]", value):
        return text
    if re.search("db|%", value):
        return re.sub(NUMBER, rf"\g<0> {unit} ", value, count=1).replace("db", "dB")
    return f"{text} {unit}"
