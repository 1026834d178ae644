"""Saves the grid's changed lines, all or none, and never over what someone else has saved."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db import transaction

from reports.exposure.names import same_name
from reports.forms.antennas.grid import AntennaGrid, Line, heading_of, stored_cells
from reports.forms.devices import AntennaForm
from reports.models import Antenna, Device
from reports.tables.antennas.headings import FACTS
from reports.tables.antennas.ranges import parse_range
from reports.tables.cells import CellError
from reports.tables.text import quoted, says_nothing
from reports.workflow.devices.changes import delete_antenna
from reports.workflow.locks import lock_device
from reports.workflow.refusals import Refused


class Difference(NamedTuple):
    label: str
    stored: str
    typed: str


class Overtaken(Refused):
    def __init__(self, differences: list[Difference]) -> None:
        super().__init__(
            "Someone else has changed the same antennas, so nothing was saved. The grid now has "
            "their changes under yours. Check what differs, then save again."
        )
        self.differences = differences


@transaction.atomic
def save_grid(grid: AntennaGrid, device: Device) -> None:
    """Raises Refused, with the grid's errors set."""
    stored = {own.pk: own for own in lock_device(device).antennas.prefetch_related("gains")}
    if differences := _catch_up(grid, stored):
        raise Overtaken(differences)
    forms = checked_forms(grid, device, stored)
    if grid.range_errors or any(line.errors for line in grid.lines):
        raise Refused("Nothing was saved. Correct the marked cells.")
    for line in grid.lines:
        if line.pk and line.is_deleted:
            delete_antenna(stored[line.pk])
    for form in forms:
        form.store()


def checked_forms(
    grid: AntennaGrid, device: Device, stored: dict[int, Antenna]
) -> list[AntennaForm]:
    """One for each changed line, since the grid takes what an antenna's own form does."""
    kept = [line for line in grid.lines if not line.is_deleted]
    changed = list(filter(grid.is_changed, kept))
    for line in changed:
        name = line.texts[0]
        if name and any(own is not line and same_name(own.texts[0], name) for own in kept):
            line.errors[0] = f"Two antennas are called {quoted(name)}."
    return [_form(grid, own, stored.get(own.pk or 0) or Antenna(device=device)) for own in changed]


def _form(grid: AntennaGrid, line: Line, antenna: Antenna) -> AntennaForm:
    columns = list(_gain_columns(grid, line))
    data = dict(zip(FACTS, line.texts, strict=False))
    data |= {"version": str(antenna.version), "gains-TOTAL_FORMS": str(len(columns))}
    keys = grid.keys
    for number, column in enumerate(columns):
        data[f"gains-{number}-frequency"] = keys[column]
        data[f"gains-{number}-gain"] = line.texts[column]
    form = AntennaForm(data, instance=antenna)
    # An import may have made it with none.
    form.gains.may_be_empty = bool(grid.range_errors or (line.pk and line.seen.keys() <= {*FACTS}))
    form.is_valid()
    for key, messages in form.errors.items():
        line.errors.setdefault(FACTS.index(key) if key in FACTS else 0, str(messages[0]))
    for column, errors in zip(columns, form.gains.errors, strict=False):
        for messages in errors.values():
            line.errors[column] = messages[0]
    for message in form.gains.non_form_errors():
        line.errors[len(FACTS)] = message
    return form


def _gain_columns(grid: AntennaGrid, line: Line) -> Iterator[int]:
    taken = set()
    for column, text in enumerate(grid.ranges, len(FACTS)):
        if says_nothing(line.texts[column]):
            continue
        try:
            span = parse_range(text)
        except CellError as error:
            cause = f"{quoted(text)} {error}." if text else "Give this column’s frequency range."
            grid.range_errors[column] = cause
            continue
        if span in taken:
            line.errors[column] = f"This antenna has two gains at {span} MHz. Keep one."
        else:
            taken.add(span)
            yield column


def _catch_up(grid: AntennaGrid, stored: dict[int, Antenna]) -> list[Difference]:
    """Brings in what others have saved. Returns their changes to lines that were changed here."""
    differences: list[Difference] = []
    shown = {line.pk for line in grid.lines}
    for antenna in (own for own in stored.values() if own.pk not in shown):
        twins = (own for own in grid.lines if not own.pk and same_name(own.texts[0], antenna.name))
        if twin := next(twins, None):
            twin.pk = antenna.pk
        else:
            grid.add_stored(antenna)
    for line in (own for own in grid.lines if own.pk):
        if line.pk in stored:
            differences += _merged(grid, line, stored[line.pk])
            continue
        if grid.is_changed(line) and not line.is_deleted:
            differences.append(Difference(line.texts[0], "(deleted)", "(to be added again)"))
        else:
            line.texts = [""] * len(line.texts)
        line.pk, line.seen, line.is_deleted = None, {}, False
    return differences


def _merged(grid: AntennaGrid, line: Line, antenna: Antenna) -> list[Difference]:
    seen, mine, theirs = line.seen, grid.cells(line), stored_cells(antenna)
    differences = []
    was_changed = grid.is_changed(line)
    for key in seen | theirs:
        if (now := theirs.get(key, "")) in (seen.get(key, ""), mine.get(key, "")):
            continue
        if mine.get(key) == seen.get(key):
            grid.put(line, key, now)
        typed = "(not changed by you)" if mine.get(key) == seen.get(key) else mine.get(key, "")
        label = f"{antenna.name}: {heading_of(key)}"
        differences.append(Difference(label, now, "(deleted)" if line.is_deleted else typed))
    line.seen = theirs
    return differences if was_changed else []
