"""The calculation alone, in this process."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.figures import Figure, growth, median_s, timed, within
from benchmarks.records import power_rows
from benchmarks.site import Site
from reports.exposure import Conditions, assess, shipped_rule_sets
from reports.exposure.methods import method_of
from reports.tables.rows import read_row


def run(site: Site) -> Iterator[Figure]:
    times = {key: median_s(_assessing(5000, key)) for key in shipped_rule_sets()}
    slowest = max(times, key=times.__getitem__)
    yield within(f"Assess 5,000 rows, slowest rule set (`{slowest}`)", times[slowest], 0.25)
    # By turns, so that a change in the machine's speed touches both sizes alike.
    small, large = _assessing(500, "fcc"), _assessing(5000, "fcc")
    pairs = [(timed(small), timed(large)) for _ in range(25)]
    small_s, large_s = map(statistics.median, zip(*pairs, strict=True))
    yield growth("Assess, 500 to 5,000 rows", small_s, large_s)


def _assessing(count: int, key: str) -> Callable[[], object]:
    rows = [read_row(cells, {}) for cells in power_rows(count)]
    rule_set = shipped_rule_sets()[key]
    distance_cm = 3.0 if method_of(rule_set).for_near else 20.0
    conditions = Conditions(distance_cm=distance_cm, together=(tuple({own.radio for own in rows}),))
    return partial(assess, rows, [rule_set], conditions)
