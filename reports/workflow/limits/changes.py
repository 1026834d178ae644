"""How one revision of a limit table differs from another."""

from dataclasses import dataclass

from reports.display import significant
from reports.exposure.inputs import TIER_NAMES
from reports.exposure.methods import method_of
from reports.exposure.rules import LimitRow, RuleSet
from reports.workflow.limits.cap_tables import effect_on_cap, holds_caps
from reports.workflow.limits.shapes import ends_of

DETAILS = {
    "name": "Name",
    "market": "Market",
    "citation": "Citation",
    "method_citation": "Method",
    "unit": "Unit of S",
    "mobile_only": "Not for use under 20 cm",
    "prints_fields": "Results give E and H",
    "superseded_by": "Superseded by",
}


@dataclass(frozen=True, slots=True)
class LineChange:
    before: LimitRow | None
    after: LimitRow | None
    effect: str

    @property
    def place(self) -> str:
        [row, *_] = filter(None, (self.after, self.before))
        return f"{row.tier} {row.frequency} MHz"


def changed_details(before: RuleSet, after: RuleSet) -> list[tuple[str, str, str]]:
    """Each one's label, and its value before and after."""
    return [
        (label, _as_text(getattr(before, field)), _as_text(getattr(after, field)))
        for field, label in DETAILS.items()
        if getattr(before, field) != getattr(after, field)
    ]


def changed_lines(before: RuleSet, after: RuleSet) -> list[LineChange]:
    """Lines are paired by tier and range. With another unit, the same text is another limit."""
    old, new = ({_place(row): row for row in own.rows} for own in (before, after))
    changes = []
    for place in sorted(old.keys() | new.keys()):
        was, now = old.get(place), new.get(place)
        if not (was and now):
            changes.append(LineChange(was, now, "Added" if now else "Removed"))
        elif was != now or (now.density and before.unit != after.unit):
            changes.append(LineChange(was, now, _effect(before, was, after, now)))
    return changes


def _effect(before: RuleSet, was: LimitRow, after: RuleSet, now: LimitRow) -> str:
    if holds_caps(after.kind):
        return effect_on_cap(was, now)
    scale = before.units_per_mw_cm2 / after.units_per_mw_cm2
    old, new = method_of(before).level, method_of(after).level
    factors = [scale * (new(now, mhz) or 1) / (old(was, mhz) or 1) for mhz in ends_of(now)]
    factors += [figure / (was.figure(name) or figure) for name, figure in now.figures]
    effects = [
        f"{word} by a factor of up to {significant(factor)}"
        for word, factor in (("laxer", max(factors)), ("stricter", 1 / min(factors)))
        if factor > 1 + 1e-9
    ]
    return ", and ".join(effects).capitalize() or "Same limit"


def _place(row: LimitRow) -> tuple[int, float, float]:
    return list(TIER_NAMES).index(row.tier), *ends_of(row)


def _as_text(value: str | bool) -> str:
    return value if isinstance(value, str) else "yes" if value else "no"
