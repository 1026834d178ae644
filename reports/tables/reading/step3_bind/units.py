"""Settles each column's unit."""

import re
from dataclasses import replace

from reports.tables.columns import CHAIN_POWER_KEYS
from reports.tables.headings import meaning_of
from reports.tables.languages import in_english
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import LEFT_OUT, Report
from reports.tables.reading.step3_bind.figures import above_the_power_db, sizes, top_dbm
from reports.tables.roles import (
    CONDUCTED_ROLES,
    GAIN_ROLES,
    IGNORE,
    RESULT_ROLES,
    ROLES,
    TUNE_UP_ROLES,
)
from reports.tables.text import plain, quoted

_ALWAYS_IN_DECIBELS = ("cable_loss", "array_gain", "tolerance", "tolerance_minus")
_UNIT_OF_POWERS = re.compile(
    r"(?:(?:power|tune-?up) *[(\[]|(?:units?|[单單]位|単位|단위|einheit) ?[:=]? ?"
    r"|(?:powers?|values)(?: are)? in )(dbm|mw|w)\b(?!/)"
)


def settle_units(block: Block, report: Report) -> None:
    for each in block.fields:
        quantity = ROLES[each.role].quantity if each.role in ROLES else None
        if quantity is None:
            continue
        if each.unit in quantity.units:
            continue
        written, each.unit = each.unit, quantity.unit_spelt(each.unit.lower()) or ""
        bare = [text for text in each.examples if shapes.is_bare(text)]
        if each.role == "duty":
            bare = [text for text in bare if not re.search("[/:]", plain(text))]
        if len(each.meaning.wording.units) == 2 and not written:
            bare = [text for text in bare if len(shapes.numbers_in(text)) != 2]  # as in 20 (100)
        if each.unit or not bare or (each.role == "distance" and not written):
            continue
        each.unit = "" if written else _evident_unit(each, bare, block, report)
        if not each.unit and each.role in RESULT_ROLES:
            each.role = IGNORE
        elif not each.unit:
            _ask_unit(each, bare[0], list(quantity.units)[:3], block, report)


def borrow_unit(side: Block, powers_dbm: list[float | None]) -> None:
    """Tune-ups that lie among another table's powers in dBm are in dBm."""
    known = [dbm for dbm in powers_dbm if dbm is not None]
    for each in (f for f in side.having(*TUNE_UP_ROLES) if not f.unit and known):
        tops = [top for text in each.examples if (top := top_dbm(text, "")) is not None]
        if tops and -3 <= max(tops) - max(known) <= 6:
            each.unit = "dBm"


def _ask_unit(column: Field, example: str, units: list[str], block: Block, report: Report) -> None:
    either = f"{', '.join(units[:-1])}{' or ' * (len(units) > 1)}{units[-1]}"
    doubt = (
        f"has no unit, so {quoted(example)} could be {either}. "
        f"Give the unit, as in “{ROLES[column.role].name} ({units[0]})”"
    )
    readings = {unit: (unit, column.role, unit) for unit in units}
    report.ask_column(block, column, doubt, readings | LEFT_OUT, "")


def _evident_unit(column: Field, bare: list[str], block: Block, report: Report) -> str:
    if column.role in _ALWAYS_IN_DECIBELS:
        return "dB"
    if column.role == "ratio":
        return "fraction"
    unit, numbers = "", [number for text in bare for number in shapes.numbers_in(text)]
    if column.role == "frequency" and all(300 <= number <= 10_000 for number in numbers):
        unit = "MHz"
    elif column.role == "duty":
        # A "duty factor" of 8 may well be 1:8.
        unit = "%" if min(numbers, default=0) > (10 if column.meaning.says("factor") else 1) else ""
        unit = "fraction" if set(numbers) == {1} else unit
    elif column.role in CONDUCTED_ROLES:
        unit = _unit_in_titles(block)
        stated = {each.meaning.wording.unit for each in block.having(*CONDUCTED_ROLES)}
        beside_dbm = "dBm" in stated and not any(
            each.role == column.role and each.unit == "dBm" for each in block.fields
        )
        if column.role in (*TUNE_UP_ROLES, *CHAIN_POWER_KEYS) and beside_dbm:
            unit = unit or ("dBm" if "W" not in stated else "")
        elif not unit and not block.having("power")[1:]:
            unit = _unit_by_tune_up(column, block, bare)
    if unit:
        report.note(block.line_number, f"{column.name} has no unit, and is read as {unit}.")
    return unit


def _unit_by_tune_up(column: Field, block: Block, bare: list[str]) -> str:
    """Powers a little under their tune-up in dBm are in dBm, and so is 19±1."""
    if column.role in TUNE_UP_ROLES:
        is_usual = all(
            re.fullmatch(r"-?[0-3]?[0-9](\.[05]0?)? ?(±|\+/?-) ?[0-3](\.[05]0?)?", plain(t))
            for t in bare
        )
        return "dBm" if is_usual and not block.having(*GAIN_ROLES) else ""
    tune_ups = [each for each in block.having(*TUNE_UP_ROLES) if each.meaning.wording.unit == "dBm"]
    gaps = above_the_power_db(column, replace(block, fields=tune_ups))
    is_clear = min(sizes(column), default=0) > 10  # Under that, a figure is more in mW than in dBm.
    return "dBm" if is_clear and gaps and min(gaps) > -4 and max(gaps) < 1 else ""


def _unit_in_titles(block: Block) -> str:
    """From a title such as "Conducted power (dBm)" or "Unit: dBm"."""
    texts = (in_english(plain(shapes.line_text(line))) for line in block.titles)
    found = {unit for text in texts for unit in _UNIT_OF_POWERS.findall(text)}
    return meaning_of(found.pop()).wording.unit if len(found) == 1 else ""
