"""Findings about a row's own figures."""

from collections.abc import Iterator, Sequence

from reports.display import against, decibels, distance_up
from reports.exposure.completeness import what_is_missing
from reports.exposure.gains import kdb_gain_dbi
from reports.exposure.inputs import Row
from reports.exposure.methods import reported_sar
from reports.exposure.power import Emission, chain_sum_dbm, measured_dbm, radiated_dbm
from reports.exposure.results import Assessment, Finding
from reports.exposure.units import near_field_cm


def of_rows(
    rows: Sequence[Row], emissions: Sequence[Emission | None], assessments: Sequence[Assessment]
) -> Iterator[Finding]:
    far_field_cm = _far_field_distances_cm(assessments)
    for number, (row, emission) in enumerate(zip(rows, emissions, strict=True), 1):
        if emission is None:
            yield Finding("bad-input", "error", what_is_missing(row), number)
            continue
        if message := _above_tune_up(row, emission):
            yield Finding("above-tune-up", "error", message, number)
        edge_cm = near_field_cm(emission.frequency.low_mhz)
        if (distance_cm := far_field_cm.get(number, edge_cm)) < edge_cm:
            message = (
                f"{distance_cm:g} cm is within λ/2π ({distance_up(edge_cm)} cm), "
                "where the far-field formula may not hold."
            )
            yield Finding("near-field", "warning", message, number)
        if row.reported_sar_w_kg and all(
            own.rows[number - 1].route != reported_sar.ROUTE for own in assessments
        ):
            message = "None of these rule sets takes a reported SAR, so it is not assessed."
            yield Finding("sar-not-used", "warning", message, number)
        for code, message in _warnings(row, emission):
            yield Finding(code, "warning", message, number)


def _far_field_distances_cm(assessments: Sequence[Assessment]) -> dict[int, float]:
    """By row: the least distance at which the far-field formula gave it a ratio."""
    used = [row for own in assessments for row in own.rows if row.density_mw_cm2 and row.ratio]
    used += (
        own.rows[share.row - 1]
        for own in assessments
        for group in own.simultaneous
        for share in group.shares
        if share.row and share.unit == "mW/cm²"
    )
    return {
        row.row: row.distance_cm or 0 for row in sorted(used, key=lambda r: -(r.distance_cm or 0))
    }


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


def _warnings(row: Row, emission: Emission) -> Iterator[tuple[str, str]]:
    if row.tune_up is None:
        yield "no-tune-up", "Only measured power is given; production units may transmit more."
    if row.chain_count > 1 and row.gains_dbi:
        yield from _of_chains(row, emission)
    if row.integral:
        message = (
            "The antenna is integral, so the radiated power stands for the conducted power. A "
            "poor antenna hides power. This never clears a wireless charger: KDB 680106 applies."
        )
        yield "integral", message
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


def _of_chains(row: Row, emission: Emission) -> Iterator[tuple[str, str]]:
    if row.directional_gain_dbi is not None:
        return
    if not row.mimo:
        yield "mimo-assumed", "No MIMO kind is given, so the chains are taken as correlated."
    if row.chain_powers_dbm and (by_kdb := kdb_gain_dbi(row)) != emission.gain_dbi:
        message = (
            f"The chains’ powers are unequal. Weighted by them, the gain is "
            f"{decibels(emission.gain_dbi)} dBi, which is assessed; KDB 662911’s formula for equal "
            f"powers gives {decibels(by_kdb)} dBi."
        )
        yield "unequal-chains", message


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
