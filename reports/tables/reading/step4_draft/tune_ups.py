"""Puts a row's tune-up together from however many columns the lab spread it over."""

import re
from dataclasses import replace
from functools import lru_cache

from reports.exposure.inputs import TuneUp
from reports.exposure.units import to_db
from reports.tables.columns import CHAIN_POWER_KEYS
from reports.tables.quantities import NUMBER, UNSIGNED
from reports.tables.reading import shapes
from reports.tables.reading.draft import Draft, Entry, as_cell, highest, size_of, sum_dbm
from reports.tables.rows import read_cell
from reports.tables.text import plain, quoted

_OTHER_PARTS = ("tolerance", "tune_up_top", "chain_tune_up")
_EITHER_WAY = re.compile(r"(?:±|\+ ?/? ?-) ?")
_UP_AND_DOWN = re.compile(rf"\+ ?{UNSIGNED}(?: ?db)? ?[/,~]? ?-|- ?{UNSIGNED}(?: ?db)? ?[/,~]? ?\+")
_HAS_TARGET = re.compile(rf"{NUMBER} ?(?:dbm|m?w)? ?(?:\(? ?[±+]|~)")


def take_tune_up(draft: Draft, given: dict[str, list[Entry]]) -> None:
    """Takes from `given` any power that is written as a target with its tolerance."""
    powers = given.get("power", [])
    if given.keys().isdisjoint(_OTHER_PARTS) and _take_whole(
        draft, given.get("tune_up", []), powers
    ):
        return
    targets = [*given.get("tune_up", ()), *(entry for entry in powers if _has_target(entry))]
    if any(map(_has_target, powers)):
        given["power"] = [entry for entry in powers if not _has_target(entry)]
        if not given["power"]:
            del given["power"]
    tolerances = [entry for entry in targets if _is_tolerance(entry)]
    tolerances += [entry for entry in given.get("tolerance", ()) if not _has_target(entry)]
    targets = [e for e in (*targets, *given.get("tolerance", ())) if e not in tolerances]
    tops, chains = given.get("tune_up_top", []), given.get("chain_tune_up", [])
    tolerances = tolerances or _tolerance_in_heading([*targets, *chains, *powers])
    if tolerances:
        if not (targets or tops or chains):
            targets = _measured(given)
        if not (targets or tops or chains):
            _raise_radiated(draft, given, tolerances[0])
        lower, tops = given.get("tolerance_minus", []), tops + targets
        targets, chains = (
            [_joined(draft, entry, each, lower) for entry in entries for each in tolerances]
            for entries in (_named_targets(targets), chains)
        )
    elif targets:
        _check_no_hidden_tolerance(draft, targets, given.get("power", []))
    if candidates := targets + tops + _summed(chains):
        draft.take("tune_up", highest("tune_up", candidates))
        is_range = any(map(_has_target, (*targets, *chains)))
        draft.has_tolerance = bool(tolerances or tops or is_range)
        draft.chain_tune_up = highest("tune_up", chains).text if len(chains) > 1 else ""


def _take_whole(draft: Draft, targets: list[Entry], powers: list[Entry]) -> bool:
    """The usual row, for speed: it has no tune-up, or all of it in one cell."""
    for entry in powers:
        if _has_target(entry) or entry.column.meaning.wording.tolerance:
            return False
    if len(targets) == 1 and _has_target(targets[0]) and not _is_tolerance(targets[0]):
        draft.take("tune_up", targets[0])
        draft.has_tolerance = True
        return True
    return not targets


def tolerance_db(entry: Entry) -> float:
    """Upward, of a cell that holds a tolerance alone; else 0."""
    text = plain(entry.text)
    signed = re.search(rf"[±+](?:/?-)? ?({UNSIGNED})", text) or re.match(f"({UNSIGNED})", text)
    if _has_target(entry) or not signed:
        return 0
    size = max(shapes.numbers_in(signed[1]), default=0)
    return round(to_db(1 + size / 100), 4) if "%" in text else size


def _has_target(entry: Entry) -> bool:
    return _shape(entry.text, entry.column.role == "tolerance")[0]


def _is_tolerance(entry: Entry) -> bool:
    return _shape(entry.text, entry.column.role == "tolerance")[1]


@lru_cache(maxsize=65_536)
def _shape(cell: str, under_tolerance: bool) -> tuple[bool, bool]:
    """Whether it is a target with its tolerance, and whether it is a tolerance alone."""
    if shapes.is_plain_number(cell):
        return False, False
    text = plain(cell)
    is_pair = under_tolerance and _UP_AND_DOWN.match(text)
    is_alone = bool(_EITHER_WAY.match(text) or is_pair or re.match(rf"\+{UNSIGNED} ?/ ?-", text))
    return bool(_HAS_TARGET.match(text)) and not (under_tolerance and is_alone), is_alone


