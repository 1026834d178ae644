"""Reads one cell as it was typed. Each parser raises CellError and nothing else."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from reports.exposure.inputs import MAX_CHAINS, BodyPart, Mimo, Span, TuneUp
from reports.exposure.units import from_db, to_db
from reports.tables import quantities
from reports.tables.quantities import NUMBER, UNIT, UNSIGNED
from reports.tables.quantities import CellError as CellError
from reports.tables.text import plain, tidy

INTEGRAL = "integral"
MAX_CELL_CHARACTERS = 200
_TO = r" ?(?:-|~|to|\.\.\.?|…) ?"
_FREQUENCY = re.compile(rf"({UNSIGNED}) ?([a-z]+)??(?:{_TO}({UNSIGNED}) ?([a-z]+)?)?")
_CHANNEL_NOTE = re.compile(
    r"\(?\b(?:ch(?:annel)?\.? ?[0-9]+|(?:low|mid|middle|high)(?:est)?(?: ch(?:annel)?)?)\b\)?[:/]?"
)
_RANGE = re.compile(rf"({NUMBER}) ?({UNIT})??{_TO}({NUMBER}) ?({UNIT})?")
_TOLERANCES = re.compile(
    rf"(?P<target>{NUMBER}) ?(?P<unit>{UNIT})? ?,? ?(?:"
    rf"± ?(?P<both>{UNSIGNED})"
    rf"|\+ ?(?P<plus>{UNSIGNED})(?:(?: ?db)? ?[/,~]? ?- ?(?P<minus>{UNSIGNED})| ?/ ?0)?"
    rf"|- ?(?P<minus_first>{UNSIGNED})(?: ?db)? ?[/,~]? ?\+ ?(?P<plus_last>{UNSIGNED})"
    rf") ?(?P<last_unit>{UNIT})?"
)
_AT_MOST = re.compile(r"^(?:<=?|≤|≦|max\.?|up to) ?| ?\(?max\.?\)?$")
# As in 20 dBm (100 mW), 20 dBm / 0.1 W, 3 dBi (2.0) and 2.0 (3 dBi).
_RESTATED = re.compile(
    rf"({NUMBER}) ?(?:([a-z]+?)(?: ?[(\[/,;=≈|] ?| or | |(?<=[mwid])(?=[0-9]))|[(\[/] ?(?=.*[a-z]))"
    rf"({NUMBER}) ?\(?([a-z]+)?[)\] ]*"
)
_TOP_RESTATED = re.compile(rf"(.*±.*?) ?[(/=] ?({UNSIGNED} ?m?w) ?\)?")
_FRACTION = re.compile(rf"({UNSIGNED}) ?[/:] ?({UNSIGNED})")
_MIMO_KINDS: tuple[tuple[Mimo | None, re.Pattern[str]], ...] = (
    (None, re.compile(r"\b(?:non?|not|without)[- ]?(?:beam[- ]?forming|(?:tx ?)?bf|cdd|stbc)\b")),
    ("correlated", re.compile(r"(?<!un)(?<!non)(?<!non-)(?<!n[ou][nt] )(?<!un-)correlated")),
    ("correlated", re.compile(r"beam[- ]?form|\b(?:tx ?)?bf\b")),
    ("cdd", re.compile(r"\bcdd\b|cyclic delay")),
    ("uncorrelated", re.compile(r"correlated|\b(?:stbc|sdm|sm)\b|spatial multiplex")),
    (None, re.compile(r"^(?:siso|mimo|yes|no|y|n|true|false)\b|^[1-8] ?(?:x ?[1-8]|t|$)")),
)
_MIMO_CHAINS = re.compile(r"\b([1-8]) ?(?:x ?[1-8]|tx?(?![a-z]))")
_BODY_PARTS: dict[BodyPart, re.Pattern[str]] = {
    "trunk": re.compile(r"trunk|head|body|torso|chest|waist|neck|face|\bears?\b|\b1 ?-?g\b"),
    "limb": re.compile(r"limb|wrist|hand|ankle|extremit|f(?:oo|ee)t|finger|\b(?:arm|leg)s?\b"),
}


@dataclass(frozen=True, slots=True)
class MimoCell:
    kind: Mimo | None
    chains: int = 1  # from the likes of 2x2 and 4TX


def parse_label(text: str) -> str:
    label = tidy(text)
    if len(label) > MAX_CELL_CHARACTERS:
        raise CellError(f"is longer than {MAX_CELL_CHARACTERS} characters")
    return label


def _value(text: str) -> str:
    """Plain text, less the marks that point to a footnote."""
    return re.sub(r"\(note ?[0-9]{0,2}\)$", "", plain(parse_label(text))).rstrip("*†‡ ")


def _parser(quantity: quantities.Quantity) -> Callable[[str], float]:
    return lambda text: _amount(quantity, _value(text))


def _amount(quantity: quantities.Quantity, value: str) -> float:
    """One figure, or the same in two units, which must agree as far as they were rounded."""
    if not (match := _RESTATED.fullmatch(value)):
        return quantity.read(value)
    second = match[3], match[4] or "numeric"
    own_unit = quantity.unit_spelt(second[1])
    units = [match[2]] if match[2] else [u.lower() for u in quantity.units if u != own_unit][:2]
    for unit in units:
        with suppress(*[CellError] * (not match[2])):
            one, other = quantity.convert(match[1], unit), quantity.convert(*second)
            if abs(one - other) <= 0.05:
                return one
            if abs(one - other) <= _rounding_db(match[1], unit) + _rounding_db(*second):
                return max(one, other)
    raise CellError("holds two values that differ: keep one")


def _rounding_db(number: str, unit: str) -> float:
    half = 0.5 / 10 ** len(re.split("[.,]", f"{number}.")[1])
    size = min(quantities.readings(number))
    return (
        min(half, 0.05) if unit.startswith("db") or size <= 0 else to_db(1 + min(half / size, 0.1))
    )


parse_power = _parser(quantities.POWER)
parse_radiated = _parser(quantities.RADIATED)
parse_gain = _parser(quantities.GAIN)
parse_loss = _parser(quantities.LOSS)
parse_field = _parser(quantities.FIELD)
parse_distance_m = _parser(quantities.DISTANCE)
parse_sar = _parser(quantities.SAR)


def parse_distance_cm(text: str) -> float:
    """A separation is often written as the least that is kept: ≥ 20 cm."""
    return _amount(quantities.SEPARATION, _value(text).lstrip("≥≧>= "))


def parse_antenna_gain(text: str) -> float | str:
    """A gain, or INTEGRAL for a built-in antenna that has no port."""
    return INTEGRAL if _value(text) in (INTEGRAL, "integral antenna") else parse_gain(text)


def parse_body_part(text: str) -> BodyPart:
    """Where a cell names both, the trunk, whose limits are the stricter."""
    for part, pattern in _BODY_PARTS.items():
        if pattern.search(_value(text)):
            return part
    raise CellError("is not trunk or limb")


def parse_streams(text: str) -> int:
    match = re.fullmatch(r"(?:n?ss ?=? ?)?([0-9])(?:[.,]0+)?(?: ?n?ss)?", _value(text))
    if not match or not 1 <= int(match[1]) <= MAX_CHAINS:
        raise CellError(f"is not a number of spatial streams from 1 to {MAX_CHAINS}")
    return int(match[1])


def parse_frequency(text: str) -> Span:
    """A frequency or a range, in MHz unless it says otherwise. 2412/2437/2462 is their range."""
    value = _CHANNEL_NOTE.sub("", _value(text)).strip(" /")
    ends: list[tuple[str, str | None]] = []
    parts = re.split(r" ?[/;&] ?|, ", value)
    for part in parts:
        match = _FREQUENCY.fullmatch(part)
        if not match:
            raise CellError("is not a frequency such as 2437, or a range such as 2412-2462")
        ends += [(match[1], match[2])] + ([(match[3], match[4])] if match[3] else [])
    unit = next((unit for _, unit in reversed(ends) if unit), None)
    mhz = [quantities.FREQUENCY.convert(number, own or unit) for number, own in ends]
    if mhz != sorted(mhz):
        raise CellError("must run from the lower frequency to the higher")
    if len(parts) > 1 and mhz[-1] > 1.25 * mhz[0]:
        raise CellError("holds frequencies of several bands: give each its own row")
    return Span(mhz[0], mhz[-1])


def parse_tune_up(text: str) -> TuneUp:
    """14±2, 23 +1/-3, the range 12~16, or the top alone."""
    value = re.sub(r"\+ ?/? ?-|- ?/ ?\+", "±", _AT_MOST.sub("", _value(text)))
    if match := _TOP_RESTATED.fullmatch(value):
        tune_up = parse_tune_up(match[1])
        if quantities.POWER.read(match[2]) > tune_up.top_dbm + 0.05:
            raise CellError("holds two values that differ: keep one")
        return tune_up
    match = _RESTATED.fullmatch(value)
    if match and match[4] and match[2] != "to" and (match[2] or match[3][0].isdigit()):
        return TuneUp(_amount(quantities.POWER, value))
    if not re.search(r"[0-9.,] ?[()\[\]]+ ?[0-9.,]", value):  # 2(1) is not 21.
        value = re.sub(r"[()\[\]]", "", value).strip()
    if match := _TOLERANCES.fullmatch(value):
        return _with_tolerances(match)
    if match := _RANGE.fullmatch(value):
        low = quantities.POWER.convert(match[1], match[2] or match[4])
        high = quantities.POWER.convert(match[3], match[4] or match[2])
        if high < low:
            raise CellError("must run from the lower power to the higher")
        return TuneUp((low + high) / 2, (high - low) / 2, (high - low) / 2)
    if not re.fullmatch(rf"{NUMBER} ?(?:{UNIT})?", value):
        raise CellError("is not a tune-up such as 14±2, 23 +1/-3 or 16")
    return TuneUp(quantities.POWER.read(value))


def _with_tolerances(match: re.Match[str]) -> TuneUp:
    last_unit = match["last_unit"]
    unit = match["unit"] or (None if last_unit in ("db", "%") else last_unit)
    target_dbm = quantities.POWER.convert(match["target"], unit)
    plus = match["both"] or match["plus"] or match["plus_last"]
    minus = match["both"] or match["minus"] or match["minus_first"] or "0"
    in_decibels = (unit or "db").startswith("db")
    if (last_unit or "").startswith("db") or (in_decibels and not last_unit):
        plus_db, minus_db = (quantities.TOLERANCE.convert(side, None) for side in (plus, minus))
        return TuneUp(target_dbm, plus_db, minus_db)
    if in_decibels or not last_unit:
        raise CellError("needs its tolerance in dB, as in 20±1 or 100 mW ±1 dB")
    above, below = (_share(side, last_unit, target_dbm) for side in (plus, minus))
    if max(above, below) >= 1:
        raise CellError("has a tolerance as large as its target")
    return TuneUp(target_dbm, to_db(1 + above), -to_db(1 - below))


def _share(number: str, unit: str, target_dbm: float) -> float:
    """A tolerance in watts or per cent, as a part of the target."""
    size = max(quantities.readings(number))
    if unit == "%" or not size:
        return size / 100
    return from_db(quantities.POWER.convert(number, unit) - target_dbm)


def parse_duty(text: str) -> float:
    """In per cent, from 25, 25%, 1/4, 1:4 or -6 dB."""
    value = _value(text)
    if match := _FRACTION.fullmatch(value):
        on, period = min(quantities.readings(match[1])), min(quantities.readings(match[2]))
        if not 0 < on <= period < 1e12:
            raise CellError("is not a possible duty factor: it must be above 0 and at most 1/1")
        return quantities.DUTY.convert(f"{100 * on / period:.15g}", None)
    return quantities.DUTY.read(value)


def parse_mimo(text: str) -> MimoCell:
    """Where a cell names several kinds, the one that gives the most gain is taken."""
    value = _value(text)
    chains = int(match[1]) if (match := _MIMO_CHAINS.search(value)) else 1
    for kind, pattern in _MIMO_KINDS:
        if pattern.search(value):
            return MimoCell(kind, chains)
    raise CellError("is not correlated, uncorrelated or cdd")
