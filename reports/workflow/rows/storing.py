"""Changes to an evaluation's power rows."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from uuid import uuid4

from django.db import connection, transaction
from django.db.models import Max

from reports.models import Evaluation
from reports.tables.columns import COLUMN_BY_KEY
from reports.tables.text import tidy
from reports.workflow.locks import lock_draft
from reports.workflow.refusals import Refused, Stale

MAX_ROWS = 20_000
MAX_STORED_CHARACTERS = 2_000  # far more than a good cell has, so that a bad one is kept


def cells_to_store(cells: Mapping[str, str]) -> dict[str, str]:
    """As typed, less blank cells and characters that cannot be seen or stored."""
    return {key: text for key, typed in cells.items() if (text := _cell_to_store(key, typed))}


@lru_cache(maxsize=4096)
def _cell_to_store(key: str, typed: str) -> str:
    if key not in COLUMN_BY_KEY:
        raise Refused(f"There is no column “{tidy(key)}”.")
    if len(typed) > MAX_STORED_CHARACTERS:
        raise Refused(f"A cell holds at most {MAX_STORED_CHARACTERS:,} characters.")
    return tidy(typed)


def new_keys(count: int) -> list[str]:
    """Rising, since an index takes keys in order sooner than scattered ones."""
    first = uuid4()
    start, end = str(first)[:-12], first.node // 2
    return [f"{start}{end + number:012x}" for number in range(count)]


def check_room(count: int) -> None:
    if count > MAX_ROWS:
        raise Refused(f"An evaluation holds at most {MAX_ROWS:,} rows.")


@transaction.atomic
def add_rows(
    evaluation: Evaluation, rows: Sequence[Mapping[str, str]], keys: Sequence[str] = ()
) -> None:
    """`keys`, one for each row, are for a caller that must find the rows again."""
    current = lock_draft(evaluation)
    check_room(current.rows.count() + len(rows))
    last = current.rows.aggregate(last=Max("position", default=0))["last"]
    keyed = zip(keys or new_keys(len(rows)), map(cells_to_store, rows), strict=True)
    # One JSON value, since bulk_create spends longer on its objects than Postgres on the rows.
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO reports_powerrow (evaluation_id, key, version, position, cells)"
            " SELECT %s, (pair ->> 0)::uuid, 1, %s + number, pair -> 1"
            " FROM jsonb_array_elements(%s::jsonb) WITH ORDINALITY AS new (pair, number)",
            [current.pk, last, json.dumps(list(keyed))],
        )
    note_rows_changed(current)


@transaction.atomic
def replace_rows(
    evaluation: Evaluation,
    rows: Sequence[Mapping[str, str]],
    rows_version: int,
    keys: Sequence[str] = (),
) -> None:
    current = lock_draft(evaluation)
    if current.rows_version != rows_version:
        raise Stale(current)
    current.rows.all().delete()
    add_rows(current, rows, keys)


def note_rows_changed(locked: Evaluation) -> None:
    locked.rows_version += 1
    locked.save(update_fields=["rows_version", "updated_at"])
