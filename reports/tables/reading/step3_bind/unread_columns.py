"""Columns whose headings are not understood. Their figures decide whether they are open.

One is open if it could hold a power, a gain, a tolerance, a count of chains or a distance.
"""

import re

from reports.tables.headings import LENGTH_UNITS, POWER_UNITS, UNSURE
from reports.tables.languages import KNOWN_WORDS
from reports.tables.reading import shapes
from reports.tables.reading.draft import MEASURED_KEYS
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import LEAVE_OUT, LEFT_OUT, ColumnReading, Report
from reports.tables.reading.step3_bind.figures import above_the_power_db, sizes
from reports.tables.reading.step3_bind.upper_limits import (
    MOST_TOLERANCE_DB,
    USUAL_TOLERANCE_DB,
    is_the_makers,
    may_be_the_top,
    role_as_a_top,
)
from reports.tables.roles import GAIN_ROLES, IGNORE, POWER_ROLES, TUNE_UP_ROLES
from reports.tables.rows import read_cell
from reports.tables.text import plain, quoted

_MULTIPLIES = (
    r"^(?!.*(?:test|sample|order)).*\b(?:qty|quantity)|multiplier|scal(?:e|ing)"
    r"|(?:no|number|num|count)(?: of)? (?:carriers|transmitters|radios|modules|sectors|elements)"
    r"|(?:carrier|transmitter|radio|module)s? count|^(?:carriers|transmitters)$"
)
_OF_CHAINS = (
    r"chains?|paths?|ports?|antennas?|ants?|branch\w*|tx|mimo|outputs|elements|cores?|n ?ch"
)
_A_COUNT = r"\w*zahl|nombre|n[uú]mero|liczba|aantal|antal|số|\w*[数數수]|кол\w*|число|say[ıi]s[ıi]"
_OF_A_SIZE = r"length|size|height|width|depth|diameter|aperture|wavelength|thickness|near|far|λ"
_NOT_OF_POWER = r"uncertainty|freq\w*|temp\w*|humidity|voltage|ambient|evm|flatness"
_RADIATED = re.compile(r"(?:peak |max\.? |average )?(?:e\.?(?:i\.?)?r\.?p\.?|radiated)(?: power)?")
_EITHER_WAY = re.compile(r"±|\+ ?/? ?-|\+[0-9. ]+/ ?-")

_Readings = dict[str, ColumnReading]
_Doubt = tuple[str, _Readings, str]  # what follows the column's name, and the reading assumed
_ADD: _Readings = {"add": ("Add it to the power, in dB", "offset", "dB")}
_TOLERANCE: _Readings = {"tolerance": ("A tune-up tolerance, in dB", "tolerance", "dB")}
_IN_PER_CENT: _Readings = {"tolerance": ("A tune-up tolerance, in per cent", "tolerance", "%")}
CHAINS: _Readings = {
    "chains": ("The number of chains; the power is their total", "chain_count", ""),
    "per-chain": ("The number of chains; the power is each one's", "chain_count", ""),
}


def question_unread(block: Block, report: Report) -> None:
    for each in block.having("", UNSURE, IGNORE):
        is_free = not (each.chosen or each.checked) and block.having(*POWER_ROLES)
        if each.question:
            report.ask_column(block, each, each.question, LEFT_OUT, "")
        elif is_free and (top := role_as_a_top(each, block) or _as_a_tolerance(each, block)):
            each.role, each.unit = top
            report.note(block.line_number, f"{each.name} gives the top of the tune-up range.")
        elif is_free and (doubt := _doubt(each, block, report.request.distance_cm)):
            taken = report.ask_column(block, each, doubt[0], doubt[1] | LEFT_OUT, doubt[2])
            if taken == "per-chain":
                for power in block.having("power", *TUNE_UP_ROLES):
                    power.per_chain = True
        else:
            if is_free and each.says("reflection") and set(sizes(each)) - {1}:
                cure = "ground reflection raises the result: set it for the whole evaluation"
                report.warn(block.line_number, f"{each.name} was left out, but {cure}.")
            each.role = IGNORE


def _as_a_tolerance(column: Field, block: Block) -> tuple[str, str] | None:
    """A target is not measured, so the ±1.5 dB beside it is no uncertainty."""
    is_signed = column.examples and all(re.match("±[0-9.,]+$", t) for t in column.examples)
    is_alone = block.having("tune_up") and not block.having(*MEASURED_KEYS, "tolerance")
    is_free = not column.role and column.unit == "dB"
    return ("tolerance", "dB") if is_signed and is_alone and is_free else None


def _doubt(column: Field, block: Block, own_cm: float) -> _Doubt | None:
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
        return f"holds {quoted(either_way)}, which may be a tune-up tolerance", reading, "tune-up"
    if unit in POWER_UNITS:
        return _of_power(column, block, unit)
    if unit in LENGTH_UNITS:
        return _of_length(column, block, unit, own_cm)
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
        is_likely = is_the_makers(column) and highest <= USUAL_TOLERANCE_DB
        doubt = "is above the power, and may be the upper limit of the tune-up range"
        is_open = may_be_the_top(column, block, highest)
        return (doubt, top, "top" if is_likely else LEAVE_OUT) if is_open else None
    if highest > 0.06 or not above:
        return "is above the power, and its heading does not say what it is", top, "top"
    is_next = column.says("[0-9]|second|other|slave")
    is_numbered = is_next or column.meaning.wording.is_foreign or column.says("[a-z]$")
    is_alike = -USUAL_TOLERANCE_DB < min(above) < (0.06 if is_next else -0.06)
    is_alike &= not column.says("sample|unit|run|dut|eut|trial")
    powers = block.having(*MEASURED_KEYS)
    if (is_numbered or not column.heading) and is_alike and len(powers) == 1:
        chain: _Readings = {"chain": ("Another chain's power, which adds", "other_chain", unit)}
        return "is close to the power, and may be another chain's", chain, LEAVE_OUT
    return None


