"""A batch of changes to power rows, each checked against the version that its author saw."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from uuid import UUID

from django.db import connection, transaction

from reports.models import Evaluation, PowerRow
from reports.workflow.locks import lock_draft
from reports.workflow.refusals import Refused
from reports.workflow.rows.storing import cells_to_store, check_room, note_rows_changed


@dataclass(frozen=True, slots=True)
class RowChange:
    key: UUID
    cells: Mapping[str, str]  # the whole row; a blank one is deleted
    version: int = 0  # as last seen; 0 for a new row
    before: UUID | None = None  # the stored row that a new one goes above; else it goes last


@dataclass(slots=True)
class Outcome:
    """By key. None stands for a row that does not exist."""

    rows_version: int
    changed: bool = False
    saved: dict[UUID, PowerRow | None] = field(default_factory=dict)
    conflicts: dict[UUID, PowerRow | None] = field(default_factory=dict)  # as others left them


@transaction.atomic
def apply_changes(evaluation: Evaluation, changes: Sequence[RowChange]) -> Outcome:
    """A stale change is left out, and the rest are made. One already made counts as saved."""
    keys = {change.key for change in changes}
    if len(keys) < len(changes):
        raise Refused("The same row is changed twice in one request.")
    current = lock_draft(evaluation)
    stored = {row.key: row for row in current.rows.filter(key__in=keys)}
    outcome = Outcome(current.rows_version)
    added: list[tuple[PowerRow, UUID | None]] = []
    updated, deleted = [], []
    for change in changes:
        row, cells = stored.get(change.key), cells_to_store(change.cells)
        if cells == (row.cells if row else {}):
            outcome.saved[change.key] = row
        elif change.version != (row.version if row else 0):
            outcome.conflicts[change.key] = row
        elif row is None:
            outcome.saved[change.key] = new = PowerRow(
                evaluation=current, key=change.key, cells=cells
            )
            added.append((new, change.before))
        elif cells:
            row.cells, row.version = cells, row.version + 1
            outcome.saved[change.key] = row
            updated.append(row)
        else:
            outcome.saved[change.key] = None
            deleted.append(row.pk)
    if added or updated or deleted:
        _store(current, added, updated, deleted)
        outcome.rows_version, outcome.changed = current.rows_version, True
    return outcome


def _store(
    locked: Evaluation,
    added: list[tuple[PowerRow, UUID | None]],
    updated: list[PowerRow],
    deleted: list[int],
) -> None:
    if added:
        _place(locked, added, len(deleted))
    if deleted:
        PowerRow.objects.filter(pk__in=deleted).delete()
    # An upsert, since bulk_update builds a CASE whose cost grows with the square of the rows.
    PowerRow.objects.bulk_create(
        [*updated, *(row for row, _ in added)],
        update_conflicts=True,
        unique_fields=["evaluation", "key"],
        update_fields=["cells", "version"],
    )
    note_rows_changed(locked)


def _place(locked: Evaluation, added: list[tuple[PowerRow, UUID | None]], leaving: int) -> None:
    """Gives the new rows their positions, and moves down the stored rows that are in the way."""
    order = {key: (pk, own) for key, pk, own in locked.rows.values_list("key", "id", "position")}
    check_room(len(order) - leaving + len(added))
    above = defaultdict(list)
    for row, before in added:
        above[before if before in order else None].append(row)
    position, moved = 0, {}
    for key, (pk, own) in (*order.items(), (None, (0, 0))):
        for row in above.get(key, ()):
            row.position = position = position + 1
        position = max(position + 1, own)
        if pk and position != own:
            moved[pk] = position
    if moved:
        with connection.cursor() as cursor:
            cursor.execute(
                "UPDATE reports_powerrow SET position = moved.position"
                " FROM unnest(%s::bigint[], %s::integer[]) AS moved (id, position)"
                " WHERE reports_powerrow.id = moved.id",
                [list(moved), list(moved.values())],
            )
