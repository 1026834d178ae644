"""Tables with a line for each of some power rows."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from reports.display import UNKNOWN, as_given, decibels
from reports.documents.blocks import Column, Table, TableRow, WideRow
from reports.documents.text import Run, Style, Text, listed
from reports.exposure.inputs import Row
from reports.exposure.results import VERDICT_NAMES, RowResult, Verdict
from reports.figures.results import RowFigures

_VERDICT_STYLES: dict[Verdict, Style] = {
    "complies": "pass",
    "exempt": "pass",
    "exceeds": "fail",
    "not-exempt": "doubt",
    "undetermined": "doubt",
}
_LONG_LABEL = 60  # characters; labels that are longer on average get a line of their own
_MOST_COLUMNS = 13
_LABEL_NAMES = ("antenna set", "radio", "band", "mode")


@dataclass(frozen=True, slots=True)
class Field:
    heading: str
    unit: str
    value: Callable[[RowFigures], Text]
    is_words: bool = False
    under: str = ""  # in place of a unit, where neighbours share a heading


def verdict_text(verdict: Verdict) -> tuple[Run, ...]:
    return (Run(VERDICT_NAMES[verdict], _VERDICT_STYLES[verdict]),)


def table_of(caption: str, columns: Sequence[Column], rows: Sequence[TableRow]) -> Table:
    """Leaves out each column in which nothing is known."""
    lines = [row for row in rows if not isinstance(row, WideRow)]
    kept = [i for i in range(len(columns)) if any(row[i] not in ("", UNKNOWN) for row in lines)]
    return Table(
        tuple(columns[i] for i in kept),
        tuple(row if isinstance(row, WideRow) else tuple(row[i] for i in kept) for row in rows),
        caption,
    )


def row_table(
    caption: str, shown: Sequence[RowFigures], fields: Sequence[Field], numbered: bool = False
) -> Table:
    """Labels that many rows share become subheadings; the others fill the first column."""
    if not numbered:
        shown = _gathered(shown)
    if any(figures.row.field_dbuv_m is not None for figures in shown):
        after = next((i + 1 for i, own in enumerate(fields) if own.heading == "Frequency"), 0)
        measured = Field("Field strength", "dBµV/m", lambda own: field_strength(own.row) or UNKNOWN)
        table = _table(caption, shown, [*fields[:after], measured, *fields[after:]], numbered)
        if len(table.columns) <= _MOST_COLUMNS:
            return table
        return _table(caption, shown, fields, numbered, remarks_fields=True)
    return _table(caption, shown, fields, numbered)


def field_strength(row: Row, unit: str = "") -> str:
    if row.field_dbuv_m is None:
        return ""
    return f"{decibels(row.field_dbuv_m)}{unit} at {as_given(row.field_distance_m)} m"


def _table(
    caption: str,
    shown: Sequence[RowFigures],
    fields: Sequence[Field],
    numbered: bool,
    remarks_fields: bool = False,
) -> Table:
    labels = [_labels(figures.result, figures.frequency_mhz) for figures in shown]
    depth = _subheading_depth(labels)
    own = [listed(label[depth:]) for label in labels]
    are_long = sum(map(len, own)) > _LONG_LABEL * len(own)
    rows: list[TableRow] = []
    for index, figures in enumerate(shown):
        above = labels[index][:depth]
        opens = above != labels[index - 1][:depth] if index else any(above)
        if opens:
            rows.append(WideRow(listed(above, "  ·  ") or "Other rows"))
        if are_long and (opens or not index or own[index] != own[index - 1]):
            rows.append(WideRow(own[index] or UNKNOWN))
        number = str(figures.result.row) if numbered else ""
        name = "" if are_long else own[index] or UNKNOWN
        rows.append((number, name, *(field.value(figures) for field in fields)))
        if remarks_fields and (measured := field_strength(figures.row, " dBµV/m")):
            rows.append(WideRow(f"Measured field strength: {measured}", is_subheading=False))
    names = [_LABEL_NAMES[i] for i in range(depth, 4) if any(label[i] for label in labels)]
    first = Column(" / ".join(names).capitalize(), is_words=True)
    columns = (Column(f.heading, f"({f.unit})" if f.unit else f.under, f.is_words) for f in fields)
    return table_of(caption, (Column("No."), first, *columns), rows)


def set_name(antenna_set: str) -> str:
    says_so = not antenna_set or "antenna" in antenna_set.casefold()
    return antenna_set if says_so else f"Antenna set {antenna_set}"


def row_name(result: RowResult, frequency_mhz: str) -> str:
    frequency = "" if frequency_mhz == UNKNOWN else f"{frequency_mhz} MHz"
    return listed((*_labels(result, frequency_mhz), frequency)) or f"Row {result.row}"


@lru_cache(maxsize=1024)
def band_beside(radio: str, band: str) -> str:
    """Blank where the radio's name has said it: “WLAN 2.4 GHz” has said “2.4GHz” and “2.4G”."""
    words, own = _words(radio), _words(band)
    if not own or {"/", "+", "&", ",", "and"} & {*words}:  # a radio of several bands
        return band
    is_said = own in (words[: len(own)], words[-len(own) :])
    return "" if is_said else band


def _words(name: str) -> list[str]:
    words = re.findall(r"[0-9]+(?:\.[0-9]+)?|[^\W0-9_]+|[/+&,]", name.casefold())
    return ["g" if word == "ghz" else word for word in words]


def _labels(result: RowResult, frequency_mhz: str) -> tuple[str, ...]:
    band = "" if result.band == f"{frequency_mhz} MHz" else band_beside(result.radio, result.band)
    return set_name(result.antenna_set), result.radio, band, result.mode


def _gathered(shown: Iterable[RowFigures]) -> list[RowFigures]:
    """Each antenna set, radio and band in one piece, in order of first appearance."""
    order: dict[tuple[str, ...], int] = {}

    def place(figures: RowFigures) -> list[int]:
        key = figures.result.antenna_set, figures.result.radio, figures.result.band
        return [order.setdefault(key[:length], len(order)) for length in (1, 2, 3)]

    return sorted(shown, key=place)


def _subheading_depth(labels: list[tuple[str, ...]]) -> int:
    """As deep as leaves two rows to a subheading; a few radios with modes always get their own."""
    for depth in (3, 2, 1):
        count = sum(1 for _ in groupby(label[:depth] for label in labels))
        few_radios = (
            depth < 3 and count <= 4 and all(radio and mode for _, radio, _, mode in labels)
        )
        if count <= max(1, len(labels) / 2) or few_radios:
            return depth
    return 0
