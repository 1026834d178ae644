"""The one table of bands, and the names that people give the cellular ones."""

import math
import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from reports.exposure.inputs import Row, Span
from reports.exposure.power import band_of

_GSM_CHANNELS = 1024  # The 900 MHz band's numbers run through 1023 to 0.
_TECHNOLOGIES = {
    "NR": r"(?:5g)?nr|fr1|n?sa|dft|cp-ofdm",
    "LTE": r"lte|e-?utran?|nb-?iot|cat[- .]?(?:m|nb)?[0-9]{0,2}|emtc|4g",
    "WCDMA": r"w-?cdma|umts|hs[du]?pa|rmc|3g",
    "GSM": r"gsm|e?gprs|edge|egsm|pcs|dcs|2g",
}
_NAMED = "|".join(f"(?P<{name}>{pattern})" for name, pattern in _TECHNOLOGIES.items())
_TECHNOLOGY = re.compile(rf"(?<![a-z0-9])(?<![0-9]\.)(?:{_NAMED})(?=[^a-z]|$|band|[bn][0-9])")
# Labs call the U-NII bands “Band 1” to “Band 4” too.
_UNLICENSED = re.compile(
    r"wi-?fi|wlan|802\.1[15]|u-?nii|bluetooth|\b(?:ble|bt|uwb|11[abgn][cex]?)\b"
)
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "viii": 8, "xix": 19}
_WCDMA_BY_MHZ = {850: 5, 900: 8, 1700: 4, 1800: 3, 1900: 2, 2100: 1}
_NUMBER = (
    r"(?:(?:850|900|1[789]00|2100)(?: ?mhz)?|[0-9]{1,3}(?:[a-f]|\([0-9][a-f]\))?|[ivx]+)"
    r"(?![a-z0-9]|\.[0-9]| ?(?:[mgk]hz|slot|tx|rb))"
)
_FURTHER = rf"(?: ?[/,+&] ?{_NUMBER})*"
_PREFIX = r"band[ -]?[bn]?|b|n|[ft]dd[ -]?|(?:dc|ca) (?=[0-9])|(?<=[0-9][a-f][ -])(?=[0-9]+[a-f])"
_PREFIXED = re.compile(rf"(?<![a-z0-9.])(?:{_PREFIX})({_NUMBER}{_FURTHER})")
_BARE = re.compile(rf"[ :-]*({_NUMBER}{_FURTHER})")


@dataclass(frozen=True, slots=True)
class Band:
    key: str  # its name wherever Farfield writes one: LTE B2, NR n71, WCDMA B5, GSM 850, U-NII-1
    technology: str  # GSM, WCDMA, LTE, NR or WLAN
    span: Span
    citation: str
    markets: tuple[tuple[str, tuple[Span, ...]], ...]
    plan: Mapping[str, Any] = field(compare=False, repr=False)  # its channels, as in bands.toml

    def ranges_in(self, market: str) -> tuple[Span, ...]:
        """Empty where it is not known to be in use."""
        return dict(self.markets).get(market, ())

    def channel_mhz(self, channel: int) -> float | None:
        """Of a cellular band's uplink channel; None where the number is not this band's."""
        first, first_mhz, per_mhz = self._numbering()
        count = (channel - first) % _GSM_CHANNELS if self.technology == "GSM" else channel - first
        mhz = float(first_mhz + count / per_mhz)
        is_numbered = self.technology != "GSM" or channel < _GSM_CHANNELS
        return mhz if is_numbered and self.span.low_mhz <= mhz < self.span.high_mhz else None

    def channels_across(self, part: Span, width_mhz: float) -> list[int]:
        """The lowest, middle and highest carriers of that width that lie wholly in `part`."""
        first, first_mhz, per_mhz = self._numbering()
        step, half = self.plan.get("step", 1), Fraction(str(width_mhz)) / 2
        low, high = (
            (first + (Fraction(str(mhz)) + inward - first_mhz) * per_mhz) / step
            for mhz, inward in ((part.low_mhz, half), (part.high_mhz, -half))
        )
        steps = sorted({math.ceil(low), math.floor((low + high) / 2), math.floor(high)})
        numbers = [own * step for own in steps]
        return [own % _GSM_CHANNELS for own in numbers] if self.technology == "GSM" else numbers

    def _numbering(self) -> tuple[int, Fraction, Fraction]:
        first, first_mhz = self.plan["channel"]
        return first, Fraction(str(first_mhz)), Fraction(self.plan["per_mhz"])


