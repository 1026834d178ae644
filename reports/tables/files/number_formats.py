"""A workbook's number as text, keeping what its format says: a unit, a tolerance, a date."""

import operator
import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from reports.tables.files.sheet import Exact

# ECMA-376 18.8.30: the formats that a workbook uses without defining them.
BUILT_IN_FORMATS = {
    **dict.fromkeys((2, 4, 39, 40), "0.00"),
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((12, 13), "# ?/?"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)), "yy"),
}
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^]]*\]|general|e[-+]|.', re.IGNORECASE | re.DOTALL)
_PLACEHOLDER = re.compile(r"[0#?@.,]|general|e[-+]", re.IGNORECASE)
_CONDITION = re.compile(r"\[([<>=]{1,2}) ?(-?[0-9]+(?:\.[0-9]+)?)\]")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    ">=": operator.ge,
    "<>": operator.ne,
}
_UNIT = re.compile(
    r"[(\[]?(%|dB[uµμm]?V/m|[uµμm]?V/m|m?W/(?:c?m[2²]|kg|g)|dB[midW]?|[mkuµμn]?W|[kMG]?Hz|[cm]?m)"
    r"[)\]]?(?![a-z0-9])",
    re.IGNORECASE,
)
_LABEL = re.compile(r"(?i)[±≤<]|\+/-|(?:ch|channel|mcs|nss|v?ht|he|ant|chain|band|b|n)\.?")
_DECORATION = " \xa0()+-−$€£¥"


@dataclass(frozen=True, slots=True)
class Look:
    """How a number is shown. `aside` holds words that are no part of a value."""

    before: str = ""
    after: str = ""
    aside: str = ""
    places: int = 0
    divisor: int = 1
    kind: str = "number"

    def number(self, value: float) -> str:
        if self.kind == "date":
            return _as_date(value)
        if self.kind == "per cent":
            return Exact(f"{self.before}{value * 100:.12g}%{self.after}")
        return Exact(self.before + _digits(value / self.divisor, self.places) + self.after)


def look_between(
    before: str, after: str, places: int = 0, divisor: int = 1, kind: str = "number"
) -> Look:
    """From the text that stands on either side of the digits."""
    asides = []
    before, after = (text if text.strip(_DECORATION) else "" for text in (before, after))
    if before and not (re.search("[0-9]", before) or _LABEL.fullmatch(before.strip())):
        asides, before = [before], ""
    if after and not re.search("[0-9]", _UNIT.sub("", after)):
        unit = _UNIT.match(after.strip())
        asides.append(after.strip()[unit.end() :] if unit else after)
        after = f" {unit[1]}" if unit else ""
    elif after[:1].isdigit():
        after = f" {after}"
    aside = " ".join(" ".join(asides).split())
    return Look(before.lstrip(), after.rstrip(), aside, places, divisor, kind)


class NumberFormat:
    """Up to four sections: for positive numbers, negative ones, zero and text."""

    def __init__(self, code: str) -> None:
        sections: list[list[str]] = [[]]
        for token in _TOKEN.findall(code[:255]):
            if token == ";":
                sections.append([])
            else:
                sections[-1].append(token)
        self.of_text = next((_look(each) for each in sections if "@" in each), None) or Look()
        sections = [each for each in sections if "@" not in each] or sections
        self.first = _look(sections[0]) or Look()
        self.choices = []
        for index, tokens in enumerate(sections[:3]):
            stated = _CONDITION.search("".join(tokens))
            if stated and stated[1] in _TESTS:
                test, bound = _TESTS[stated[1]], float(stated[2])
            elif index == len(sections) - 1 or index == 2:
                test, bound = operator.ne, float("nan")  # all that is left
            else:
                test, bound = _TESTS["<" if index else ">" if sections[2:] else ">="], 0
            self.choices.append((test, bound, _look(tokens) or self.first))

    def show(self, value: float | str) -> tuple[str, str]:
        """A cell's text, and the words of its format that are no part of that."""
        if isinstance(value, str):
            look = self.of_text
            return (look.before + value + look.after, look.aside) if value else ("", "")
        for test, bound, look in self.choices:
            if test(value, bound):
                return look.number(value), look.aside
        return self.first.number(value), self.first.aside


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat:
    return NumberFormat(code)


def _look(tokens: list[str]) -> Look | None:
    """None for a section that shows no number, such as a dash for zero."""
    pattern = "".join(token for token in tokens if len(token) == 1).lower()
    if re.search("[ymdhs]", pattern) and not re.search("[#?]|^[^ymdhs]*0", pattern):
        return Look(kind="date")
    marks = [index for index, token in enumerate(tokens) if _PLACEHOLDER.fullmatch(token)]
    if not marks:
        return None
    # Only the first run holds the number: in 0±0.5 the second is a tolerance typed unquoted.
    first = last = marks[0]
    while last + 1 in marks:
        last += 1
    digits = "".join(tokens[first : last + 1])
    before, after = _literal(tokens[:first]), _literal(tokens[last + 1 :])
    if "?/" in pattern:
        return Look(kind="per cent")
    if "%" in pattern:
        return look_between(before, after.replace("%", "", 1), kind="per cent")
    places = len(match[1]) if (match := re.search(r"\.(0{1,12})(?!.*[eE])", digits)) else 0
    return look_between(before, after, places, 1000 ** (len(digits) - len(digits.rstrip(","))))


def _literal(tokens: list[str]) -> str:
    shown = (token for token in tokens if len(token) == 1 or token[0] in '"\\')
    return "".join(token.strip('"').removeprefix("\\") for token in shown)


def _as_date(serial: float) -> str:
    """In a form that no column takes for a number."""
    if not 1 <= serial < 2_900_000:
        return "a time of day"
    return f"{date(1899, 12, 30) + timedelta(serial):%d %b %Y}"


def _digits(value: float, places: int) -> str:
    """Never rounded to the format, but with its trailing zeros, which show a result's precision."""
    padded = f"{value:.{places}f}"
    return padded if places and float(padded) == value and len(padded) < 17 else f"{value:.15g}"
