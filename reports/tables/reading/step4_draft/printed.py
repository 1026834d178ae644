"""The results that a sheet states, in the form in which the calculation audits them."""

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache

from reports.exposure.audit import TOLERANCE
from reports.exposure.inputs import Printed, PrintedQuantity, TuneUp
from reports.exposure.units import from_db
from reports.tables.headings import meaning_of
from reports.tables.quantities import NUMBER, CellError, readings
from reports.tables.reading.draft import Entry
from reports.tables.roles import GAIN_ROLES, ROLES
from reports.tables.rows import read_cell
from reports.tables.text import plain

_MILLIWATTS = {"mW": 1.0, "W": 1e3, "kW": 1e6, "µW": 1e-3}
_RESULTS: dict[str, PrintedQuantity] = {
    "density": "density_mw_cm2",
    "limit": "limit_mw_cm2",
    "ratio": "ratio",
    "min_distance": "min_distance_cm",
    "margin": "margin_db",
}
_BARE_RESULTS: dict[str, PrintedQuantity] = {
    "exclusion": "exclusion_value",
    "estimated_sar": "estimated_sar_w_kg",
}
_FAILS = re.compile(r"fail|no\b|not |non|exceed|ng\b|不|否")
_PASSES = re.compile(r"pass|compl|exempt|exclu|yes|ok\b|合格|通过|符合")


def printed_of(entry: Entry, powers: list[Entry], cells: Mapping[str, str]) -> Printed | None:
    """None for a cell that holds no figure, or one that the audit has no counterpart for."""
    column = entry.column
    if column.role == "passes":
        fails, passes = (words.match(plain(entry.text)) for words in (_FAILS, _PASSES))
        if column.says("required") and re.fullmatch("yes|no|not required", plain(entry.text)):
            fails, passes = passes, fails  # A test is required of what does not pass.
        verdict = Printed("passes", not fails, 0, column.heading, entry.text)
        return verdict if fails or passes else None
    if not (figure := _figure(entry.text)):
        return None
    number, value, rounding, unit = figure
    quantity = ROLES[column.role].quantity
    unit = unit or (quantity.standard_unit if quantity else "")
    if column.role == "threshold" and unit == "dBm" and abs(value) < 200:
        mw = from_db(value)
        return Printed(
            "threshold_mw", mw, mw * (from_db(rounding) - 1), column.heading, f"{mw:.4g} mW"
        )
    if not (found := _result(entry, unit, cells) or _restatement(entry, unit, powers, cells)):
        return None
    kind, scale = found
    return Printed(kind, value * scale, rounding * scale, column.heading, number, scale)


def _result(
    entry: Entry, unit: str, cells: Mapping[str, str]
) -> tuple[PrintedQuantity, float] | None:
    role, quantity = entry.column.role, ROLES[entry.column.role].quantity
    if role in _BARE_RESULTS:
        return _BARE_RESULTS[role], 1
    if role in _RESULTS and quantity and unit in quantity.units:
        return _RESULTS[role], quantity.units[unit](1)
    if role == "max_gain" and unit == "dBi":
        return "max_gain_dbi", 1
    if role == "threshold" and unit in _MILLIWATTS:
        return "threshold_mw", _MILLIWATTS[unit]
    is_eirp = role.endswith("eirp")
    is_of_field = "field_strength" in cells and cells.keys().isdisjoint(("power", "tune_up"))
    if is_eirp and is_of_field and unit == "dBm":
        return "field_eirp_dbm", 1
    if role.endswith("rp") and unit == "dBm":
        return "eirp_dbm" if is_eirp else "erp_dbm", 1
    if role.endswith("rp") and unit in _MILLIWATTS:
        return "eirp_mw" if is_eirp else "erp_mw", _MILLIWATTS[unit]
    return None


def _restatement(
    entry: Entry, unit: str, powers: list[Entry], cells: Mapping[str, str]
) -> tuple[PrintedQuantity, float] | None:
    column = entry.column
    if column.role in GAIN_ROLES and unit == "numeric":
        return "gain_numeric", 1
    if column.role == "power" and unit in _MILLIWATTS and len(powers) == 1:
        is_beside = abs(powers[0].column.index - column.index) == 1
        same_words = powers[0].column.meaning.wording.words == column.meaning.wording.words
        return "measured_mw" if is_beside and same_words else "power_mw", _MILLIWATTS[unit]
    if column.role.startswith("tune_up") and unit in _MILLIWATTS:
        target_dbm = getattr(read_cell("tune_up", cells.get("tune_up", "")), "target_dbm", None)
        return None if _agrees(entry, target_dbm) else ("power_mw", _MILLIWATTS[unit])
    return None


def is_top_in_watts(entry: Entry, tune_up: str) -> bool:
    """Whether a table's only "power" merely restates the top of the tune-up range."""
    value = read_cell("tune_up", tune_up)
    is_measured = entry.column.chosen or entry.column.meaning.says(r"meas\w*")
    is_twin = entry.column.unit in _MILLIWATTS and not is_measured
    return is_twin and isinstance(value, TuneUp) and _agrees(entry, value.top_dbm)


def _agrees(entry: Entry, dbm: float | None) -> bool:
    figure = _figure(entry.text)
    if dbm is None or not figure or figure[3] not in _MILLIWATTS:
        return False
    right = from_db(dbm) / _MILLIWATTS[figure[3]]
    return abs(figure[1] - right) <= figure[2] + TOLERANCE * right


@lru_cache(maxsize=65_536)
def _figure(text: str) -> tuple[str, float, float, str] | None:
    """The number as printed, its value, half its last digit, and its unit."""
    match = re.fullmatch(rf"({NUMBER}) ?([^0-9].{{0,12}})?", plain(text).rstrip("*"))
    if not match or len(match[1]) > 30:
        return None
    try:
        value = min(readings(match[1]))
    except CellError:
        return None
    unit = meaning_of(match[2] or "").wording.unit
    if abs(value) > 1e15 or (match[2] and not unit):
        return None
    digits, _, exponent = match[1].partition("e")
    places = len(decimals[1]) if (decimals := re.search("[.,]([0-9]+)$", digits)) else 0
    return match[1], value, float(Decimal("0.5").scaleb(int(exponent or 0) - places)), unit
