"""A report lists the device's antennas, so a reader takes it to cover them all.

The invariant: wherever a declared antenna can be used, it gives no higher ratio or sum than one
that was assessed. An antenna with rows of its own in a band is used at those rows' power;
without, at the power of any row there.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

from reports import display
from reports.exposure.antennas import SAME_GAIN_DB, Antenna, Gain, named_in
from reports.exposure.gains import array_gain_db, combined_gain_dbi, least_gain_dbi, mimo_applied
from reports.exposure.groups import groups_of
from reports.exposure.inputs import Row, Span, TuneUp
from reports.exposure.judging import Judged, source_of
from reports.exposure.names import first_spellings, name_key
from reports.exposure.power import Emission, before_duty_dbm, common_band, emission_of
from reports.exposure.results import Finding, GroupResult

CODE = "antenna-not-assessed"
_SLACK = 10 ** (SAME_GAIN_DB / 10)
_STEP = math.log(1.025)  # rows up to two such steps apart are in one band


class Use(NamedTuple):
    """A way in which an antenna can be used, though no row says so."""

    antenna: Antenna
    gain: Gain
    origin: int  # the index of the row that it is made from
    row: Row
    emission: Emission


def unassessed_uses(
    antennas: Sequence[Antenna],
    rows: Sequence[Row],
    emissions: Sequence[Emission | None],
    has_sums: bool,
) -> list[Use]:
    named = cache(lambda text: named_in(text, antennas))
    sets = first_spellings(
        [own.antenna_set for own in rows] + [own.antenna_set for own in antennas]
    )
    radiating = [(i, own) for i, own in enumerate(emissions) if own and own.eirp_dbm is not None]
    uses = []
    for antenna in antennas:
        near = cache(antenna.gain_near)
        covered = [(i, own, gain) for i, own in radiating if (gain := near(own.frequency))]
        own_rows = {
            index: gain
            for index, _, gain in covered
            if _is_own(rows[index], antenna, gain, named(rows[index].antenna))
        }
        own_bands = {
            (gain, band)
            for index, gain in own_rows.items()
            for band in _bands(rows[index].frequency, rows[index].band, reach=1)
        }
        antenna_set = sets[antenna.antenna_set]
        for index, emission, gain in covered:
            row = rows[index]
            may_raise_a_sum = has_sums and row.antenna_set not in ("", antenna_set)
            if index in own_rows:
                if may_raise_a_sum:
                    moved = replace(row, antenna_set=antenna_set)
                    uses.append(Use(antenna, gain, index, moved, emission))
            elif all((gain, band) not in own_bands for band in _bands(row.frequency, row.band)):
                fed = emission if named(row.antenna) else _with_power(row, emission, antennas)
                fitted = _fitted(row, fed, antenna, gain, named(row.antenna))
                if (raised := emission_of(fitted)) and (
                    may_raise_a_sum or (raised.eirp_dbm or 0) > (emission.eirp_dbm or 0)
                ):
                    fitted = replace(fitted, antenna_set=antenna_set)
                    uses.append(Use(antenna, gain, index, fitted, raised))
    return uses


def coverage_errors(
    uses: Sequence[Use], rows: Sequence[Row], judged: Judged, sums: Sequence[GroupResult]
) -> Iterator[Finding]:
    """One for each gain of each antenna, about its worst use."""
    method = judged.method
    by_gain = defaultdict(list)
    for use in uses:
        by_gain[use.antenna, use.gain].append(use)
    assessed: dict[Hashable, float] = defaultdict(float)
    for row, outcome in zip(rows, judged.outcomes, strict=True) if uses else ():
        for band in _bands(row.frequency, row.band, reach=1) if outcome.ratio else ():
            assessed[row.radio, band] = max(assessed[row.radio, band], outcome.ratio or 0)
    for own in by_gain.values():
        sources = (source_of(use.row, use.emission, method.conditions) for use in own)
        tried = judged.changed(dict(enumerate(sources, len(rows))))
        above = []
        for use, outcome in zip(own, tried.outcomes[len(rows) :], strict=True):
            bands = _bands(use.row.frequency, use.row.band)
            highest = max(assessed[use.row.radio, band] for band in bands)
            if highest and _is_above(outcome.ratio, highest):
                above.append((outcome.ratio or 0, highest, use))
        if above:
            message = _about_row(*max(above, key=lambda item: item[0]))
        else:
            groups = groups_of([*rows, *(use.row for use in own)], method.conditions.together)
            message = _about_sums(own[0], list(map(tried.sum, groups)), sums)
        if message:
            yield Finding(CODE, "error", message, rules=method.rule_set.key)


def _is_above(ratio: float | None, assessed: float) -> bool:
    return ratio is not None and (ratio > assessed * _SLACK or ratio > 1 >= assessed)


def _is_own(row: Row, antenna: Antenna, gain: Gain, named: list[Antenna]) -> bool:
    """Whether the row names the antenna, or has just its gain, and does not understate it."""
    gains = row.gains_dbi or (
        () if row.directional_gain_dbi is None else (row.directional_gain_dbi,)
    )
    if not gains:
        return antenna in named  # measured as it radiates
    has_its_gain = any(abs(own - gain.gain_dbi) <= SAME_GAIN_DB for own in gains)
    is_understated = (
        max(gains) < gain.gain_dbi - SAME_GAIN_DB
        or row.cable_loss_db > antenna.cable_loss_db
        or (row.directional_gain_dbi is not None and row.directional_gain_dbi < least_gain_dbi(row))
    )
    return (antenna in named if named else has_its_gain) and not is_understated


def _with_power(row: Row, emission: Emission, antennas: Sequence[Antenna]) -> Emission:
    """A radiated power that names no antenna may have been measured with the weakest."""
    if emission.power_dbm is not None or emission.eirp_dbm is None or row.integral:
        return emission
    gains = [
        (own, gain.gain_dbi - own.cable_loss_db)
        for own in antennas
        if (gain := own.gain_near(emission.frequency))
    ]
    sets = "", name_key(row.antenna_set)
    in_set = [dbi for own, dbi in gains if not row.antenna_set or name_key(own.antenna_set) in sets]
    if len(gains) < 2 or not in_set:
        return emission
    burst_dbm = before_duty_dbm(row, emission.eirp_dbm)
    return replace(emission, power_dbm=burst_dbm - min(in_set) - array_gain_db(row))


def _fitted(
    row: Row, emission: Emission, antenna: Antenna, gain: Gain, named: list[Antenna]
) -> Row:
    """The row's power into the antenna, on every chain."""
    gains, directional_dbi = (gain.gain_dbi,) * row.chain_count, row.directional_gain_dbi
    if not named and max(row.gains_dbi, default=-math.inf) > gain.gain_dbi:
        gains = row.gains_dbi  # Unnamed chains of several gains may be this antenna and others.
    elif directional_dbi is not None:
        directional_dbi += gain.gain_dbi - max(row.gains_dbi, default=directional_dbi)
        least_dbi = combined_gain_dbi(gains, mimo_applied(row), row.nss) if row.mimo else gains[0]
        directional_dbi = max(directional_dbi, least_dbi)
    return replace(
        row,
        tune_up=None if emission.power_dbm is None else TuneUp(emission.power_dbm),
        gains_dbi=gains,
        directional_gain_dbi=directional_dbi,
        cable_loss_db=antenna.cable_loss_db,
        eirp_dbm=None,
        erp_dbm=None,
        field_dbuv_m=None,
        integral=False,
    )


