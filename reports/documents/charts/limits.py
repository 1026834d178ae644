"""A table's limits against frequency, where a mistyped line stands out as a step."""

from collections.abc import Iterator
from typing import NamedTuple

from reports.documents.charts import svg
from reports.documents.charts.axes import Axis, grid
from reports.exposure.inputs import TIER_NAMES, Tier
from reports.exposure.methods import method_of
from reports.exposure.rules import LimitRow, RuleSet

_WIDTH = 520
_LEFT, _RIGHT, _TOP, _BOTTOM = 72, _WIDTH - 24, 8, 268
_PENS: dict[Tier, dict[str, str | float]] = {
    "general": {"stroke_width": 2.5},
    "occupational": {"stroke_width": 2, "stroke_dasharray": "7 3"},
}
_COLOURS: dict[Tier, str] = {"general": svg.BLUE, "occupational": "#a8560a"}
_EARLIER = "#c3cad2"

Stretch = list[tuple[float, float]]  # MHz and limit, with no gap in frequency


class Trace(NamedTuple):
    name: str
    colour: str
    pen: dict[str, str | float]
    stretches: list[Stretch]


def limit_chart(rule_set: RuleSet, earlier: RuleSet | None = None) -> str | None:
    """`earlier` is drawn pale behind, for comparison. None where no line has a limit."""
    shape = method_of(rule_set).table
    traces = [
        Trace(name if shape.has_tiers else "Threshold", _COLOURS[tier], _PENS[tier], stretches)
        for tier, name in TIER_NAMES.items()
        if (stretches := _stretches(rule_set, tier, rule_set))
    ]
    if not traces:
        return None
    if earlier:
        before = [each for tier in TIER_NAMES for each in _stretches(earlier, tier, rule_set)]
        traces.insert(
            0, Trace(f"Revision {earlier.revision}", _EARLIER, {"stroke_width": 7}, before)
        )
    points = [point for trace in traces for stretch in trace.stretches for point in stretch]
    frequencies, values = zip(*points, strict=True)
    across = Axis(min(frequencies) / 1.3, max(frequencies) * 1.3, _LEFT, _RIGHT, "Frequency (MHz)")
    quantity = shape.quantity.format(unit=rule_set.unit)
    up = Axis(min(values) / 2, max(values) * 2, _BOTTOM, _TOP, quantity)
    parts = [*grid(across, up), *_key(traces)]
    for trace in traces:
        for stretch in trace.stretches:
            placed = [(across(mhz), up(value)) for mhz, value in stretch]
            parts.append(svg.curve(placed, trace.colour, stroke_linejoin="round", **trace.pen))
    description = f"{up.title} against frequency, drawn from the lines of the table."
    return svg.picture(_BOTTOM + 48 + 19 * len(traces), description, parts, _WIDTH)


def _stretches(rule_set: RuleSet, tier: Tier, units_of: RuleSet) -> list[Stretch]:
    stretches: list[Stretch] = []
    joins_all = method_of(rule_set).table.has_points
    for row in sorted(rule_set.rows, key=lambda row: row.frequency.low_mhz):
        if row.tier == tier and (points := _points(rule_set, row, units_of)):
            if stretches and (joins_all or stretches[-1][-1][0] == row.frequency.low_mhz):
                stretches[-1] += points
            else:
                stretches.append(points)
    return stretches


def _points(rule_set: RuleSet, row: LimitRow, units_of: RuleSet) -> Stretch:
    low, high = row.frequency.low_mhz, row.frequency.high_mhz
    # The stricter of E and H may change within a line, so its ends are not enough.
    inside = [low * (high / low) ** (step / 12) for step in range(1, 12)]
    scale = units_of.units_per_mw_cm2 / rule_set.units_per_mw_cm2
    method = method_of(rule_set)
    levels = ((mhz, method.level(row, mhz)) for mhz in (low, *inside, high))
    return [(mhz, level * scale) for mhz, level in levels if level]


def _key(traces: list[Trace]) -> Iterator[str]:
    for index, trace in enumerate(traces):
        y = _BOTTOM + 54 + 19 * index
        yield svg.curve([(_LEFT, y), (_LEFT + 27, y)], trace.colour, **trace.pen)
        yield svg.text(_LEFT + 35, y + 5, trace.name)
