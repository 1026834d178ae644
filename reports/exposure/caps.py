"""The caps that a market's law puts on the ERP or EIRP of user equipment, band by band.

A table of caps is kept as a `RuleSet`, so it has revisions as limits do, but it has no method.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from reports.exposure.inputs import Span
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.spans import overlaps
from reports.exposure.units import DIPOLE_GAIN_DB, to_db

KIND = "caps"
_NUMBER = r"[0-9]{1,6}(?:\.[0-9]{1,6})?"
_CAP = re.compile(
    rf"([-−]?{_NUMBER}) ?(mW|W|kW|dBm|dBW) (ERP|EIRP)(?: per ({_NUMBER}) ?MHz)?|[Nn]one(?: \(.+\))?"
)
_MW_IN = {"mW": 1.0, "W": 1e3, "kW": 1e6}
_DBM_OVER = {"dBm": 0.0, "dBW": 30.0}


class CapError(ValueError):
    """The text is not a cap."""


@dataclass(frozen=True, slots=True)
class Cap:
    frequency: Span
    eirp_dbm: float
    wording: str  # as the law gives it; `eirp_dbm` is read from this, so the two cannot disagree
    citation: str
    is_unread: bool  # in no legal text or quotation of one, and not confirmed by the lab
    per_mhz: float | None = None  # the bandwidth that it holds in, if not the whole signal


def cap_over(rule_set: RuleSet, low_mhz: float, high_mhz: float) -> Cap | None:
    """The strictest in the rule set's market. Of equal ones, an unread one, lest its doubt be lost.

    None may mean that the law sets none or that none is known: `unknown_parts` tells which.
    """
    is_confirmed = bool(rule_set.caps and rule_set.caps.confirmed_against)
    caps = (cap_of(line, is_confirmed) for line in _lines_over(rule_set, low_mhz, high_mhz))
    return min(filter(None, caps), key=lambda own: (own.eirp_dbm, not own.is_unread), default=None)


def unknown_parts(rule_set: RuleSet, low_mhz: float, high_mhz: float) -> list[Span]:
    """Where the market's table says nothing, or all of the range if the market has no table."""
    lines = _lines_over(rule_set, low_mhz, high_mhz)
    if not lines:
        return [Span(low_mhz, high_mhz)]
    starts = [low_mhz, *(line.frequency.high_mhz for line in lines)]
    ends = [*(line.frequency.low_mhz for line in lines), high_mhz]
    return [Span(start, end) for start, end in zip(starts, ends, strict=True) if start < end]


def uncapped_by(rule_set: RuleSet, low_mhz: float, high_mhz: float) -> str:
    """The clauses that leave all of the range without a cap; blank if it has one, or may have."""
    if cap_over(rule_set, low_mhz, high_mhz) or unknown_parts(rule_set, low_mhz, high_mhz):
        return ""
    lines = _lines_over(rule_set, low_mhz, high_mhz)
    return "; ".join(dict.fromkeys(line.text("clause") for line in lines))


def cap_of(line: LimitRow, is_confirmed: bool = False) -> Cap | None:
    """None where the line says that there is no cap."""
    wording = line.text("cap")
    eirp_dbm, per_mhz = read_cap(wording)
    if eirp_dbm is None:
        return None
    is_unread = line.text("standing") == "unread" and not is_confirmed
    return Cap(line.frequency, eirp_dbm, wording, line.text("clause"), is_unread, per_mhz)


@lru_cache(maxsize=256)
def read_cap(wording: str) -> tuple[float | None, float | None]:
    """Its EIRP in dBm, which “none” lacks, and the MHz that it is per."""
    if not (found := _CAP.fullmatch(wording)):
        raise CapError(
            f"“{wording}” cannot be read. Give a power and say whether it is ERP or EIRP, as in "
            "“3 W ERP” or “23 dBm EIRP per 10 MHz”, or else “none”."
        )
    number, unit, quantity, per_mhz = found.groups()
    if number is None:
        return None, None
    power = float(number.replace("−", "-"))
    if (unit in _MW_IN and power <= 0) or (per_mhz and not float(per_mhz)):
        raise CapError(f"“{wording}” cannot be a cap: its figures must be above zero.")
    power_dbm = to_db(power * _MW_IN[unit]) if unit in _MW_IN else power + _DBM_OVER[unit]
    if not -100 <= power_dbm <= 100:
        raise CapError(f"“{wording}” is too large or too small to be a cap.")
    return power_dbm + DIPOLE_GAIN_DB * (quantity == "ERP"), float(per_mhz) if per_mhz else None


def _lines_over(rule_set: RuleSet, low_mhz: float, high_mhz: float) -> list[LimitRow]:
    """A range that only touches a line's edge is outside it. One frequency on an edge is inside."""
    span, lines = Span(low_mhz, high_mhz), rule_set.caps.rows if rule_set.caps else ()
    meeting = (own for own in lines if overlaps(own.frequency, span))
    return sorted(meeting, key=lambda own: own.frequency.low_mhz)
