"""An evaluation's power rows in their order.

They come as one JSON value, since decoding each row apart takes several times as long.
"""

from typing import Any, NamedTuple

from django.db import connection
from pydantic_core import from_json

from reports.models import Evaluation


class StoredRow(NamedTuple):
    key: str
    version: int
    cells: dict[str, str]


def stored_rows(evaluation: Evaluation) -> list[StoredRow]:
    return list(map(StoredRow._make, _each("json_build_array(key, version, cells)", evaluation)))


def cells_of(evaluation: Evaluation) -> list[dict[str, str]]:
    return _each("cells", evaluation)


def _each(value: str, evaluation: Evaluation) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT json_agg({value} ORDER BY position, id)::text FROM reports_powerrow"
            " WHERE evaluation_id = %s",
            [evaluation.pk],
        )
        return list(from_json(cursor.fetchone()[0] or "[]"))
