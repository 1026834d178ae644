"""Inserted rows are guarded and recorded by the statement, not one by one."""

from django.db import connection

from reports.models import HistoryEntry, HistoryLink, PowerRow
from reports.workflow.actors import acting_as
from reports.workflow.history.checks import check_history
from reports.workflow.rows.storing import add_rows
from tests.fixtures_lab import ROW
from tests.review.test_records import is_refused

INSERT = """
    INSERT INTO reports_powerrow (evaluation_id, key, version, position, cells)
    SELECT id, gen_random_uuid(), 1, 9, '{{}}' FROM reports_evaluation WHERE {}
"""


def test_each_row_has_its_entry_in_the_chain(make_evaluation, technician):
    evaluation, rows = make_evaluation([]), [ROW | {"power": str(dbm)} for dbm in range(3)]
    with acting_as(technician, "import"):
        add_rows(evaluation, rows)

    entries = HistoryEntry.objects.filter(subject="powerrow").order_by("id")
    assert [(own.before, own.after, own.subject_id) for own in entries] == [
        (
            None,
            {"id": row.pk, "key": str(row.key), "evaluation_id": evaluation.pk, "cells": cells},
            row.pk,
        )
        for row, cells in zip(evaluation.rows.all(), rows, strict=True)
    ]
    assert set(entries.values_list("user_id", "user_name", "via", "evaluation_id")) == {
        (technician.pk, "Test Technician", "import", evaluation.pk)
    }
    assert check_history([]).faults == []
    assert {own.pk for own in entries} <= set(HistoryLink.objects.latest("number").entries)


def test_a_statement_that_adds_no_row_adds_no_link(evaluation):
    connection.check_constraints()
    links = HistoryLink.objects.count()
    assert not is_refused(INSERT.format("false"))
    connection.check_constraints()
    assert HistoryLink.objects.count() == links


def test_one_row_for_an_issued_evaluation_refuses_the_whole_statement(issued, make_evaluation):
    draft = make_evaluation()
    assert is_refused(INSERT.format("true"))
    assert PowerRow.objects.count() == 2
    assert not is_refused(INSERT.format(f"id = {draft.pk}"))
