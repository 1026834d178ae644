"""What stops a limit table from being published."""

from collections.abc import Iterator
from dataclasses import dataclass

from reports.exposure.inputs import TIER_NAMES, Span
from reports.exposure.methods import method_of
from reports.exposure.rules import LimitRow, RuleSet
from reports.workflow.limits.cap_tables import holds_caps
from reports.workflow.limits.shapes import ends_of, shape_of, symbol, terms_of, values_of

LOWEST, HIGHEST = 1e-12, 1e12


@dataclass(frozen=True, slots=True)
class Fault:
    row: int  # an index into the rule set's rows
    field: str
    message: str


def faults_in_rows(rule_set: RuleSet) -> Iterator[Fault]:
    has_points = shape_of(rule_set.kind).has_points
    for index, row in enumerate(rule_set.rows):
        low_mhz, high_mhz = ends_of(row)
        if has_points and low_mhz != high_mhz:
            yield Fault(index, "frequency", "Give one frequency, such as 2450.")
        if not has_points and low_mhz >= high_mhz:
            yield Fault(index, "frequency", "Give a range of frequencies, such as 300-1500.")
        yield from (Fault(index, *blank) for blank in _blanks(rule_set, row))
        for field, term in terms_of(row).items():
            if odd := [mhz for mhz in ends_of(row) if not LOWEST <= term.at(mhz) <= HIGHEST]:
                message = (
                    f"“{term.text}” is {term.at(odd[0]):.3g} at {odd[0]:g} MHz, "
                    "which cannot be a limit."
                )
                yield Fault(index, field, message)


def gaps_and_overlaps(rule_set: RuleSet) -> Iterator[Fault]:
    """Within a tier, each range must start where the one below it ends, and no point may repeat."""
    has_points = shape_of(rule_set.kind).has_points
    may_have_gaps = has_points or holds_caps(rule_set.kind)
    for tier in TIER_NAMES:
        spans = [(row.frequency, n) for n, row in enumerate(rule_set.rows) if row.tier == tier]
        below = None
        for span, index in sorted(spans, key=lambda own: (own[0].low_mhz, own[0].high_mhz)):
            if has_points and span == below:
                yield Fault(index, "frequency", f"There is another line for {span} MHz.")
            if not may_have_gaps and below and span.low_mhz > below.high_mhz:
                gap = Span(below.high_mhz, span.low_mhz)
                yield Fault(index, "frequency", f"There is a gap: no line covers {gap} MHz.")
            if below and span.low_mhz < below.high_mhz:
                yield Fault(index, "frequency", f"{span} MHz overlaps the line for {below} MHz.")
            if not below or span.high_mhz > below.high_mhz:
                below = span


def _blanks(rule_set: RuleSet, row: LimitRow) -> Iterator[tuple[str, str]]:
    if holds_caps(rule_set.kind):
        keys = (column.key for column in shape_of(rule_set.kind).columns)
        yield from ((key, f"This line has no {key}.") for key in keys if not row.text(key))
        return
    method, given = method_of(rule_set), values_of(row, row.frequency.low_mhz)
    symbols = {column.key: symbol(column) for column in method.table.columns}
    lacking = f"This line has no {method.bound}"
    if choices := method.table.needs_any:
        if given.keys().isdisjoint(choices):
            *others, last = (symbols[key] for key in choices)
            yield choices[0], f"{lacking}. Give {', '.join(others)} or {last}."
    else:
        where = " in the marked column" if len(symbols) > 1 else ""
        yield from ((key, f"{lacking}{where}.") for key in symbols if key not in given)
