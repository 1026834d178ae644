"""The columns that tables of power rows are made of."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

from reports.display import as_given, decibels
from reports.documents.sections.row_tables import Field, verdict_text
from reports.exposure import power
from reports.exposure.inputs import Row, TuneUp
from reports.exposure.methods.wording import Column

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
    Field("Tune-up", "dBm", lambda shown: _tune_up(shown.row.tune_up)),
)
ASSESSED = Field("Assessed", "dBm", lambda shown: shown.power_dbm)
RADIATED = Field("Measured EIRP", "dBm", lambda shown: decibels(power.radiated_dbm(shown.row)))


def loss_and_duty(rows: Sequence[Row], with_loss: bool = True) -> list[Field]:
    """Each only if some row has one."""
    fields = []
    if with_loss and any(row.cable_loss_db for row in rows):
        fields.append(Field("Loss", "dB", lambda shown: decibels(shown.row.cable_loss_db)))
    if any(row.duty_percent != 100 for row in rows):
        fields.append(Field("Duty", "%", lambda shown: as_given(shown.row.duty_percent)))
    return fields


def of_columns(columns: Iterable[Column]) -> list[Field]:
    return [Field(own.heading, own.unit, attrgetter(own.figure)) for own in columns]


def comparison(columns: Iterable[Column]) -> list[Field]:
    """What is compared with what, and their ratio."""
    return [*of_columns(own for own in columns if own.is_key), RATIO]


def _tune_up(tune_up: TuneUp | None) -> str:
    """A range reads as it was declared. A bare figure is a power like those beside it."""
    if tune_up and (tune_up.plus_db or tune_up.minus_db):
        return str(tune_up)
    return decibels(tune_up.target_dbm if tune_up else None)
