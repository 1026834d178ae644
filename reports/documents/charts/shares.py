"""Each radio's share of the limit, stacked for the radios that transmit together."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from reports import display
from reports.documents.charts import svg
from reports.exposure.assessment import worst_row
from reports.exposure.results import PASSING, SEVERITY, VERDICT_NAMES, Assessment, Verdict

# Dark and light in turn, so that neighbours differ in greyscale; each with its ink.
_FILLS = (
    (svg.BLUE, svg.WHITE),
    ("#f0b35b", svg.INK),
    ("#2f7565", svg.WHITE),
    ("#b9d7ee", svg.INK),
    ("#5d3f7c", svg.WHITE),
    ("#c9cdd2", svg.INK),
)
_LEFT, _RIGHT, _TOP = 4, svg.WIDTH - 4, 22
_BAR_HEIGHT, _LINE_HEIGHT = 20, 19
_MAX_HEIGHT = 720  # A picture cannot break across pages.
_MAX_PARTS = 12


@dataclass(frozen=True, slots=True)
class Bar:
    title: str
    antenna_set: str
    verdict: Verdict
    total: float | None
    parts: tuple[tuple[str, float | None], ...]

    @property
    def outcome(self) -> str:
        name = VERDICT_NAMES[self.verdict]
        return name if self.total is None else f"{display.ratio(self.total)} · {name}"

    @property
    def length(self) -> float:
        return math.fsum(ratio or 0 for _, ratio in self.parts)

    def heading(self, width: float) -> str:
        where = f", antenna set {svg.shortened(self.antenna_set, 130)}" if self.antenna_set else ""
        return svg.shortened(self.title, width - svg.width_of(where)) + where


def bars_of(assessment: Assessment) -> list[Bar]:
    """One for each group in each antenna set, and for each radio in no group. Worst first."""
    bars = []
    for group in assessment.simultaneous:
        title = " + ".join(share.radio for share in group.shares)
        total, parts = group.sum_of_ratios, tuple((s.radio, s.ratio) for s in group.shares)
        if group.total_power_mw is not None:
            total, parts = group.total_power_mw, (("Total power / 1 mW", group.total_power_mw),)
        bars.append(Bar(title, group.antenna_set, group.verdict, total, parts))
    grouped = {radio for group in assessment.simultaneous for radio in group.radios}
    alone = defaultdict(list)
    for row in assessment.rows:
        if row.radio not in grouped:
            alone[row.radio or row.band or "Transmitter", row.antenna_set].append(row)
    for (radio, antenna_set), rows in alone.items():
        worst = worst_row(rows)
        bars.append(Bar(radio, antenna_set, worst.verdict, worst.ratio, (("", worst.ratio),)))
    return sorted(bars, key=lambda bar: (SEVERITY[bar.verdict], bar.length), reverse=True)


def share_chart(assessment: Assessment) -> str | None:
    """None where no radio has a ratio."""
    bars = bars_of(assessment)
    if not any(bar.length for bar in bars):
        return None
    per_ratio = (_RIGHT - _LEFT) / (1.06 * max(1, *(bar.length for bar in bars)))
    limit_x = _LEFT + per_ratio
    exemption = any(row.route for row in assessment.rows)
    label = "Threshold (ratio 1)" if exemption else "Limit (ratio 1)"
    width = 1.15 * svg.width_of(label)  # Bold is wider, and so is the pages' typeface.
    label_x = min(max(limit_x - width / 2, _LEFT), _RIGHT - width)
    parts = [svg.text(label_x, 13, label, svg.RED, font_weight="bold")]
    spoken: list[str] = []
    y = _TOP
    for bar in bars:
        key, key_height = _key(bar, y + _LINE_HEIGHT + _BAR_HEIGHT + 6)
        bottom = y + _LINE_HEIGHT + _BAR_HEIGHT + key_height + 14
        if bottom > _MAX_HEIGHT:
            note = f"{len(bars) - len(spoken)} more, none worse than these, are not drawn."
            parts.append(svg.text(_LEFT, y + 13, note, svg.MUTED))
            spoken.append(note)
            y += _LINE_HEIGHT
            break
        parts += [*_bar(bar, y, per_ratio), *key]
        spoken.append(f"{bar.heading(svg.WIDTH)}: {bar.outcome}.")
        y = bottom
    return svg.picture(y, " ".join(["Share of the limit.", *spoken]), parts)


def _bar(bar: Bar, y: float, per_ratio: float) -> Iterator[str]:
    room = 0.92 * (_RIGHT - _LEFT - svg.width_of(bar.outcome)) - 24  # Bold is wider.
    ink = svg.INK if bar.verdict in PASSING else svg.RED
    yield svg.text(_LEFT, y + 13, bar.heading(room), font_weight="bold")
    yield svg.text(_RIGHT, y + 13, bar.outcome, ink, font_weight="bold", text_anchor="end")
    top, x = y + _LINE_HEIGHT, float(_LEFT)
    if bar.total is None:
        # What is unknown may be of any length, so the bar is left open beyond the limit.
        open_end = {"fill": "none", "stroke": svg.MUTED, "stroke_dasharray": "4 3"}
        yield svg.box(x, top, _RIGHT - x, _BAR_HEIGHT, **open_end)
    else:
        yield svg.box(x, top, per_ratio, _BAR_HEIGHT, fill=svg.SHADE)
    for index, (_, ratio) in enumerate(_parts(bar)):
        if ratio is not None:
            fill, number_ink = _FILLS[index % len(_FILLS)]
            width = ratio * per_ratio
            yield svg.box(x, top, max(width, 1), _BAR_HEIGHT, fill=fill)
            if len(bar.parts) > 1 and width > 16:
                number = str(index + 1)
                yield svg.text(x + width / 2, top + 15, number, number_ink, text_anchor="middle")
            x += width
    limit_x = _LEFT + per_ratio
    for colour, thickness in ((svg.WHITE, 4), (svg.RED, 2)):
        ends = limit_x, top - 2, limit_x, top + _BAR_HEIGHT + 2
        yield svg.line(*ends, colour, stroke_width=thickness)


def _key(bar: Bar, top: float) -> tuple[list[str], int]:
    """The numbered key under a stacked bar, and its height."""
    key, x, lines = [], float(_LEFT), 0
    for index, (name, ratio) in enumerate(_parts(bar)):
        if not name:
            continue
        words = (
            f"{svg.shortened(name, 220)}: {'unknown' if ratio is None else display.ratio(ratio)}"
        )
        width = 22 + svg.width_of(words)
        if not lines or x + width > _RIGHT:
            x, lines = _LEFT, lines + 1
        y = top + (lines - 1) * _LINE_HEIGHT
        fill, ink = _FILLS[index % len(_FILLS)]
        key += [
            svg.box(x, y, 17, 15, fill=fill),
            svg.text(x + 8.5, y + 12, str(index + 1), ink, text_anchor="middle", font_size=11),
            svg.text(x + 22, y + 12, words),
        ]
        x += width + 14
    return key, lines * _LINE_HEIGHT


def _parts(bar: Bar) -> list[tuple[str, float | None]]:
    if len(bar.parts) <= _MAX_PARTS:
        return list(bar.parts)
    ordered = sorted(bar.parts, key=lambda part: -math.inf if part[1] is None else -part[1])
    rest = [ratio for _, ratio in ordered[_MAX_PARTS - 1 :]]
    total = None if None in rest else math.fsum(ratio or 0 for ratio in rest)
    return [*ordered[: _MAX_PARTS - 1], (f"{len(rest)} others", total)]
