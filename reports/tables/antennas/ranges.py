"""A frequency range as antenna tables give it: in figures, or by the name of its band."""

import re

from reports.exposure.bands import bands, bands_of, cellular_band
from reports.exposure.inputs import Span
from reports.tables.cells import CellError, parse_frequency, parse_label
from reports.tables.text import plain

_ISM = bands()["2.4 GHz"].span
_UNII = {own.key.lower().replace("-", ""): own.span for own in bands_of("WLAN") if "NII" in own.key}
_NUMBERED = (1, "unii1"), (2, "unii2a"), (3, "unii2c"), (4, "unii3")
_BANDS = {
    **_UNII,
    **{f"5ghz{word}{n}": _UNII[name] for word in ("b", "band") for n, name in _NUMBERED},
    **dict.fromkeys(("2.4ghz", "bt", "ble", "bluetooth", "bt/ble"), _ISM),
    "5ghz": Span(5150, 5850),
    **dict.fromkeys(("6ghz", "6e"), Span(5925, 7125)),
}
# “Band 2” alone may be LTE's or a U-NII band.
_CELLULAR = re.compile(r"lte|nr|gsm|wcdma|umts|^n[0-9]")
_FILLER = re.compile(r"wlan|wi-?fi|\bism\b|band$|[-\s()\[\]_]")
_IN_FIGURES = re.compile(
    r"[0-9][0-9.,]* ?(?:[kmg]hz)? ?(?:-|~|to) ?[0-9][0-9.,]* ?(?:[kmg]hz|g\b)?"
)


def parse_range(text: str) -> Span:
    """“2.4 GHz” is the band, and “2400” one frequency. Raises CellError."""
    value = plain(parse_label(text))
    name = re.sub(r"(?<=[0-9])g(?!hz)", "ghz", _FILLER.sub("", value)).replace(",", ".")
    if span := _BANDS.get(name) or _BANDS.get(re.sub(r"^[56]ghz(?=unii)", "", name)):
        return span
    try:
        return parse_frequency(value)
    except CellError:
        # Beside a name, as in “U-NII-1 (5150-5250 MHz)” or “LTE B2 1850-1910”.
        found = _IN_FIGURES.findall(re.sub(r"\b(?:u-?nii-?|b|n|band ?)[0-9]+[a-c]?\b", "", value))
        if len(found) == 1:
            return parse_frequency(found[0])
        if not found and _CELLULAR.search(value) and (band := cellular_band(value)):
            return band.span
        raise


def pasted_range(text: str, heading: str = "") -> Span | None:
    """With the unit that `heading` gives. With none, 2.4-2.5 is in GHz."""
    value = plain(text)
    if re.fullmatch(r"[0-9.,]+(?: ?(?:-|~|to) ?[0-9.,]+)?", value):
        unit = re.search("[kmg]hz", heading)
        is_small = all(
            re.fullmatch(r"[1-9](?:\.[0-9]*)?", n) for n in re.findall("[0-9.,]+", value)
        )
        value += f" {unit[0]}" if unit else " ghz" if is_small else ""
    try:
        return parse_range(value)
    except CellError:
        return None
