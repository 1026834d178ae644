"""Rows and their sums under one method: for the result itself, and for asking “what if”."""

import math
from collections.abc import Iterable, Sequence

from reports.exposure.completeness import what_is_missing
from reports.exposure.groups import Group, Member
from reports.exposure.inputs import Conditions, Row
from reports.exposure.methods.protocol import Method, Outcome, Source
from reports.exposure.power import Emission, band_of
from reports.exposure.results import GroupResult, Share, Verdict, worst_verdict
from reports.exposure.units import highest_if_known, margin_db, ratio_of


def source_of(row: Row, emission: Emission, conditions: Conditions) -> Source:
    distance_cm = conditions.distance_cm if row.distance_cm is None else row.distance_cm
    return Source(row, emission, distance_cm, row.body_part or conditions.body_part)


class Judged:
    """A row that lacks something has no source."""

    def __init__(
        self, method: Method, sources: Sequence[Source | None], outcomes: Sequence[Outcome]
    ) -> None:
        self.method = method
        self.sources = sources
        self.outcomes = outcomes
        self._shares: dict[int, tuple[Member, Share]] = {}

    def changed(self, sources: dict[int, Source]) -> "Judged":
        """With these in place of some sources, or after them."""
        every = dict(enumerate(self.sources)) | sources
        outcomes = dict(enumerate(self.outcomes))
        outcomes |= {index: self.method.judge(own) for index, own in sources.items()}
        return Judged(self.method, list(every.values()), list(outcomes.values()))

    def verdict(self, sums: Iterable[GroupResult]) -> Verdict:
        return worst_verdict({own.verdict for own in self.outcomes} | {own.verdict for own in sums})

    def sum(self, group: Group) -> GroupResult:
        """Each radio's worst ratio is added, never the densities."""
        shares = tuple(map(self.share, group.members))
        labels = group.names, group.antenna_set
        total = ratio_of(math.fsum(share.ratio or 0 for share in shares), 1)
        passed, failed = self.method.sum_verdicts(shares)
        unknown = [share.radio for share in shares if share.ratio is None]
        known_total = None if unknown else total
        if total <= 1 and not unknown:
            return GroupResult(*labels, passed, shares, total, margin_db(total))
        if (total_mw := self._exempt_total_mw(group)) is not None:
            margin = margin_db(total_mw)
            return GroupResult(
                *labels, passed, shares, known_total, margin, total_power_mw=total_mw
            )
        if not unknown:
            return GroupResult(*labels, failed, shares, total, margin_db(total))
        reason = f"No ratio is known for {', '.join(unknown)}, and no radio may be left out."
        is_over = total > 1 or any(
            own.row and self.outcomes[own.row - 1].verdict == "exceeds" for own in shares
        )
        return GroupResult(*labels, failed if is_over else "undetermined", shares, reason=reason)

    def share(self, member: Member) -> Share:
        # By identity, as hashing thousands of indexes for each group would cost more than the sum.
        if id(member) not in self._shares:
            self._shares[id(member)] = member, self._worst_share(member)
        return self._shares[id(member)][1]

    def _worst_share(self, member: Member) -> Share:
        """An unknown ratio may be the highest, so it is the worst."""
        worst = None
        for index in member.indexes:
            source = self.sources[index]
            part = self.method.part(source, self.outcomes[index]) if source else None
            if source is None or part is None or part.ratio is None:
                return Share(member.name, index + 1, None)
            if worst is None or part.ratio > worst[0]:
                worst = part.ratio, index, part, source.row
        if worst is None:
            return Share(member.name, None, None)
        ratio, index, (_, route, value, limit, unit), row = worst
        return Share(member.name, index + 1, ratio, route, value, limit, None, unit, band_of(row))

    def _exempt_total_mw(self, group: Group) -> float | None:
        if self.method.exempt_total_mw is None:
            return None
        highest_mw = list(map(self.highest_power_mw, group.members))
        total_mw = math.fsum(math.inf if own is None else own for own in highest_mw)
        return total_mw if ratio_of(total_mw, self.method.exempt_total_mw) < 1 else None

    def min_distance_cm(self, member: Member) -> float | None:
        outcomes = (self.outcomes[index] for index in member.indexes)
        return highest_if_known([own.min_distance_cm if own.ratio else None for own in outcomes])

    def highest_power_mw(self, member: Member) -> float | None:
        """Unknown unless every row's time-averaged conducted power is known."""
        sources = (self.sources[index] for index in member.indexes)
        return highest_if_known([own.emission.average_power_mw if own else None for own in sources])


def judge(method: Method, rows: Sequence[Row], emissions: Sequence[Emission | None]) -> Judged:
    sources = [
        source_of(row, emission, method.conditions) if emission else None
        for row, emission in zip(rows, emissions, strict=True)
    ]
    outcomes = [
        method.judge(source) if source else Outcome("undetermined", reason=what_is_missing(row))
        for row, source in zip(rows, sources, strict=True)
    ]
    return Judged(method, sources, outcomes)
