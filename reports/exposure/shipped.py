"""The rule sets that come with Farfield. An installation copies them once, then keeps its own."""

import tomllib
from dataclasses import replace
from importlib.resources import files
from typing import Any

from reports.exposure.inputs import TIER_NAMES, Span, Tier
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import parse_term

_KEYS = ("fcc", "fcc-exemption", "ised", "ised-exemption", "ised-4", "eu", "icnirp-2020")
_TERMS = {"e": "e_v_m", "h": "h_a_m", "s": "density", "minutes": "minutes", "w": "threshold_w"}


def shipped_rule_sets() -> dict[str, RuleSet]:
    rule_sets = {key: _load(key) for key in _KEYS}
    rule_sets["fcc-exemption"] = replace(rule_sets["fcc-exemption"], fallback=rule_sets["fcc"])
    return rule_sets


def _load(key: str) -> RuleSet:
    data = tomllib.loads((files("reports.exposure") / "data" / f"{key}.toml").read_text("utf-8"))
    rows = tuple(_row(tier, line) for tier in TIER_NAMES for line in data.pop(tier, ()))
    return RuleSet(key=key, rows=rows, **data)


def _row(tier: Tier, line: dict[str, Any]) -> LimitRow:
    terms: dict[str, Any] = {
        field: parse_term(line[name]) for name, field in _TERMS.items() if name in line
    }
    frequency = Span(*map(float, line["mhz"]))
    return LimitRow(tier, frequency, plane_wave=line.get("plane_wave", False), **terms)
