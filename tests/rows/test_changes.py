from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reports.models import Evaluation, State
from reports.workflow.refusals import Refused
from reports.workflow.rows import storing as workflow
from reports.workflow.rows.changes import RowChange, apply_changes


@pytest.fixture
def abc(make_evaluation):
    return make_evaluation([{"mode": mode} for mode in "abc"])


def modes(evaluation):
    return "".join(row.cells["mode"] for row in evaluation.rows.all())


def new(mode, before=None):
    return RowChange(uuid4(), {"mode": mode}, before=before)


def test_one_batch_inserts_updates_and_deletes(abc):
    a, b, c = abc.rows.all()
    outcome = apply_changes(
        abc,
        [
            new("0", a.key),
            new("1", b.key),
            new("2", b.key),
            RowChange(b.key, {}, 1),
            RowChange(c.key, {"mode": " C\0", "power": ""}, 1),
            new("3"),
            new("4", uuid4()),
        ],
    )
    assert modes(abc) == "0a12C34"
    assert (outcome.saved[b.key], outcome.saved[c.key].version) == (None, 2)
    assert outcome.rows_version == abc.rows_version + 1


def test_a_resent_batch_changes_nothing(abc):
    a, b, _ = abc.rows.all()
    batch = [RowChange(a.key, {"mode": "A"}, 1), RowChange(b.key, {}, 1), new("d")]
    first, second = apply_changes(abc, batch), apply_changes(abc, batch)
    assert modes(abc) == "Acd"
    assert (second.changed, second.conflicts) == (False, {})
    assert (second.saved, second.rows_version) == (first.saved, first.rows_version)


def test_stale_changes_overwrite_nothing_and_spoil_no_other(abc):
    a, b, c = abc.rows.all()
    theirs = [RowChange(a.key, {"mode": "A"}, 1), RowChange(b.key, {"mode": "B"}, 1)]
    apply_changes(abc, [*theirs, RowChange(c.key, {}, 1)])
    mine = [RowChange(a.key, {"mode": "x"}, 1), RowChange(b.key, {}, 1)]
    outcome = apply_changes(abc, [*mine, RowChange(c.key, {"mode": "y"}, 1), new("d")])
    assert modes(abc) == "ABd"
    assert [row and row.cells["mode"] for row in outcome.conflicts.values()] == ["A", "B", None]


def test_a_blank_row_is_not_stored(abc):
    assert not apply_changes(abc, [RowChange(uuid4(), {"mode": " ", "power": ""})]).changed


def test_a_key_belongs_to_its_own_evaluation(abc, evaluation):
    apply_changes(evaluation, [RowChange(abc.rows.first().key, {"mode": "x"})])
    assert (modes(abc), evaluation.rows.count()) == ("abc", 2)


def test_queries_do_not_grow_with_the_batch(make_evaluation):
    def queries(count):
        evaluation = make_evaluation([{"mode": "a"}] * 2 * count)
        rows = list(evaluation.rows.all())
        batch = [RowChange(row.key, {"mode": "b"}, 1) for row in rows[:count]]
        batch += [RowChange(row.key, {}, 1) for row in rows[count:]]
        with CaptureQueriesContext(connection) as captured:
            apply_changes(evaluation, batch + [new("c", row.key) for row in rows])
        return len(captured)

    assert queries(2) == queries(200)


def test_refusals(abc, monkeypatch):
    monkeypatch.setattr(workflow, "MAX_ROWS", 4)
    with pytest.raises(Refused, match="at most 4 rows"):
        apply_changes(abc, [new("d"), new("e")])
    with pytest.raises(Refused, match="twice"):
        apply_changes(abc, [new("d")] * 2)
    with pytest.raises(Refused, match="no column “colour”"):
        apply_changes(abc, [RowChange(uuid4(), {"colour": "red"})])
    Evaluation.objects.update(state=State.IN_REVIEW)
    with pytest.raises(Refused, match="in review"):
        apply_changes(abc, [new("d")])
    assert modes(abc) == "abc"
