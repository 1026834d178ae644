"""What people said of earlier tables, applied to a new one where it hides nothing."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from django.utils import timezone

from reports.models import PendingImport, RememberedColumns, User
from reports.models.imports import RememberedAnswer
from reports.tables.reading import OpenPoint, Table
from reports.tables.roles import IGNORE
from reports.workflow.evidence.transcripts import Columns, Directions


def directions_of(pending: PendingImport) -> Directions:
    """What has been said of this upload itself."""
    said = pending.choices
    return Directions(
        sheets=tuple(pending.sheets),
        columns=_typed(pending.columns),
        answers=said.get("answers", {}),
        fill=said.get("fill", {}),
        retyped=said.get("retyped", {}),
        skipped=tuple(said.get("skipped", ())),
        radio=pending.radio,
    )


def with_remembered(own: Directions) -> Directions:
    columns = _typed(dict(RememberedColumns.objects.order_by("pk").values_list("pk", "columns")))
    answers = dict(RememberedAnswer.objects.order_by("pk").values_list("point", "reading"))
    return replace(own, columns=columns | own.columns, answers=answers | own.answers)


def read_hiding_nothing(
    read: Callable[[Directions], Table], every: Directions, own_columns: Columns
) -> tuple[Table, Directions]:
    """The table, and the directions that apply to it.

    Remembered columns are set aside where, without them, it has a point that they do not settle.
    """
    table = read(every)
    corrected = (block for block in table.blocks if any(own.chosen for own in block.fields))
    if any(block.signature not in own_columns for block in corrected):
        without = replace(every, columns=own_columns)
        plain, asked = read(without), {point.key for point in table.points}
        if not all(own.key in asked or _is_settled(own, table) for own in plain.points):
            table, every = plain, without
    signatures = {block.signature for block in table.blocks}
    return table, replace(
        every,
        columns={key: chosen for key, chosen in every.columns.items() if key in signatures},
        answers={point.key: point.answer for point in table.points if point.answer},
    )


def remember_answers(points: Iterable[OpenPoint], user: User) -> None:
    """But not those about one evaluation's distance or one device's antennas."""
    for point in points:
        if point.answer and not point.of_evaluation:
            said = {"reading": point.answer, "by_name": str(user)}
            RememberedAnswer.objects.update_or_create(said, point=point.key)


def remembered_answers(pending: PendingImport, used: Directions) -> dict[str, str]:
    """By point, for those that an earlier import answers: whose answer it was, and when."""
    points = used.answers.keys() - directions_of(pending).answers.keys()
    return {
        own.point: f"{own.by_name}’s answer of {timezone.localdate(own.at)}"
        for own in RememberedAnswer.objects.filter(pk__in=points)
    }


def forget(used: Directions) -> None:
    RememberedColumns.objects.filter(pk__in=used.columns).delete()
    RememberedAnswer.objects.filter(pk__in=used.answers).delete()


def _typed(stored: Mapping[str, Any]) -> Columns:
    return {
        signature: {int(index): (role, unit) for index, (role, unit) in chosen.items()}
        for signature, chosen in stored.items()
    }


def _is_settled(point: OpenPoint, table: Table) -> bool:
    """Whether it asks what a corrected column is. Ignoring a column settles only a refusal."""
    corrected = {
        (block.sheet.name, column.index)
        for block in table.blocks
        for column in block.fields
        if column.chosen and (column.role != IGNORE or not point.assumed)
    }
    return bool(point.cells) and all((own.sheet, own.column) in corrected for own in point.cells)
