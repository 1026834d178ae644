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
from reports.documents.sections.fields import has_combined_gain
from reports.documents.snapshot import Snapshot
from reports.documents.text import Text, joined, listed, maths
from reports.exposure import power
from reports.exposure.inputs import Mimo, Row

_DIRECTIONAL_GAINS: dict[Mimo, str] = {
    "correlated": "10 log[(Σ 10^{G/20})² / N] for correlated signals",
    "uncorrelated": "10 log[(Σ 10^{G/10}) / N] for uncorrelated signals",
    "cdd": "the highest G for cyclic delay diversity",
}
_GAIN = "numeric gain of the antenna, relative to an isotropic radiator"


def method_section(snapshot: Snapshot) -> Iterator[Block]:
    yield Heading("Calculation method")
    limits = [rule_set for rule_set in snapshot.rule_sets if not rule_set.is_exemption]
    if limits:
        sources = listed((rule_set.method_citation for rule_set in limits), "; ")
        lead = "Exposure is predicted for the far field, in the direction of the highest gain"
        yield Paragraph(f"{lead} ({sources}):" if sources else f"{lead}:", "lead")
        yield from (_by_field if snapshot.options.method == "field" else _by_density)(snapshot)
    yield Paragraph(joined(*_power_sentences(snapshot.rows)))
    if any(row.chain_count > 1 for row in snapshot.rows):
        yield Paragraph(joined(*_chain_sentences(snapshot.rows)))
    yield Paragraph(joined(*_ratio_sentences(snapshot)))
    yield from _sums(snapshot)


def _by_density(snapshot: Snapshot) -> Iterator[Block]:
    factor = "F " if snapshot.conditions.reflection != 1 else ""
    yield Formula(((maths("S = "), Fraction(maths(f"{factor}P G"), maths("4π R^{2}"))),))
    in_watts = any(rules.unit == "W/m²" and not rules.is_exemption for rules in snapshot.rule_sets)
    yield _legend(
        snapshot,
        S="power density (mW/cm²)" + ("; 1 mW/cm² = 10 W/m²" if in_watts else ""),
        P="time-averaged power into the antenna (mW)",
        G=_GAIN,
        R="distance from the antenna (cm)",
    )


def _by_field(snapshot: Snapshot) -> Iterator[Block]:
    factor = "F " if snapshot.conditions.reflection != 1 else ""
    field = maths("E = "), Fraction(maths(f"30 {factor}P G"), maths("d"), is_top_under_root=True)
    density = (
        maths("S = "),
        Fraction(maths("E^{2}"), "377"),
        maths(" = "),
        Fraction(maths(f"30 {factor}P G"), maths("377 d^{2}")),
    )
    yield Formula((field, density))
    in_milliwatts = any(rule_set.unit == "mW/cm²" for rule_set in snapshot.rule_sets)
    yield _legend(
        snapshot,
        E="electric field strength (V/m)",
        S="power density (W/m²)" + ("; 10 W/m² = 1 mW/cm²" if in_milliwatts else ""),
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


def _power_sentences(rows: Sequence[Row]) -> Iterator[Text]:
    tuned = [row.tune_up is not None for row in rows]
    if any(tuned):
        yield "The power assessed is the top of the tune-up range, or the measured power where "
        yield "that is higher." if all(tuned) else "that is higher or no range was declared."
    else:
        yield "No tune-up range was declared, so the measured power is assessed."
    yield " EIRP is that power plus the antenna gain"
    if any(row.cable_loss_db for row in rows):
        yield ", less the cable loss"
    if any(row.duty_percent < 100 for row in rows):
        yield ", averaged over the declared duty factor, which must be inherent in the signal."
    else:
        yield ", with continuous transmission assumed."
    if any(power.radiated_dbm(row) is not None for row in rows):
        yield " Where a radiated level was measured, EIRP comes from it, unless that gives less."
    if any(row.field_dbuv_m is not None for row in rows):
        yield maths(" From E in dBµV/m at r metres, EIRP in dBm is E + 20 log r − 104.77.")


def _chain_sentences(rows: Sequence[Row]) -> Iterator[Text]:
    yield "The powers of chains that transmit together are added in mW."
    combined = list(filter(has_combined_gain, rows))
    if formulas := listed((_DIRECTIONAL_GAINS[power.mimo_applied(row)] for row in combined), "; "):
        yield maths(f" For N antennas of gain G in dBi, the directional gain is {formulas}")
        yield " (KDB 662911 D01)."
    if any(row.mimo is None for row in combined):
        yield " Signals that were not declared otherwise are taken as correlated."
    if any(row.directional_gain_dbi is not None for row in rows):
        yield " A declared directional gain is used as given."


def _ratio_sentences(snapshot: Snapshot) -> Iterator[Text]:
    rule_sets, spans = snapshot.rule_sets, [row.frequency for row in snapshot.rows]
    bound = listed(("threshold" if each.is_exemption else "limit" for each in rule_sets), " or ")
    yield f"A ratio is a calculated value divided by its {bound}; the highest is the worst case."
    if any(span and span.low_mhz < span.high_mhz for span in spans):
        yield f" A frequency range is judged by the strictest {bound} within it."
    if any(rule_set.kind == "fcc-exemption" for rule_set in rule_sets):
        yield " ERP is EIRP less 2.15 dB."
    if any(rule_set.prints_fields for rule_set in rule_sets):
        yield maths(" With S in W/m², the field strengths are E = √(377 S) and H = E / 377.")
    yield " Figures are rounded only for printing."


def _sums(snapshot: Snapshot) -> Iterator[Block]:
    groups = [group for each in snapshot.result.assessments for group in each.simultaneous]
    if not groups:
        return
    apart = ", for each antenna set apart" if any(group.antenna_set for group in groups) else ""
    lead = f"Where radios transmit at the same time, their worst ratios are added{apart}:"
    yield Paragraph(lead, "lead")
    names = {
        ("Compared", "Threshold") if rule_set.is_exemption else ("S", "Limit"): None
        for rule_set in snapshot.rule_sets
    }
    yield Formula(tuple(_sum(value, bound) for value, bound in names))
    if any(rule_set.kind == "fcc-exemption" for rule_set in snapshot.rule_sets):
        yield Paragraph(
            "In the FCC exemption’s sum, no radio counts by the 1 mW route. Radios whose "
            "time-averaged powers add to less than 1 mW are exempt together."
        )


def _sum(value: str, bound: str) -> Equation:
    first, second = (Fraction(maths(f"{value}_{{{n}}}"), maths(f"{bound}_{{{n}}}")) for n in "12")
    return first, " + ", second, " + … ≤ 1"
