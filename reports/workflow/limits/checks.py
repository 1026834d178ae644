"""What stops a limit table from being published."""

from collections.abc import Iterator
from dataclasses import dataclass

from reports.exposure.inputs import TIER_NAMES, Span
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import Term

TERMS = ("e_v_m", "h_a_m", "density", "minutes", "threshold_w")
_LOWEST, _HIGHEST = 1e-12, 1e12


@dataclass(frozen=True, slots=True)
class Fault:
    row: int  # an index into the rule set's rows
    field: str
    message: str


def terms_of(row: LimitRow) -> dict[str, Term]:
    return {field: term for field in TERMS if (term := getattr(row, field))}


def level_of(rule_set: RuleSet, row: LimitRow, frequency_mhz: float) -> float | None:
    """What the line allows, as its table prints it: a threshold in W, or S in the table's unit."""
    if row.threshold_w:
        return row.threshold_w.at(frequency_mhz)
    limit_mw_cm2 = rule_set.row_limit_mw_cm2(row, frequency_mhz)
    return limit_mw_cm2 and limit_mw_cm2 * rule_set.units_per_mw_cm2


def faults_in_rows(rule_set: RuleSet) -> Iterator[Fault]:
    for index, row in enumerate(rule_set.rows):
        ends_mhz = row.frequency.low_mhz, row.frequency.high_mhz
        if ends_mhz[0] >= ends_mhz[1]:
            yield Fault(index, "frequency", "Give a range of frequencies, such as 300-1500.")
        if rule_set.is_exemption and not row.threshold_w:
            yield Fault(index, "threshold_w", "This line has no threshold.")
        if not rule_set.is_exemption and not (row.density or row.e_v_m or row.h_a_m):
            yield Fault(index, "density", "This line has no limit. Give S, E or H.")
        for field, term in terms_of(row).items():
            if odd := [mhz for mhz in ends_mhz if not _LOWEST <= term.at(mhz) <= _HIGHEST]:
                message = (
                    f"“{term.text}” is {term.at(odd[0]):.3g} at {odd[0]:g} MHz, "
                    "which cannot be a limit."
                )
                yield Fault(index, field, message)


def gaps_and_overlaps(rule_set: RuleSet) -> Iterator[Fault]:
    """Within a tier, each line must start exactly where the one below it ends."""
    for tier in TIER_NAMES:
        spans = [(row.frequency, n) for n, row in enumerate(rule_set.rows) if row.tier == tier]
        below = None
        for span, index in sorted(spans, key=lambda own: (own[0].low_mhz, own[0].high_mhz)):
            if below and span.low_mhz > below.high_mhz:
                gap = Span(below.high_mhz, span.low_mhz)
                yield Fault(index, "frequency", f"There is a gap: no line covers {gap} MHz.")
            if below and span.low_mhz < below.high_mhz:
                yield Fault(index, "frequency", f"{span} MHz overlaps the line for {below} MHz.")
            if not below or span.high_mhz > below.high_mhz:
                below = span
