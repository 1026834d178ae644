"""Runs limits.csv: each shipped table, read at both ends of every line and beyond its own ends.

Two values fix a·f^b, so no line can change unseen. The answers were worked out separately from
the regulations' formulas, to seven digits; never take one from Farfield itself.
"""

import csv
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files
from typing import cast

from reports.exposure.inputs import Span, Tier
from reports.exposure.rules import RuleSet
from reports.exposure.spans import touches
from reports.workflow.limits.shapes import lines_of, shape_of
from reports.workflow.validation.outcomes import Case, Check

Probe = dict[str, str]
Levels = dict[str, float]

_LEVELS = {
    "limit_mw_cm2": "S {} mW/cm²",
    "e_v_m": "E {} V/m",
    "h_a_m": "H {} A/m",
    "minutes": "{} min",
    "threshold_w": "{} W",
    "plane_wave": "plane wave",
}
_TOLERANCE = 1e-6


def covered_keys() -> set[str]:
    return {key for key, _ in _probes()}


def table_cases(rule_sets: Mapping[str, RuleSet]) -> Iterator[Case]:
    for (key, tier), probes in _probes().items():
        if rule_set := rule_sets.get(key):
            has_tiers = shape_of(rule_set.kind).has_tiers
            name = f"{rule_set.name}, {tier} tier" if has_tiers else rule_set.name
            given = f"Revision {rule_set.revision} of {key}: {rule_set.citation}"
            yield Case(name, "", (given,), tuple(_checks(rule_set, tier, probes)))
        else:
            yield Case(
                f"{key}, {tier} tier", "", (), (Check("Table", "in force", "missing", False),)
            )


def _checks(rule_set: RuleSet, tier: Tier, probes: list[Probe]) -> Iterator[Check]:
    lines, shape = lines_of(rule_set, tier), shape_of(rule_set.kind)
    # One probe for a point; else two for each line and two outside. A line added between probes
    # shows only here.
    count = len(probes) if shape.has_points else len(probes) // 2 - 1
    yield Check("Lines", str(count), str(len(lines)), count == len(lines))
    for probe in probes:
        at = Span(float(probe["frequency_mhz"]), float(probe["frequency_mhz"]))
        expected = {name: float(probe[name]) for name in _LEVELS if probe[name]}
        figures = (own.split("=") for own in probe["figures"].split())
        expected |= {name: float(value) for name, value in figures}
        yield level_check(rule_set, tier, at, expected)


def level_check(rule_set: RuleSet, tier: Tier, at: Span, expected: Levels) -> Check:
    obtained = _levels(rule_set, tier, at)
    is_overlap = sum(touches(line.frequency, at) for line in lines_of(rule_set, tier)) > 1
    agrees = expected.keys() == obtained.keys() and all(
        math.isclose(value, obtained[name], rel_tol=_TOLERANCE) for name, value in expected.items()
    )
    shown = "lines overlap" if is_overlap else _text(obtained)
    return Check(f"{at} MHz", _text(expected), shown, agrees and not is_overlap)


def _levels(rule_set: RuleSet, tier: Tier, at: Span) -> Levels:
    found = {
        "limit_mw_cm2": rule_set.limit_mw_cm2(tier, at),
        "e_v_m": rule_set.e_limit_v_m(tier, at),
        "h_a_m": rule_set.h_limit_a_m(tier, at),
        "threshold_w": rule_set.threshold_w(at),
    }
    levels = {name: level.value for name, level in found.items() if level}
    for line in lines_of(rule_set, tier):
        if touches(line.frequency, at):
            levels |= dict(line.figures)
    if limit := found["limit_mw_cm2"]:
        if limit.row.minutes:
            levels["minutes"] = limit.row.minutes.at(at.low_mhz)
        if limit.row.plane_wave:
            levels["plane_wave"] = 1
    return levels


def _text(levels: Levels) -> str:
    parts = (
        _LEVELS.get(name, f"{name}: {{}}").format(f"{value:.7g}") for name, value in levels.items()
    )
    return "; ".join(part.replace(" ", "\N{NO-BREAK SPACE}") for part in parts) or "no limit"


@cache
def _probes() -> dict[tuple[str, Tier], list[Probe]]:
    text = (files("reports.workflow.validation") / "limits.csv").read_text("utf-8")
    probes = defaultdict(list)
    for probe in csv.DictReader(text.splitlines()):
        probes[probe["rules"], cast(Tier, probe["tier"])].append(probe)
    return probes
