"""The highest antenna gain that a module may have, where ratios go as the gain.

It is the lowest of three: by the cap on radiated power, by exposure alone, and with the radios
that transmit at the same time. Each row is then assessed at its band's lowest.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from reports import display
from reports.exposure.cap_findings import unconfirmed_caps, why_no_burst
from reports.exposure.caps import Cap, cap_over
from reports.exposure.groups import Group, Member, band_key
from reports.exposure.inputs import Row, Span, TuneUp
from reports.exposure.judging import Judged, judge, source_of
from reports.exposure.methods.protocol import Method, Outcome, undetermined
from reports.exposure.power import Emission, band_of, before_duty_dbm, emission_of
from reports.exposure.results import AllowedGain, Binding, Finding, RowResult
from reports.exposure.units import to_db


@dataclass(slots=True)
class Room:
    """What one row may have."""

    index: int
    emission: Emission  # with antennas of 0 dBi
    ratio_at_0_dbi: float
    cap: Cap | None
    cap_dbi: float | None
    share: float = math.inf  # the least ratio that any group leaves it
    group: Group | None = None
    band_dbi: float | None = None  # the lowest allowed in its band

    @property
    def alone_dbi(self) -> float:
        return -to_db(self.ratio_at_0_dbi)

    @property
    def together_dbi(self) -> float | None:
        return to_db(self.share / self.ratio_at_0_dbi) if 0 < self.share < math.inf else None

    @property
    def bound(self) -> tuple[float, Binding]:
        if self.share <= 0:
            return -math.inf, "co-location"
        each: list[tuple[float | None, Binding]] = [
            (self.cap_dbi, "cap"),
            (self.alone_dbi, "exposure"),
            (self.together_dbi, "co-location"),
        ]
        return min(((dbi, by) for dbi, by in each if dbi is not None), key=lambda own: own[0])


class Solved(NamedTuple):
    rows: list[Row]  # with their gains
    emissions: list[Emission | None]
    judged: Judged
    bands: list[list[Room]]
    rooms: dict[int, Room]  # by the row's index
    allowed_gains: tuple[AllowedGain, ...]
    findings: list[Finding]

    def with_gains(self, result: RowResult) -> RowResult:
        """A gain by exposure alone would be taken for an allowed one, so none is given."""
        if (room := self.rooms.get(result.row - 1)) is None:
            return replace(result, max_gain_dbi=None)
        return replace(
            result,
            max_gain_dbi=room.band_dbi,
            cap_gain_dbi=room.cap_dbi,
            allowed_gain_dbi=None if room.band_dbi is None else room.bound[0],
            solved_gain_dbi=room.band_dbi,
        )


def with_gain(row: Row, gain_dbi: float | None) -> Row:
    """The row with that antenna on every chain."""
    return row if gain_dbi is None else replace(row, gains_dbi=(gain_dbi,))


def solve(
    method: Method,
    rows: Sequence[Row],
    emissions: Sequence[Emission | None],
    groups: Sequence[Group],
) -> Solved:
    tried = {
        index: _room(method, index, rows[index])
        for index, own in enumerate(emissions)
        if own and own.eirp_dbm is None
    }
    rooms = {index: own for index, own in tried.items() if isinstance(own, Room)}
    unsolved = {index: own for index, own in tried.items() if isinstance(own, Outcome)}
    findings = _share_out(judge(method, rows, emissions), rooms, groups)
    bands = defaultdict(list)
    for index, room in rooms.items():
        bands[rows[index].antenna_set, rows[index].radio, band_key(rows[index])].append(room)
    solved, fitted, allowed = list(rows), list(emissions), []
    for band in bands.values():
        least = min(band, key=lambda room: room.bound[0])
        allowed.append(_allowed(rows, least, band))
        gain_dbi = allowed[-1].allowed_gain_dbi
        for room in band:
            if gain_dbi is None:
                reason = f"No gain is allowed: {' + '.join(allowed[-1].together)} leaves no room."
                unsolved[room.index] = Outcome("exceeds", reason=reason)
            else:
                solved[room.index] = with_gain(rows[room.index], gain_dbi)
                room.band_dbi, fitted[room.index] = gain_dbi, emission_of(solved[room.index])
        findings += _cap_warnings(method, rows, least, band)
    findings += _partly_solved(method, rows, bands, tried.keys())
    judged = judge(method, solved, fitted)
    judged.outcomes = [unsolved.get(index, own) for index, own in enumerate(judged.outcomes)]
    return Solved(solved, fitted, judged, list(bands.values()), rooms, tuple(allowed), findings)


def _room(method: Method, index: int, row: Row) -> Room | Outcome:
    if not method.has_headroom:
        reason = f"A gain is solved against a table of limits, and {method.rule_set.name} is none."
        return undetermined("no-route", reason)
    emission = emission_of(with_gain(row, 0.0))
    if emission is None or emission.eirp_dbm is None:
        return undetermined("bad-input", "A gain is solved from a conducted power.")
    if reason := why_no_burst(row, emission):
        return undetermined("bad-input", reason)
    outcome = method.judge(source_of(with_gain(row, 0.0), emission, method.conditions))
    if outcome.ratio is None:
        return undetermined(outcome.error, outcome.reason)
    cap = cap_over(method.rule_set, emission.frequency.low_mhz, emission.frequency.high_mhz)
    burst_dbm = before_duty_dbm(row, emission.eirp_dbm)
    return Room(index, emission, outcome.ratio, cap, cap.eirp_dbm - burst_dbm if cap else None)


def _share_out(judged: Judged, rooms: dict[int, Room], groups: Sequence[Group]) -> list[Finding]:
    """Give each room the least that any group leaves it. Returns an error for each that is full."""
    members = {id(own): own for group in groups for own in group.members}
    given = {key: _given_ratio(judged, own, rooms) for key, own in members.items()}
    solved = {key for key, own in members.items() if any(index in rooms for index in own.indexes)}
    least: dict[int, tuple[float, Group]] = {}
    errors = {}
    for group in groups:
        if not (sharing := [id(own) for own in group.members if id(own) in solved]):
            continue
        taken = math.fsum(given[id(own)] for own in group.members if id(own) not in solved)
        share = _equal_share(1 - taken, [given[key] for key in sharing])
        for key in sharing:
            own_share = max(share, given[key]) if share > 0 else 0.0
            if key not in least or own_share < least[key][0]:
                least[key] = own_share, group
        if share <= 0:
            total = display.ratio(math.fsum(given[id(own)] for own in group.members))
            errors[group.names] = (
                f"The group {' + '.join(group.names)} leaves no room: the rows that have a gain "
                f"already add to {total}. Lower their power or gain, or take a greater distance."
            )
    for key, (share, group) in least.items():
        for index in members[key].indexes:
            if (room := rooms.get(index)) and share < room.share:
                room.share, room.group = share, group
    key_of_rules = judged.method.rule_set.key
    return [Finding("no-room", "error", text, rules=key_of_rules) for text in errors.values()]


def _given_ratio(judged: Judged, member: Member, rooms: dict[int, Room]) -> float:
    """An unknown ratio counts as nothing here, since it leaves the sum undetermined anyway."""
    ratios = (judged.outcomes[index].ratio or 0.0 for index in member.indexes if index not in rooms)
    return max(ratios, default=0.0)


def _equal_share(room: float, given: list[float]) -> float:
    """A radio whose rows with a gain already take more than an equal share keeps that."""
    for count, ratio in zip(range(len(given), 0, -1), sorted(given, reverse=True), strict=True):
        if ratio <= room / count:
            return room / count
        room -= ratio
    return 0.0


def _partly_solved(
    method: Method,
    rows: Sequence[Row],
    bands: Mapping[tuple[str, str, str], list[Room]],
    solved: Collection[int],
) -> Iterator[Finding]:
    """A reader takes a band's allowed gain to hold for its rows with a given gain too."""
    for index, row in enumerate(rows):
        if index in solved or not (emission := emission_of(row)) or emission.power_dbm is None:
            continue
        sets = {row.antenna_set} if row.antenna_set else {key[0] for key in bands}
        band = [room for own in sets for room in bands.get((own, row.radio, band_key(row)), ())]
        if not (gains := [own.band_dbi for own in band if own.band_dbi is not None]):
            continue
        bare = replace(
            row,
            tune_up=TuneUp(emission.power_dbm),
            directional_gain_dbi=None,
            stated_chains=row.chain_count,
            eirp_dbm=None,
            erp_dbm=None,
            field_dbuv_m=None,
            integral=False,
        )
        if isinstance(room := _room(method, index, bare), Room):
            room.share = min(own.share for own in band)
            if room.share > 0 and room.bound[0] < max(gains) - 1e-9:
                allowed, borne = map(display.gain_down, (max(gains), room.bound[0]))
                message = (
                    f"{row.radio}, {band_of(row)} is solved as {allowed} dBi, but this row has a "
                    f"gain of its own and bears only {borne} dBi. Clear its gain, or give it an "
                    "antenna set of its own."
                )
                yield Finding(
                    "band-partly-solved", "error", message, index + 1, method.rule_set.key
                )


