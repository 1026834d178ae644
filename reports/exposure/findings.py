"""What a certification reviewer would send back. An error blocks issuing; a warning does not."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from reports.display import against, decibels, distance_up
from reports.exposure.antennas import Antenna
from reports.exposure.inputs import Conditions, Row
from reports.exposure.names import same_name
from reports.exposure.power import (
    Emission,
    chain_sum_dbm,
    measured_dbm,
    radiated_dbm,
    what_is_missing,
)
from reports.exposure.results import Assessment, Finding
from reports.exposure.rules import RuleSet
from reports.exposure.units import near_field_cm

TITLES = {
    "no-rows": "No power rows",
    "bad-input": "A row cannot be read",
    "no-limit": "No limit at this frequency",
    "no-route": "No exemption route is valid",
    "portable": "Portable device",
    "above-tune-up": "Measured power is above the tune-up range",
    "unknown-radio": "A simultaneous group names a radio with no rows",
    "sum-undetermined": "A simultaneous sum cannot be made",
    "near-field": "The distance is in the near field",
    "no-tune-up": "No tune-up range",
    "mimo-assumed": "MIMO kind assumed",
    "total-mismatch": "A total differs from its chains",
    "printed-mismatch": "A printed result is wrong",
    "simultaneous-unstated": "Simultaneous transmission is not stated",
    "radio-not-in-set": "A radio is missing from an antenna set",
    "antenna-not-assessed": "An antenna is not assessed",
    "superseded": "Superseded rule set",
    "duty-factor": "Duty factor under 100%",
    "occupational": "Occupational tier",
    "implausible": "An implausible value",
    "field-over-level": "A field strength is over its level",
    "check-input": "An input needs checking",
}


@dataclass(frozen=True, slots=True)
class Kind:
    """The findings of one code. `messages` gives the rows that each message is about."""

    code: str
    severity: str
    title: str
    messages: dict[str, list[int]]


def by_kind(findings: Iterable[Finding]) -> list[Kind]:
    kinds: dict[str, Kind] = {}
    for finding in findings:
        if finding.code not in kinds:
            title = TITLES.get(finding.code, finding.code)
            kinds[finding.code] = Kind(finding.code, finding.severity, title, {})
        rows = kinds[finding.code].messages.setdefault(finding.message, [])
        if finding.row is not None and rows[-1:] != [finding.row]:
            rows.append(finding.row)
    return list(kinds.values())


def of_conditions(rows: Sequence[Row], conditions: Conditions) -> Iterator[Finding]:
    if not rows:
        yield Finding("no-rows", "error", "There are no power rows to assess.")
    if conditions.tier == "occupational":
        message = "The occupational tier is for trained, aware workers, not for consumer devices."
        yield Finding("occupational", "warning", message)
    radios = dict.fromkeys(row.radio for row in rows if row.radio)
    grouped = dict.fromkeys(radio for group in conditions.together for radio in group)
    for radio in grouped:
        if radio not in radios:
            message = f"“{radio}” is in a simultaneous group but has no power rows."
            yield Finding("unknown-radio", "error", message)
    unstated = [radio for radio in radios if radio not in grouped and radio not in conditions.alone]
    if len(radios) > 1 and unstated:
        message = (
            "The device has several radios, and it is not stated whether these transmit at the "
            f"same time as another: {', '.join(unstated)}."
        )
        yield Finding("simultaneous-unstated", "warning", message)


def of_antennas(antennas: Sequence[Antenna], rows: Sequence[Row]) -> Iterator[Finding]:
    """A report lists all the device's antennas, so a reader takes it to cover them all."""
    labels = {row.antenna for row in rows}
    labels |= {part for label in labels for part in label.split("+")}
    for antenna in antennas:
        if any(same_name(label, antenna.name) for label in labels):
            continue
        for row in rows:
            declared = antenna.gain_dbi(row.frequency) if row.frequency else None
            assessed = max(row.gains_dbi, default=row.directional_gain_dbi)
            if declared is not None and assessed is not None and declared > assessed + 0.005:
                message = (
                    f"No row uses “{antenna.name}”, though its {decibels(declared)} dBi at "
                    f"{row.frequency} MHz is above the {decibels(assessed)} dBi assessed there."
                )
                yield Finding("antenna-not-assessed", "warning", message)
                break


def of_row(
    number: int, row: Row, emission: Emission | None, conditions: Conditions
) -> Iterator[Finding]:
    if emission is None:
        yield Finding("bad-input", "error", what_is_missing(row), number)
        return
    if message := _above_tune_up(row, emission):
        yield Finding("above-tune-up", "error", message, number)
    for code, message in _row_warnings(row, emission, conditions):
        yield Finding(code, "warning", message, number)


