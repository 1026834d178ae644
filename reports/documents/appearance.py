"""Measures, in points, and colours that the PDF and the Word file share."""

import re
from dataclasses import dataclass

from reports.documents.snapshot import Letterhead

PAPER_PT = {"A4": (595.28, 841.89), "Letter": (612.0, 792.0)}
SIDE_MARGIN_PT = 51.0
LOGO_BOX_PT = (130.0, 32.0)
SIGNATURE_BOX_PT = (150.0, 36.0)
PHOTOGRAPH_BOX_PT = (400.0, 280.0)  # two to a page
CHART_WIDTH_PT = 440.0
BODY_PT = 9.5

INK = "#1a1d21"
MUTED = "#555d66"
RULE = "#b4bcc5"
SHADE = "#f3f5f7"
STYLE_COLOURS = {"muted": MUTED, "pass": "#17663a", "fail": "#b3151b", "doubt": "#8a5300"}


@dataclass(frozen=True, slots=True)
class TableLook:
    sizes_pt: tuple[float, ...]  # the first at which the table fits is used
    pad_x_pt: float
    pad_y_pt: float
    label_width_pt: float = 0.0


TABLE_LOOKS = {
    "grid": TableLook((8, 7.5, 7), 3, 2.4),
    "facts": TableLook((9,), 5, 2.4, 135),
    "cover": TableLook((10,), 7, 5, 150),
    "legend": TableLook((9,), 4, 0.8, 62),
}


@dataclass(frozen=True, slots=True)
class Palette:
    accent: str  # rules
    heading: str  # the accent, darkened until text in it can be read
    tint: str  # behind table heads


def text_width_pt(paper: str) -> float:
    return PAPER_PT[paper][0] - 2 * SIDE_MARGIN_PT


def palette_of(lab: Letterhead) -> Palette:
    accent = lab.accent_colour
    if not re.fullmatch("#[0-9a-fA-F]{6}", accent):
        accent = Letterhead().accent_colour
    heading = accent
    while _luminance(heading) > 0.18:  # 4.5:1 against white
        heading = _mixed(heading, 0, 0.1)
    return Palette(accent, heading, _mixed(accent, 255, 0.87))


def channels(colour: str) -> tuple[float, ...]:
    return tuple(channel / 255 for channel in bytes.fromhex(colour[1:]))


def _mixed(colour: str, grey: int, share: float) -> str:
    mixed = (round(value + (grey - value) * share) for value in bytes.fromhex(colour[1:]))
    return "#" + bytes(mixed).hex()


def _luminance(colour: str) -> float:
    weights = zip(channels(colour), (0.2126, 0.7152, 0.0722), strict=True)
    return float(sum(channel**2.2 * weight for channel, weight in weights))
