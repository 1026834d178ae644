"""The frequencies that a device transmits on, in a band that a table gives only by its name."""

import re
from functools import lru_cache

from reports.exposure.inputs import Span
from reports.tables.channels import technology_of
from reports.tables.text import plain

# Uplink in MHz: 3GPP TS 36.101 table 5.5-1 and TS 38.101-1 table 5.2-1, which number bands alike.
# fmt: off
_UPLINK = {
    1: (1920, 1980), 2: (1850, 1910), 3: (1710, 1785), 4: (1710, 1755), 5: (824, 849),
    7: (2500, 2570), 8: (880, 915), 12: (699, 716), 13: (777, 787), 14: (788, 798),
    17: (704, 716), 18: (815, 830), 19: (830, 845), 20: (832, 862), 25: (1850, 1915),
    26: (814, 849), 28: (703, 748), 30: (2305, 2315), 34: (2010, 2025), 38: (2570, 2620),
    39: (1880, 1920), 40: (2300, 2400), 41: (2496, 2690), 42: (3400, 3600), 43: (3600, 3800),
    48: (3550, 3700), 66: (1710, 1780), 70: (1695, 1710), 71: (663, 698), 77: (3300, 4200),
    78: (3300, 3800), 79: (4400, 5000), 85: (698, 716),
}
_BY_MEGAHERTZ = {"850": 5, "900": 8, "1700": 4, "1800": 3, "1900": 2, "2100": 1}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "viii": 8}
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
# fmt: on
_CELLULAR = ("LTE", "NR", "WCDMA", "GSM")
_NUMBERED = re.compile(
    r"(?:(?<![a-z0-9.])|(?<=lte)|(?<=nr))(?:band ?n?|b|n|fdd )([0-9]{1,2}|[iv]+)\b"
)
_NAMED = re.compile(r"(?:gsm|pcs|dcs|gprs|edge|wcdma|umts)[- ]?(850|900|1[789]00|2100)\b")
_GIGAHERTZ = re.compile(r"(?<![0-9.,])(2[.,]4|5[.,][1-8]|5|6) ?g(?:hz)?(?![a-z])")
_RANGE = re.compile(
    r"(?<![0-9.])([0-9]{3,5}(?:\.[0-9]+)?) ?(?:mhz)? ?[-~] ?([0-9]{3,5}(?:\.[0-9]+)?)"
)


@lru_cache(maxsize=4096)
def band_span(*labels: str) -> Span | None:
    """From the first label that names a band. Any of them may name the technology."""
    technology = technology_of(*labels)
    for label in map(plain, labels):
        if ends := _cellular(label) if technology in _CELLULAR else _unlicensed(label):
            return Span(*ends)
        if (match := _RANGE.search(label)) and float(match[1]) < float(match[2]):
            return Span(float(match[1]), float(match[2]))
    if technology in ("BLE", "Bluetooth") or re.search(r"11[bg]\b", plain(" ".join(labels))):
        return Span(*_BY_GIGAHERTZ["2.4"])
    return None


def _cellular(label: str) -> tuple[float, float] | None:
    numbers = {_BY_MEGAHERTZ[name] for name in _NAMED.findall(label)}
    numbers |= {int(n) if n.isdigit() else _ROMAN.get(n, 0) for n in _NUMBERED.findall(label)}
    if label.isdigit() and len(label) < 5:
        numbers.add(_BY_MEGAHERTZ.get(label, int(label)))
    is_list = re.search("[0-9] ?[/,+&] ?[bn]?[0-9]", label)
    return _UPLINK.get(numbers.pop()) if len(numbers) == 1 and not is_list else None


def _unlicensed(label: str) -> tuple[float, float] | None:
    named = [_U_NII.get(name) for name in re.findall(r"u-?nii[- ]?([1-8][ac]?)", label)]
    named = named or [_BY_GIGAHERTZ.get(n.replace(",", ".")) for n in _GIGAHERTZ.findall(label)]
    known = [ends for ends in named if ends]
    return (min(low for low, _ in known), max(high for _, high in known)) if known else None
