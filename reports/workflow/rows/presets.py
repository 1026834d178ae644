"""The usual modes and channels, which the grid offers as rows."""

import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from reports.exposure.bands import Band, bands, bands_of

Preset = dict[str, Any]


@cache
def presets() -> list[Preset]:
    """Each has `lines`: every one of a line's modes, on every one of its channels."""
    text = (files("reports.workflow.rows") / "presets.toml").read_text("utf-8")
    return [each for own in tomllib.loads(text)["preset"] for each in _by_market(own)]


def _by_market(preset: Preset) -> Iterator[Preset]:
    if "lines" in preset:
        yield preset
        return
    is_cellular = "technology" in preset
    own = bands_of(preset["technology"]) if is_cellular else [bands()[k] for k in preset["bands"]]
    lines_in = _cellular_lines if is_cellular else _wlan_lines
    markets = dict.fromkeys(market for band in bands().values() for market, _ in band.markets)
    lines = {
        market: [line for band in own for line in lines_in(preset, band, market)]
        for market in ((*markets, "") if is_cellular else ("", *markets))
    }
    for market, offered in lines.items():
        if not market or offered != lines[""]:
            where = market or ("whole bands" if is_cellular else "")
            yield {
                "name": ", ".join(filter(None, (preset["name"], where))),
                "radio": preset["radio"],
                "pick_bands": is_cellular,  # The choice starts with no band ticked.
                "lines": offered,
            }


def _wlan_lines(preset: Preset, band: Band, market: str) -> Iterator[Preset]:
    if band.ranges_in(market) or not market:
        tested = band.plan["tested"] | band.plan["tested_in"].get(market, {})
        for width, channels in tested.items():
            yield {"band": band.key, "modes": preset["modes"][width], "channels": channels}


def _cellular_lines(preset: Preset, band: Band, market: str) -> Iterator[Preset]:
    for part in band.ranges_in(market) if market else (band.span,):
        width_mhz = min(band.plan["width_mhz"], part.high_mhz - part.low_mhz)
        modes = preset.get("duties") or {preset["mode"].format(width=width_mhz): ""}
        for mode, duty in modes.items():
            yield {
                "band": band.key,
                "label": f"{band.key} ({part})",
                "modes": [mode],
                "channels": band.channels_across(part, width_mhz),
                "cells": {"duty": duty} if duty else {},
            }
