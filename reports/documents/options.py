"""The choices that shape a report. The lab sets defaults; each evaluation has its own."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Options:
    layout: Literal["appendix", "report"] = "appendix"
    appendix_letter: str = "C"
    results: Literal["mode", "band", "worst"] = "mode"
    power_table: bool = False
    arithmetic: bool = False
    method: Literal["density", "field"] = "field"
    both_tiers: bool = True
    charts: bool = False
    paper: Literal["A4", "Letter"] = "A4"
    first_page: int = 1
    margins: bool = True
