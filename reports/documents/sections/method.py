"""How the figures were calculated. It mentions only what this evaluation uses."""

from collections.abc import Iterator, Sequence

from reports.display import as_given
from reports.documents.blocks import (
    Block,
    Column,
    Equation,
    Formula,
    Fraction,
    Heading,
    Paragraph,
    Table,
)
from reports.documents.sections.assessed import Assessed, each_assessed
from reports.documents.sections.chains import has_combined_gain
from reports.documents.snapshot import Snapshot
from reports.documents.text import Text, joined, listed, maths
from reports.exposure import gains, power
from reports.exposure.inputs import Mimo, Row

_DIRECTIONAL_GAINS: dict[Mimo, str] = {
    "correlated": "10 log[(Σ 10^{G/20})² / N] for correlated signals",
    "uncorrelated": "10 log[(Σ 10^{G/10}) / N] for uncorrelated signals",
    "cdd": "the highest G for cyclic delay diversity",
}
_GAIN = "numeric gain of the antenna, relative to an isotropic radiator"


def method_section(snapshot: Snapshot) -> Iterator[Block]:
    yield Heading("Calculation method")
    parts = each_assessed(snapshot)
    if limits := [own.rule_set.fallback or own.rule_set for own in parts if own.uses_far_field]:
        sources = listed((rule_set.method_citation for rule_set in limits), "; ")
        lead = "Exposure is predicted for the far field, in the direction of the highest gain"
        yield Paragraph(f"{lead} ({sources}):" if sources else f"{lead}:", "lead")
        by_formula = _by_field if snapshot.options.method == "field" else _by_density
        yield from by_formula(snapshot, {rule_set.unit for rule_set in limits})
    uses_gain = any(part.uses_gain for part in parts)
    yield Paragraph(joined(*_power_sentences(snapshot.rows, uses_gain)))
    if any(row.chain_count > 1 for row in snapshot.rows):
        yield Paragraph(joined(*_chain_sentences(snapshot.rows, uses_gain)))
    yield Paragraph(joined(*_ratio_sentences(snapshot, parts)))
    yield from _sums(parts)


def _by_density(snapshot: Snapshot, units: set[str]) -> Iterator[Block]:
    factor = "F " if snapshot.conditions.reflection != 1 else ""
    yield Formula(((maths("S = "), Fraction(maths(f"{factor}P G"), maths("4π R^{2}"))),))
    yield _legend(
        snapshot,
        S="power density (mW/cm²)" + ("; 1 mW/cm² = 10 W/m²" if "W/m²" in units else ""),
        P="time-averaged power into the antenna (mW)",
        G=_GAIN,
        R="distance from the antenna (cm)",
    )


def _by_field(snapshot: Snapshot, units: set[str]) -> Iterator[Block]:
    factor = "F " if snapshot.conditions.reflection != 1 else ""
    field = maths("E = "), Fraction(maths(f"30 {factor}P G"), maths("d"), is_top_under_root=True)
    density = (
        maths("S = "),
        Fraction(maths("E^{2}"), "377"),
        maths(" = "),
        Fraction(maths(f"30 {factor}P G"), maths("377 d^{2}")),
    )
    yield Formula((field, density))
    yield _legend(
        snapshot,
        E="electric field strength (V/m)",
        S="power density (W/m²)" + ("; 10 W/m² = 1 mW/cm²" if "mW/cm²" in units else ""),
        P="time-averaged power into the antenna (W)",
        G=_GAIN,
        d="distance from the antenna (m)",
        **{"377": "impedance of free space (Ω), taken as exactly 120π in the calculation"},
    )


def _legend(snapshot: Snapshot, **meanings: str) -> Table:
    if (reflection := snapshot.conditions.reflection) != 1:
        meanings["F"] = f"factor for ground reflection, {as_given(reflection)}"
    rows = tuple((maths(symbol), meaning) for symbol, meaning in meanings.items())
    return Table((Column(), Column(is_words=True)), rows, style="legend")


