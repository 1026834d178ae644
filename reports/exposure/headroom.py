"""The highest gain and the least distance that a device bears, where ratios go as G / R².

A figure holds for everything that typing it in would change: every mode of the band, other
radios on the same antenna, and each sum that those are in.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from reports.exposure.antennas import Antenna, named_in, sub_band
from reports.exposure.groups import Group, Member
from reports.exposure.judging import Judged
from reports.exposure.names import name_key
from reports.exposure.power import radiated_dbm
from reports.exposure.results import GroupResult, RowResult
from reports.exposure.units import from_db, highest_if_known, to_db


@dataclass(slots=True, eq=False)
class _Feed:
    """Rows that one gain feeds."""

    links: list[Hashable]  # feeds with a link in common may be one antenna
    ratio: float = 0.0
    ratio_at_0_dbi: float = 0.0  # infinite where it is unknown
    least_ratio: float = 0.0  # of measured radiation, which no typed gain lowers
    member_ids: set[int] = field(default_factory=set)


class Headroom:
    def __init__(
        self,
        judged: Judged,
        results: Sequence[RowResult],
        groups: Sequence[Group],
        antennas: Collection[Antenna],
    ) -> None:
        self._judged, self._groups = judged, groups
        self._is_solved = judged.method.conditions.solve_gain
        self._feeds = _feeds_of(judged, results, antennas)
        self._linked: dict[Hashable, list[_Feed]] = defaultdict(list)
        for feed in dict.fromkeys(self._feeds):
            for link in feed.links:
                self._linked[link].append(feed)
        self._of_member: dict[int, list[_Feed]] = {}  # the highest ratio first
        self._member_distances_cm: dict[int, float | None] = {}
        self._groups_with: dict[int, list[int]] = defaultdict(list)
        for number, group in enumerate(groups):
            for member in group.members:
                self._groups_with[id(member)].append(number)
                if id(member) not in self._of_member:
                    self._enter(member)
        self._distances_cm = list(map(self._group_distance_cm, groups))
        self._gain_dbi = cache(self._solve)
        self._of_band = cache(lambda link: self._gain_dbi(self._fed_with(self._linked[link])))

    def of_rows(self, result: RowResult, rows: Sequence[RowResult]) -> RowResult:
        """`result`, the worst of `rows`, with what holds for them all and for their sums."""
        distances = [row.min_distance_cm for row in rows]
        for member_id in {own for row in rows for own in self._feeds[row.row - 1].member_ids}:
            distances += (self._distances_cm[number] for number in self._groups_with[member_id])
        band = result.antenna_set, result.radio, result.band
        gain_dbi = result.max_gain_dbi if self._is_solved else self._of_band(band)
        distance_cm = highest_if_known(distances)
        if (gain_dbi, distance_cm) == (result.max_gain_dbi, result.min_distance_cm):
            return result
        return replace(result, max_gain_dbi=gain_dbi, min_distance_cm=distance_cm)

    def of_group(self, number: int, summed: GroupResult) -> GroupResult:
        summed = replace(summed, min_distance_cm=self._distances_cm[number])
        if summed.sum_of_ratios is None or not summed.is_worst or self._is_solved:
            return summed
        fed = [self._fed_with(self._of_member[id(own)]) for own in self._groups[number].members]
        shares = tuple(
            replace(share, max_gain_dbi=self._gain_dbi(own))
            for share, own in zip(summed.shares, fed, strict=True)
        )
        return replace(summed, shares=shares, max_gain_dbi=self._gain_dbi(frozenset().union(*fed)))

    def _enter(self, member: Member) -> None:
        feeds = dict.fromkeys(self._feeds[index] for index in member.indexes)
        self._of_member[id(member)] = sorted(feeds, key=lambda feed: -feed.ratio)
        self._member_distances_cm[id(member)] = self._judged.min_distance_cm(member)
        for feed in feeds:
            feed.member_ids.add(id(member))

    def _group_distance_cm(self, group: Group) -> float | None:
        """The one distance at which the sum is 1: √Σ(each radio's highest ratio · d²)."""
        each_cm = [self._member_distances_cm[id(member)] for member in group.members]
        return None if None in each_cm else math.hypot(*(own or 0 for own in each_cm))

    def _fed_with(self, feeds: Iterable[_Feed]) -> frozenset[_Feed]:
        links = {link for feed in feeds for link in feed.links}
        return frozenset(feed for link in links for feed in self._linked[link])

    def _solve(self, fed: frozenset[_Feed]) -> float | None:
        steepest = max((feed.ratio_at_0_dbi for feed in fed), default=math.inf)
        if math.isinf(steepest) or any(feed.least_ratio > 1 for feed in fed):
            return None
        gain = 1 / steepest
        slopes: dict[int, float] = defaultdict(float)
        floors: dict[int, float] = defaultdict(float)
        for feed in fed:
            for own in feed.member_ids:
                slopes[own] = max(slopes[own], feed.ratio_at_0_dbi)
                floors[own] = max(floors[own], feed.least_ratio)
        for number in {number for own in slopes for number in self._groups_with[own]}:
            terms = []
            for own in map(id, self._groups[number].members):
                other = next((feed.ratio for feed in self._of_member[own] if feed not in fed), 0)
                terms.append((slopes.get(own, 0), max(other, floors.get(own, 0))))
            gain = _within_sum(gain, terms)
        return to_db(gain) if gain > 0 else None


def _within_sum(gain: float, terms: list[tuple[float, float]]) -> float:
    """The highest numeric gain up to `gain` at which Σ max(slope · gain, fixed) ≤ 1; else 0."""
    for _ in terms:
        rising = sum(slope for slope, fixed in terms if slope * gain > fixed)
        room = 1 - sum(fixed for slope, fixed in terms if slope * gain <= fixed)
        if rising * gain <= room:
            return gain
        if room <= 0:
            return 0
        gain = room / rising
    return gain if sum(max(slope * gain, fixed) for slope, fixed in terms) <= 1 + 1e-12 else 0


def _feeds_of(
    judged: Judged, results: Sequence[RowResult], antennas: Collection[Antenna]
) -> list[_Feed]:
    """Each row's."""
    names = cache(lambda text: [own.name for own in named_in(text, antennas)] or text.split("+"))
    sub_bands = cache(sub_band)
    found: dict[Hashable, _Feed] = {}
    feeds = []
    for source, result in zip(judged.sources, results, strict=True):
        band = result.antenna_set, result.radio, result.band
        label, span = ("", None)
        if source:
            label, span = source.row.antenna, sub_bands(source.emission.frequency)
        if (feed := found.get((band, label, span))) is None:
            shared = [(name_key(name), span) for name in names(label) if label]
            feed = found[band, label, span] = _Feed([band, (*band[:2], span), *shared])
        ratio = math.inf if result.ratio is None else result.ratio
        at_0_dbi = math.inf if result.max_gain_dbi is None else from_db(-result.max_gain_dbi)
        feed.ratio, feed.ratio_at_0_dbi = max(feed.ratio, ratio), max(feed.ratio_at_0_dbi, at_0_dbi)
        if source and radiated_dbm(source.row) is not None:
            feed.least_ratio = max(feed.least_ratio, ratio)
        feeds.append(feed)
    return feeds
