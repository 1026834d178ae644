"""Columns whose headings are not understood. Their figures decide whether they are open.

One is open if it could hold a power, a gain, a tolerance, a count of chains or a distance.
"""

import re

from reports.tables.headings import LENGTH_UNITS, POWER_UNITS, UNSURE
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import LEAVE_OUT, LEFT_OUT, ColumnReading, Report
from reports.tables.reading.step3_bind.figures import above_the_power_db, sizes
from reports.tables.roles import CONDUCTED_ROLES, GAIN_ROLES, IGNORE, POWER_ROLES, TUNE_UP_ROLES
from reports.tables.text import plain, quoted

_MULTIPLIES = (
    r"qty|quantity|multiplier|scal(?:e|ing)"
    r"|(?:no|number|num|count)(?: of)? (?:carriers|transmitters|radios|modules|sectors|elements)"
    r"|(?:carrier|transmitter|radio|module)s? count|^(?:carriers|transmitters)$"
)
_OF_CHAINS = r"chains?|paths?|ports?|antennas?|ants?|branch\w*|tx|mimo|outputs|elements|cores?"
_UPPER = r"upper|usl|max\w*|high\w*|hi|top|ceiling"
_PERHAPS_A_TUNE_UP = rf"{_UPPER}|spec|allow\w*|permi\w*|settings?|set ?point|class"
_REGULATORY = r"fcc|ised|ic|etsi|ce|regulat\w+|legal|rules?|part|standard|eirp|erp|psd|rx|input"
_NOT_OF_POWER = r"uncertainty|freq\w*|temp\w*|humidity|voltage|ambient|evm|flatness"
_RADIATED = re.compile(r"(?:peak |max\.? |average )?(?:e\.?(?:i\.?)?r\.?p\.?|radiated)(?: power)?")
_EITHER_WAY = re.compile(r"±|\+ ?/? ?-|\+[0-9. ]+/ ?-")
_USUAL_TOLERANCE_DB = 4
_MOST_TOLERANCE_DB = 10

_Readings = dict[str, ColumnReading]
_Doubt = tuple[str, _Readings, str]  # what follows the column's name, and the reading assumed
_ADD: _Readings = {"add": ("Add it to the power, in dB", "offset", "dB")}
_TOLERANCE: _Readings = {"tolerance": ("A tune-up tolerance, in dB", "tolerance", "dB")}
_CHAINS: _Readings = {
    "chains": ("The number of chains; the power is their total", "chain_count", ""),
    "per-chain": ("The number of chains; the power is each one's", "chain_count", ""),
}


def question_unread(block: Block, report: Report) -> None:
    for each in block.having("", UNSURE, IGNORE):
        is_free = not (each.chosen or each.checked) and block.having(*POWER_ROLES)
        if each.question:
            report.ask_column(block, each, each.question, LEFT_OUT, "")
        elif is_free and _is_the_top(each, block):
            each.role = "tune_up_top"
            report.note(block.line_number, f"{each.name} is read as the top of the tune-up range.")
        elif is_free and (doubt := _doubt(each, block)):
            if (
                report.ask_column(block, each, doubt[0], doubt[1] | LEFT_OUT, doubt[2])
                == "per-chain"
            ):
                for power in block.having("power", *TUNE_UP_ROLES):
                    power.per_chain = True
        else:
            if is_free and each.says("reflection") and set(sizes(each)) - {1}:
                cure = "ground reflection raises the result: set it for the whole evaluation"
                report.warn(block.line_number, f"{each.name} was left out, but {cure}.")
            each.role = IGNORE


def _is_the_top(column: Field, block: Block) -> bool:
    """An upper limit a little above a target, or one that has its lower limit, is the maker's."""
    if column.unit not in POWER_UNITS or not column.says(_UPPER) or column.says(_REGULATORY):
        return False
    has_lower = any(
        each.says(r"lower|lsl|min\w*") for each in block.fields if each.unit == column.unit
    )
    above = above_the_power_db(column, block)
    is_near = bool(above) and min(above) >= 0 and max(above) <= _USUAL_TOLERANCE_DB
    is_target = any(not each.says(r"max\w*") for each in block.having("tune_up"))
    return is_near and (has_lower or is_target) and not column.says(r"allow\w*|permi\w*")


def _doubt(column: Field, block: Block) -> _Doubt | None:
    numbers = [text for text in column.examples if shapes.is_number(text)]
    if not numbers:
        return _of_words(column)
    if column.says(_NOT_OF_POWER) or not any(re.search("[1-9]", text) for text in numbers):
        return None
    unit = column.unit or (shapes.unit_of(numbers[0]) if column.role != IGNORE else "")
    may_be_ours = column.role != IGNORE or column.says("delta|deviation|margin")
    either_way = next((text for text in numbers if _EITHER_WAY.search(plain(text))), "")
    if either_way and may_be_ours and unit in ("", "dB", "%", *POWER_UNITS):
        role, unit = ("tolerance", unit or "dB") if unit not in POWER_UNITS else ("tune_up", unit)
        reading = {"tune-up": ("A tune-up or its tolerance", role, unit)}
        return f"holds {quoted(either_way)}, which may be a tune-up", reading, "tune-up"
    if unit in POWER_UNITS:
        return _of_power(column, block, unit)
    if column.role == IGNORE and not column.says(_MULTIPLIES):
        return _of_deviation(column, block)
    if unit in ("dB", "dBi", "dBd"):
        return _of_decibels(column, unit)
    return _of_other_figures(column, block, unit)


def _of_words(column: Field) -> _Doubt | None:
    kinds = [text for text in column.examples if _RADIATED.fullmatch(plain(text))]
    if kinds and column.says("power|type|method") and not column.says("limits?"):
        doubt = f"says that a power is {quoted(kinds[0])}. Give radiated powers their own column"
        return doubt, {}, ""
    return None


