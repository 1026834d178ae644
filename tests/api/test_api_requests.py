"""What holds for every operation."""

import re
from uuid import uuid4

import pytest

from reports.api.root import api as ninja_api

# The API is frozen: a line may be added here, and none changed or removed.
OPERATIONS = """
list_devices GET devices
create_device POST devices
get_device GET devices/{device_id}
change_device PATCH devices/{device_id}
list_antennas GET devices/{device_id}/antennas
create_antenna POST devices/{device_id}/antennas
get_antenna GET devices/{device_id}/antennas/{antenna_id}
change_antenna PATCH devices/{device_id}/antennas/{antenna_id}
list_radios GET devices/{device_id}/radios
create_radio POST devices/{device_id}/radios
list_rule_sets GET rule-sets
list_evaluations GET evaluations
create_evaluation POST evaluations
get_evaluation GET evaluations/{evaluation_id}
change_evaluation PATCH evaluations/{evaluation_id}
list_rows GET evaluations/{evaluation_id}/rows
add_rows POST evaluations/{evaluation_id}/rows
replace_all_rows PUT evaluations/{evaluation_id}/rows
get_row GET evaluations/{evaluation_id}/rows/{row_id}
change_row PATCH evaluations/{evaluation_id}/rows/{row_id}
delete_row DELETE evaluations/{evaluation_id}/rows/{row_id}
get_results GET evaluations/{evaluation_id}/results
get_document GET evaluations/{evaluation_id}/documents/{kind}
get_submission GET evaluations/{evaluation_id}/submission
submit POST evaluations/{evaluation_id}/submission
withdraw DELETE evaluations/{evaluation_id}/submission
list_caps GET caps
add_generic_transmitter POST evaluations/{evaluation_id}/generic-transmitters
get_procedures GET procedures
choose_procedure POST evaluations/{evaluation_id}/procedure
list_modules GET evaluations/{evaluation_id}/modules
add_module POST evaluations/{evaluation_id}/modules
change_module PATCH evaluations/{evaluation_id}/modules/{module_id}
remove_module DELETE evaluations/{evaluation_id}/modules/{module_id}
get_update GET evaluations/{evaluation_id}/modules/{module_id}/update
list_hosts GET evaluations/{evaluation_id}/hosts
list_sources GET evaluations/{evaluation_id}/sources
import_table POST evaluations/{evaluation_id}/sources
answer_open_point POST evaluations/{evaluation_id}/sources/{number}/answers
list_photographs GET evaluations/{evaluation_id}/photographs
add_photograph POST evaluations/{evaluation_id}/photographs
get_photograph GET evaluations/{evaluation_id}/photographs/{number}
change_caption PATCH evaluations/{evaluation_id}/photographs/{number}
remove_photograph DELETE evaluations/{evaluation_id}/photographs/{number}
get_signature GET signature
set_signature POST signature
remove_signature DELETE signature
list_market_documents GET evaluations/{evaluation_id}/documents
"""
LISTED = [tuple(line.split()) for line in OPERATIONS.strip().splitlines()]


def calls():
    for _, method, path in LISTED:
        filled = path.replace("{row_id}", str(uuid4())).replace("{kind}", "pdf")
        yield method, re.sub(r"\{\w+\}", "9" * 30, filled)


def test_the_operations_are_those_listed():
    published = {
        (operation["operationId"], method.upper(), path.removeprefix("/api/v1/"))
        for path, operations in ninja_api.get_openapi_schema()["paths"].items()
        for method, operation in operations.items()
    }
    assert published == set(LISTED)


def test_no_operation_answers_a_stranger_or_a_cookie(client, client_of, admin):
    for caller in (client, client_of(admin)):
        for method, path in calls():
            assert caller.generic(method, f"/api/v1/{path}").status_code == 401, (method, path)


def test_a_reviewer_reads_and_changes_nothing(api_of, reviewer):
    api = api_of(reviewer)
    for method, path in calls():
        if path == "signature" or path.endswith("/procedure"):  # a reviewer's own
            continue
        expected = {200, 404} if method == "GET" else {403}
        assert api(method, path).status_code in expected, (method, path)


@pytest.mark.parametrize("kind", ["docx", "xlsx"])
def test_word_and_excel_are_for_reviewers(api, api_of, reviewer, evaluation, kind):
    path = f"evaluations/{evaluation.pk}/documents/{kind}"
    api.ok("GET", path, status=403)
    assert api_of(reviewer)("GET", path).content.startswith(b"PK")


@pytest.mark.parametrize(
    ("body", "status", "says"),
    [
        (b"", 422, "JSON object"),
        (b"[]", 422, "JSON object"),
        (b"applicant=A", 400, "not valid JSON"),
        (b'{"applicant": "\xff"}', 400, "not valid JSON"),
        (b'{"product": "A", "product": "B"}', 400, "twice"),
        (b'{"applicant": "A", "product": "\\u0000"}', 422, "product"),
        (b'{"applicant": "A", "product": "\\ud800"}', 422, "product"),
        (b'{"applicant": "A", "product": "B", "\\ud800": 1}', 422, "Unicode"),
        (b'{"applicant": "A", "product": ["B"]}', 422, "product"),
        pytest.param(b"[" * 100_000, 400, "body", id="nested"),
    ],
)
def test_an_unreadable_body_is_explained(api, body, status, says):
    assert says in api.ok("POST", "devices", body, status)["detail"]


def test_an_oversized_body_is_explained(api, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    assert "smaller parts" in api.ok("POST", "devices", {"product": "x" * 200}, 413)["detail"]


def test_a_wrong_address_method_or_parameter_is_explained(api):
    assert "slash" in api.ok("POST", "devices/", status=404)["detail"]
    assert "GET, POST" in api.ok("PUT", "devices", status=405)["detail"]
    assert list(api.faults("GET", "evaluations?numbr=R-1")) == ["numbr"]
    assert list(api.faults("GET", f"devices?offset={10**30}")) == ["offset"]
    assert api.ok("GET", "evaluations?number=%00R")["count"] == 0


def test_the_openapi_file_needs_a_token_or_a_sign_in(api, client, client_of, reviewer):
    assert client.get("/api/v1/openapi.json").status_code == 401
    assert client_of(reviewer).get("/api/v1/openapi.json").json() == api.ok("GET", "openapi.json")
