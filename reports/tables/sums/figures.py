"""A sum as it is printed: its terms and its total, each with its rounding."""

import re
from dataclasses import dataclass
from decimal import Decimal

from reports.tables.text import plain

FIGURE = r"[0-9]{1,6}(?:[.,][0-9]{1,12})?(?:e-?[0-9]{1,2})?"
UNIT = r"(?: ?\(?(?:%|mw/cm|w/m)(?: ?\^?[2²])?\)?)?"
_IN_A_CELL = re.compile(rf"({FIGURE})({UNIT})\**(?: ?(?:<=?|≤|≦) ?1(?:[.,]0+|00 ?%)?)?")


@dataclass(frozen=True, slots=True)
class Figure:
    text: str
    size: float  # as printed: 12 for 12%
    rounding: float  # half its last digit
    scale: float = 1.0  # 0.01 for per cent


@dataclass(frozen=True, slots=True)
class Term:
    figure: Figure
    limit: Figure | None = None  # by which it is divided
    line_number: int = 0

    @property
    def scale(self) -> float:
        return self.figure.scale / (self.limit.size * self.limit.scale if self.limit else 1)

    @property
    def value(self) -> float:
        return self.figure.size * self.scale

    def __str__(self) -> str:
        return f"{self.figure.text}/{self.limit.text}" if self.limit else self.figure.text


@dataclass(frozen=True, slots=True)
class PrintedSum:
    sheet: str
    line_number: int  # 0 for a paragraph that is beside no table
    page: int
    terms: tuple[Term, ...]
    total: Figure
    is_listed: bool = True  # every term is in it, as not every row over a total need be
    is_of_ratios: bool = True  # or else of densities


def figure_in(text: str, *, in_per_cent: bool = False) -> Figure | None:
    if not (match := _IN_A_CELL.fullmatch(plain(text[:60]))):
        return None
    number, is_marked = Decimal(match[1].replace(",", ".")), "%" in match[2]
    rounding = Decimal("0.5").scaleb(int(number.as_tuple().exponent))
    shown = match[1] + "%" * (is_marked or in_per_cent)
    return Figure(shown, float(number), float(rounding), 0.01 if is_marked or in_per_cent else 1)
