"""Columns that a power row has no cell for, folded into those that it has."""

import re

from reports.exposure.units import from_db, to_db
from reports.tables.columns import CHAIN_POWER_KEYS
from reports.tables.reading import shapes
from reports.tables.reading.draft import (
    MEASURED_KEYS,
    POWER_KEYS,
    Draft,
    Entry,
    as_cell,
    highest,
)
from reports.tables.roles import GAIN_ROLES
from reports.tables.rows import read_cell
from reports.tables.text import plain, quoted

Given = dict[str, list[Entry]]
FOLDED_ROLES = frozenset(
    ("chain_tune_up", "chain_count", "array_gain", "offset", "multiplier", "other_chain")
) | {"frame_power", "frame_tune_up", "beamforming"}
_OF_THE_READING = r"offset|correct\w*|att\w*|cf|pad|coupl\w*|loss|duty"
_SLOTS = re.compile(r"\b([1-8]) ?-?(?:tx ?-?)?(?:slots?|ts|up\b|uplink)|([1-8]) ?tx\b")


def fold_in(draft: Draft, given: Given) -> None:
    _take_other_chains(draft, given)
    _take_corrections(draft, given)
    _take_frame_averages(draft, given)
    if any(re.match("y|on|true|enab", plain(each.text)) for each in given.get("beamforming", ())):
        draft.cells["mimo"] = "correlated"
    _take_chain_count(draft, given)
    for entry in given.get("array_gain", [])[:1]:
        added = read_cell("gain", entry.text)
        gains = draft.numbers(GAIN_ROLES)
        if not (gains and isinstance(added, float) and added >= 0):
            draft.refuse(entry.column, f"{quoted(entry.text)} cannot be added to an antenna gain")
        elif added:
            draft.take("directional_gain", Entry(entry.column, f"{max(gains) + added:.10g}"))


def _take_other_chains(draft: Draft, given: Given) -> None:
    if others := given.get("other_chain"):
        if "power" in draft.cells and draft.cells.keys().isdisjoint(CHAIN_POWER_KEYS):
            others = [Entry(draft.sources["power"], draft.cells.pop("power")), *others]
        free = (key for key in CHAIN_POWER_KEYS if key not in draft.cells)
        for entry in others:
            if key := next(free, ""):
                draft.take(key, entry)
            else:
                draft.refuse(entry.column, "is a chain more than a row can have")


def _take_corrections(draft: Draft, given: Given) -> None:
    for entry in (*given.get("offset", ()), *given.get("multiplier", ())):
        size = shapes.figure_of(entry.text)
        is_factor = entry.column.role == "multiplier"
        if size is None or abs(size) > 1000 or (is_factor and size <= 0):
            draft.refuse(entry.column, f"{quoted(entry.text)} is not a number to apply to a power")
            continue
        is_of_reading = entry.column.checked or entry.column.says(_OF_THE_READING)
        is_measured = is_of_reading and draft.measured_dbm is not None
        decibels = to_db(size) if is_factor else abs(size) if entry.column.says("loss") else size
        draft.raise_by(max(decibels, 0), MEASURED_KEYS if is_measured else POWER_KEYS)


def _take_frame_averages(draft: Draft, given: Given) -> None:
    """The burst power is kept, with the duty factor that gives the frame's average."""
    averages = {
        key: highest(key, given[f"frame_{key}"])
        for key in ("power", "tune_up")
        if f"frame_{key}" in given
    }
    frame = Draft(draft.line, {key: entry.text for key, entry in averages.items()})
    gaps = [
        low - high
        for key in averages
        if (low := frame.number(key)) is not None and (high := draft.number(key)) is not None
    ]
    slots = _SLOTS.search(plain(draft.cells.get("mode", ""))) if averages else None
    duties = draft.numbers(["duty"]) + ([12.5 * int(slots[1] or slots[2])] if slots else [])
    if gaps and (not duties or 100 * from_db(max(gaps) - 0.02) > max(duties)):
        duties.append(100 * from_db(min(max(gaps), 0)))
    if averages and duties:
        draft.cells["duty"] = f"{max(duties):.6g}"
        burst_db = -to_db(max(duties) / 100)
        tune_up, power = draft.number("tune_up"), draft.number("power")
        # A tune-up far under the burst power is that of the frame's average.
        if tune_up is not None and power is not None and tune_up < power - min(burst_db / 2, 2):
            draft.raise_by(burst_db, ["tune_up"])
        frame.raise_by(burst_db, averages)
    for key, entry in averages.items():
        low, high = draft.number(key), frame.number(key)
        top = draft.number("tune_up")
        if low is None and high is not None and top is not None and abs(high - top) <= 0.06:
            continue  # It restates the tune-up, to its rounding.
        if low is None or high is None or high > low + 0.06:
            draft.take(key, Entry(entry.column, as_cell(high) if high is not None else entry.text))


def _take_chain_count(draft: Draft, given: Given) -> None:
    counts = given.get("chain_count", [])
    tuned = {entry.column.meaning.wording.chain for entry in given.get("chain_tune_up", ())}
    if len(tuned) > 1 and not counts and draft.cells.keys().isdisjoint(CHAIN_POWER_KEYS):
        counts = [Entry(given["chain_tune_up"][0].column, str(len(tuned)))]
    for entry in counts[:1]:
        if not (count := re.match(r"[1-8](?![0-9]|\.0*[1-9])", plain(entry.text))):
            draft.refuse(
                entry.column, f"{quoted(entry.text)} is not a number of chains from 1 to 8"
            )
        elif count[0] != "1":
            draft.cells["mimo"] = f"{count[0]}TX {draft.cells.get('mimo', '')}".strip()
        else:
            draft.per_chain = frozenset()
