"""All rows and groups under one rule set, as its result."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from reports.display import round_up
from reports.exposure.antennas import Antenna
from reports.exposure.groups import Group
from reports.exposure.headroom import Headroom
from reports.exposure.inputs import Row
from reports.exposure.judging import Judged
from reports.exposure.power import band_of
from reports.exposure.results import (
    PASSING,
    SEVERITY,
    Assessment,
    GroupResult,
    RowResult,
    Verdict,
)
from reports.exposure.solving import Solved
from reports.exposure.units import highest_if_known, margin_db


def assessment_of(
    judged: Judged,
    verdict: Verdict,
    rows: Sequence[Row],
    summed: Sequence[tuple[Group, GroupResult]],
    antennas: Collection[Antenna],
    solved: Solved | None,
) -> Assessment:
    conditions = judged.method.conditions
    results, sums = _row_results(judged, rows), _with_worst_marked(summed)
    if solved:
        results = tuple(map(solved.with_gains, results))
    modes, by_band = defaultdict(list), defaultdict(list)
    for result in results:
        modes[result.antenna_set, result.radio, result.band, result.mode].append(result)
        by_band[result.antenna_set, result.radio, result.band].append(result)
    worst, bands = (tuple(map(worst_row, own.values())) for own in (modes, by_band))
    if judged.method.has_headroom:
        headroom = Headroom(judged, results, [group for group, _ in summed], antennas)
        worst = tuple(map(headroom.of_rows, worst, modes.values()))
        bands = tuple(map(headroom.of_rows, bands, by_band.values()))
        sums = tuple(headroom.of_group(number, own) for number, own in enumerate(sums))
    # A group that is exempt by its total power is measured against 1 mW.
    ratios = [row.ratio for row in results] + [g.total_power_mw or g.sum_of_ratios for g in sums]
    highest_ratio = highest_if_known(ratios)
    min_distance_cm = manual_distance_cm = None
    if highest_ratio is not None and judged.method.has_headroom and verdict != "undetermined":
        parts: list[RowResult | GroupResult] = [*results, *sums]
        min_distance_cm = highest_if_known([part.min_distance_cm for part in parts])
    # The manual may not promise less than a distance that the report assessed.
    assessed_cm = max((row.distance_cm or 0 for row in results), default=0)
    if verdict in PASSING:
        manual_distance_cm = assessed_cm
    elif min_distance_cm is not None:
        manual_distance_cm = max(float(round_up(min_distance_cm, 0)), assessed_cm)
    return Assessment(
        rules=judged.method.rule_set.key,
        tier=conditions.tier,
        distance_cm=conditions.distance_cm,
        reflection=conditions.reflection,
        verdict=verdict,
        rows=results,
        worst=worst,
        bands=bands,
        simultaneous=sums,
        highest_ratio=highest_ratio,
        margin_db=margin_db(highest_ratio),
        min_distance_cm=min_distance_cm,
        manual_distance_cm=manual_distance_cm,
        allowed_gains=solved.allowed_gains if solved else (),
    )


def worst_row(rows: Iterable[RowResult]) -> RowResult:
    """The highest ratio, but a row that could not be judged is never hidden by a pass."""
    # Among passes, one method may give both “complies” and “exempt”.
    return max(rows, key=lambda r: (max(SEVERITY[r.verdict], SEVERITY["complies"]), r.ratio or 0))


def _with_worst_marked(summed: Sequence[tuple[Group, GroupResult]]) -> tuple[GroupResult, ...]:
    """Of the groups that name a band, only each band's worst need be printed."""
    worst: dict[tuple[str, str], tuple[tuple[int, float], int]] = {}
    for number, (group, own) in enumerate(summed):
        badness = max(SEVERITY[own.verdict], SEVERITY["complies"]), round(own.sum_of_ratios or 0, 9)
        for key in ((member.name, group.antenna_set) for member in group.members if member.is_band):
            if key not in worst or badness > worst[key][0]:
                worst[key] = badness, number
    numbers = {number for _, number in worst.values()}
    return tuple(
        replace(own, is_worst=False)
        if number not in numbers and any(member.is_band for member in group.members)
        else own
        for number, (group, own) in enumerate(summed)
    )


def _row_results(judged: Judged, rows: Sequence[Row]) -> tuple[RowResult, ...]:
    results = []
    lines = zip(rows, judged.sources, judged.outcomes, strict=True)
    for number, (row, source, own) in enumerate(lines, 1):
        labels = number, row.radio, band_of(row), row.mode, row.antenna_set, own.verdict
        if source is None:
            results.append(RowResult(*labels, reason=own.reason))
            continue
        emission = source.emission
        powers = emission.power_dbm, emission.gain_dbi, emission.eirp_dbm
        figures: tuple[Any, ...] = (own.ratio, margin_db(own.ratio), *own[2:-2], *source[2:])
        results.append(RowResult(*labels, *powers, *figures))
    return tuple(results)