def _of_power(column: Field, block: Block, unit: str) -> _Doubt | None:
    above = above_the_power_db(column, block)
    top: _Readings = {"top": ("The top of the tune-up range", "tune_up_top", unit)}
    highest = max(above, default=-99)
    if column.meaning.wording.is_scaled or (
        column.role == UNSURE and column.says("ei?rp|radiated|trp")
    ):
        return "may bear on the power, but its heading does not say how", {}, ""
    if column.role == IGNORE:
        has_top = block.having("tune_up_top", "tolerance") or (
            block.having(*TUNE_UP_ROLES) and not column.says(_UPPER)
        )
        may_be_top = (
            column.says(_PERHAPS_A_TUNE_UP) and not column.says(_REGULATORY) and not has_top
        )
        if may_be_top and highest > 0 and highest <= _MOST_TOLERANCE_DB:
            is_likely = column.says("upper|usl|spec") and highest <= _USUAL_TOLERANCE_DB
            doubt = "is above the power, and may be the top of the tune-up range"
            return doubt, top, "top" if is_likely else LEAVE_OUT
        return None
    if highest > 0.06 or not above:
        return "is above the power, and its heading does not say what it is", top, "top"
    is_numbered = (
        column.meaning.wording.is_foreign or column.says("[0-9]|[a-z]$") or not column.heading
    )
    is_alike = min(above) > -_USUAL_TOLERANCE_DB and min(above) < -0.06
    if (
        is_numbered
        and is_alike
        and len(block.having(*CONDUCTED_ROLES)) < 3
        and block.having("power")
    ):
        chain: _Readings = {"chain": ("Another chain's power, which adds", "other_chain", unit)}
        return "is close to the power, and may be another chain's", chain, LEAVE_OUT
    return None


def _of_deviation(column: Field, block: Block) -> _Doubt | None:
    is_small = all(0 <= size <= _USUAL_TOLERANCE_DB for size in sizes(column))
    if column.unit == "dB" and column.says("delta|deviation") and is_small:
        is_round = all(size * 2 == round(size * 2) for size in sizes(column))
        if is_round and not block.having("tolerance", "tune_up_top"):
            return "may be a tolerance", _TOLERANCE, LEAVE_OUT
    return None


def _of_decibels(column: Field, unit: str) -> _Doubt | None:
    doubt, found = "may bear on the power, but its heading does not say how", sizes(column)
    if column.role == UNSURE and column.says("loss|losses"):
        add: _Readings = {"add": ("The set-up's loss: add it to the power", "offset", "dB")}
        take: _Readings = {"take-off": ("The antenna cable's: take it off", "cable_loss", "dB")}
        return doubt, add | take, LEAVE_OUT
    if max(found, default=1) <= 0:
        return None
    if column.role == UNSURE:
        return doubt, _ADD, "add"
    # No tolerance or gain is as large as a ratio of signal to noise.
    if unit == "dB" and min(found, default=0) > 2 * _MOST_TOLERANCE_DB:
        return None
    is_small = max(found, default=0) <= _USUAL_TOLERANCE_DB
    return f"is in {unit}, and {doubt}", _TOLERANCE if is_small else _ADD, LEAVE_OUT


def _of_other_figures(column: Field, block: Block, unit: str) -> _Doubt | None:
    found, wording = sizes(column), column.meaning.wording
    unclear = "may bear on the power, but its heading does not say how"
    if column.says(_MULTIPLIES):
        factor: _Readings = {"multiply": ("Multiply the power by it", "multiplier", "numeric")}
        return (unclear, factor, "multiply") if set(found) != {1} else None
    if column.role == UNSURE:
        return (unclear, _ADD if not unit else {}, LEAVE_OUT if unit == "%" else "")
    near = range(column.index - 2, column.index)
    left = next((f for f in reversed(block.fields) if f.heading and f.index in near), None)
    if not column.heading and left and left.role in POWER_ROLES | GAIN_ROLES:
        readings: _Readings = {"same": (f"Another value of {left.name}", left.role, left.unit)}
        return (
            f"has numbers but no heading, and may belong to {left.name}",
            readings | _TOLERANCE,
            "",
        )
    is_foreign = wording.is_foreign or any(f.meaning.wording.is_foreign for f in block.fields)
    if not found or not (is_foreign or column.says(_OF_CHAINS)) or _counts_the_rows(column, found):
        return None
    return _of_foreign(column, block, unit, found)


def _counts_the_rows(column: Field, found: list[float]) -> bool:
    return (
        column.index == 0 and found == [found[0] + n for n in range(len(found))] and found[0] == 1
    )


def _of_foreign(column: Field, block: Block, unit: str, found: list[float]) -> _Doubt | None:
    readings: _Readings = {}
    if unit == "%" and not block.having("tolerance") and set(found) <= {5, 10, 15, 20, 25, 30, 50}:
        readings = {"tolerance": ("A tune-up tolerance, in per cent", "tolerance", "%")}
    elif unit in LENGTH_UNITS and not block.having("distance"):
        readings = {"distance": ("The distance to the body", "distance", unit)}
    elif (
        not unit
        and set(found) <= {1, 2, 3, 4, 8}
        and max(found) > 1
        and not block.having("chain_count", "power_2")
    ):
        readings = _CHAINS
    if not unit and not block.having("tolerance") and set(found) <= {0.5, 1, 1.5, 2, 2.5, 3}:
        has_target = any(each.says("target|nominal") for each in block.having("tune_up"))
        readings = readings | (_TOLERANCE if has_target else {})
    doubt = f"holds {quoted(column.examples[0])}, and its heading is not understood"
    return (doubt, readings, LEAVE_OUT) if readings else None
