"""The usual modes and channels, which the grid offers as rows."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def presets() -> list[dict[str, Any]]:
    text = (files("reports.workflow.rows") / "presets.toml").read_text("utf-8")
    return list(tomllib.loads(text)["preset"])
