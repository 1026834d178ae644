"""Which stored row each line of a file became, and how a new reading reaches it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace

from reports.exposure import TuneUp
from reports.models import Evaluation
from reports.tables.columns import CHAIN_POWER_KEYS
from reports.tables.rows import read_cell
from reports.workflow.evidence.transcripts import Cells, Entry
from reports.workflow.rows.loading import stored_rows

Rows = Mapping[str, Cells]  # an evaluation's, by key, in their order
_POWER_KEYS = {"power", "tune_up", "eirp", "erp", "field_strength", *CHAIN_POWER_KEYS}


def rows_of(evaluation: Evaluation) -> dict[str, Cells]:
    return {row.key: row.cells for row in stored_rows(evaluation)}


def linked(entries: Sequence[Entry], rows: Rows) -> list[Entry]:
    """A row that was deleted, and typed, pasted or sent again, is still its line's row."""
    found = list(entries)
    likenesses: tuple[Callable[[Cells], Hashable], ...] = (_values, _case, _measurement)
    for likeness in likenesses:
        lost = [index for index, entry in enumerate(found) if entry.key not in rows]
        if not lost:
            break
        taken, free = {entry.key for entry in found}, defaultdict(list)
        for key in reversed([key for key in rows if key not in taken]):
            free[likeness(rows[key])].append(key)
        for index in lost:
            if alike := free.get(likeness(found[index].cells)):
                found[index] = replace(found[index], key=alike.pop())
    return found


def rekeyed(old: Sequence[Entry], new: Sequence[Entry]) -> list[Entry]:
    """`new`, another reading of the same file, with the keys of the rows that it stands for."""
    before, after = _by_line(old), _by_line(new)
    keys: dict[int, str] = {}
    for line, entries in after.items():
        earlier = before.get(line, [])
        if len(earlier) == len(entries):
            keys |= {id(own): other.key for own, other in zip(entries, earlier, strict=True)}
            continue
        for own in entries:
            alike = (other for other in earlier if _frequency(other.cells) == _frequency(own.cells))
            if other := next(alike, None):
                keys[id(own)] = other.key
                earlier.remove(other)
    return [Entry(own.sheet, own.line_number, own.cells, keys.get(id(own), "")) for own in new]


def differing(one: Cells, other: Cells) -> list[str]:
    """The columns whose values differ. 20 and 20.0 do not."""
    if one == other:
        return []
    return [key for key in {**one, **other} if _value(one, key) != _value(other, key)]


def overlaid(row: Cells, cells: Cells, columns: Sequence[str]) -> Cells:
    """`row`, with `columns` as they are in `cells`."""
    both = row | {key: cells.get(key, "") for key in columns}
    return {key: text for key, text in both.items() if text}


def merged(row: Cells, old: Cells, new: Cells) -> Cells:
    """`row` was made from `old`. It takes what differs in `new`, but keeps what someone typed."""
    typed = [key for key in differing(old, row) if key in row]
    return overlaid(row, new, [key for key in differing(old, new) if key not in typed])


def rows_under(rows: Rows, old: Sequence[Entry], new: Sequence[Entry]) -> dict[str, Cells]:
    """The evaluation's rows once `new` replaces `old`. A deleted row stays deleted."""
    before, after = ({own.key: own.cells for own in entries} for entries in (old, new))
    changed = {}
    for key, row in rows.items():
        if key in before and key in after:
            changed[key] = merged(row, before[key], after[key])
        elif key not in before or differing(before[key], row):
            changed[key] = row
    if not before.keys().isdisjoint(rows):
        changed |= {key: cells for key, cells in after.items() if key not in before}
    return changed


def _by_line(entries: Sequence[Entry]) -> dict[tuple[str, int], list[Entry]]:
    lines = defaultdict(list)
    for entry in entries:
        lines[entry.sheet, entry.line_number].append(entry)
    return lines


def _value(cells: Cells, key: str) -> Hashable:
    return read_cell(key, cells[key]) if cells.get(key) else None


def _values(cells: Cells) -> Hashable:
    return frozenset((key, _value(cells, key)) for key in cells)


def _case(cells: Cells) -> Hashable:
    return cells.get("mode"), cells.get("antenna"), _measurement(cells)


def _measurement(cells: Cells) -> Hashable:
    """In whichever column the power stands."""
    powers = (_value(cells, key) for key in _POWER_KEYS.intersection(cells))
    return _frequency(cells), frozenset(
        own.top_dbm if isinstance(own, TuneUp) else own for own in powers
    )


def _frequency(cells: Cells) -> Hashable:
    return _value(cells, "frequency") or cells.get("channel")
