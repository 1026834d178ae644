"""How cells look, and how many digits a figure shows."""

from collections.abc import Callable
from typing import Any, Literal

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from reports import display
from reports.documents.appearance import INK, MUTED, RULE, STYLE_COLOURS, Palette

Style = Literal[
    "title",
    "notice",
    "note",
    "section",
    "heading",
    "text",
    "input",
    "plain",
    "decibels",
    "figure",
    "ratio",
    "verdict",
]

_ROUNDED: dict[Style, Callable[[float], str]] = {
    "figure": display.significant,
    "ratio": display.ratio,
}


class Styles:
    def __init__(self, workbook: Workbook, palette: Palette) -> None:
        boxed = {"border": 1, "border_color": RULE, "valign": "vcenter"}
        number = boxed | {"align": "right"}
        self._workbook = workbook
        self._formats: dict[tuple[Style, str], Format] = {}
        self._properties: dict[Style, dict[str, Any]] = {
            "title": {"bold": True, "font_size": 15, "font_color": palette.heading},
            "notice": {"bold": True},
            "note": {"font_color": MUTED},
            "section": {"bold": True, "font_size": 12, "font_color": palette.heading},
            "heading": boxed
            | {"bold": True, "text_wrap": True, "align": "center", "bg_color": palette.tint},
            "text": boxed | {"text_wrap": True, "align": "left", "indent": 1},
            "input": number | {"font_color": "#0000cc", "bg_color": "#fffbe6"},
            "plain": number,
            "decibels": number | {"num_format": "0.00"},
            "figure": number,
            "ratio": number,
            "verdict": boxed | {"bold": True, "align": "center"},
        }
        self.colours = {
            name: workbook.add_format({"font_color": colour})
            for name, colour in STYLE_COLOURS.items()
        }

    def of(self, style: Style, value: object = None) -> Format:
        shown = style in _ROUNDED and isinstance(value, float)
        key = style, _number_format(_ROUNDED[style](value)) if shown else ""  # type: ignore[arg-type]
        if key not in self._formats:
            properties = {"font_name": "Arial", "font_size": 9, "font_color": INK}
            properties |= self._properties[style] | ({"num_format": key[1]} if shown else {})
            self._formats[key] = self._workbook.add_format(properties)
        return self._formats[key]


def _number_format(printed: str) -> str:
    """The decimals that the report prints, and more if an edit makes the figure smaller."""
    if "×" in printed:
        return "0.000E+00"
    places = len(printed.partition(".")[2])
    least = 999.95 / 10**places  # the smallest value that shows four digits with these places
    usual, finer = f"{0:.{places}f}", f"{0:.{places + 2}f}"
    return f"[>={least:.{places + 2}f}]{usual};[>={least / 100:.{places + 4}f}]{finer};0.000E+00"
