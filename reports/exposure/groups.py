"""Whose rows meet in a sum. This is the same under every rule set."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from reports.exposure.bands import cellular_bands, cellular_bands_of
from reports.exposure.inputs import Row, Span
from reports.exposure.names import name_key
from reports.exposure.power import band_of, common_band
from reports.exposure.spans import overlaps


class Member(NamedTuple):
    name: str
    antenna_set: str | None  # None where it has no rows of the group's set, so that all count
    indexes: tuple[int, ...]  # of its rows
    radio: str

    @property
    def is_band(self) -> bool:
        return self.name != self.radio


class Group(NamedTuple):
    names: tuple[str, ...]
    antenna_set: str
    members: tuple[Member, ...]


def groups_of(rows: Sequence[Row], together: Iterable[Sequence[str]]) -> list[Group]:
    """Each group in each antenna set. A row with no set is in all of them.

    A set says nothing of a radio that has no rows of it, so that radio may have any antenna.
    """
    by_radio = defaultdict(list)
    for index, row in enumerate(rows):
        by_radio[row.radio].append(index)
    radios = list(by_radio)
    antenna_sets = dict.fromkeys(row.antenna_set for row in rows if row.antenna_set) or {"": None}

    @cache
    def in_bands(radio: str) -> dict[str, list[int]]:
        found = defaultdict(list)
        for index in by_radio[radio]:
            for key in band_keys(rows[index]):
                found[key].append(index)
        return found

    @cache
    def unplaced(radio: str) -> list[int]:
        return [i for i in by_radio[radio] if not cellular_bands(rows[i].band, radio)]

    @cache
    def member(name: str, antenna_set: str) -> Member:
        radio, band = radio_and_band(name, radios)
        own = by_radio[radio]
        if band is not None:
            named = {i for key in _keys(radio, band) for i in in_bands(radio).get(key, ())}
            own = sorted(named | _unlabelled(rows, named, unplaced(radio)))
        sets = {rows[index].antenna_set for index in own}
        if sets <= {""} or antenna_set in sets:
            in_set = (index for index in own if rows[index].antenna_set in ("", antenna_set))
            return Member(name, antenna_set, tuple(in_set), radio)
        return Member(name, None, tuple(own), radio)

    groups = []
    for group in together:
        names = tuple(dict.fromkeys(group))
        for antenna_set in antenna_sets:
            members = tuple(member(name, antenna_set) for name in names)
            if any(own.antenna_set is not None for own in members):
                groups.append(Group(names, antenna_set, members))
    return groups


def _unlabelled(rows: Sequence[Row], named: set[int], unplaced: Sequence[int]) -> set[int]:
    """A row whose Band is blank or unknown is placed by its mode, or else by its frequency."""
    if not (others := [index for index in unplaced if index not in named]):
        return set()
    known = {band for index in named for band in cellular_bands_of(rows[index])}
    spans = [band.span for band in known]
    if tested := [span for index in named if (span := rows[index].frequency)]:
        spans.append(Span(min(own.low_mhz for own in tested), max(own.high_mhz for own in tested)))

    def is_in(row: Row) -> bool:
        if not known.isdisjoint(bands := cellular_bands_of(row)):
            return True
        if (span := row.frequency) is None or (row.band and not known):
            return False
        # A name such as “LTE 1” may only look like a band, which the frequency then belies.
        is_in_another = any(overlaps(band.span, span) for band in bands)
        return not is_in_another and any(overlaps(own, span) for own in spans)

    return {index for index in others if is_in(rows[index])}


def radio_and_band(name: str, radios: Collection[str]) -> tuple[str, str | None]:
    """Of “LTE:B2”. A radio whose own name has a colon is matched first."""
    if ":" in name and name not in radios:
        by_key = {name_key(radio): radio for radio in radios}
        for colon in reversed([place for place, sign in enumerate(name) if sign == ":"]):
            if (radio := by_key.get(name_key(name[:colon]))) is not None:
                return radio, name[colon + 1 :].strip()
    return name, None


def band_key(row: Row) -> str:
    """The same for one band of a radio, however it is written."""
    *known, written = _keys(row.radio, band_of(row))
    return " ".join(known) or written


def band_keys(row: Row) -> set[str]:
    """All by which a group may name the row: “U-NII-1” is in “5 GHz” too."""
    common = common_band(row.frequency) if row.frequency else ""
    cellular = (own.key for own in cellular_bands_of(row))
    return {*_keys(row.radio, band_of(row)), *cellular, *([name_key(common)] if common else ())}


def _keys(radio: str, band: str) -> tuple[str, ...]:
    known = cellular_bands(band, radio)
    return *(own.key for own in known), name_key(band)
