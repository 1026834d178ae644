"""A frequency range as antenna tables give it: in figures, or by the name of its band."""

import re

from reports.exposure.inputs import Span
from reports.tables.cells import CellError, parse_frequency
from reports.tables.text import plain

_UNII = {
    "1": (5150, 5250), "2a": (5250, 5350), "2c": (5470, 5725), "3": (5725, 5850),
    "4": (5850, 5895), "5": (5925, 6425), "6": (6425, 6525), "7": (6525, 6875), "8": (6875, 7125),
}  # fmt: skip
_ISM, _FIVE, _SIX = (2400, 2483.5), (5150, 5850), (5925, 7125)
_NUMBERED = (1, "1"), (2, "2a"), (3, "2c"), (4, "3")
_BANDS = {
    **{f"unii{name}": ends for name, ends in _UNII.items()},
    **{f"5ghz{word}{n}": _UNII[name] for word in ("b", "band") for n, name in _NUMBERED},
    **dict.fromkeys(("2.4ghz", "bt", "ble", "bluetooth", "bt/ble"), _ISM),
    "5ghz": _FIVE,
    "6ghz": _SIX,
    "6e": _SIX,
}  # fmt: skip
_FILLER = re.compile(r"wlan|wi-?fi|\bism\b|band$|[-\s()\[\]_]")
_IN_FIGURES = re.compile(
    r"[0-9][0-9.,]* ?(?:[kmg]hz)? ?(?:-|~|to) ?[0-9][0-9.,]* ?(?:[kmg]hz|g\b)?"
)


def parse_range(text: str) -> Span:
    """“2.4 GHz” is the band, and “2400” one frequency. Raises CellError."""
    value = plain(text)
    name = re.sub(r"(?<=[0-9])g(?!hz)", "ghz", _FILLER.sub("", value)).replace(",", ".")
    if ends := _BANDS.get(name) or _BANDS.get(re.sub(r"^[56]ghz(?=unii)", "", name)):
        return Span(*ends)
    try:
        return parse_frequency(value)
    except CellError:
        # Beside a name, as in “U-NII-1 (5150-5250 MHz)” or “LTE B2 1850-1910”.
        found = _IN_FIGURES.findall(re.sub(r"\b(?:u-?nii-?|b|n|band ?)[0-9]+[a-c]?\b", "", value))
        if len(found) != 1:
            raise
        return parse_frequency(found[0])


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
