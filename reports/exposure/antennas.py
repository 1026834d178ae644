"""A device's antennas and the gain that each has at a frequency."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from reports.exposure.inputs import MAX_CHAINS, Span
from reports.exposure.names import name_key
from reports.exposure.spans import covers, overlaps, touches

SAME_GAIN_DB = 0.005
# Licence-free bands, over each of which one gain is usually declared.
_SUB_BANDS = tuple(
    Span(*ends)
    for ends in (
        *((863, 870), (902, 928), (2400, 2500)),
        *((5150, 5250), (5250, 5350), (5470, 5725), (5725, 5925)),
        *((5925, 6425), (6425, 6525), (6525, 6875), (6875, 7125)),
    )
)


@dataclass(frozen=True, slots=True)
class Gain:
    frequency: Span
    gain_dbi: float


@dataclass(frozen=True, slots=True)
class Antenna:
    name: str
    gains: tuple[Gain, ...] = ()
    antenna_set: str = ""  # blank: in every set
    cable_loss_db: float = 0.0
    kind: str = ""
    maker: str = ""

    def gain_dbi(self, frequency: Span) -> float | None:
        """The highest gain declared over `frequency`, or None if any part of it has none."""
        touching = [gain for gain in self.gains if touches(gain.frequency, frequency)]
        if not covers([gain.frequency for gain in touching], frequency):
            return None
        return max(gain.gain_dbi for gain in touching)

    def gain_near(self, frequency: Span) -> Gain | None:
        """The highest declared in any part of `frequency`, or else elsewhere in its sub-band."""
        for span in (frequency, sub_band(frequency)):
            if near := [gain for gain in self.gains if overlaps(gain.frequency, span)]:
                return max(near, key=lambda gain: gain.gain_dbi)
        return None


def named_in(text: str, antennas: Collection[Antenna]) -> list[Antenna]:
    """The antennas that a cell names, as “A”, “A + B” or “Ant 1+2”; none unless all are known."""
    if whole := _named(text, antennas):
        return [whole]
    names = re.split("[+&＋]", text)
    stem = re.sub(r"[0-9]+\s*$", "", names[0])
    found = [_named(name, antennas) or _named(stem + name, antennas) for name in names[:MAX_CHAINS]]
    known = [antenna for antenna in found if antenna]
    return known if len(known) == len(names) else []


def _named(name: str, antennas: Collection[Antenna]) -> Antenna | None:
    alike = [own for own in antennas if name_key(own.name) == name_key(name)]
    if len(alike) > 1:  # Release 1.0.0 let “Ant 1” and “Ant-1” stand side by side.
        alike = [own for own in alike if own.name.casefold() == name.strip().casefold()]
    return alike[0] if len(alike) == 1 else None


def sub_band(frequency: Span) -> Span:
    """The licence-free sub-band that holds all of `frequency`, or else itself."""
    low_mhz, high_mhz = frequency.low_mhz, frequency.high_mhz
    holding = (own for own in _SUB_BANDS if own.low_mhz <= low_mhz and high_mhz <= own.high_mhz)
    return next(holding, frequency)