def _measured(given: dict[str, list[Entry]]) -> list[Entry]:
    """With no target, a tolerance is on the power itself."""
    total = _summed([highest(key, given[key]) for key in CHAIN_POWER_KEYS if key in given])
    if "power" not in given:
        return total
    power = highest("power", given["power"])  # It may be only the stronger chain's.
    is_short = total and size_of("power", total[0].text) > size_of("power", power.text) + 0.1
    return total if is_short else [power]


def _named_targets(targets: list[Entry]) -> list[Entry]:
    """Beside a "Target", a "Tune-up" already has the tolerance in it."""
    named = [entry for entry in targets if entry.column.says("target|nominal")]
    return named or targets


def _joined(draft: Draft, target: Entry, tolerance: Entry, lower: list[Entry]) -> Entry:
    if _has_target(target) or not isinstance(read_cell("power", target.text), float):
        return target
    text = plain(tolerance.text)
    if not _is_tolerance(tolerance):
        minus = plain(lower[0].text).lstrip("-") if lower else ""
        text = f"+{text.lstrip('+')}/-{minus}" if minus else text if text[0] == "+" else f"±{text}"
    text = _EITHER_WAY.sub("±", text).replace("db", "dB").replace("dBm", "dB")
    if re.search("[a-zA-Z]", target.text) and not re.search("[a-zA-Z%]", text):
        text += " dB"
    joined = target.text + (text if text[0] == "±" and target.text[-1].isdigit() else f" {text}")
    if not isinstance(read_cell("tune_up", joined), TuneUp):
        if "%" in text and (plus_db := tolerance_db(tolerance)):
            return Entry(target.column, f"{as_cell(read_cell('power', target.text))} +{plus_db:g}")
        cause = "is not a tolerance such as 2, ±2 or +1/-3, of at most 30 dB"
        draft.refuse(tolerance.column, f"{quoted(tolerance.text)} {cause}")
        return target
    return Entry(target.column, joined)


def _tolerance_in_heading(entries: list[Entry]) -> list[Entry]:
    stated = ((entry.column, entry.column.meaning.wording.tolerance) for entry in entries)
    return [Entry(column, f"±{tolerance}") for column, tolerance in stated if tolerance][:1]


def _raise_radiated(draft: Draft, given: dict[str, list[Entry]], tolerance: Entry) -> None:
    """With no conducted power at all, the tolerance is on the radiated one."""
    roles = [role for role in ("eirp", "erp", "stated_eirp", "stated_erp") if role in given]
    if not roles:
        draft.refuse(tolerance.column, f"{quoted(tolerance.text)} has no target power")
    for role in roles:
        entry = highest("eirp", given[role])
        raised = read_cell("tune_up", _joined(draft, entry, tolerance, []).text)
        if isinstance(raised, TuneUp) and not entry.column.says("tuneup|tolerance"):
            given[role] = [Entry(replace(entry.column, unit="dBm"), f"{raised.top_dbm:.10g}")]


def _check_no_hidden_tolerance(draft: Draft, targets: list[Entry], powers: list[Entry]) -> None:
    """A "Tune-up" of 2 beside a target or a power of 14 is a tolerance that has lost its sign."""
    named = [entry for entry in targets if entry.column.says("target|nominal")]
    for beside in (named or powers)[:1]:
        beside_dbm = read_cell("power", beside.text)
        for entry in targets:
            dbm = None if entry in named else read_cell("power", entry.text)
            if not (isinstance(dbm, float) and isinstance(beside_dbm, float)):
                continue
            if dbm < beside_dbm and (named or 0 < dbm <= min(3, beside_dbm - 6)):
                cause = (
                    f"is under the power of {beside.text}. If it is a tolerance, write it with ±"
                )
                draft.refuse(entry.column, f"{quoted(entry.text)} {cause}")


def _summed(chains: list[Entry]) -> list[Entry]:
    """A row's tune-up is for its total, so the chains' highest tops add."""
    by_chain: dict[int, list[Entry]] = {}
    for entry in chains:
        number = entry.column.meaning.wording.chain
        by_chain.setdefault(-1 - entry.column.index if number is None else number, []).append(entry)
    chains = [highest("tune_up", entries) for entries in by_chain.values()]
    values = [read_cell("tune_up", entry.text) for entry in chains]
    if len(chains) < 2 or not all(isinstance(value, TuneUp) for value in values):
        return chains
    return [Entry(chains[0].column, as_cell(sum_dbm(value.top_dbm for value in values)))]
