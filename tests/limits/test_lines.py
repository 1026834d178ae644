from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from reports.documents.charts import limit_chart
from reports.exposure import Span, shipped_rule_sets
from reports.workflow.limits.changes import changed_lines
from reports.workflow.limits.lines import in_order, read_lines
from reports.workflow.limits.questions import questions

FCC = shipped_rule_sets()["fcc"]
EDGES = [0.000001, 0.3, 30, 30.000001, 1500, 1_000_000]
LIMITS = ["", "", "1", "2*", "f^2", "1/f^2", "1e-12", "1e12", "1e29 f^6", "0", "*", "?"]
ranges = st.sampled_from(
    ["", "x", "30", "0.3-1500", *(f"{low}-{high}" for low, high in pairwise(EDGES))]
)
lines = st.fixed_dictionaries(
    {"tier": st.sampled_from(["general", "occupational"]), "frequency": ranges}
    | dict.fromkeys(("e_v_m", "h_a_m", "density"), st.sampled_from(LIMITS))
)


@given(st.lists(lines, max_size=3))
def test_any_lines_can_be_drawn_and_sound_ones_have_a_limit_throughout(typed):
    reading = read_lines(in_order(typed), replace(FCC, rows=()))
    table = reading.rule_set
    if table.rows:
        chart = limit_chart(table, FCC)
        assert ElementTree.fromstring(chart).get("role") == "img"
        assert "nan" not in chart
    if reading.is_sound:
        assert all(questions(table, FCC))
        assert changed_lines(FCC, table)
        for tier in {row.tier for row in table.rows}:
            rows = table.rows_of(tier)
            whole = Span(rows[0].frequency.low_mhz, rows[-1].frequency.high_mhz)
            assert table.limit_mw_cm2(tier, whole).value > 0
