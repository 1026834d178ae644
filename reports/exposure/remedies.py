"""What would clear a market that nothing clears. Each answer is tried on the whole device."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from reports.display import as_given
from reports.exposure.groups import Group
from reports.exposure.judging import Judged
from reports.exposure.markets import market_verdict
from reports.exposure.methods.protocol import Source
from reports.exposure.results import PASSING, SEVERITY
from reports.exposure.rules import SAR_UP_TO_MHZ
from reports.exposure.units import from_db

Change = Callable[[Source, float], Source]

_LESS_DB = [step / 10 for step in range(1, 601)]
_NEAR_CM = [step / 10 for step in range(1, 200)]
_FAR_CM = range(20, 100_000)
_MOST_ROUNDS = 4


def remedy(market: Sequence[Judged], groups: Sequence[Group]) -> str:
    """Blank where the input must be mended first."""
    sources = [own for own in market[0].sources if own]
    if not sources or len(sources) < len(market[0].sources):
        return ""
    kept, ways = _strongest(sources, groups), []
    few = [_only(own, kept) for own in market]
    among_few = _Search(few, _of_rows(groups, kept))

    def least(change: Change, amounts: Sequence[float]) -> float | None:
        amount = among_few.least(change, amounts)
        if amount and groups and any(_hides_rows(own, change, amount) for own in few):
            return _Search(market, groups).least(change, amounts)
        return amount

    if less_db := least(_quieter, _LESS_DB):
        ways.append(f"{less_db:.1f} dB less power")
    is_near = any(not own.is_far for own in sources)
    distance_cm = is_near and least(_farther, _NEAR_CM)
    if distance_cm := distance_cm or least(_farther, _FAR_CM):
        ways.append(f"a distance of at least {as_given(distance_cm)} cm")
    if not any(own.method.has_headroom for own in market) and not is_near:
        ways.append("an evaluation within the limits")
    if any(
        not own.is_far and own.emission.frequency.low_mhz <= SAR_UP_TO_MHZ
        for own in sources
        if own.row.reported_sar_w_kg is None
    ):
        if not any(own.method.for_near for own in market):
            ways.append("an exemption for use near the body")
        ways.append("a SAR test within the limit")
    return f"It would be cleared by {', or by '.join(ways)}." if ways else ""


def _strongest(sources: Sequence[Source], groups: Sequence[Group]) -> list[int]:
    """Without a row where another in the same sums is stronger, both conducted and radiated."""
    counts_in = defaultdict(list)
    for key, member in {id(own): own for group in groups for own in group.members}.items():
        for index in member.indexes:
            counts_in[index].append(key)
    alike = defaultdict(list)
    for index, (row, own, distance_cm, body_part) in enumerate(sources):
        place = tuple(counts_in[index]), own.frequency, distance_cm, body_part
        known = row.reported_sar_w_kg, own.eirp_dbm is None, own.average_power_mw is None
        alike[place, known].append((own.eirp_dbm or 0, own.average_power_mw or 0, index))
    kept = []
    for each in alike.values():
        highest_mw = -1.0
        for _, power_mw, index in sorted(each, reverse=True):
            if power_mw > highest_mw:
                highest_mw = power_mw
                kept.append(index)
    return kept


def _hides_rows(few: Judged, change: Change, amount: float) -> bool:
    """A row that is over its threshold counts by its MPE ratio, and so maybe below a weaker one."""
    if few.method.weaker_counts_less:
        return False
    tried = _tried(few, range(len(few.sources)), change, amount)
    return any(own.route == "mpe" for own in tried.outcomes)


def _only(judged: Judged, rows: Sequence[int]) -> Judged:
    sources, outcomes = [judged.sources[i] for i in rows], [judged.outcomes[i] for i in rows]
    return Judged(judged.method, sources, outcomes)


def _of_rows(groups: Iterable[Group], rows: Sequence[int]) -> list[Group]:
    """The groups, were there only these rows, in this order."""
    places = {index: place for place, index in enumerate(rows)}
    return [
        group._replace(
            members=tuple(
                own._replace(indexes=tuple(places[i] for i in own.indexes if i in places))
                for own in group.members
            )
        )
        for group in groups
    ]


def _quieter(source: Source, less_db: float) -> Source:
    own = source.emission
    eirp_dbm = None if own.eirp_dbm is None else own.eirp_dbm - less_db
    power_mw = own.average_power_mw and own.average_power_mw / from_db(less_db)
    return source._replace(emission=replace(own, eirp_dbm=eirp_dbm, average_power_mw=power_mw))


def _farther(source: Source, distance_cm: float) -> Source:
    return source._replace(distance_cm=float(max(source.distance_cm, distance_cm)))


class _Search:
    """Bisects over the few worst rows and sums, and adds any that prove the answer wrong."""

    def __init__(self, market: Sequence[Judged], groups: Sequence[Group]) -> None:
        self._market, self._groups = market, groups
        self._rows: set[int] = set()
        self._sums: set[int] = set()
        self._suspect(market)

    def least(self, change: Change, amounts: Sequence[float]) -> float | None:
        for _ in range(_MOST_ROUNDS):
            rows = list(self._rows)
            groups = _of_rows((self._groups[number] for number in self._sums), rows)

            def clears(amount: float, rows: list[int] = rows, groups: list[Group] = groups) -> bool:
                return _is_cleared([_tried(j, rows, change, amount) for j in self._market], groups)

            if not clears(amounts[-1]):
                return None
            amount = amounts[bisect_left(amounts, True, key=clears)]
            every = range(len(self._market[0].sources))
            tried = [_tried(own, every, change, amount) for own in self._market]
            if _is_cleared(tried, self._groups):
                return amount
            self._suspect(tried)
        return None

    def _suspect(self, market: Sequence[Judged]) -> None:
        for judged in market:
            badness = [(SEVERITY[own.verdict], own.ratio or 0) for own in judged.outcomes]
            self._rows.add(badness.index(max(badness)))
            sums = enumerate(map(judged.sum, self._groups))
            if failing := [(number, own) for number, own in sums if own.verdict not in PASSING]:
                number, worst = max(failing, key=lambda item: item[1].sum_of_ratios or 0)
                self._sums.add(number)
                self._rows.update(share.row - 1 for share in worst.shares if share.row)


def _tried(judged: Judged, rows: Sequence[int], change: Change, amount: float) -> Judged:
    sources = [change(own, amount) for index in rows if (own := judged.sources[index])]
    return Judged(judged.method, sources, list(map(judged.method.judge, sources)))


def _is_cleared(market: Sequence[Judged], groups: Sequence[Group]) -> bool:
    return market_verdict([own.verdict(map(own.sum, groups)) for own in market]) in PASSING
