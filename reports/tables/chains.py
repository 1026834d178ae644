"""Pairs each chain's power with its gain, which is typed or comes from the device's antennas."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from reports.display import decibels
from reports.exposure.antennas import SAME_GAIN_DB, Antenna, named_in
from reports.exposure.inputs import Problem
from reports.tables.cells import MimoCell
from reports.tables.columns import CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS, HEADINGS
from reports.tables.text import quoted

_OF_SEVERAL = frozenset((*CHAIN_POWER_KEYS, *CHAIN_GAIN_KEYS, "mimo"))


@dataclass(slots=True)
class Chains:
    powers_dbm: tuple[float, ...] = ()
    gains_dbi: tuple[float, ...] = ()
    cable_loss_db: float = 0.0
    antenna: str = ""
    antenna_set: str = ""
    stated_count: int = 0
    has_declared_gain: bool = False  # some gain is that of one of the device's antennas
    problems: list[Problem] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    def refuse(self, key: str, cause: str) -> None:
        if (problem := Problem(key, HEADINGS[key] + cause)) not in self.problems:
            self.problems.append(problem)


def chains_of(
    values: Mapping[str, Any], antennas: Mapping[str, Antenna], *, need_gain: bool
) -> Chains:
    """`values` are a row's cells as read, with None for one that could not be.

    Where the row and an antenna that it names disagree, whichever radiates more is taken.
    """
    gain_dbi = values.get("gain")
    if not antennas and gain_dbi is not None and _OF_SEVERAL.isdisjoint(values):  # the usual row
        return Chains((), (gain_dbi,), values.get("cable_loss") or 0.0)
    powered = [n for n, key in enumerate(CHAIN_POWER_KEYS) if key in values]
    with_gain = [n for n, key in enumerate(CHAIN_GAIN_KEYS) if key in values]
    powers = (values[CHAIN_POWER_KEYS[n]] for n in powered)
    chains = Chains(tuple(power for power in powers if power is not None))
    named = antennas_named(values.get("antenna") or "", antennas)
    if len(antennas) == 1 and not (with_gain or "gain" in values or "antenna" in values):
        named = _only_antenna(values, antennas)
    if named:
        _take_from_antennas(chains, values, named)
    _heed_loss(chains, values.get("cable_loss"), named)
    in_use = powered or sorted({*with_gain, *range(len(named) if len(named) > 1 else 0)}) or [0]
    need_gain = need_gain and "directional_gain" not in values
    gains = []
    for n, antenna in zip(in_use, _by_chain(chains, named, in_use), strict=True):
        key = CHAIN_GAIN_KEYS[n] if with_gain else "gain"
        gains.append(_gain_dbi(chains, values, key, antenna))
        if gains[-1] is None and need_gain and key not in values and "gain" not in values:
            _explain_missing_gain(chains, values, key, antenna, bool(antennas))
    known = tuple(gain for gain in gains if gain is not None)
    chains.gains_dbi = known if len(known) == len(gains) else ()
    chains.has_declared_gain = any(antenna.gains for antenna in named)
    if mimo := values.get("mimo"):
        _heed_mimo(chains, mimo, len(in_use), values)
    return chains


def antennas_named(text: str, antennas: Mapping[str, Antenna]) -> list[Antenna]:
    if not text or not antennas:
        return []
    return [antennas[text]] if text in antennas else named_in(text, antennas.values())


def _only_antenna(values: Mapping[str, Any], antennas: Mapping[str, Antenna]) -> list[Antenna]:
    """A row with a directional gain needs no antenna, so it takes only one that is of its band."""
    (antenna,) = antennas.values()
    frequency = values.get("frequency")
    is_of_band = frequency and antenna.gain_near(frequency)
    return [antenna] if is_of_band or "directional_gain" not in values else []


def _heed_loss(chains: Chains, typed_db: float | None, named: list[Antenna]) -> None:
    declared_db = chains.cable_loss_db
    if typed_db is None:
        return
    if typed_db <= declared_db or not any(antenna.gains for antenna in named):
        chains.cable_loss_db = typed_db
    else:
        chains.cautions.append(
            f"The cable loss is {typed_db:g} dB in the row but {declared_db:g} dB on its antenna. "
            "The lower is assessed; if the row is right, correct the antenna."
        )


def _take_from_antennas(chains: Chains, values: Mapping[str, Any], named: list[Antenna]) -> None:
    chains.antenna = named[0].name
    chains.cable_loss_db = min(antenna.cable_loss_db for antenna in named)
    sets = sorted({antenna.antenna_set for antenna in named} - {""})
    if len(sets) == 1:
        chains.antenna_set = sets[0]
    elif sets and "antenna_set" not in values:
        cause = f"mixes antenna sets that never operate together: {', '.join(sets)}"
        chains.refuse("antenna", f": {quoted(values['antenna'])} {cause}.")


def _by_chain(chains: Chains, named: list[Antenna], in_use: list[int]) -> list[Antenna | None]:
    if len(named) <= 1:
        return [named[0] if named else None] * len(in_use)
    if len(named) == len(in_use):
        return [*named]
    if len(named) <= in_use[-1]:
        chains.refuse(
            "antenna", f" names {len(named)} antennas, but chain {in_use[-1] + 1} is used."
        )
    return [named[min(n, len(named) - 1)] for n in in_use]


def _gain_dbi(
    chains: Chains, values: Mapping[str, Any], key: str, antenna: Antenna | None
) -> float | None:
    """The highest of the gains that the row and the antenna give for one chain."""
    given = {HEADINGS[k]: values[k] for k in (key, "gain") if values.get(k) is not None}
    if antenna and antenna.gains and (frequency := values.get("frequency")):
        source = f"antenna {quoted(antenna.name)}"
        if (declared := antenna.gain_dbi(frequency)) is not None:
            given[source] = declared
        elif given or "directional_gain" in values:
            chains.cautions.append(f"The {source} has no gain declared at {frequency} MHz.")
            if near := antenna.gain_near(frequency):
                given[f"{source} at {near.frequency} MHz"] = near.gain_dbi
    if not given:
        return None
    highest: float = max(given.values())
    if highest - min(given.values()) > SAME_GAIN_DB:
        each = " and ".join(f"{decibels(gain)} dBi from {name}" for name, gain in given.items())
        chains.cautions.append(f"The gain is {each}. The higher is assessed.")
    return highest


def _explain_missing_gain(
    chains: Chains, values: Mapping[str, Any], key: str, antenna: Antenna | None, has_antennas: bool
) -> None:
    if antenna:
        if frequency := values.get("frequency"):
            chains.refuse(
                "antenna",
                f": {quoted(antenna.name)} has no gain that covers {frequency} MHz. "
                "Add one to the antenna, or type the gain in this row.",
            )
    elif has_antennas and (name := values.get("antenna")):
        cause = "is not one of the device's antennas, and the row has no gain"
        chains.refuse("antenna", f": {quoted(name)} {cause}.")
    else:
        cure = "type it, or name an antenna" if has_antennas else "a blank is not 0 dBi"
        chains.refuse(key, f" is missing: {cure}.")


def _heed_mimo(chains: Chains, mimo: MimoCell, count: int, values: Mapping[str, Any]) -> None:
    """The MIMO cell may tell of more chains than the `count` that have a power or a gain."""
    gains = chains.gains_dbi
    if mimo.chains > count and gains:
        chains.gains_dbi += (max(gains),) * (mimo.chains - count)
    elif mimo.chains > count:
        chains.stated_count = mimo.chains
    if mimo.chains > count > 1:
        chains.cautions.append(
            f"MIMO says {mimo.chains} chains, but the row gives {count}. The others are taken to "
            "have its highest gain; check that the power is that of all the chains."
        )
    if (
        max(mimo.chains, count) == 1
        and mimo.kind == "correlated"
        and "directional_gain" not in values
    ):
        chains.cautions.append(
            "MIMO is correlated but the row has one chain, so no array gain is added. "
            "Give each chain's gain, or the directional gain."
        )
