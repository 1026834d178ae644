"""The frequencies that a device transmits on, in a band that a table gives only by its name."""

import re
from functools import lru_cache

from reports.exposure.bands import cellular_band
from reports.exposure.inputs import Span
from reports.tables.channels import CELLULAR, technology_of
from reports.tables.text import plain

# fmt: off
_U_NII = {
    "1": (5150, 5250), "2": (5250, 5725), "2a": (5250, 5350), "2c": (5470, 5725),
    "3": (5725, 5850), "4": (5850, 5895), "5": (5925, 6425), "6": (6425, 6525),
    "7": (6525, 6875), "8": (6875, 7125),
}
_BY_GIGAHERTZ = {
    "2.4": (2400, 2483.5), "5": (5150, 5895), "5.1": (5150, 5250), "5.2": (5150, 5250),
    "5.3": (5250, 5350), "5.5": (5470, 5725), "5.6": (5470, 5725), "5.8": (5725, 5850),
    "6": (5925, 7125),
}
_SHORT_RANGE = {"433": (433.05, 434.79), "868": (863, 870), "915": (902, 928)}
# fmt: on
_GIGAHERTZ = re.compile(r"(?<![0-9.,])(2[.,]4|5[.,][1-8]|5|6) ?g(?:hz)?(?![a-z])")
_RANGE = re.compile(
    r"(?<![0-9.])([0-9]{3,5}(?:\.[0-9]+)?) ?(?:mhz)? ?[-~] ?([0-9]{3,5}(?:\.[0-9]+)?)"
)


@lru_cache(maxsize=4096)
def band_span(*labels: str) -> Span | None:
    """From the first label that names a band. Any of them may name the technology."""
    technology = technology_of(*labels)
    for label in map(plain, labels):
        if ends := _cellular(label, technology) if technology in CELLULAR else _unlicensed(label):
            return Span(*ends)
        if (match := _RANGE.search(label)) and float(match[1]) < float(match[2]):
            return Span(float(match[1]), float(match[2]))
    if technology in ("BLE", "Bluetooth") or re.search(r"11[bg]\b", plain(" ".join(labels))):
        return Span(*_BY_GIGAHERTZ["2.4"])
    if re.search(r"11ac?\b", plain(" ".join(labels))):
        return Span(*_BY_GIGAHERTZ["5"])
    return None


def _cellular(label: str, technology: str) -> tuple[float, float] | None:
    if technology == "CDMA":  # Its band classes 0 and 1 are the bands of GSM 850 and 1900.
        label, technology = re.sub(r".*\bbc ?([01])\b.*", r"\1", label), "GSM"
        label = {"0": "850", "1": "1900"}.get(label, "")
    band = cellular_band(label, technology)
    return (band.span.low_mhz, band.span.high_mhz) if band else None


def _unlicensed(label: str) -> tuple[float, float] | None:
    named = [_U_NII.get(name) for name in re.findall(r"u-?nii[- ]?([1-8][ac]?)", label)]
    named = named or [_BY_GIGAHERTZ.get(n.replace(",", ".")) for n in _GIGAHERTZ.findall(label)]
    named = named or [_SHORT_RANGE.get(n) for n in re.findall(r"(?<![0-9.])([0-9]{3}) ?mhz", label)]
    known = [ends for ends in named if ends]
    return (min(low for low, _ in known), max(high for _, high in known)) if known else None
