"""Sums that are written out, as in "0.201/1 + 0.395/1 = 0.596 < 1"."""

import re
from collections.abc import Iterator
from itertools import pairwise

from reports.tables.files.sheet import Sheet
from reports.tables.reading import shapes
from reports.tables.sums.figures import FIGURE, UNIT, PrintedSum, Term, figure_in
from reports.tables.text import plain

_LABEL = re.compile(r"\((?!(?:mw/cm|w/m))[^()/+=]{0,20}[a-z][^()/+=]{0,20}\)")
_TERM = re.compile(rf"\(? ?({FIGURE}{UNIT})(?: ?/ ?({FIGURE}{UNIT}))? ?\)?")
_OF_FRACTIONS = re.compile(r"(?:0\.[0-9]+(?: ?/ ?[0-9.]+)? ?\+ ?)+0\.[0-9]+(?: ?/ ?[0-9.]+)?")
_LEAD_IN = re.compile(r".*(?:[:;]|, |(?<![/\w])(?!x |times )[a-z]+ )")
_TOTAL = re.compile(rf"\s*({FIGURE}{UNIT})(?![0-9]|[.,][0-9]| ?(?:[/+*]|db|m?w\b|[kmg]hz|[cm]m\b))")
_OF_RATIOS = re.compile(r"ratio|mpe|simultan|co-?locat|exposure|\bter\b|[σ∑%]|[<≤≦] ?1|limit")
_HIGHEST_RATIO = 2
_MOST_CHARACTERS = 1000


def written_sums(sheet: Sheet) -> Iterator[PrintedSum]:
    texts = [(note.line or 0, 0, note.text) for note in sheet.notes if note.kind != "unread"]
    texts += [
        (line.number, line.page, shapes.line_text(line))
        for line in sheet.lines
        if any("=" in text or "＝" in text for text in line.cells)
    ]
    texts += [
        (line.number, line.page, f"{left} = {right}")
        for line in sheet.lines
        for left, right in pairwise(line.own_cells().values())
        if "+" in left and _OF_FRACTIONS.fullmatch(left) and figure_in(right)
    ]
    for number, page, text in texts:
        said = _LABEL.sub("", plain(text[:_MOST_CHARACTERS])).replace("≈", "=")
        for left, right in pairwise(said.replace("<=", "≤").split("=")):
            terms, match = _terms(left), _TOTAL.match(right)
            total = figure_in(match[1]) if match else None
            # Powers and decibels are added too, but are seldom all fractions.
            is_fraction = all(term.limit or 0 < term.value < 1 for term in terms)
            is_small = all(term.value <= _HIGHEST_RATIO for term in terms)
            if terms and total and (is_fraction or (is_small and _OF_RATIOS.search(said))):
                is_of_ratios = "/" not in (match[1] if match else "")
                yield PrintedSum(sheet.name, number, page, terms, total, True, is_of_ratios)


def _terms(text: str) -> tuple[Term, ...]:
    """None unless the text ends in a whole sum of figures."""
    lead_in = _LEAD_IN.match(text)
    parts = text[lead_in.end() if lead_in else 0 :].split("+")
    if len(parts) < 2 or (lead_in and lead_in[0][-12:].count("+") and ":" not in lead_in[0][-2:]):
        return ()
    terms = []
    for part in parts:
        match = _TERM.fullmatch(part.strip())
        level, limit = match.groups("") if match else ("", "")
        figure, divisor = figure_in(_closed(level)), figure_in(_closed(limit))
        if not figure or (limit and not (divisor and divisor.size)):
            return ()
        terms.append(Term(figure, divisor))
    return tuple(terms)


def _closed(text: str) -> str:
    return text if "(" in text else text.rstrip(")")
