"""Numbers with units, and the range within which each kind of quantity is possible."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from reports.display import as_given
from reports.exposure.units import DIPOLE_GAIN_DB, from_db, to_db

UNSIGNED = r"(?:[0-9]+(?:[.,'][0-9]+| [0-9]{3}(?![0-9]))*\.?|[.,][0-9]+)(?:e[-+]?[0-9]{1,3})?"
NUMBER = rf"(?:[-+] ?)?{UNSIGNED}"
UNIT = r"[a-z%][a-z/]*"
_AMOUNT = re.compile(rf"({NUMBER}) ?[(\[]?({UNIT})?[)\]]?")
_POINT = re.compile(r"[-+]?(?:[0-9]*|[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+)(?:\.[0-9]*)?(?:e.*)?")
_COMMA = re.compile(r"[-+]?(?:[0-9]*|[1-9][0-9]{0,2}(?:[.' ][0-9]{3})+),[0-9]+(?:e.*)?")


class CellError(ValueError):
    """Why a cell cannot be read, worded to follow its value: “abc” is not a number."""


@dataclass(frozen=True)
class Quantity:
    """`units` converts to the standard unit, which is its first."""

    name: str
    lowest: float
    highest: float
    units: Mapping[str, Callable[[float], float]]

    @cached_property
    def _spellings(self) -> dict[str, str]:
        known = {unit.lower().replace("µ", "u"): unit for unit in self.units}
        return known | {other: unit for other, unit in _OTHER_SPELLINGS if unit in self.units}

    @property
    def standard_unit(self) -> str:
        return next(iter(self.units))

    def unit_spelt(self, spelling: str) -> str | None:
        return self._spellings.get(spelling)

    def read(self, text: str) -> float:
        """From plain text such as `200 mw`, in the standard unit."""
        match = _AMOUNT.fullmatch(text)
        if not match:
            raise CellError("is not a number")
        return self.convert(match[1], match[2])

    def convert(self, number: str, spelling: str | None) -> float:
        unit = self.unit_spelt(spelling) if spelling else self.standard_unit
        if unit is None:
            raise CellError(f"is not in a unit of {self.name}: use {', '.join(self.units)}")
        values = {self.units[unit](reading) for reading in readings(number)}
        possible = [value for value in values if self.lowest <= value <= self.highest]
        if len(possible) > 1:
            raise CellError(
                "has a comma that could mark decimals or thousands: "
                f"write {number.replace(',', '.')} or {number.replace(',', '')}"
            )
        if not possible:
            raise CellError(
                f"is not a possible {self.name}: it must be from {as_given(self.lowest)} "
                f"to {as_given(self.highest)} {self.standard_unit}"
            )
        return possible[0]


def readings(number: str) -> list[float]:
    """What a match of NUMBER may mean. Only the likes of 1,250 have two meanings."""
    number = re.sub(r"^([-+]) ", r"\1", number)
    found = []
    if _POINT.fullmatch(number):
        found.append(float(re.sub("[,' ]", "", number)))
    if _COMMA.fullmatch(number):
        found.append(float(re.sub("[.' ]", "", number).replace(",", ".")))
    if not found:
        raise CellError("is not a number")
    return found


def _times(factor: float) -> Callable[[float], float]:
    # Rounded, so that 2.4835 GHz is on the band's edge and not a hair beyond it.
    return lambda value: float(f"{value * factor:.14g}")


def _plus(decibels: float) -> Callable[[float], float]:
    return lambda value: round(value + decibels, 12)


def _linear(offset_db: float, power: int = 1) -> Callable[[float], float]:
    return lambda value: power * to_db(value) + offset_db if value > 0 else -math.inf


_OTHER_SPELLINGS = (
    ("watt", "W"),
    ("watts", "W"),
    ("milliwatt", "mW"),
    ("milliwatts", "mW"),
    ("dbmw", "dBm"),
    ("g", "GHz"),
    ("m", "MHz"),
    ("db", "dBi"),
    ("dbic", "dBi"),
    *((word, "numeric") for word in ("linear", "lin", "num", "numerical", "ratio", "x", "times")),
    *((word, "m") for word in ("meter", "meters", "metre", "metres")),
    ("percent", "%"),
)
_POWER_UNITS = {
    "dBm": float,
    "mW": _linear(0),
    "W": _linear(30),
    "kW": _linear(60),
    "µW": _linear(-30),
    "nW": _linear(-60),
    "dBW": _plus(30),
}
POWER = Quantity("power", -150, 90, _POWER_UNITS)
RADIATED = Quantity("radiated power", -150, 130, _POWER_UNITS)
GAIN = Quantity(
    "gain", -80, 70, {"dBi": float, "dBd": _plus(DIPOLE_GAIN_DB), "numeric": _linear(0)}
)
LOSS = Quantity("loss", 0, 100, {"dB": float})
TOLERANCE = Quantity("tolerance", 0, 30, {"dB": float, "dBm": float})
FREQUENCY = Quantity(
    "frequency",
    0.000001,
    1_000_000,
    {"MHz": float, "GHz": _times(1e3), "kHz": _times(1e-3), "Hz": _times(1e-6)},
)
DUTY = Quantity(
    "duty factor",
    0.000001,
    100,
    {"%": float, "fraction": _times(100), "dB": lambda value: 100 * from_db(min(value, 1))},
)
FIELD = Quantity(
    "field strength",
    -60,
    220,
    {
        "dBµV/m": float,
        "dBmV/m": _plus(60),
        "dBV/m": _plus(120),
        "V/m": _linear(120, 2),
        "mV/m": _linear(60, 2),
        "µV/m": _linear(0, 2),
    },
)
DISTANCE = Quantity(
    "distance",
    0.00001,
    100_000,
    {
        "m": float,
        "cm": _times(0.01),
        "mm": _times(0.001),
        "ft": _times(0.3048),
        "in": _times(0.0254),
    },
)
SEPARATION = Quantity(
    "distance",
    0.001,
    10_000_000,
    {"cm": float, "mm": _times(0.1), "m": _times(100), "ft": _times(30.48), "in": _times(2.54)},
)
SAR = Quantity("SAR", 0.000001, 100, {"W/kg": float, "mW/g": float, "mW/kg": _times(0.001)})
