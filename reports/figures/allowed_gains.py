"""A module's allowed gains as text, and the conditions that they put on its hosts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reports import display
from reports.exposure.groups import radio_and_band
from reports.exposure.inputs import Conditions
from reports.exposure.results import AllowedGain, Assessment, RowResult
from reports.exposure.rules import MOBILE_DISTANCE_CM, RuleSet
from reports.figures.sums import radio_in_band

HEADINGS = (
    ("Band", ""),
    ("Frequency", "MHz"),
    ("Power", "dBm"),
    ("Gain by the cap", "dBi"),
    ("By exposure alone", "dBi"),
    ("With co-location", "dBi"),
    ("Allowed gain", "dBi"),
    ("What binds", ""),
)


class GainFigures(NamedTuple):
    """In the order of `HEADINGS`."""

    band: str
    frequency_mhz: str
    power_dbm: str
    cap_gain_dbi: str
    alone_gain_dbi: str
    together_gain_dbi: str
    allowed_gain_dbi: str
    binds: str


def gain_figures(own: AllowedGain) -> GainFigures:
    binds = {
        "cap": f"Cap of {own.cap}",
        "exposure": "Exposure",
        "co-location": f"Co-location: {' + '.join(own.together)}",
    }
    return GainFigures(
        band_name(own),
        str(own.frequency),
        display.decibels(own.power_dbm),
        display.gain_down(own.cap_gain_dbi),
        display.gain_down(own.alone_gain_dbi),
        display.gain_down(own.together_gain_dbi),
        "None" if own.allowed_gain_dbi is None else display.gain_down(own.allowed_gain_dbi),
        binds[own.binds],
    )


def band_name(own: AllowedGain | RowResult) -> str:
    name = radio_in_band(own.radio, own.band) or own.band
    return f"{name} ({own.antenna_set})" if own.antenna_set else name


def gain_notes(assessment: Assessment, rule_set: RuleSet) -> Iterator[str]:
    gains = assessment.allowed_gains
    yield (
        "Each gain is one antenna’s, and is rounded down. The allowed gain is the lowest of the "
        "three; the rows are assessed at it, unrounded."
    )
    if any(own.cap for own in gains):
        yield "A cap is that on user equipment, and holds for the burst power, with no duty factor."
    if any(" per " in own.cap for own in gains):
        yield "A cap per 5 or 10 MHz is applied to the whole signal, which is strict."
    if rule_set.caps is None:
        yield "No cap on radiated power is applied in this market; its radio rules may allow less."
    if any(own.together for own in gains):
        yield (
            "In a group, transmitters with a given gain keep their worst ratio, and the others "
            "share the rest of 1 equally."
        )


def host_conditions(assessment: Assessment, conditions: Conditions) -> Iterator[str]:
    """Under which the allowed gains hold."""
    distance_cm = assessment.manual_distance_cm or 0
    yield "In each band, no antenna has more than the allowed gain, and the power is not raised."
    if lossy := [own for own in assessment.allowed_gains if own.cable_loss_db]:
        each = "; ".join(f"{band_name(g)}, {display.as_given(g.cable_loss_db)} dB" for g in lossy)
        yield (
            f"The allowed gain counts on a cable loss of at least: {each}. With less loss, it is "
            "lower by the difference."
        )
    yield from _given_radios(assessment, conditions.together)
    yield f"The antennas stay at least {display.as_given(distance_cm)} cm from any person." + (
        " Use under 20 cm needs its own assessment." * (distance_cm >= MOBILE_DISTANCE_CM)
    )
    if not conditions.together:
        yield "No other transmitter of the host transmits at the same time as the module."
        return
    yield (
        "Only the radios and bands that this report assesses together transmit at the same time. "
        "Any other transmitter or combination needs a new assessment."
    )


def _given_radios(assessment: Assessment, together: Sequence[Sequence[str]]) -> Iterator[str]:
    radios = {row.radio for row in assessment.rows}
    grouped = {radio_and_band(name, radios)[0] for group in together for name in group}
    grouped |= {own.radio for own in assessment.allowed_gains}
    highest: dict[str, float] = {}
    for row in assessment.rows:
        if row.radio in grouped and row.solved_gain_dbi is None and row.eirp_dbm is not None:
            name = radio_in_band(row.radio, row.band)
            highest[name] = max(highest.get(name, row.eirp_dbm), row.eirp_dbm)
    for name, eirp_dbm in highest.items():
        yield f"{name} radiates at most {display.gain_down(eirp_dbm)} dBm EIRP, time-averaged."
