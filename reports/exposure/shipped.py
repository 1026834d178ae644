"""The rule sets that come with Farfield. An installation copies them once, then keeps its own."""

import tomllib
from dataclasses import replace
from importlib.resources import files
from typing import Any

from reports.exposure.inputs import TIER_NAMES, Span, Tier
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import parse_term

# A table comes after those that it falls back on.
_KEYS = (
    *("fcc", "fcc-exemption", "ised", "ised-exemption", "ised-4", "eu", "icnirp-2020"),
    *("fcc-sar-exclusion", "ised-sar-exemption", "eu-low-power"),
    *("japan", "korea", "new-zealand", "uk"),
)
_CAPS_KEYS = ("fcc-caps", "ised-caps")
_TERMS = {"e": "e_v_m", "h": "h_a_m", "s": "density", "minutes": "minutes", "w": "threshold_w"}


def shipped_rule_sets() -> dict[str, RuleSet]:
    """Those to assess under, each with its market's caps."""
    caps = {own.market: own for own in shipped_caps().values()}
    return {key: replace(own, caps=caps.get(own.market)) for key, own in _read(_KEYS).items()}


def shipped_caps() -> dict[str, RuleSet]:
    return _read(_CAPS_KEYS)


def _read(keys: tuple[str, ...]) -> dict[str, RuleSet]:
    rule_sets: dict[str, RuleSet] = {}
    for key in keys:
        text = (files("reports.exposure") / "data" / f"{key}.toml").read_text("utf-8")
        data = tomllib.loads(text)
        rows = tuple(_row(tier, line) for tier in TIER_NAMES for line in data.pop(tier, ()))
        data |= {own: rule_sets[data[own]] for own in ("fallback", "far_exemption") if own in data}
        rule_sets[key] = RuleSet(key=key, rows=rows, **data)
    return rule_sets


def _row(tier: Tier, line: dict[str, Any]) -> LimitRow:
    terms: dict[str, Any] = {
        field: parse_term(line[name]) for name, field in _TERMS.items() if name in line
    }
    frequency = Span(*map(float, line["mhz"]))
    figures = tuple((name, float(value)) for name, value in line.get("figures", {}).items())
    plane_wave, texts = line.get("plane_wave", False), tuple(line.get("texts", {}).items())
    return LimitRow(tier, frequency, plane_wave=plane_wave, figures=figures, texts=texts, **terms)