def _cap_warnings(
    method: Method, rows: Sequence[Row], least: Room, band: list[Room]
) -> list[Finding]:
    deciding = least.cap if least.bound[1] == "cap" else None
    return [
        Finding("unconfirmed", "warning", warning, room.index + 1, method.rule_set.key)
        for room in band
        for warning in unconfirmed_caps(
            method.rule_set, rows[room.index], room.emission.frequency, deciding
        )
    ]


def _allowed(rows: Sequence[Row], least: Room, band: list[Room]) -> AllowedGain:
    row = rows[least.index]
    spans = [room.emission.frequency for room in band]
    capped = min((own for own in band if own.cap), key=lambda own: own.cap_dbi or 0, default=least)
    grouped = min(band, key=lambda own: own.share / own.ratio_at_0_dbi)
    gain_dbi, binds = least.bound
    return AllowedGain(
        radio=row.radio,
        band=band_of(row),
        antenna_set=row.antenna_set,
        frequency=Span(min(own.low_mhz for own in spans), max(own.high_mhz for own in spans)),
        row=least.index + 1,
        power_dbm=least.emission.power_dbm,
        cap_gain_dbi=capped.cap_dbi,
        alone_gain_dbi=min(room.alone_dbi for room in band),
        together_gain_dbi=grouped.together_dbi,
        allowed_gain_dbi=gain_dbi if math.isfinite(gain_dbi) else None,
        binds=binds,
        together=grouped.group.names if grouped.group else (),
        cap=f"{capped.cap.wording}, {capped.cap.citation}" if capped.cap else "",
        cable_loss_db=max(rows[room.index].cable_loss_db for room in band),
    )