@cache
def bands() -> dict[str, Band]:
    """By key."""
    table = tomllib.loads((files("reports.exposure") / "data" / "bands.toml").read_text("utf-8"))
    markets = table.pop("markets")
    found = (
        _band(technology, name, shared | own, markets)
        for technology, shared in table.items()
        for name, own in shared["bands"].items()
    )
    return {band.key: band for band in found}


def bands_of(technology: str) -> list[Band]:
    return [band for band in bands().values() if band.technology == technology]


def cellular_band(text: str, *context: str) -> Band | None:
    """The one band that `text` names. `context`, a row's radio and mode, may say the technology.

    Where nothing does, “B2” and “2A” are LTE's, and “Band II” is WCDMA's.
    """
    named = cellular_bands(text, *context)
    return named[0] if len(named) == 1 else None


@lru_cache(maxsize=4096)
def cellular_bands(text: str, *context: str) -> tuple[Band, ...]:
    """All that it names, as in “B12/B17”; none if the table lacks any of them."""
    text, *others = map(_plain, (text, *context))
    technology = next(filter(None, map(_technology_in, (text, *others))), "")
    is_unlicensed = _UNLICENSED.search(" | ".join((text, *others)))
    if is_unlicensed and not _TECHNOLOGY.search(text):
        return ()
    keys = dict.fromkeys(_keys_in(text, technology))
    return tuple(bands()[key] for key in keys) if keys.keys() <= bands().keys() else ()


def cellular_bands_of(row: Row) -> tuple[Band, ...]:
    """Those that its Band names, or else its mode, or else its radio.

    One radio may be named for all its technologies, so the mode says first which one it is.
    """
    band, radio, mode = band_of(row), row.radio, row.mode
    return (
        cellular_bands(band, mode, radio)
        or cellular_bands(band, radio, mode)
        or cellular_bands(mode, radio, band)
        or cellular_bands(radio, mode, band)
    )


def _band(technology: str, name: str, plan: dict[str, Any], markets: dict[str, str]) -> Band:
    whole = Span(*map(float, plan["mhz"]))
    ranges = tuple(
        (market, (whole,) if parts is True else tuple(Span(*map(float, own)) for own in parts))
        for short, market in markets.items()
        if (parts := plan.get(short))
    )
    plan["tested_in"] = {markets[short]: own for short, own in plan.get("tested_in", {}).items()}
    return Band(plan["name"].format(name), technology, whole, plan["citation"], ranges, plan)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split())


def _technology_in(text: str) -> str:
    """Blank where it names several, as the radio “LTE/WCDMA” does."""
    named = {found.lastgroup or "" for found in _TECHNOLOGY.finditer(text)}
    return named.pop() if len(named) == 1 else ""


def _keys_in(text: str, technology: str) -> Iterator[str]:
    """Each technology that the text names holds for the numbers that follow it."""
    marks = list(_TECHNOLOGY.finditer(text))
    starts = [(0, technology), *((own.end(), own.lastgroup or "") for own in marks)]
    for (start, named), end in zip(starts, [*(own.start() for own in marks), None], strict=True):
        part = text[start:end]
        found = list(_PREFIXED.finditer(part))
        if start:
            found += filter(None, [_BARE.match(part)])
        elif not marks and (technology or re.fullmatch("[0-9]+[a-f]", part)):
            found += filter(None, [_BARE.fullmatch(part)])
        for own in sorted(found, key=lambda own: own.start()):
            is_nr = own[0][: own.start(1) - own.start()].endswith("n")
            for number in re.findall(r"(?<![(0-9])(?:[0-9]+|[ivx]+)", own[1]):
                yield _key("NR" if is_nr else named, number)


def _key(technology: str, written: str) -> str:
    number = int(written) if written.isdigit() else _ROMAN.get(written, 0)
    match technology or ("LTE" if written.isdigit() else "WCDMA"):
        case "GSM":
            return f"GSM {({5: 850, 8: 900, 3: 1800, 2: 1900}).get(number, number)}"
        case "WCDMA":
            return f"WCDMA B{_WCDMA_BY_MHZ.get(number, number)}"
        case "NR":
            return f"NR n{number}"
    return f"LTE B{number}"
