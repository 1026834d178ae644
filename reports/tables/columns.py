"""The columns of a power row, each declared once. The keys are stored, the headings published.

The grid, the form, the import, the export and the API all follow from `COLUMNS`.
"""

from collections.abc import Callable
from dataclasses import dataclass

from reports.exposure.inputs import MAX_CHAINS
from reports.tables import cells

CHAINS = range(1, MAX_CHAINS + 1)


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    name: str
    help: str
    unit: str = ""  # of a number typed without one; text columns have none
    parse: Callable[[str], object] = cells.parse_label
    field: str = ""  # of `Row`, where that takes the value just as it is read

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


# fmt: off
COLUMNS = (
    Column("radio", "Radio", "A transmitter that uses one mode at a time, such as WLAN 2.4 GHz.",
           field="radio"),
    Column("band", "Band", "Left blank, it is named from the frequency.", field="band"),
    Column("mode", "Mode", "The modulation or standard, such as 802.11n HT20.", field="mode"),
    Column("channel", "Channel", "Gives the frequency, where that is blank and the mode is known.",
           field="channel"),
    Column("frequency", "Frequency", "One frequency or a range: 2437, or 2412-2462.",
           "MHz", cells.parse_frequency),
    Column("antenna", "Antenna", "One of the device's antennas, or one for each chain: A + B."),
    Column("antenna_set", "Antenna set", "Antennas that are alternatives are in different sets."),
    Column("power", "Power", "Measured conducted power, all chains together: 23, or 200 mW.",
           "dBm", cells.parse_power, "measured_dbm"),
    Column("tune_up", "Tune-up", "Target and tolerance, or the top: 14±2, 23 +1/-3, 16.",
           "dBm", cells.parse_tune_up, "tune_up"),
    Column("gain", "Gain", "Of each antenna; blank takes the antenna's. With no port: integral.",
           "dBi", cells.parse_antenna_gain),
    Column("cable_loss", "Cable loss", "Left blank, it is the antenna's, or none.",
           "dB", cells.parse_loss),
    Column("duty", "Duty", "Inherent duty factor: 25, or 1/4. Left blank, it is 100.",
           "%", cells.parse_duty, "duty_percent"),
    *(Column(f"power_{n}", f"Ant {n}", f"Measured power of chain {n}.", "dBm", cells.parse_power)
      for n in CHAINS),
    *(Column(f"gain_{n}", f"Gain {n}", f"Antenna gain of chain {n}.", "dBi", cells.parse_gain)
      for n in CHAINS),
    Column("directional_gain", "Directional gain", "Of all chains; never below their antennas'.",
           "dBi", cells.parse_gain),
    Column("mimo", "MIMO", "For several chains: correlated, uncorrelated or cdd.",
           parse=cells.parse_mimo),
    Column("eirp", "Measured EIRP", "Radiated power, which needs no gain.",
           "dBm", cells.parse_radiated, "eirp_dbm"),
    Column("erp", "Measured ERP", "Radiated power against a dipole, which needs no gain.",
           "dBm", cells.parse_radiated, "erp_dbm"),
    Column("field_strength", "Field strength", "Measured at the field distance.",
           "dBµV/m", cells.parse_field, "field_dbuv_m"),
    Column("field_distance", "Field distance", "Where the field strength was measured.",
           "m", cells.parse_distance_m, "field_distance_m"),
    Column("distance", "Distance", "From this antenna to the body. Blank takes the evaluation's.",
           "cm", cells.parse_distance_cm, "distance_cm"),
    Column("body_part", "Body part", "trunk or limb. Blank takes the evaluation's.",
           "", cells.parse_body_part, "body_part"),
    Column("nss", "NSS", "The fewest spatial streams that the mode allows. Blank is 1.",
           "", cells.parse_streams, "nss"),
    Column("reported_sar", "Reported SAR", "From a SAR report, scaled to the top of the tune-up.",
           "W/kg", cells.parse_sar, "reported_sar_w_kg"),
)
# fmt: on
COLUMN_BY_KEY = {column.key: column for column in COLUMNS}
HEADINGS = {column.key: column.heading for column in COLUMNS}
LABEL_KEYS = ("radio", "band", "mode", "channel", "antenna", "antenna_set")
CHAIN_POWER_KEYS = tuple(f"power_{n}" for n in CHAINS)
CHAIN_GAIN_KEYS = tuple(f"gain_{n}" for n in CHAINS)
