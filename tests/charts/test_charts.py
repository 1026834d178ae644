import math
from xml.etree import ElementTree

import pytest

from reports.documents.charts import distance_chart, limit_chart, share_chart
from reports.exposure import Conditions, Row, Span, assess, shipped_rule_sets

RULES = shipped_rule_sets()
SVG = "{http://www.w3.org/2000/svg}"
RED, TRACK = "#b02a37", "#eef1f4"


def row(radio, ratio, mhz=2400, **more):
    """A row at `ratio` of 1 mW/cm², at 20 cm."""
    power_dbm = 10 * math.log10(ratio * 4 * math.pi * 400)
    return Row(Span(mhz, mhz), radio=radio, measured_dbm=power_dbm, gains_dbi=(0,), **more)


def charts(rows, key="fcc", **conditions):
    conditions = Conditions(**conditions)
    assessment = assess(rows, [RULES[key]], conditions).assessments[0]
    drawn = share_chart(assessment), distance_chart(assessment, RULES[key], rows)
    return [ElementTree.fromstring(chart) if chart else None for chart in drawn]


def words(chart):
    return [element.text for element in chart.iter(f"{SVG}text")]


def numbers(element, *names):
    return [float(element.get(name)) for name in names]


def test_shares_are_stacked_in_proportion_to_the_limit():
    chart, _ = charts([row("A", 0.5), row("B", 0.25)], together=(("A", "B"),))
    track, first, second = (numbers(r, "x", "width") for r in chart.findall(f"{SVG}rect")[:3])
    [limit_x] = numbers(chart.find(f"{SVG}line[@stroke='{RED}']"), "x1")
    assert limit_x == pytest.approx(sum(track), abs=0.2)
    assert first == pytest.approx([track[0], track[1] / 2], abs=0.2)
    assert second == pytest.approx([sum(first), track[1] / 4], abs=0.2)
    assert {"A + B", "0.7500 · Complies", "A: 0.5000", "B: 0.2500"} <= set(words(chart))


def test_each_antenna_set_and_each_lone_radio_has_a_bar_worst_first():
    rows = [
        row("A", 0.1, antenna_set="In"),
        row("A", 0.9, antenna_set="Out"),
        row("B", 0.2),
        row("C", 0.4),
        row("C", 0.05),
    ]
    chart, _ = charts(rows, together=(("A", "B"),))
    assert chart.get("aria-label") == (
        "Share of the limit. A + B, antenna set Out: 1.100 · Exceeds the limit. "
        "C: 0.4000 · Complies. A + B, antenna set In: 0.3000 · Complies."
    )


def test_an_unknown_share_is_not_drawn_as_a_pass():
    shares, distance = charts([row("A", 0.5), row("B", 0.1, mhz=0.1)], together=(("A", "B"),))
    assert {"Undetermined", "B: unknown"} <= set(words(shares))
    assert shares.find(f"{SVG}rect[@fill='{TRACK}']") is None
    assert distance is None


def test_many_radios_fit_on_a_page_and_keep_the_worst():
    rows = [row(f"Radio {n}", n / 100) for n in range(1, 81)]
    chart, _ = charts(rows, together=(tuple(f"Radio {n}" for n in range(1, 31)),))
    assert float(chart.get("height")) < 760
    assert {"4.650 · Exceeds the limit", "19 others: 1.900", "Radio 80"} <= set(words(chart))
    assert words(chart)[-1].endswith("more, none worse than these, are not drawn.")


def test_a_group_exempt_by_its_power_is_drawn_against_1_mw():
    rows = [Row(Span(13, 13), radio=n, measured_dbm=-10, gains_dbi=(0,)) for n in "AB"]
    shares, distance = charts(rows, "fcc-exemption", distance_cm=5, together=(("A", "B"),))
    assert {"0.2000 · Exempt", "Threshold (ratio 1)"} <= set(words(shares))
    assert distance is None


@pytest.mark.parametrize("name", ['<script>"&\x00\x0b\ufffe', "無線" * 100, "W" * 200])
def test_names_stay_short_text_and_nothing_needs_a_style(name):
    for chart in charts([row(name, 0.2), row("B", 0.2)], together=((name, "B"),)):
        assert {e.tag.removeprefix(SVG) for e in chart.iter()} <= {
            "svg", "text", "rect", "line", "polyline", "circle",
        }  # fmt: skip
        assert not any({"style", "id"} & set(element.keys()) for element in chart.iter())
        assert max(text.count("W") + text.count("無") * 2 for text in words(chart)) < 45


def test_the_crossing_lies_on_the_limit_at_the_minimum_distance():
    _, chart = charts([row("A", 1), row("B", 5.25)], together=(("A", "B"),))
    assert {"The limit is reached at 50.00 cm", "Assessed at 20 cm: 6.250"} <= set(words(chart))
    crossing, assessed = (numbers(c, "cx", "cy") for c in chart.findall(f"{SVG}circle")[:2])
    ticks = {t.text: float(t.get("x")) for t in chart.findall(f"{SVG}text[@text-anchor='middle']")}
    assert (crossing[0], assessed[0]) == (ticks["50"], ticks["20"])
    assert [crossing[1]] == numbers(chart.find(f"{SVG}line[@stroke='{RED}']"), "y1")


def test_the_curve_is_solid_only_where_the_limits_apply():
    _, chart = charts([row("A", 0.25)])
    solid = chart.findall(f"{SVG}polyline")[1]
    assessed = chart.findall(f"{SVG}circle")[1]
    assert float(solid.get("points").split(",")[0]) == float(assessed.get("cx"))
    assert "The formula reaches the limit at 10.00 cm" in words(chart)
    assert "Under 20 cm these limits do not apply" in chart.get("aria-label")


def test_the_20_cm_rule_is_not_drawn_above_6_ghz():
    _, chart = charts([row("A", 0.25, mhz=60000)])
    assert "The limit is reached at 10.00 cm" in words(chart)
    assert "Under 20 cm" not in chart.get("aria-label")


def test_nothing_is_drawn_for_a_portable_device_or_no_rows():
    assert charts([row("A", 0.01)], distance_cm=5) == [None, None]
    assert charts([]) == [None, None]


@pytest.mark.parametrize("key", RULES)
def test_a_shipped_table_is_one_unbroken_curve_for_each_tier(key):
    chart = ElementTree.fromstring(limit_chart(RULES[key]))
    curves = [c for c in chart.findall(f"{SVG}polyline") if c.get("stroke-linejoin")]
    assert len(curves) == len({line.tier for line in RULES[key].rows})
