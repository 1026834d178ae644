"""The worst sum of ratios against distance, and where it crosses the limit."""

from collections.abc import Iterator, Sequence

from reports import display
from reports.documents.charts import svg
from reports.documents.charts.axes import Axis, grid
from reports.documents.charts.shares import bars_of
from reports.exposure.inputs import Row
from reports.exposure.results import Assessment
from reports.exposure.rules import MOBILE_DISTANCE_CM, RuleSet
from reports.exposure.units import near_field_cm

_LEFT, _RIGHT, _TOP, _BOTTOM = 72, svg.WIDTH - 24, 26, 246


def distance_chart(assessment: Assessment, rule_set: RuleSet, rows: Sequence[Row]) -> str | None:
    """None where there is no minimum distance, or the rows are at several distances."""
    ratio, crossing_cm = assessment.highest_ratio, assessment.min_distance_cm
    distances_cm = {row.distance_cm or assessment.distance_cm for row in assessment.rows}
    if not ratio or not crossing_cm or len(distances_cm) > 1:
        return None
    assessed_cm = distances_cm.pop()
    near_cm, far_cm = min(crossing_cm, assessed_cm) / 2, max(crossing_cm, assessed_cm) * 2.5
    worst = bars_of(assessment)[0]

    def ratio_at(distance_cm: float) -> float:
        return (crossing_cm / distance_cm) ** 2

    across = Axis(near_cm, far_cm, _LEFT, _RIGHT, "Distance (cm)")
    quantity = "Sum of ratios" if len(worst.parts) > 1 else "Ratio to the limit"
    up = Axis(ratio_at(far_cm), ratio_at(near_cm), _BOTTOM, _TOP, quantity)
    valid_cm, caution = _valid_from(rule_set, rows)
    edge_cm = min(max(valid_cm, near_cm), far_cm)
    edge = across(edge_cm), up(ratio_at(edge_cm))
    reaches = "The formula reaches the limit" if crossing_cm < valid_cm else "The limit is reached"
    notes = [
        f"Assessed at {display.as_given(assessed_cm)} cm: {display.ratio(ratio)}",
        f"{reaches} at {display.distance_up(crossing_cm)} cm",
        *([caution] if valid_cm > near_cm else []),
    ]
    heading = f"Worst case: {worst.heading(svg.WIDTH - 220)}"
    parts = [
        svg.text(_LEFT, 15, heading, font_weight="bold"),
        svg.box(_LEFT, _TOP, edge[0] - _LEFT, _BOTTOM - _TOP, fill=svg.SHADE),
        *grid(across, up),
        svg.line(_LEFT, up(1), _RIGHT, up(1), svg.RED, stroke_width=1.5),
        _limit_label(up(1)),
        svg.curve([(_LEFT, _TOP), edge], svg.MUTED, stroke_width=1.5, stroke_dasharray="5 4"),
        svg.curve([edge, (_RIGHT, _BOTTOM)], svg.BLUE, stroke_width=2.5),
        svg.line(across(crossing_cm), up(1), across(crossing_cm), _BOTTOM, svg.RED),
        svg.dot(across(crossing_cm), up(1), svg.WHITE, svg.RED),
        svg.dot(across(assessed_cm), up(ratio), svg.BLUE, svg.BLUE),
        *_key(notes),
    ]
    description = ". ".join([f"{quantity} against distance", heading, *notes]) + "."
    return svg.picture(_BOTTOM + 48 + 19 * len(notes), description, parts)


def _valid_from(rule_set: RuleSet, rows: Sequence[Row]) -> tuple[float, str]:
    """The distance under which the curve shows no compliance, and why."""
    spans = {row.frequency for row in rows if row.frequency}
    near_cm = near_field_cm(min(span.low_mhz for span in spans))
    if near_cm <= MOBILE_DISTANCE_CM and any(rule_set.needs_20_cm(span) for span in spans):
        return MOBILE_DISTANCE_CM, "Under 20 cm these limits do not apply: SAR or an exemption does"
    edge = display.distance_up(near_cm)
    return near_cm, f"Within λ/2π ({edge} cm) the far-field formula may not hold"


def _limit_label(y: float) -> str:
    """At the end of the line that the curve is farther from."""
    if y < (_TOP + _BOTTOM) / 2:
        return svg.text(_RIGHT - 6, y + 16, "Limit", svg.RED, font_weight="bold", text_anchor="end")
    return svg.text(_LEFT + 6, y - 6, "Limit", svg.RED, font_weight="bold")


def _key(notes: list[str]) -> Iterator[str]:
    x, y = _LEFT + 7, _BOTTOM + 54
    marks = (
        svg.dot(x, y, svg.BLUE, svg.BLUE),
        svg.dot(x, y + 19, svg.WHITE, svg.RED),
        svg.box(x - 7, y + 31, 14, 14, fill=svg.SHADE, stroke=svg.MUTED, stroke_dasharray="3 2"),
    )
    for index, note in enumerate(notes):
        yield marks[index]
        yield svg.text(x + 15, y + 5 + 19 * index, note)
