"""Sums in tables: a total beside its ratios, merged down beside them, or on a line under them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, zip_longest

from reports.tables.files.sheet import Line, Sheet
from reports.tables.headings import meaning_of
from reports.tables.languages import in_english
from reports.tables.reading import shapes
from reports.tables.sums.figures import Figure, PrintedSum, Term, figure_in
from reports.tables.text import plain

_TOTAL = re.compile(r"\b(?:total|sum(?:med|mation)?|ter|combined|aggregate|simultaneous)\b|[σ∑]")
_RATIO = re.compile(r"ratio|fraction|quotient|\bter\b|(?:/|\bof) ?(?:the )?(?:mpe )?limit|比[值率]")
_OF_SUMS = re.compile(r"simultan|co-?locat|ratio|mpe|exposure")
_LEVELS = "power|gain|ei?rp|loss"
_DENSITY_UNITS = ("mW/cm²", "W/m²", "µW/cm²")


@dataclass(slots=True)
class _Table:
    headings: list[str]  # plain, and in English
    rows: list[Line] = field(default_factory=list)

    def figure(self, line: Line, index: int) -> Figure | None:
        return figure_in(line.cell(index), in_per_cent="%" in self.headings[index])

    def of_kind(self, *kinds: str) -> list[int]:
        """The columns that have figures."""
        return [
            index
            for index, heading in enumerate(self.headings)
            if _kind(heading) in kinds and any(self.figure(line, index) for line in self.rows)
        ]

    def terms(self, line: Line, columns: list[int], limits: list[int]) -> list[Term]:
        """Each is over the next limit to its right, where `limits` are given."""
        terms = []
        for index in (index for index in columns if index not in line.spanned):
            limit = next((self.figure(line, at) for at in limits if at > index), None)
            if (figure := self.figure(line, index)) and (not limits or (limit and limit.size)):
                terms.append(Term(figure, limit, line.number))
        return terms


def tabulated_sums(sheet: Sheet) -> Iterator[PrintedSum]:
    titles = (shapes.line_text(line) for line in sheet.lines[:200] if not shapes.has_number(line))
    is_of_sums = bool(_OF_SUMS.search(plain(" ".join((sheet.name, *titles)))))
    for table in _tables(sheet):
        totals = table.of_kind("total", "total density")
        for index in totals:
            yield from _beside(sheet, table, index, is_of_sums)
        for index in table.of_kind("ratio", "density") if not totals else ():
            yield from _under(sheet, table, index)


def _tables(sheet: Sheet) -> list[_Table]:
    tables: list[_Table] = []
    above = -1
    for line in (line for line in sheet.lines if not line.prose):
        if shapes.has_number(line):
            if tables:
                tables[-1].rows.append(line)
        elif len(line.own_cells()) > 1:
            is_stacked = above + 1 == line.number
            upper = tables.pop().headings if is_stacked else []
            parts = zip_longest(
                upper, (in_english(plain(t[:200])) for t in line.cells), fillvalue=""
            )
            tables.append(_Table([" ".join(dict.fromkeys(own)).strip() for own in parts]))
            above = line.number
    return tables


def _kind(heading: str) -> str:
    meaning = meaning_of(heading)
    unit, is_ratio = meaning.wording.unit, bool(_RATIO.search(heading))
    is_density = unit in _DENSITY_UNITS or meaning.says("density|pd")
    if meaning.says("duty|vswr|peak to av\\w+|sar") or unit not in ("", "%", *_DENSITY_UNITS):
        return "other"
    if not (is_ratio or is_density) and (meaning.wording.chain or meaning.says(_LEVELS)):
        return "other"
    if meaning.role == "limit" or "limit" in _RATIO.sub("", heading):
        return "limit"
    if _TOTAL.search(heading):
        return "total density" if is_density and not is_ratio else "total"
    if is_ratio:
        return "ratio"
    if is_density:
        return "density"
    return "other" if meaning.says(r"no|item|case|config\w*|mode|ch\w*|limit") else "unknown"


def _beside(sheet: Sheet, table: _Table, index: int, is_of_sums: bool) -> Iterator[PrintedSum]:
    is_of_ratios = _kind(table.headings[index]) == "total"
    columns, limits = table.of_kind("ratio") if is_of_ratios else [], []
    if not columns and (columns := table.of_kind("density")) and is_of_ratios:
        limits = [at for at in table.of_kind("limit") if at < index]
    if not columns and is_of_sums:  # The radios' own names head their ratios.
        columns = [at for at in table.of_kind("unknown") if at < index and table.headings[at]]
        sizes = (
            own.size * own.scale
            for x in table.rows
            for at in columns
            if (own := table.figure(x, at))
        )
        columns = columns if len(columns) > 1 and max(sizes) <= 2 else []
    groups = [[line] for line in table.rows] if len(columns) > 1 else _groups(table, index)
    for group in groups:
        terms = tuple(term for line in group for term in table.terms(line, columns, limits))
        for line in [line for line in group if table.figure(line, index)][: len(terms) > 1]:
            if total := table.figure(line, index):
                place = sheet.name, line.number, line.page
                yield PrintedSum(*place, terms, total, len(group) == 1, is_of_ratios)


def _groups(table: _Table, index: int) -> list[list[Line]]:
    """The rows that share a total: it is repeated beside them, or blank under the first."""
    texts = [line.cell(index) for line in table.rows]
    if len(set(filter(figure_in, texts))) == 1:
        return [table.rows]
    if not texts[0]:
        return []  # Each stands amid its rows, which cannot be told apart.
    for at in range(1, len(texts)):
        texts[at] = texts[at] or texts[at - 1]
    pairs = groupby(zip(texts, table.rows, strict=True), key=lambda pair: pair[0])
    return [[line for _, line in own] for _, own in pairs]


def _under(sheet: Sheet, table: _Table, index: int) -> Iterator[PrintedSum]:
    terms: list[Term] = []
    for line in table.rows:
        labels = [text for text in line.cells[:index] if text]
        is_total = labels and not any(map(shapes.is_number, labels)) and len(set(labels)) < 3
        if not (is_total and _TOTAL.search(in_english(plain(" ".join(labels)[:200])))):
            terms += table.terms(line, [index], [])
            continue
        if len(terms) > 1 and (total := table.figure(line, index)):
            is_of_ratios = _kind(table.headings[index]) == "ratio"
            place = sheet.name, line.number, line.page
            yield PrintedSum(*place, tuple(terms), total, False, is_of_ratios)
        terms = []
