"""The frequencies that a device transmits on, in a band that a table gives only by its name."""

import re
from functools import lru_cache

from reports.exposure.bands import bands, cellular_bands
from reports.exposure.inputs import Span
from reports.tables.channels import CELLULAR, technology_of
from reports.tables.text import plain

_WIFI_BY_GIGAHERTZ = {
    "2.4": ("2.4 GHz",),
    "5": ("U-NII-1", "U-NII-4"),
    **dict.fromkeys(("5.1", "5.2"), ("U-NII-1",)),
    "5.3": ("U-NII-2A",),
    **dict.fromkeys(("5.5", "5.6"), ("U-NII-2C",)),
    "5.8": ("U-NII-3",),
    "6": ("U-NII-5", "U-NII-8"),
}
_SHORT_RANGE = {"433": Span(433.05, 434.79), "868": Span(863, 870), "915": Span(902, 928)}
_GIGAHERTZ = re.compile(r"(?<![0-9.,])(2[.,]4|5[.,][1-8]|5|6) ?g(?:hz)?(?![a-z])")
_RANGE = re.compile(
    r"(?<![0-9.])([0-9]{3,5}(?:\.[0-9]+)?) ?(?:mhz)? ?[-~] ?([0-9]{3,5}(?:\.[0-9]+)?)"
)


@lru_cache(maxsize=4096)
def band_span(*labels: str) -> Span | None:
    """From the first label that names a band. Any of them may name the technology."""
    technology = technology_of(*labels)
    for label in map(plain, labels):
        if span := _cellular(label, technology) if technology in CELLULAR else _unlicensed(label):
            return span
        if (match := _RANGE.search(label)) and float(match[1]) < float(match[2]):
            return Span(float(match[1]), float(match[2]))
    if technology in ("BLE", "Bluetooth") or re.search(r"11[bg]\b", plain(" ".join(labels))):
        return _unlicensed("2.4 ghz")
    if re.search(r"11ac?\b", plain(" ".join(labels))):
        return _unlicensed("5 ghz")
    return None


def _cellular(label: str, technology: str) -> Span | None:
    if technology == "CDMA":  # Its band classes 0 and 1 are the bands of GSM 850 and 1900.
        label, technology = re.sub(r".*\bbc ?([01])\b.*", r"\1", label), "GSM"
        label = {"0": "850", "1": "1900"}.get(label, "")
    if technology == "GSM":
        label = {"cellular": "850", "pcs": "1900", "dcs": "1800"}.get(label, label)
    return _over([band.span for band in cellular_bands(label, technology)])


def _unlicensed(label: str) -> Span | None:
    keys = [f"U-NII-{name.upper()}" for name in re.findall(r"u-?nii[- ]?([1-8][ac]?)", label)]
    keys += ["U-NII-2A", "U-NII-2C"] * ("U-NII-2" in keys)
    for name in _GIGAHERTZ.findall(re.sub(r"\b6e\b", "6 ghz", label)) if not keys else ():
        keys += _WIFI_BY_GIGAHERTZ.get(name.replace(",", "."), ())
    named = re.findall(r"(?<![0-9.])([0-9]{3}) ?mhz|\b(?:us|eu|au) ?([0-9]{3})\b", label)
    short = [_SHORT_RANGE[mhz] for mhz in map("".join, named) if mhz in _SHORT_RANGE]
    return _over([bands()[key].span for key in keys if key in bands()] or short)


def _over(spans: list[Span]) -> Span | None:
    ends = [end for span in spans for end in (span.low_mhz, span.high_mhz)]
    return Span(min(ends), max(ends)) if ends else None
