from decimal import Decimal
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reports.models import Antenna, Evaluation, State
from reports.workflow.devices.changes import save_antenna
from tests.fixtures_lab import ROW


def read(web, evaluation, **query):
    return web.get(reverse("read-rows", args=[evaluation.pk]), query).json()


def save(web, evaluation, body):
    url = reverse("save-rows", args=[evaluation.pk])
    return web.post(url, body, content_type="application/json")


def changing(row, **cells):
    return {"changes": [{"key": row["key"], "version": row["version"], "cells": ROW | cells}]}


def stamp_of(answer):
    return f"{answer['basis']}/{answer['rowsVersion']}"


def test_a_saved_row_comes_back_with_its_results(web, evaluation):
    (row,) = read(web, evaluation)["rows"]
    assert row["beside"]["figures"] == ["34.71", "0.5885", "0.5885", "Complies"]
    saved = save(web, evaluation, changing(row, power="29")).json()["saved"][row["key"]]
    assert saved["version"] == 2
    assert saved["beside"]["figures"] == ["40.00", "1.989", "1.989", "Exceeds the limit"]


def test_a_stale_save_brings_the_stored_row(web, evaluation):
    (row,) = read(web, evaluation)["rows"]
    save(web, evaluation, changing(row, power="10"))
    answer = save(web, evaluation, changing(row, power="20")).json()
    assert answer["saved"] == {}
    assert answer["conflicts"][row["key"]]["cells"]["power"] == "10"


def test_only_what_the_grid_lacks_is_sent(web, evaluation, monkeypatch):
    stamp = stamp_of(read(web, evaluation))
    parts = {"rows", "summary"}
    assert parts & read(web, evaluation, rules="fcc", rows=stamp).keys() == {"summary"}
    held = {"rules": "fcc", "rows": stamp, "summary": stamp}
    assert not parts & read(web, evaluation, **held).keys()
    monkeypatch.setattr("reports.views.grid_tables.CALCULATION", 0)
    assert parts <= read(web, evaluation, **held).keys()


def test_a_changed_antenna_brings_new_results(web, make_evaluation, device):
    evaluation = make_evaluation([ROW | {"gain": "", "antenna": "Whip"}])
    first = read(web, evaluation)
    assert first["rows"][0]["beside"]["verdict"] == "undetermined"
    save_antenna(Antenna(device=device, name="Whip"), [(Decimal(2400), Decimal(2500), Decimal(11))])
    later = read(web, evaluation, rules="fcc", rows=stamp_of(first), summary=stamp_of(first))
    assert later["rows"][0]["beside"]["figures"][1] == "0.5885"


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        ("{", 400, "The request: Invalid JSON"),
        ({"changes": [{"key": "1", "cells": {}}]}, 400, "changes.0.key"),
        ({"changes": [{"key": uuid4(), "cells": {"power": 1}}]}, 400, "changes.0.cells.power"),
        ({"changes": [{"key": uuid4(), "cells": {"volume": "1"}}]}, 409, "no column “volume”"),
        ({"changes": [{"key": uuid4(), "cells": {"mode": "x" * 2001}}]}, 409, "2,000 characters"),
    ],
    ids=["json", "key", "number", "column", "length"],
)
def test_a_bad_request_names_its_cause(web, evaluation, body, status, cause):
    response = save(web, evaluation, body)
    assert response.status_code == status
    assert cause in response.json()["error"]
    assert evaluation.rows.count() == 1


def test_rows_in_review_are_read_only(web, evaluation):
    Evaluation.objects.update(state=State.IN_REVIEW)
    answer = read(web, evaluation)
    assert "in review" in answer["readOnly"]
    assert save(web, evaluation, changing(answer["rows"][0], power="1")).status_code == 409
    assert evaluation.rows.get().cells == ROW


def test_issued_rows_are_read_only(web, issued):
    answer = read(web, issued)
    assert "issued" in answer["readOnly"]
    assert answer["rows"][0]["beside"]["figures"][1] == "0.5885"


def test_queries_do_not_grow_with_the_rows(web, make_evaluation):
    def queries(evaluation):
        with CaptureQueriesContext(connection) as made:
            rows = read(web, evaluation)["rows"]
            changes = [changing(row, power="1")["changes"][0] for row in rows]
            assert len(save(web, evaluation, {"changes": changes}).json()["saved"]) == len(rows)
        return len(made)

    assert queries(make_evaluation([ROW] * 2)) == queries(make_evaluation([ROW] * 200))
