"""Checks the rows of a request, and tells which are new, so that a retry doubles nothing."""

import json
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from uuid import UUID, uuid5

from reports.api.errors import Invalid
from reports.models import Evaluation
from reports.tables.rows import read_cell, read_row
from reports.workflow.evidence.settings import Setting
from reports.workflow.rows.changes import RowChange
from reports.workflow.rows.storing import cells_to_store

Cells = Mapping[str, str]

# Stored rows' keys come from this, so it can never change.
_NAMESPACE = UUID("6f1d0c52-9a3e-4b7b-8e65-2f4c7d1a90b3")
_CHANGED_SINCE = (
    "This row was sent before, and has since been changed as the row with the id {}. "
    "Leave it out, or change or delete that row."
)


def checked_rows(evaluation: Evaluation, rows: Mapping[str, Cells]) -> list[Cells]:
    """`rows` are by their place in the request. All of their faults are reported at once."""
    setting = Setting.of(evaluation)
    antennas, need_gain = setting.antennas, setting.need_gain
    tidied = {place: cells_to_store(cells) for place, cells in rows.items()}
    faults = [
        (f"{place}.{problem.column}", problem.message)
        for place, cells in tidied.items()
        for problem in read_row(cells, antennas, need_radio=True, need_gain=need_gain).problems
    ]
    if faults:
        raise Invalid(faults)
    return list(tidied.values())


def _keys_for(rows: Sequence[Cells]) -> list[UUID]:
    """From each row's content, so that it is recognised even after someone has edited it."""
    seen = Counter[str]()
    keys = []
    for cells in rows:
        content = json.dumps(cells, sort_keys=True)
        seen[content] += 1
        keys.append(uuid5(_NAMESPACE, f"{seen[content]} {content}"))
    return keys


def new_rows(locked: Evaluation, rows: Sequence[Cells]) -> list[RowChange]:
    """Each stored row stands for one row sent, so twins within one request stay twins."""
    stored: dict[UUID, Cells] = dict(locked.rows.values_list("key", "cells"))
    keys = _keys_for(rows)
    # Someone may have filled in blanks, such as the tune-up: the reading is still there.
    intact = {
        key
        for key, cells in zip(keys, rows, strict=True)
        if key in stored and _values(cells) <= _values(stored[key])
    }
    others = Counter(_values(cells) for key, cells in stored.items() if key not in intact)
    added, faults = [], []
    for index, (key, cells) in enumerate(zip(keys, rows, strict=True)):
        if key in intact:
            continue
        if others[values := _values(cells)]:
            others[values] -= 1
        elif key in stored:  # adding it would undo a correction; skipping it would lose a reading
            faults.append((f"rows[{index}]", _CHANGED_SINCE.format(key)))
        else:
            added.append(RowChange(key, cells))
    if faults:
        raise Invalid(faults, status=409)
    return added


def _values(cells: Cells) -> frozenset[tuple[str, Hashable]]:
    """As read, so that 20 and 20.0 are the same."""
    read = ((key, read_cell(key, text)) for key, text in cells.items())
    return frozenset((key, value) for key, value in read if value is not None)
