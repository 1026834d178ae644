"""Thresholds that are far from those of a like table, as when they are typed in another unit."""

from collections.abc import Iterator
from itertools import pairwise

from reports.display import as_given, significant
from reports.exposure.inputs import TIER_NAMES, Tier
from reports.exposure.methods.wording import TableColumn
from reports.exposure.rules import LimitRow, RuleSet
from reports.workflow.limits.shapes import (
    ends_of,
    heading,
    in_tier,
    level_unit,
    lines_of,
    shape_of,
    values_of,
)

_FAR_BELOW = 0.01  # W typed for mW


def far_from(rule_set: RuleSet, usual: RuleSet, named: str, factor: float) -> Iterator[str]:
    """For each line, the first cell that is over `factor` times the usual one, or far below it."""
    shape, unit = shape_of(rule_set.kind), level_unit(rule_set)
    if shape.needs_any:
        return  # Its columns restate one limit, so they are checked against each other.
    for row in rule_set.rows:
        for column, mhz, typed, known in _compared(row, usual, shape.columns):
            if not _FAR_BELOW * known <= typed <= factor * known:
                what = f"“{heading(column)}”" if len(shape.columns) > 1 else "the threshold"
                words = (
                    f"at {as_given(mhz)} MHz {what} is {significant(typed)}{unit}, where {named} "
                    f"has {significant(known)}. Check the figure"
                )
                cure = f", and that it is in{unit}." if unit else "."
                yield in_tier(rule_set, row.tier, words + cure)
                break


def out_of_order(rule_set: RuleSet, usual: RuleSet) -> Iterator[str]:
    """Where the usual table's figures rise from column to column, so should this one's."""
    if any(_falls(row) for row in usual.rows):
        return
    headings = {column.key: heading(column) for column in shape_of(rule_set.kind).columns}
    for row in rule_set.rows:
        for left, right in _falls(row)[:1]:
            words = (
                f"for {row.frequency} MHz, {as_given(row.figure(left))} under “{headings[left]}” "
                f"is above {as_given(row.figure(right))} under “{headings[right]}”."
            )
            yield in_tier(rule_set, row.tier, words)


def lost_points(rule_set: RuleSet, usual: RuleSet, named: str) -> Iterator[str]:
    """A table of points has no gaps to show that a line was left out."""
    if shape_of(rule_set.kind).has_points:
        for tier in TIER_NAMES:
            own = {row.frequency for row in lines_of(rule_set, tier)}
            if lost := [
                str(row.frequency) for row in lines_of(usual, tier) if row.frequency not in own
            ]:
                words = f"there is no line for {', '.join(lost)} MHz, as there is in {named}."
                yield in_tier(rule_set, tier, words)


def _compared(
    row: LimitRow, usual: RuleSet, columns: tuple[TableColumn, ...]
) -> Iterator[tuple[TableColumn, float, float, float]]:
    """At the line's ends, and at each of the usual table's edges within it."""
    edges = sorted({mhz for own in usual.rows for mhz in ends_of(own)})
    for mhz in row.frequency.corners(*edges):
        typed, known = values_of(row, mhz), _nearest_values(usual, row.tier, mhz)
        for column in columns:
            if column.key in typed and column.key in known:
                yield column, mhz, typed[column.key], known[column.key]


def _nearest_values(rule_set: RuleSet, tier: Tier, mhz: float) -> dict[str, float]:
    """On an edge, the laxer line's; beyond the table, those at its end."""
    places = [
        (row, min(max(mhz, row.frequency.low_mhz), row.frequency.high_mhz))
        for row in lines_of(rule_set, tier)
    ]
    places.sort(key=lambda own: (abs(own[1] - mhz), -sum(values_of(*own).values())))
    return values_of(*places[0]) if places else {}


def _falls(row: LimitRow) -> list[tuple[str, str]]:
    return [(left, right) for (left, a), (right, b) in pairwise(row.figures) if a > b]