@lru_cache(maxsize=16_384)
def _bands(frequency: Span | None, label: str, reach: int = 0) -> tuple[Hashable, ...]:
    """Two rows are in one band if they have any of these in common, one with a `reach`."""
    if frequency is None:
        return ()
    if common := common_band(frequency):
        return (common,)
    low, high = (int(math.log(mhz) // _STEP) for mhz in (frequency.low_mhz, frequency.high_mhz))
    return (*range(low - reach, high + reach + 1), *([("band", name_key(label))] if label else ()))


def _about_row(ratio: float, assessed: float, use: Use) -> str:
    shown, highest = display.against(ratio, assessed)
    loss = f", less its {use.antenna.cable_loss_db:g} dB of cable loss"
    return (
        f"“{use.antenna.name}” has {display.decibels(use.gain.gain_dbi)} dBi at "
        f"{use.gain.frequency} MHz{loss if use.antenna.cable_loss_db else ''}, and no row there "
        f"assesses it. With the power of row {use.origin + 1} it gives a ratio of {shown}, above "
        f"the {highest} assessed. Give it rows of its own in that band, or correct its gain, "
        "range or cable loss on the device’s page."
    )


def _about_sums(use: Use, tried: Sequence[GroupResult], sums: Sequence[GroupResult]) -> str:
    assessed: dict[tuple[str, ...], float] = defaultdict(float)
    for own in sums:
        assessed[own.radios] = max(assessed[own.radios], own.sum_of_ratios or math.inf)
    above = [own for own in tried if _is_above(own.sum_of_ratios, assessed[own.radios])]
    if not above:
        return ""
    worst = max(above, key=lambda own: own.sum_of_ratios or 0)
    shown, highest = display.against(worst.sum_of_ratios, assessed[worst.radios])
    return (
        f"“{use.antenna.name}” can be used in antenna set “{worst.antenna_set}”, where no row at "
        f"{use.gain.frequency} MHz assesses it. There {' + '.join(worst.radios)} would add to "
        f"{shown}, above the {highest} assessed. Give it rows in that set, or correct its set on "
        "the device’s page."
    )