def _power_sentences(rows: Sequence[Row], uses_gain: bool) -> Iterator[Text]:
    tuned = [row.tune_up is not None for row in rows]
    if any(tuned):
        yield "The power assessed is the top of the tune-up range, or the measured power where "
        yield "that is higher." if all(tuned) else "that is higher or no range was declared."
    else:
        yield "No tune-up range was declared, so the measured power is assessed."
    yield " EIRP is that power plus the antenna gain" if uses_gain else " It is the conducted power"
    if uses_gain and any(row.cable_loss_db for row in rows):
        yield ", less the cable loss"
    if any(row.duty_percent < 100 for row in rows):
        yield ", averaged over the declared duty factor, which must be inherent in the signal."
    else:
        yield ", with continuous transmission assumed."
    if any(power.radiated_dbm(row) is not None for row in rows):
        yield " Where a radiated level was measured, EIRP comes from it, unless that gives less."
    if any(row.field_dbuv_m is not None for row in rows):
        yield maths(" From E in dBµV/m at r metres, EIRP in dBm is E + 20 log r − 104.77.")
    if any(row.integral for row in rows):
        yield " For an integral antenna, which has no port, EIRP stands for the conducted power."


def _chain_sentences(rows: Sequence[Row], uses_gain: bool) -> Iterator[Text]:
    yield "The powers of chains that transmit together are added in mW."
    if not uses_gain:
        return
    combined = list(filter(has_combined_gain, rows))
    if formulas := listed((_DIRECTIONAL_GAINS[gains.mimo_applied(row)] for row in combined), "; "):
        yield maths(f" For N antennas of gain G in dBi, the directional gain is {formulas}")
        yield " (KDB 662911 D01)."
    if any(row.nss > 1 and gains.mimo_applied(row) == "correlated" for row in combined):
        yield maths(" With several spatial streams, it is at most the highest G + 10 log(N / NSS).")
    if any(row.mimo is None for row in combined):
        yield " Signals that were not declared otherwise are taken as correlated."
    if any(row.directional_gain_dbi is not None for row in rows):
        yield " A declared directional gain is used as given."


def _ratio_sentences(snapshot: Snapshot, parts: Sequence[Assessed]) -> Iterator[Text]:
    spans = [row.frequency for row in snapshot.rows]
    bound = listed((part.method.bound for part in parts), " or ")
    yield f"A ratio is a calculated value divided by its {bound}; the highest is the worst case."
    if any(span and span.low_mhz < span.high_mhz for span in spans):
        yield f" A frequency range is judged by the strictest {bound} within it."
    if any(rule_set.prints_fields for rule_set in snapshot.rule_sets):
        yield maths(" With S in W/m², the field strengths are E = √(377 S) and H = E / 377.")
    if any(part.is_rounded_by_rule for part in parts):
        yield " Figures are rounded only for printing, and where the rule lays it down."
    else:
        yield " Figures are rounded only for printing."


def _sums(parts: Sequence[Assessed]) -> Iterator[Block]:
    groups = [group for part in parts for group in part.assessment.simultaneous]
    if not groups:
        return
    apart = ", for each antenna set apart" if any(group.antenna_set for group in groups) else ""
    lead = f"Where radios transmit at the same time, their worst ratios are added{apart}:"
    if any(len({own.unit for own in group.shares if own.unit}) > 1 for group in groups):
        lead = lead.replace(" are added", ", each in its own route’s quantity, are added")
    yield Paragraph(lead, "lead")
    names = list(dict.fromkeys(part.method.sum_terms for part in parts))
    for start in range(0, len(names), 2):
        yield Formula(tuple(_sum(value, bound) for value, bound in names[start : start + 2]))
    yield from map(Paragraph, filter(None, dict.fromkeys(part.method.sum_note() for part in parts)))


def _sum(value: str, bound: str) -> Equation:
    first, second = (Fraction(maths(f"{value}_{{{n}}}"), maths(f"{bound}_{{{n}}}")) for n in "12")
    return first, " + ", second, " + … ≤ 1"
