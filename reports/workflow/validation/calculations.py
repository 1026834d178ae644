"""Runs cases.toml: rows as typed, through the reader and the calculation."""

import csv
import tomllib
from collections.abc import Iterator, Mapping
from decimal import Decimal
from importlib.resources import files
from typing import Any

from reports.display import significant
from reports.exposure import Conditions, RuleSet, assess
from reports.exposure.inputs import TIER_NAMES
from reports.exposure.methods import needs_gain
from reports.exposure.results import VERDICT_NAMES, Assessment
from reports.tables.columns import HEADINGS
from reports.tables.rows import read_row
from reports.workflow.validation.outcomes import Case, Check

_QUANTITIES = {
    "allowed_gain_dbi": "allowed gain (dBi)",
    "cap_gain_dbi": "gain by the cap (dBi)",
    "compared_mw": "power compared (mW)",
    "density_mw_cm2": "power density (mW/cm²)",
    "e_v_m": "E (V/m)",
    "eirp_dbm": "EIRP (dBm)",
    "estimated_sar_w_kg": "estimated SAR (W/kg)",
    "exclusion_unrounded": "exclusion value, unrounded",
    "exclusion_value": "exclusion value, by the rule",
    "gain_dbi": "directional gain (dBi)",
    "h_a_m": "H (A/m)",
    "limit_mw_cm2": "limit (mW/cm²)",
    "margin_db": "margin (dB)",
    "max_gain_dbi": "maximum gain (dBi)",
    "min_distance_cm": "minimum distance (cm)",
    "power_dbm": "power (dBm)",
    "ratio": "ratio",
    "route": "route",
    "sum_of_ratios": "sum of ratios",
    "threshold_mw": "threshold (mW)",
    "verdict": "verdict",
}


def calculation_cases(rule_sets: Mapping[str, RuleSet]) -> Iterator[Case]:
    text = (files("reports.workflow.validation") / "cases.toml").read_text("utf-8")
    return (_run(case, rule_sets) for case in tomllib.loads(text)["case"])


def _run(case: dict[str, Any], rule_sets: Mapping[str, RuleSet]) -> Case:
    keys = case.get("rules", ["fcc"])
    typed = list(csv.DictReader(case["rows"].splitlines()))
    conditions = Conditions(
        tier=case.get("tier", "general"),
        distance_cm=case.get("distance_cm", 20),
        reflection=case.get("reflection", 1),
        together=tuple(map(tuple, case.get("together", ()))),
        solve_gain=case.get("solve_gain", False),
    )
    checks = [Check(f"Rule set {key}", "in force", "missing", False) for key in keys]
    if set(keys) <= set(rule_sets):
        used = [rule_sets[key] for key in keys]
        rows = [read_row(cells, need_gain=needs_gain(used, conditions)) for cells in typed]
        result = assess(rows, used, conditions)
        checks = [check for own in result.assessments for check in _checks(case, own)]
        if "verdict" in case:
            checks.append(_check("Overall verdict", case["verdict"], result.verdict))
    given = tuple(_given(keys, conditions, typed))
    return Case(case["name"], case.get("published", ""), given, tuple(checks))


def _given(keys: list[str], conditions: Conditions, typed: list[dict[str, str]]) -> Iterator[str]:
    tier = TIER_NAMES[conditions.tier].lower()
    setting = f"Under {', '.join(keys)}, {tier}, at {conditions.distance_cm:g} cm"
    if conditions.solve_gain:
        setting += ", solving for gain"
    if conditions.reflection != 1:
        setting += f", reflection factor {conditions.reflection:g}"
    yield "; ".join((setting, *(f"{' and '.join(own)} together" for own in conditions.together)))
    for number, cells in enumerate(typed, 1):
        values = ", ".join(f"{HEADINGS[key]} {text}" for key, text in cells.items() if text)
        yield f"Row {number}: {values}"


def _checks(case: dict[str, Any], assessment: Assessment) -> Iterator[Check]:
    under = f" under {assessment.rules}" if len(case.get("rules", ())) > 1 else ""
    for name, results in (("row", assessment.rows), ("sum", assessment.simultaneous)):
        for field, answers in case.get(f"each_{name}", {}).items():
            for index, expected in enumerate(answers):
                obtained = getattr(results[index], field) if index < len(results) else None
                label = f"{name.title()} {index + 1}: {_QUANTITIES[field]}{under}"
                yield _check(label, expected, obtained, case.get("allowance", 0))


def _check(label: str, expected: Any, obtained: Any, allowance: float = 0) -> Check:
    if expected in VERDICT_NAMES:
        shown = VERDICT_NAMES.get(obtained, "none")
        return Check(label, VERDICT_NAMES[expected], shown, expected == obtained)
    if obtained is None or isinstance(obtained, str) or expected == "none":
        shown = "none" if obtained is None else str(obtained)
        return Check(label, expected, shown, expected == shown)
    _, digits, exponent = Decimal(expected).as_tuple()
    tolerance = 0.5 * 10.0 ** int(exponent) + allowance * abs(float(expected))
    shown = significant(obtained, len(digits) + 1)
    return Check(label, expected, shown, abs(obtained - float(expected)) <= tolerance)