def of_assessment(rule_set: RuleSet, assessment: Assessment) -> Iterator[Finding]:
    key = rule_set.key
    if rule_set.superseded_by:
        message = f"{rule_set.citation} has been replaced by {rule_set.superseded_by}."
        yield Finding("superseded", "warning", message, rules=key)
    yield from _of_groups(assessment)
    for row in assessment.rows if rule_set.prints_fields else ():
        fields = ("E", row.e_v_m, row.e_limit_v_m, "V/m"), ("H", row.h_a_m, row.h_limit_a_m, "A/m")
        for name, value, level, unit in fields:
            if row.verdict == "complies" and value and level and value > level * (1 + 1e-9):
                shown, limit = against(value, level)
                message = f"{name} is {shown} {unit}, over its level of {limit}, though S is not."
                yield Finding("field-over-level", "warning", message, row.row, key)


def _of_groups(assessment: Assessment) -> Iterator[Finding]:
    key = assessment.rules
    for group in assessment.simultaneous:
        if group.verdict == "undetermined":
            yield Finding("sum-undetermined", "error", group.reason, rules=key)
        present = {share.radio for share in group.shares}
        if absent := [radio for radio in group.radios if radio not in present]:
            message = (
                f"The sum for antenna set “{group.antenna_set}” leaves out {', '.join(absent)}, "
                "with no rows in that set. A radio used with every set belongs in none."
            )
            yield Finding("radio-not-in-set", "warning", message, rules=key)
        for share in group.shares:
            if share.row and assessment.rows[share.row - 1].antenna_set not in (
                "",
                group.antenna_set,
            ):
                message = (
                    f"{share.radio} shares no antenna set with the radios that it transmits with, "
                    "so it is counted in every set. A radio used with every set belongs in none."
                )
                yield Finding("radio-not-in-set", "warning", message, rules=key)


def _above_tune_up(row: Row, emission: Emission) -> str:
    measured = radiated_dbm(row) if emission.power_dbm is None else measured_dbm(row)
    if row.tune_up is None or measured is None:
        return ""
    # A sum of chains has more digits than anyone typed, so it is compared as it is printed.
    slack_db = 0.005 if len(row.chain_powers_dbm) > 1 else 1e-9
    if measured <= row.tune_up.top_dbm + slack_db:
        return ""
    shown, top = against(measured, row.tune_up.top_dbm)
    return f"The measured {shown} dBm is above the top of the tune-up range, {top} dBm."


def _row_warnings(
    row: Row, emission: Emission, conditions: Conditions
) -> Iterator[tuple[str, str]]:
    if conditions.distance_cm < (edge_cm := near_field_cm(emission.frequency.low_mhz)):
        message = (
            f"{conditions.distance_cm:g} cm is within λ/2π ({distance_up(edge_cm)} cm), "
            "where the far-field formula may not hold."
        )
        yield "near-field", message
    if row.tune_up is None:
        yield "no-tune-up", "Only measured power is given; production units may transmit more."
    if row.chain_count > 1 and row.gains_dbi and not row.mimo and row.directional_gain_dbi is None:
        yield "mimo-assumed", "No MIMO kind is given, so the chains are taken as correlated."
    if (total := row.measured_dbm) is not None and (chains := chain_sum_dbm(row)) is not None:
        rounding_db = 0.06 if total == round(total, 1) else 0.015
        if abs(total - chains) > rounding_db:
            message = (
                f"The total is {decibels(total)} dBm but the chains add to {decibels(chains)} dBm. "
                "The higher is assessed."
            )
            yield "total-mismatch", message
    if row.duty_percent < 100:
        message = (
            f"A duty factor of {row.duty_percent:g}% counts only if it is inherent in the "
            "transmission, not a habit of use."
        )
        yield "duty-factor", message
    for what in _implausible(row, emission):
        yield "implausible", f"{what} is unusual. Check the value and its unit."
    for caution in row.cautions:
        yield "check-input", caution


def _implausible(row: Row, emission: Emission) -> Iterator[str]:
    if emission.power_dbm is not None and not -40 <= emission.power_dbm <= 50:
        yield f"A power of {decibels(emission.power_dbm)} dBm"
    if emission.gain_dbi is not None and not -20 <= emission.gain_dbi <= 30:
        yield f"A gain of {decibels(emission.gain_dbi)} dBi"
    if row.cable_loss_db > 10:
        yield f"A cable loss of {row.cable_loss_db:g} dB"
    if row.duty_percent <= 1:
        yield f"A duty factor of {row.duty_percent:g}%"
    if row.tune_up and row.tune_up.plus_db > 5:
        yield f"A tune-up tolerance of {row.tune_up.plus_db:g} dB"
    # 2.412 in a MHz column meets the lax HF limits: the slip most likely to give a false pass.
    if any(low <= emission.frequency.low_mhz <= high for low, high in ((2.4, 2.5), (5.15, 5.9))):
        yield f"A frequency of {emission.frequency} MHz, not GHz,"
