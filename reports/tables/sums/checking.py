"""Adds a printed sum again, with each term as the exhibit's own rows should have given it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from reports.display import significant
from reports.exposure.audit import TOLERANCE
from reports.tables.sums.figures import PrintedSum, Term

_MOST_TERMS_TRIED = 12


@dataclass(frozen=True, slots=True)
class CheckedSum:
    printed: PrintedSum
    terms: tuple[Term, ...]  # those that were added
    outcome: Literal["right", "wrong", "unchecked"]
    value: float
    note: str = ""

    @property
    def right(self) -> str:
        scale = self.printed.total.scale
        return significant(self.value / scale) + "%" * (scale != 1)

    @property
    def flatters(self) -> bool:
        total = self.printed.total
        return self.outcome == "wrong" and total.size * total.scale < self.value

    @property
    def exceeds(self) -> bool:
        return self.printed.is_of_ratios and self.outcome != "unchecked" and self.value > 1


@dataclass(frozen=True, slots=True)
class Rights:
    """What each figure that the exhibit's rows print should be."""

    ratios: Mapping[float, float]
    densities: Mapping[float, float]

    def of(self, term: Term, printed: PrintedSum) -> float:
        """Against a limit of 1, labs add densities as ratios."""
        size = term.figure.size
        density = self.densities.get(size, size)
        return density if term.limit or not printed.is_of_ratios else self.ratios.get(size, density)


_AS_PRINTED = Rights({}, {})


def check_sum(printed: PrintedSum, rights: Rights, radios: Mapping[int, str]) -> CheckedSum:
    """`radios` are those of the power rows, by line."""
    terms = printed.terms
    if not (printed.is_listed or _adds_up(printed, terms)):
        terms = _worst_of_each_radio(terms, radios)
        if not _adds_up(printed, terms) and (some := _some_that_add_up(printed)):
            note = "It adds only these of the figures beside it. Check that no radio is left out."
            return CheckedSum(printed, some, "unchecked", 0, note)
        if len(terms) < 2 or (len(terms) > _MOST_TERMS_TRIED and not _adds_up(printed, terms)):
            note = "The exhibit does not show which figures it adds."
            return CheckedSum(printed, (), "unchecked", 0, note)
    value = _value(printed, terms, rights)
    if _adds_up(printed, terms, rights):
        return CheckedSum(printed, terms, "right", value)
    note = " ".join(
        f"{term.figure.text} should be {significant(right)}."
        for term in terms
        if (right := rights.of(term, printed)) != term.figure.size
    )
    return CheckedSum(printed, terms, "wrong", value, note)


def _value(printed: PrintedSum, terms: Sequence[Term], rights: Rights) -> float:
    return math.fsum(rights.of(term, printed) * term.scale for term in terms)


def _adds_up(printed: PrintedSum, terms: Sequence[Term], rights: Rights = _AS_PRINTED) -> bool:
    """Within the rounding of the total and of every term."""
    total, value = printed.total, _value(printed, terms, rights)
    slack = total.rounding * total.scale + TOLERANCE * value
    slack += sum(term.figure.rounding * term.scale for term in terms if term.figure.size % 1)
    return abs(total.size * total.scale - value) <= slack


def _worst_of_each_radio(terms: Sequence[Term], radios: Mapping[int, str]) -> tuple[Term, ...]:
    """A radio is in one mode at a time. A line that is no power row stands for its own."""
    ranked = sorted(terms, key=lambda term: term.value)
    worst = {radios.get(term.line_number) or term.line_number: term for term in ranked}
    return tuple(sorted(worst.values(), key=lambda term: term.line_number))


def _some_that_add_up(printed: PrintedSum) -> tuple[Term, ...]:
    terms = printed.terms if len(printed.terms) <= _MOST_TERMS_TRIED else ()
    choices = (own for count in range(len(terms) - 1, 1, -1) for own in combinations(terms, count))
    return next((own for own in choices if _adds_up(printed, own)), ())