def _of_deviation(column: Field, block: Block) -> _Doubt | None:
    """Beside a target alone it is no measured deviation."""
    found = sizes(column) or [n for text in column.examples for n in shapes.numbers_in(text)]
    is_alone = not block.having(*MEASURED_KEYS)
    is_spread = is_alone and column.unit == "dB" and column.says("error|stability|drift")
    is_spread |= column.says("delta|deviation")
    if not is_spread or block.having("tolerance", "tune_up_top"):
        return None
    if column.unit == "%" and is_alone and max(found, default=0) > 0:
        return "may be a tolerance", _IN_PER_CENT, "tolerance"
    if column.unit == "%" and found and set(found) <= {10, 15, 20, 25, 30, 50}:
        return "may be a tolerance", _IN_PER_CENT, LEAVE_OUT
    is_small = column.unit == "dB" and all(0 <= size <= USUAL_TOLERANCE_DB for size in found)
    if is_small and (is_alone or all(size * 2 == round(size * 2) for size in found)):
        return "may be a tolerance", _TOLERANCE, "tolerance" if is_alone else LEAVE_OUT
    return None


def _of_length(column: Field, block: Block, unit: str, own_cm: float) -> _Doubt | None:
    found = [read_cell("distance", f"{size:g} {unit}") for size in sizes(column)]
    is_nearer = any(isinstance(cm, float) and cm < own_cm for cm in found)
    if not is_nearer or column.says(_OF_A_SIZE) or block.having("distance"):
        return None
    reading: _Readings = {"distance": ("The distance to the body", "distance", unit)}
    return "may be the separation distance", reading, LEAVE_OUT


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
    if unit == "dB" and min(found, default=0) > 2 * MOST_TOLERANCE_DB:
        return None
    is_small = max(found, default=0) <= USUAL_TOLERANCE_DB
    doubt = f"is in {unit}, and may be a tolerance or a gain that the powers lack"
    return doubt, _TOLERANCE if is_small else _ADD, LEAVE_OUT


def _of_other_figures(column: Field, block: Block, unit: str) -> _Doubt | None:
    found, wording = sizes(column), column.meaning.wording
    unclear = "may bear on the power, but its heading does not say how"
    if column.says(_MULTIPLIES):
        if column.says("tuneup") and block.having(*TUNE_UP_ROLES):
            return None  # It leads from the measured power to the tune-up.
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
    if not unit and column.says(r"max\w*|worst|upper|peak|top") and not column.says("rate|time"):
        above = above_the_power_db(column, block)
        if above and min(above) >= 0 and 0 < max(above) <= USUAL_TOLERANCE_DB:
            return _of_power(column, block, "dBm")
    is_open = is_foreign or column.says(f"{_OF_CHAINS}|allowance|spread|window|uplift")
    if not found or not is_open or column.says("slots?") or _counts_the_rows(column, found):
        return None
    return _of_foreign(column, block, unit, found)


def _counts_the_rows(column: Field, found: list[float]) -> bool:
    return (
        column.index == 0 and found == [found[0] + n for n in range(len(found))] and found[0] == 1
    )


def _of_foreign(column: Field, block: Block, unit: str, found: list[float]) -> _Doubt | None:
    readings: _Readings = {}
    if unit == "%" and not block.having("tolerance") and set(found) <= {5, 10, 15, 20, 25, 30, 50}:
        readings = _IN_PER_CENT
    elif not unit and set(found) <= {1, 2, 3, 4, 8} and max(found) > 1:
        readings = CHAINS if _may_count_chains(column, block) else {}
    if not unit and not block.having("tolerance") and set(found) <= {0.5, 1, 1.5, 2, 2.5, 3}:
        has_target = any(each.says("target|nominal") for each in block.having("tune_up"))
        readings = readings | (_TOLERANCE if has_target and not _is_known(column) else {})
    doubt = f"holds {quoted(column.examples[0])}, and may be a tolerance or a number of chains"
    return (doubt, readings, LEAVE_OUT) if readings else None


def _may_count_chains(column: Field, block: Block) -> bool:
    """Its heading tells of a count, or that of the power has words which may say "per chain"."""
    if block.having("chain_count", "power_2"):
        return False
    powers = block.having("power", *TUNE_UP_ROLES)
    is_open = any(each.per_chain or not _is_known(each) for each in powers)
    return column.says(f"{_OF_CHAINS}|{_A_COUNT}") or (is_open and not _is_known(column))


def _is_known(column: Field) -> bool:
    return all(word in KNOWN_WORDS for word in column.meaning.wording.words.split())
