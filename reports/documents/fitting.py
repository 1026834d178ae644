"""Chooses a table's type size and column widths, so that figures never wrap before words do."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from reports.documents.appearance import TABLE_LOOKS
from reports.documents.blocks import Column, Table, WideRow
from reports.documents.lines import Type

# In ems: the least that words get, what they get before the type shrinks, the most for a figure.
_WORDS_LEAST, _WORDS_EASY, _FIGURE_MOST = 7.0, 10.0, 9.0


@dataclass(frozen=True, slots=True)
class Fit:
    size_pt: float
    widths_pt: tuple[float, ...]


def fit_table(table: Table, width_pt: float) -> Fit:
    look = TABLE_LOOKS[table.style]
    if look.label_width_pt:
        return Fit(look.sizes_pt[0], (look.label_width_pt, width_pt - look.label_width_pt))
    room_pt = width_pt - 2 * look.pad_x_pt * len(table.columns)
    heads, cells = list(_head_widths_em(table.columns)), _cell_widths_em(table)

    def needed(words_em: float, figure_em: float) -> list[float]:
        return [
            max(head, min(cell, words_em if column.is_words else figure_em))
            for column, head, cell in zip(table.columns, heads, cells, strict=True)
        ]

    easy_em = sum(needed(_WORDS_EASY, _FIGURE_MOST))
    size_pt = next((pt for pt in look.sizes_pt if easy_em * pt <= room_pt), look.sizes_pt[-1])
    room_em = room_pt / size_pt
    least, whole = needed(_WORDS_LEAST, _FIGURE_MOST), needed(room_em, room_em)
    if sum(least) > room_em:
        widths = _filled([0.0] * len(least), least, room_em)
    elif sum(whole) > room_em:
        widths = _filled(least, whole, room_em)
    else:
        even = _filled(whole, [room_em] * len(whole), room_em)
        spare = (room_em - sum(whole)) / len(whole)
        widths = [(level + own + spare) / 2 for level, own in zip(even, whole, strict=True)]
    return Fit(size_pt, tuple(width * size_pt + 2 * look.pad_x_pt for width in widths))


def shared_headings(columns: tuple[Column, ...]) -> list[list[Column]]:
    return [list(group) for _, group in groupby(columns, lambda column: column.heading)]


def _head_widths_em(columns: tuple[Column, ...]) -> Iterator[float]:
    heavy = Type(1, is_bold=True)
    for group in shared_headings(columns):
        word_em = max(map(heavy.width, group[0].heading.split()), default=0)
        if group[0].is_words:
            word_em = max(word_em, min(heavy.width(group[0].heading), _WORDS_LEAST))
        for column in group:
            unit_em = max(map(Type(1).width, column.unit.split()), default=0)
            yield max(word_em, unit_em, 1)


def _cell_widths_em(table: Table) -> list[float]:
    rows = [row for row in table.rows if not isinstance(row, WideRow)]
    measure = Type(1).width
    return [
        max(map(measure, {row[index] for row in rows}), default=0) + 0.05
        for index in range(len(table.columns))
    ]


def _filled(least: list[float], most: list[float], total: float) -> list[float]:
    """Raises the narrowest columns together, each between its bounds, until they fill `total`."""
    low, high = 0.0, total
    for _ in range(30):
        level = (low + high) / 2
        widths = [min(max(level, floor), top) for floor, top in zip(least, most, strict=True)]
        low, high = (level, high) if sum(widths) < total else (low, level)
    return widths
