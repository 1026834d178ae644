from typing import TYPE_CHECKING, Annotated, Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from ninja import Router, Schema
from ninja.pagination import paginate
from pydantic import Field, create_model

from reports.api.errors import Invalid
from reports.api.evaluations import ONE_EVALUATION, find_evaluation
from reports.api.paging import Paging
from reports.api.payloads import Number, Payload, Version, example
from reports.api.sent_rows import checked_rows, new_rows
from reports.models import Evaluation, PowerRow
from reports.tables.columns import COLUMNS
from reports.web.requests import Request
from reports.workflow.locks import lock, lock_draft
from reports.workflow.refusals import Stale
from reports.workflow.rows.changes import RowChange, apply_changes
from reports.workflow.rows.storing import MAX_ROWS, replace_rows

router = Router(tags=["Rows"])
_ALL = ONE_EVALUATION + "/rows"
_ONE = _ALL + "/{uuid:row_id}"
_ROW = {"radio": "WLAN", "frequency": 2412, "power": 23.71, "tune_up": "23±1", "gain": 2.1}

_CELLS: dict[str, Any] = {
    column.key: (Number, Field("", title=column.heading, description=column.help))
    for column in COLUMNS
}
if TYPE_CHECKING:
    Cells = Payload
else:
    Cells = create_model("Cells", __base__=Payload, **_CELLS)


class RowOut(Schema):
    id: UUID = Field(validation_alias="key")
    version: int
    cells: dict[str, str] = Field(description="As typed. Blank cells are left out.")


class RowsOut(Schema):
    added: int
    count: int = Field(description="The rows that the evaluation now has.")
    rows_version: int


class NewRows(Payload):
    rows: Annotated[list[Cells], Field(max_length=MAX_ROWS)]

    def by_place(self) -> dict[str, dict[str, str]]:
        return {f"rows[{index}]": cells.sent() for index, cells in enumerate(self.rows)}


class AllRows(NewRows):
    rows_version: Version


class CellChanges(Payload):
    version: Version
    cells: Cells


@router.get(_ALL, response=list[RowOut])
@paginate(Paging)
def list_rows(request: Request, evaluation_id: int) -> QuerySet[PowerRow]:
    return find_evaluation(evaluation_id).rows.all()


@router.post(_ALL, response=RowsOut, openapi_extra=example({"rows": [_ROW]}))
def add_rows(request: Request, evaluation_id: int, body: NewRows) -> dict[str, int]:
    """Adds the rows that the evaluation does not have yet. If any row is refused, none is added."""
    evaluation = lock(find_evaluation(evaluation_id))
    if added := new_rows(evaluation, checked_rows(evaluation, body.by_place())):
        apply_changes(evaluation, added)
    return _summary(evaluation, len(added))


@router.put(_ALL, response=RowsOut, openapi_extra=example({"rows_version": 1, "rows": [_ROW]}))
def replace_all_rows(request: Request, evaluation_id: int, body: AllRows) -> dict[str, int]:
    """These become the evaluation's only rows. If any row is refused, nothing changes."""
    evaluation = lock(find_evaluation(evaluation_id))
    rows = checked_rows(evaluation, body.by_place())
    if rows == list(evaluation.rows.values_list("cells", flat=True)):
        return _summary(evaluation, 0)
    if lock_draft(evaluation).rows_version != body.rows_version:
        raise Invalid([("rows_version", "The rows have changed since. Fetch them again.")], 409)
    replace_rows(evaluation, rows, body.rows_version)
    return _summary(evaluation, len(rows))


@router.get(_ONE, response=RowOut)
def get_row(request: Request, evaluation_id: int, row_id: UUID) -> PowerRow:
    return _find(find_evaluation(evaluation_id), row_id)


@router.patch(_ONE, response=RowOut, openapi_extra=example({"version": 1, "cells": {"gain": 3}}))
def change_row(request: Request, evaluation_id: int, row_id: UUID, body: CellChanges) -> PowerRow:
    """Only the cells that are sent change; null clears one."""
    evaluation = lock_draft(find_evaluation(evaluation_id))
    row = _as_seen(evaluation, row_id, body.version)
    [cells] = checked_rows(evaluation, {"cells": row.cells | body.cells.sent()})
    apply_changes(evaluation, [RowChange(row_id, cells, body.version)])
    return _find(evaluation, row_id)


@router.delete(_ONE, response={204: None})
def delete_row(request: Request, evaluation_id: int, row_id: UUID, version: int) -> None:
    evaluation = lock_draft(find_evaluation(evaluation_id))
    _as_seen(evaluation, row_id, version)
    apply_changes(evaluation, [RowChange(row_id, {}, version)])


def _find(evaluation: Evaluation, row_id: UUID) -> PowerRow:
    if row := evaluation.rows.filter(key=row_id).first():
        return row
    raise Http404(f"There is no row with the id {row_id} here.")


def _as_seen(locked: Evaluation, row_id: UUID, version: int) -> PowerRow:
    if (row := _find(locked, row_id)).version != version:
        raise Stale(row)
    return row


def _summary(evaluation: Evaluation, added: int) -> dict[str, int]:
    evaluation.refresh_from_db(fields=["rows_version"])
    count = evaluation.rows.count()
    return {"added": added, "count": count, "rows_version": evaluation.rows_version}
