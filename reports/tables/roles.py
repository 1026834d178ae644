"""What a column of a lab's table can be to an import."""

from dataclasses import dataclass

from reports.tables import quantities
from reports.tables.columns import CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS, COLUMN_BY_KEY, LABEL_KEYS
from reports.tables.quantities import Quantity

IGNORE = "ignore"
DENSITY = Quantity(
    "power density",
    0,
    1e12,
    {"mW/cm²": float, "W/m²": lambda value: value / 10, "µW/cm²": lambda value: value / 1000},
)
RATIO = Quantity("ratio", 0, 1e12, {"fraction": float, "%": lambda value: value / 100})
_DECIBELS = Quantity("correction", -100, 100, {"dB": float})
_FACTOR = Quantity("factor", 0.001, 1000, {"numeric": float})
_TOLERANCE = Quantity("tolerance", 0, 100, {"dB": float, "dBm": float, "%": float})


@dataclass(frozen=True, slots=True)
class Role:
    name: str
    quantity: Quantity | None = None  # None for text


def _stored(quantity: Quantity | None, *keys: str) -> dict[str, Role]:
    return {key: Role(COLUMN_BY_KEY[key].name, quantity) for key in keys}


ROLES = {
    IGNORE: Role("Not imported"),
    **_stored(None, *LABEL_KEYS),
    **_stored(quantities.FREQUENCY, "frequency"),
    **_stored(quantities.POWER, "power", "tune_up"),
    "tolerance": Role("Tune-up tolerance", _TOLERANCE),
    "tolerance_minus": Role("Tune-up tolerance, lower", quantities.TOLERANCE),
    "tune_up_top": Role("Tune-up, tolerance included", quantities.POWER),
    "chain_tune_up": Role("Tune-up of one chain", quantities.POWER),
    **_stored(quantities.GAIN, "gain", "directional_gain"),
    "other_chain": Role("Power of another chain, to add", quantities.POWER),
    "frame_power": Role("Power averaged over the frame", quantities.POWER),
    "frame_tune_up": Role("Tune-up averaged over the frame", quantities.POWER),
    "offset": Role("Correction, to add to the power", _DECIBELS),
    "multiplier": Role("Factor on the power", _FACTOR),
    "array_gain": Role("Beamforming gain, to add", quantities.TOLERANCE),
    **_stored(quantities.LOSS, "cable_loss"),
    **_stored(quantities.DUTY, "duty"),
    **_stored(None, "mimo"),
    "beamforming": Role("Beamforming, yes or no"),
    "chain_count": Role("Number of chains"),
    **_stored(quantities.POWER, *CHAIN_POWER_KEYS),
    **_stored(quantities.GAIN, *CHAIN_GAIN_KEYS),
    **_stored(quantities.RADIATED, "eirp", "erp"),
    **_stored(quantities.FIELD, "field_strength"),
    **_stored(quantities.DISTANCE, "field_distance"),
    **_stored(quantities.SEPARATION, "distance"),
    "stated_eirp": Role("EIRP, to check", quantities.RADIATED),
    "stated_erp": Role("ERP, to check", quantities.RADIATED),
    "density": Role("Power density, to check", DENSITY),
    "limit": Role("Limit, to check", DENSITY),
    "ratio": Role("Ratio, to check", RATIO),
    "min_distance": Role("Minimum distance, to check", quantities.SEPARATION),
    "margin": Role("Margin, to check", _DECIBELS),
    "max_gain": Role("Maximum gain, to check", quantities.GAIN),
    "threshold": Role("Exemption threshold, to check", quantities.POWER),
    "exclusion": Role("SAR exclusion value, to check"),
    "estimated_sar": Role("Estimated SAR, to check"),
    "passes": Role("Pass or fail, to check"),
}
# Any other column of a power row takes its cells as they are written.
ROLES |= _stored(None, *(key for key in COLUMN_BY_KEY if key not in ROLES))
TUNE_UP_ROLES = ("tune_up", "tune_up_top", "chain_tune_up")
CONDUCTED_ROLES = frozenset(("power", *TUNE_UP_ROLES, *CHAIN_POWER_KEYS))
RADIATED_ROLES = frozenset(("eirp", "erp", "stated_eirp", "stated_erp", "field_strength"))
POWER_ROLES = CONDUCTED_ROLES | RADIATED_ROLES
GAIN_ROLES = frozenset(("gain", "directional_gain", *CHAIN_GAIN_KEYS))
RESULT_ROLES = frozenset(key for key, role in ROLES.items() if role.name.endswith("to check"))
RESULT_ROLES -= RADIATED_ROLES  # which may be the input
