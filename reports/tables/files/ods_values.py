"""The text of an ODS cell, and what the workbook's styles say of it."""

import math
import re
from collections.abc import Iterator

from reports.tables.files import markup
from reports.tables.files.markup import Attributes
from reports.tables.files.number_formats import Look, look_between

_DIGITS = re.compile(r"[0-9]+(?:[.,'\xa0\u202f][0-9]+)*(?:E[-+]?[0-9]+)?|[.,][0-9]+")
_FIELDS = re.compile(r"\}(?:page-number|page-count|sheet-name|title|date|time|file-name)$")


class Styles:
    """The names of those that hide a sheet, raise text, or show a number in thousands."""

    def __init__(self) -> None:
        self.hidden: set[str] = set()
        self.raised: set[str] = set()
        self._divisors: dict[str, int] = {}
        self._formats: dict[str, str] = {}
        self._name = ""

    def start(self, _: str, attributes: Attributes) -> None:
        self._name = attributes.get("style:name", self._name)
        if "style:data-style-name" in attributes:
            self._formats[self._name] = attributes["style:data-style-name"]
        elif "number:display-factor" in attributes:
            self._divisors[self._name] = int(float(attributes["number:display-factor"]))
        elif attributes.get("table:display") == "false":
            self.hidden.add(self._name)
        elif re.match("super|[1-9]", attributes.get("style:text-position", "")):
            self.raised.add(self._name)

    def divisor(self, style: str) -> int:
        return self._divisors.get(self._formats.get(style, ""), 1)


def margins(styles: bytes) -> Iterator[str]:
    """The page headers and footers that someone typed."""
    for page in markup.tree(styles).iterfind(".//{*}master-page"):
        for field in page.iter():
            if _FIELDS.search(field.tag):
                field.text = ""
        text = " ".join(" ".join(page.itertext()).split())
        if re.search("[0-9]", text):
            yield text


def cell_text(cell: Attributes, pieces: list[str], divisor: int) -> tuple[str, str]:
    """With the words of its format that are no part of the value."""
    shown = "".join(pieces).strip()
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error" or shown.startswith(("#", "Err:")):
        return shown or "#VALUE!", ""
    if kind in ("float", "currency", "percentage"):
        value = float(cell["office:value"])
        look = _look_of(shown[:255], value, kind == "percentage", divisor)
        return look.number(value), look.aside
    if kind in ("date", "time"):
        return cell.get("office:date-value", "a time of day"), ""
    if kind is None and not pieces and "table:formula" in cell:
        return "=" + cell["table:formula"].partition("=")[2], ""
    return shown or cell.get("office:string-value", ""), ""


def _look_of(shown: str, value: float, is_per_cent: bool, divisor: int) -> Look:
    """ODS saves a cell as it is shown, so its format is what stands around the value's digits."""
    if re.fullmatch(r"[-0-9 ]+/[0-9 ]+", shown):
        return Look(kind="per cent")
    for match in _DIGITS.finditer(shown):
        before, after = shown[: match.start()], shown[match.end() :]
        if is_per_cent:
            return look_between(before, after.replace("%", "", 1), kind="per cent")
        if "E" in match[0]:
            return look_between(before, after)
        digits = int(re.sub("[^0-9]", "", match[0]))
        decimals = re.search("[.,]([0-9]{1,20})$", match[0])
        for places in (len(decimals[1]), 0) if decimals else (0,):
            if math.isclose(abs(value) / divisor * 10**places, digits, abs_tol=0.51):
                return look_between(before, after, places, divisor)
    aside = f"shown as {shown}" if re.search("[0-9]", shown) else ""
    return Look(aside=aside, kind="per cent" if is_per_cent else "number")
