"""Findings about the caps on radiated power, which are apart from the limits on exposure."""

import re
from collections.abc import Collection, Iterator
from functools import cache

from reports.display import against
from reports.exposure.bands import cellular_bands_of
from reports.exposure.caps import Cap, cap_over, unknown_parts
from reports.exposure.inputs import Row, Span
from reports.exposure.judging import Judged
from reports.exposure.power import Emission, before_duty_dbm
from reports.exposure.results import Finding
from reports.exposure.rules import RuleSet

_GSM = re.compile(r"(?<![a-z])(?:gsm|e?gprs|edge)(?![a-z])", re.IGNORECASE)
_FRAME = re.compile(r"frame|time[- ]av", re.IGNORECASE)
# 3 dB under the bursts of 3GPP TS 45.005's power classes 4 and 1; no frame average comes so high.
_LEAST_BURST_DBM = {"under 1 GHz": 30.0, "above": 27.0}


def over_caps(judged: Judged, solved: Collection[int]) -> Iterator[Finding]:
    """Caps depend on the class of station, so outside a module's report they only warn."""
    rule_set, is_module = judged.method.rule_set, judged.method.conditions.solve_gain
    if rule_set.caps is None:
        return
    cap_at = cache(lambda span: cap_over(rule_set, span.low_mhz, span.high_mhz))
    for index, source in enumerate(judged.sources):
        if source is None or index in solved or source.emission.eirp_dbm is None:
            continue
        if (cap := cap_at(source.emission.frequency)) is None:
            continue
        burst_dbm = before_duty_dbm(source.row, source.emission.eirp_dbm)
        if burst_dbm > cap.eirp_dbm + 1e-9 and (is_module or cellular_bands_of(source.row)):
            shown, most = against(burst_dbm, cap.eirp_dbm)
            message = (
                f"The EIRP of {shown} dBm, before duty, is over the cap on user equipment of "
                f"{cap.wording} ({most} dBm EIRP) in {cap.citation}."
            )
            yield Finding(
                "over-cap", "error" if is_module else "warning", message, index + 1, rule_set.key
            )


def unconfirmed_caps(
    rule_set: RuleSet, row: Row, frequency: Span, deciding: Cap | None
) -> list[str]:
    """Of a band whose gain is solved. `deciding` is the cap, where that gives the gain."""
    warnings = []
    if deciding and deciding.is_unread:
        warnings.append(
            f"The cap of {deciding.wording} ({deciding.citation}) decides a gain, and is "
            "unconfirmed. The reviewer compares it with the legal text."
        )
    unknown = unknown_parts(rule_set, frequency.low_mhz, frequency.high_mhz)
    if rule_set.caps and unknown and cellular_bands_of(row):
        warnings.append(
            f"No cap on radiated power is known at {', '.join(map(str, unknown))} MHz in "
            f"{rule_set.market}, so none is applied there. The law may have one."
        )
    return warnings


def why_no_burst(row: Row, emission: Emission) -> str:
    """A cap holds for the burst, which a frame average understates by up to 9 dB."""
    labels = f"{row.radio} {row.band} {row.mode}"
    if row.duty_percent < 100 or not _is_gsm(row):
        return ""
    least_dbm = _LEAST_BURST_DBM["under 1 GHz" if emission.frequency.low_mhz < 1000 else "above"]
    if not _FRAME.search(labels) and (emission.power_dbm or 0) >= least_dbm:
        return ""
    return (
        "This GSM power has no duty factor and may be a frame average, from which no gain can be "
        "solved. Give the burst power, and its duty: 12.5% for each slot."
    )


def _is_gsm(row: Row) -> bool:
    if known := cellular_bands_of(row):
        return any(own.technology == "GSM" for own in known)
    return bool(_GSM.search(f"{row.radio} {row.band} {row.mode}"))
