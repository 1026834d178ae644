"""All rows and groups under one rule set."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from reports.display import round_up
from reports.exposure.exemptions import ExemptionCheck
from reports.exposure.inputs import Conditions, Row
from reports.exposure.mpe import LimitCheck
from reports.exposure.power import Emission, band_of, what_is_missing
from reports.exposure.results import (
    PASSING,
    SEVERITY,
    Assessment,
    Finding,
    GroupResult,
    RowResult,
    worst_verdict,
)
from reports.exposure.rules import RuleSet
from reports.exposure.simultaneous import lowest_max_gain_dbi, sum_groups
from reports.exposure.units import margin_db


def assess_under(
    rule_set: RuleSet,
    rows: Sequence[Row],
    emissions: Sequence[Emission | None],
    conditions: Conditions,
) -> tuple[Assessment, list[Finding]]:
    """The assessment, and an error for each row that the rule set cannot judge."""
    check = (ExemptionCheck if rule_set.is_exemption else LimitCheck)(rule_set, conditions)
    results, errors = [], []
    for number, (row, emission) in enumerate(zip(rows, emissions, strict=True), 1):
        labels = number, row.radio, band_of(row), row.mode, row.antenna_set
        if emission is None:
            results.append(RowResult(*labels, "undetermined", reason=what_is_missing(row)))
            continue
        outcome = check(emission)
        if code := outcome.pop("code", None):
            errors.append(Finding(code, "error", outcome["reason"], number, rule_set.key))
        results.append(
            RowResult(
                *labels,
                power_dbm=emission.power_dbm,
                gain_dbi=emission.gain_dbi,
                eirp_dbm=emission.eirp_dbm,
                margin_db=margin_db(outcome.get("ratio")),
                **outcome,
            )
        )
    groups = sum_groups(results, emissions, rule_set, conditions)
    return _summarise(rule_set, conditions, tuple(results), groups), errors


def worst_row(rows: Iterable[RowResult]) -> RowResult:
    """The highest ratio, but a row that could not be judged is never hidden by a pass."""
    return max(rows, key=lambda row: (SEVERITY[row.verdict], row.ratio or 0))


def _summarise(
    rule_set: RuleSet,
    conditions: Conditions,
    rows: tuple[RowResult, ...],
    groups: tuple[GroupResult, ...],
) -> Assessment:
    modes, bands = defaultdict(list), defaultdict(list)
    for row in rows:
        modes[row.antenna_set, row.radio, row.band, row.mode].append(row)
        bands[row.antenna_set, row.radio, row.band].append(row)
    parts: list[RowResult | GroupResult] = [*rows, *groups]
    verdict = worst_verdict(part.verdict for part in parts)
    # A group that is exempt by its total power is measured against 1 mW.
    ratios = [row.ratio for row in rows] + [g.total_power_mw or g.sum_of_ratios for g in groups]
    highest_ratio = _highest_if_all_known(ratios)
    min_distance_cm = manual_distance_cm = None
    if highest_ratio is not None:
        min_distance_cm = _highest_if_all_known([part.min_distance_cm for part in parts])
    if verdict in PASSING:
        # The manual may not promise less than the distance that the report assessed.
        manual_distance_cm = conditions.distance_cm
    elif min_distance_cm is not None:
        manual_distance_cm = float(round_up(min_distance_cm, 0))
    return Assessment(
        rules=rule_set.key,
        tier=conditions.tier,
        distance_cm=conditions.distance_cm,
        reflection=conditions.reflection,
        verdict=verdict,
        rows=rows,
        worst=tuple(map(worst_row, modes.values())),
        bands=tuple(
            replace(worst_row(own), max_gain_dbi=lowest_max_gain_dbi(own)) for own in bands.values()
        ),
        simultaneous=groups,
        highest_ratio=highest_ratio,
        margin_db=margin_db(highest_ratio),
        min_distance_cm=min_distance_cm,
        manual_distance_cm=manual_distance_cm,
    )


def _highest_if_all_known(values: list[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return max(known) if known and len(known) == len(values) else None
