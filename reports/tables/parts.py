"""The radios and antennas that a table's rows imply."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from reports.exposure.antennas import Antenna, Gain, sub_band
from reports.exposure.inputs import Row, Span
from reports.exposure.names import first_spellings
from reports.exposure.power import band_of
from reports.tables.cells import INTEGRAL
from reports.tables.chains import antennas_named
from reports.tables.channels import technology_of
from reports.tables.columns import CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS
from reports.tables.rows import EVERY_SET, read_cell
from reports.tables.text import plain

# Of antennas that rows imply but do not name: whether several radios share a chain's antenna.
Naming = Literal["", "shared", "by-radio"]

MAX_NEW_ANTENNAS = 50  # Beyond this, the column holds something other than names.
_MAX_GAINS = 50
_UNKNOWN_RADIO = "Radio"


def likely_radio(row: Row) -> str:
    """Errs towards several radios: one name for two would hide that their exposures add."""
    technology = technology_of(row.band, row.mode)
    band = band_of(replace(row, band="", frequency=row.frequency and _lowest(row.frequency)))
    if technology == "WLAN":
        return f"WLAN {band}" if "GHz" in band else "WLAN"
    is_common = row.frequency is not None and band != f"{_lowest(row.frequency)} MHz"
    return technology or (f"{band} radio" if is_common else row.band or _UNKNOWN_RADIO)


def may_be_same_radio(one: str, other: str) -> bool:
    """Whether neither the technologies nor the bands in two names disagree."""
    names = one, other
    technologies = {technology_of(name) for name in names} - {""}
    bands = {band for name in names for band in re.findall(r"[0-9.]+(?= ?G)", name.upper())}
    return len(technologies) < 2 and len(bands) < 2


def _lowest(frequency: Span) -> Span:
    return Span(frequency.low_mhz, frequency.low_mhz)


def with_antenna(cells: dict[str, str], naming: Naming) -> dict[str, str]:
    """A row that has a radio, naming the antennas that its gains imply if it names none."""
    name = naming and "antenna" not in cells and _implied_antenna(cells, naming)
    return cells | {"antenna": name} if name else cells


def _implied_antenna(cells: Mapping[str, str], naming: Naming) -> str:
    antenna_set, radio = cells.get("antenna_set", ""), cells["radio"].removesuffix(" radio")
    if plain(antenna_set) in EVERY_SET:
        antenna_set = ""
    if gains := [n for n, key in enumerate(CHAIN_GAIN_KEYS, 1) if key in cells]:
        chains = [n for n, key in enumerate(CHAIN_POWER_KEYS, 1) if key in cells] or gains
        owner = radio if naming == "by-radio" else ""
        return " + ".join(" ".join(filter(None, (antenna_set, owner, f"Ant {n}"))) for n in chains)
    if "gain" in cells and read_cell("gain", cells["gain"]) != INTEGRAL:
        owner = f"{antenna_set} {radio if radio != _UNKNOWN_RADIO else ''}".strip()
        return f"{owner} antenna" if owner else "Antenna"
    return ""


def new_antennas(rows: Sequence[Row], known: Mapping[str, Antenna]) -> list[Antenna]:
    """Those that the rows name and the device lacks, with gains that change no row's result.

    Each has the highest cable loss of its rows, since a row's loss counts only up to its antenna's.
    """
    parts = {
        cell: [name.strip() for name in re.split(r" \+ ", cell)]
        for cell in dict.fromkeys(row.antenna for row in rows)
        if cell and not antennas_named(cell, known)
    }
    spelt = first_spellings([*known, *(name for names in parts.values() for name in names)])
    uses: dict[str, list[tuple[Row, float | None]]] = defaultdict(list)
    for row in rows:
        names = parts.get(row.antenna, [])
        for position, name in enumerate(names):
            if spelt[name] not in known:
                uses[spelt[name]].append((row, _gain_of(row, position, len(names))))
    if len(uses) > MAX_NEW_ANTENNAS:
        return []
    return [_antenna(name, own) for name, own in uses.items()]


def _gain_of(row: Row, position: int, count: int) -> float | None:
    if len(set(row.gains_dbi)) == 1:
        return row.gains_dbi[0]
    return row.gains_dbi[position] if len(row.gains_dbi) == count else None


def _antenna(name: str, uses: list[tuple[Row, float | None]]) -> Antenna:
    sets = {row.antenna_set for row, _ in uses}
    bare = Antenna(name, antenna_set=sets.pop() if len(sets) == 1 else "")
    given = [(row, row.frequency, gain) for row, gain in uses if row.frequency and gain is not None]
    if len(given) < len(uses):
        return bare
    loss_db, measured = max(row.cable_loss_db for row, _ in uses), {own[1:] for own in given}
    # The widest ranges that give every row its own gain.
    ranges: tuple[Callable[[Row, Span], Hashable], ...] = (
        lambda row, _: band_of(row),
        lambda _, span: sub_band(span),
        lambda _, span: span,
    )
    for range_of in ranges:
        spans = defaultdict(list)
        for row, span, gain_dbi in given:
            spans[range_of(row, span), gain_dbi].append(span)
        gains = {Gain(_over(own), gain_dbi) for (_, gain_dbi), own in spans.items()}
        ordered = tuple(sorted(gains, key=lambda gain: gain.frequency.low_mhz))
        antenna = replace(bare, gains=ordered, cable_loss_db=loss_db)
        if len(gains) <= _MAX_GAINS and all(antenna.gain_dbi(f) == gain for f, gain in measured):
            return antenna
    return bare


def _over(spans: Iterable[Span]) -> Span:
    ends = [end for span in spans for end in (span.low_mhz, span.high_mhz)]
    return Span(min(ends), max(ends))
