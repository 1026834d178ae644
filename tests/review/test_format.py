"""The snapshot's JSON, which must outlive the version that wrote it."""

import json
import re
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter
from pypdf import PdfWriter

from reports.documents.attachment import read_attachment
from reports.documents.errors import DocumentError
from reports.documents.snapshot import Snapshot, read_snapshot
from reports.exposure import assess
from reports.tables.rows import read_row
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.review.recalculation import recalculated_differences
from tests.fixtures_lab import ROW

EXTREMES = st.sampled_from(["", "0", "-1", "1e-300", "1e300", "-300", "300", "100", "nan", "3"])


@pytest.fixture
def snapshot(make_evaluation):
    rows = [ROW, ROW | {"radio": "LTE", "power": "9", "tune_up": "9±1"}]
    rules = ["fcc", "fcc-exemption", "ised-exemption", "eu"]
    return snapshot_of(make_evaluation(rows, rules, together=[["WLAN", "LTE"]]))


def rewritten(snapshot, change):
    """Its JSON, with `change` applied to every object."""
    return json.dumps(json.loads(snapshot.to_json(), object_hook=change))


def test_keys_that_a_later_release_adds_are_ignored(snapshot):
    later = read_snapshot(rewritten(snapshot, lambda own: own | {"added_later": "1"}))
    assert replace(later, cells=snapshot.cells) == snapshot


def test_a_snapshot_from_before_a_key_was_added_opens_and_verifies(snapshot):
    def without(own):
        return (
            {key: own[key] for key in own.keys() - {"h_a_m", "paper"}} if "tier" not in own else own
        )

    earlier = rewritten(snapshot, without)
    assert read_snapshot(earlier).result.assessments[0].rows[0].h_a_m is None
    assert list(recalculated_differences(earlier)) == []


def test_a_later_format_is_named_whatever_its_shape():
    data = json.dumps({"format": "farfield-report", "format_version": 3, "lab": []}).encode()
    writer, pdf = PdfWriter(), BytesIO()
    writer.add_attachment("farfield-report.json", data)
    writer.write(pdf)
    for read, content in (read_snapshot, data), (read_attachment, pdf.getvalue()):
        with pytest.raises(DocumentError, match="in format 3, from a later version of Farfield"):
            read(content)


@pytest.mark.parametrize(
    "text",
    [
        '{"format": "other", "format_version": 3}',
        '{"format_version": [2]}',
        '{"format_version": "2"}',
        "[]",
        "{",
    ],
)
def test_other_json_is_not_taken_for_a_later_format(text):
    with pytest.raises(ValueError, match="validation error"):
        read_snapshot(text)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.dictionaries(st.sampled_from(["power", "gain", "duty", "cable_loss", "eirp"]), EXTREMES))
def test_any_result_is_read_back_exactly(snapshot, cells):
    rows = (read_row(ROW | cells), snapshot.rows[1])
    own = replace(snapshot, rows=rows, result=assess(rows, snapshot.rule_sets, snapshot.conditions))
    assert read_snapshot(own.to_json()) == own


def test_every_key_is_documented():
    schema = TypeAdapter(Snapshot).json_schema()
    keys = {key for own in (schema, *schema["$defs"].values()) for key in own["properties"]}
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text()
    assert keys - set(re.findall(r"`(\w+)(?:\[\])?`", manual)) == set()
