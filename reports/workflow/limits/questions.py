"""What is odd in a limit table, but may be what the regulation says. An admin must confirm it."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from reports.display import as_given, significant
from reports.exposure.inputs import TIER_NAMES, Span, Tier
from reports.exposure.methods import method_of
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.shipped import shipped_rule_sets
from reports.exposure.units import IMPEDANCE_OHM, W_M2_PER_MW_CM2
from reports.workflow.limits.cap_tables import cap_questions, holds_caps
from reports.workflow.limits.magnitudes import far_from, lost_points, out_of_order
from reports.workflow.limits.shapes import (
    ends_of,
    in_tier,
    level_unit,
    lines_of,
    lowest_level,
    shape_of,
)

_JUMP = 1.03
_DISAGREEMENT = 1.05  # Regulations round E and H to two digits: 60 V/m is 9.55 W/m², printed as 10.
_OVER_SHIPPED, _OVER_EARLIER = 1.5, 10.0
_USUAL_AT_MHZ = 2450.0
_USUAL_MW_CM2: dict[Tier, float] = {"general": 1.0, "occupational": 5.0}  # FCC, ICNIRP, EU


def questions(rule_set: RuleSet, earlier: RuleSet | None = None) -> list[str]:
    """For a table with no faults. What `earlier` or a shipped table has too is already settled."""
    if holds_caps(rule_set.kind):
        return list(cap_questions(rule_set, earlier))
    settled = _shipped_oddities() | set(_oddities(earlier) if earlier else ())
    asked = [oddity for oddity in _oddities(rule_set) if oddity not in settled]
    is_unrestricted = "mobile_only" in shape_of(rule_set.kind).details and not rule_set.mobile_only
    if not earlier:
        return asked + ["A device can pass under 20 cm, where SAR applies."] * is_unrestricted
    named = f"revision {earlier.revision}"
    cells = {question.partition(", where")[0] for question in asked}  # One question for a cell.
    leaps = far_from(rule_set, earlier, named, _OVER_EARLIER)
    asked += (own for own in leaps if own.partition(", where")[0] not in cells)
    asked += _lost_cover(rule_set, earlier)
    if is_unrestricted and earlier.mobile_only:
        asked.append(f"A device can pass under 20 cm, which {named} forbids.")
    return asked


@cache
def _usual(kind: str) -> RuleSet:
    return next(own for own in shipped_rule_sets().values() if own.kind == kind)


@cache
def _shipped_oddities() -> frozenset[str]:
    return frozenset(each for own in shipped_rule_sets().values() for each in _oddities(own))


def _oddities(rule_set: RuleSet) -> Iterator[str]:
    for tier in TIER_NAMES:
        rows = lines_of(rule_set, tier)
        found = [
            *(each for row in rows for each in _disagreement(rule_set, row)),
            *(each for pair in pairwise(rows) for each in _jump(rule_set, *pair)),
            *_unusually_lax(rule_set, tier),
        ]
        yield from (in_tier(rule_set, tier, words) for words in found)
    yield from _tiers_swapped(rule_set)
    usual = _usual(rule_set.kind)
    named = f"the shipped “{usual.name}”"
    yield from far_from(rule_set, usual, named, _OVER_SHIPPED)
    yield from out_of_order(rule_set, usual)
    yield from lost_points(rule_set, usual, named)


def _jump(rule_set: RuleSet, below: LimitRow, above: LimitRow) -> Iterator[str]:
    edge_mhz, method = above.frequency.low_mhz, method_of(rule_set)
    if method.table.has_points:
        return
    before, after = (method.level(row, edge_mhz) for row in (below, above))
    compared = [(f"the {method.bound}", level_unit(rule_set), before, after)]
    if not (below.density and above.density):  # With an S, E and H are checked against that.
        if below.e_v_m and above.e_v_m:
            compared.append(("E", " V/m", below.e_v_m.at(edge_mhz), above.e_v_m.at(edge_mhz)))
        if below.h_a_m and above.h_a_m:
            compared.append(("H", " A/m", below.h_a_m.at(edge_mhz), above.h_a_m.at(edge_mhz)))
    for what, unit, before, after in compared:
        if before and after and _factor(before, after) > _JUMP:
            yield (
                f"at {as_given(edge_mhz)} MHz {what} jumps from {significant(before)} "
                f"to {significant(after)}{unit}."
            )
            return


def _disagreement(rule_set: RuleSet, row: LimitRow) -> Iterator[str]:
    if not row.density:
        return
    per_w_m2 = rule_set.units_per_mw_cm2 / W_M2_PER_MW_CM2
    fields = (
        ("E", "E²/377", row.e_v_m, 1 / IMPEDANCE_OHM),
        ("H", "377·H²", row.h_a_m, IMPEDANCE_OHM),
    )
    for name, formula, term, scale in fields:
        if not term:
            continue
        for mhz in reversed(ends_of(row)):
            stated, implied = row.density.at(mhz), term.at(mhz) ** 2 * scale * per_w_m2
            if _factor(stated, implied) > _DISAGREEMENT:
                yield (
                    f"for {row.frequency} MHz, S = {row.density.text} disagrees with "
                    f"{name} = {term.text}. At {as_given(mhz)} MHz S is {significant(stated)} "
                    f"{rule_set.unit}, but {formula} is {significant(implied)}."
                )
                return


def _unusually_lax(rule_set: RuleSet, tier: Tier) -> Iterator[str]:
    """Figures in W/m² under the unit mW/cm² agree with each other, and pass ten times too much."""
    level = rule_set.limit_mw_cm2(tier, Span(_USUAL_AT_MHZ, _USUAL_AT_MHZ))
    if level and level.value > _OVER_SHIPPED * _USUAL_MW_CM2[tier]:
        scale = rule_set.units_per_mw_cm2
        yield (
            f"at {_USUAL_AT_MHZ:g} MHz the limit is {significant(level.value * scale)} "
            f"{rule_set.unit}, where the FCC and ICNIRP allow {_USUAL_MW_CM2[tier] * scale:g}. "
            "Check the unit."
        )


def _tiers_swapped(rule_set: RuleSet) -> Iterator[str]:
    for edge_mhz in sorted({mhz for row in rule_set.rows for mhz in ends_of(row)}):
        general, occupational = (lowest_level(rule_set, tier, edge_mhz) for tier in TIER_NAMES)
        if general and occupational and general > _JUMP * occupational:
            yield f"At {as_given(edge_mhz)} MHz the general limit is above the occupational limit."
            return


def _lost_cover(rule_set: RuleSet, earlier: RuleSet) -> Iterator[str]:
    for tier in TIER_NAMES:
        now, before = _cover(rule_set, tier), _cover(earlier, tier)
        if before and (not now or now.low_mhz > before.low_mhz or now.high_mhz < before.high_mhz):
            words = (
                f"the table covers {f'{now} MHz' if now else 'nothing'}, where revision "
                f"{earlier.revision} covers {before} MHz."
            )
            yield in_tier(rule_set, tier, words)


def _cover(rule_set: RuleSet, tier: Tier) -> Span | None:
    rows = lines_of(rule_set, tier)
    return Span(rows[0].frequency.low_mhz, rows[-1].frequency.high_mhz) if rows else None


def _factor(one: float, other: float) -> float:
    return max(one / other, other / one)
