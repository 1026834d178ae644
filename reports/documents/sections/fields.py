"""The columns that tables of power rows are made of."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

from reports.display import UNKNOWN, as_given, decibels
from reports.documents.sections.assessed import Assessed
from reports.documents.sections.row_tables import Field, verdict_text
from reports.exposure import gains, power
from reports.exposure.inputs import Row
from reports.exposure.methods.wording import Column

_MIMO_NAMES = {"correlated": "Correlated", "uncorrelated": "Uncorrelated", "cdd": "CDD"}

FREQUENCY = Field("Frequency", "MHz", lambda shown: shown.frequency_mhz)
GAIN_DBI = Field("Gain", "dBi", lambda shown: shown.gain_dbi)
EIRP = Field("EIRP", "dBm", lambda shown: shown.eirp_dbm)
RATIO = Field("Ratio", "", lambda shown: shown.ratio)
MARGIN = Field("Margin", "dB", lambda shown: shown.margin_db)
MIN_DISTANCE = Field("Minimum distance", "cm", lambda shown: shown.min_distance_cm)
MAX_GAIN = Field("Maximum gain", "dBi", lambda shown: shown.max_gain_dbi)
RESULT = Field("Result", "", lambda shown: verdict_text(shown.result.verdict))

FIELD_STRENGTHS = (
    Field("Electric field", "V/m", lambda shown: shown.e_v_m),
    Field("E level", "V/m", lambda shown: shown.e_limit_v_m),
    Field("Magnetic field", "A/m", lambda shown: shown.h_a_m),
    Field("H level", "A/m", lambda shown: shown.h_limit_a_m),
)
CHANNEL = Field("Ch.", "", lambda shown: shown.row.channel)
MEASURED = (
    Field("Measured", "dBm", lambda shown: decibels(power.measured_dbm(shown.row))),
    Field("Tune-up", "dBm", lambda shown: str(shown.row.tune_up or UNKNOWN)),
)
ASSESSED = Field("Assessed", "dBm", lambda shown: shown.power_dbm)
CHAIN_POWERS = Field("Chains", "dBm", lambda shown: _each(shown.row.chain_powers_dbm))
RADIATED = Field("Measured EIRP", "dBm", lambda shown: decibels(power.radiated_dbm(shown.row)))
CHAIN_GAINS = Field("Chain gains", "dBi", lambda shown: _chain_gains(shown.row))


def loss_and_duty(rows: Sequence[Row]) -> list[Field]:
    """Each only if some row has one."""
    fields = []
    if any(row.cable_loss_db for row in rows):
        fields.append(Field("Loss", "dB", lambda shown: as_given(shown.row.cable_loss_db)))
    if any(row.duty_percent != 100 for row in rows):
        fields.append(Field("Duty", "%", lambda shown: as_given(shown.row.duty_percent)))
    return fields


def of_columns(columns: Iterable[Column]) -> list[Field]:
    return [Field(own.heading, own.unit, attrgetter(own.figure)) for own in columns]


def comparison(part: Assessed) -> list[Field]:
    """What is compared with what, and their ratio."""
    return [*of_columns(own for own in part.columns if own.is_key), RATIO]


def has_combined_gain(row: Row) -> bool:
    """Whether its directional gain is worked out from its antennas' gains."""
    return row.chain_count > 1 and bool(row.gains_dbi) and row.directional_gain_dbi is None


def _each(values: Sequence[float]) -> str:
    pairs = (values[start : start + 2] for start in range(0, len(values), 2))
    return "\n".join(" / ".join(map(decibels, pair)) for pair in pairs) or UNKNOWN


def _chain_gains(row: Row) -> str:
    if not has_combined_gain(row):
        return UNKNOWN
    streams = f", NSS {row.nss}" if row.nss > 1 else ""
    return f"{_each(gains.chain_gains_dbi(row))}\n{_MIMO_NAMES[gains.mimo_applied(row)]}{streams}"
