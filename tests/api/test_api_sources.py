from base64 import b64encode

from tests.evidence.importing import CLEAN, DOUBTFUL, HIGH, LOW, cells_of, obstacles_of, ratio_of
from tests.evidence.pages import UNITLESS
from tests.tables.media_player import LINES, PRINTED, as_workbook


def test_an_open_point_blocks_until_it_is_answered(api, api_of, reviewer, make_evaluation):
    evaluation = make_evaluation([])
    path = f"evaluations/{evaluation.pk}/sources"
    source = api.ok("POST", path, {"text": DOUBTFUL})
    [point] = source["points"]
    assert point["blocks"]
    assert "drift by 2 dB" in point["cells"][0]
    readings = {round(own["ratio"], 3): own["key"] for own in point["readings"]}
    assert readings.keys() == {LOW, HIGH}
    assert obstacles_of(evaluation)

    assert api.ok("POST", path, {"text": DOUBTFUL}) == source
    said = {"point": point["key"], "reading": readings[HIGH]}
    again = {"text": DOUBTFUL, "answers": {point["key"]: readings[HIGH]}}
    assert "imported already" in api.faults("POST", path, again, 409)["answers"]
    api.ok("POST", f"{path}/1/answers", said | {"reading": "other"}, 409)
    api.ok("POST", f"{path}/2/answers", said, 404)
    api.ok("POST", f"{path}/1/answers", said)
    assert (evaluation.rows.count(), ratio_of(evaluation)) == (2, HIGH)
    assert obstacles_of(evaluation) == []
    [[point]] = [own["points"] for own in api_of(reviewer).ok("GET", path)]
    assert point["answered_by"] == "Test Technician, after the import"


def test_a_workbook_is_chosen_from_audited_and_kept(api, evaluation):
    path = f"evaluations/{evaluation.pk}/sources"
    book = as_workbook({"Power": LINES, "MPE": [line.split(",") for line in PRINTED.splitlines()]})
    body = {"file_name": "lab.xlsx", "content_base64": b64encode(book).decode()}
    assert "Several sheets hold powers" in api.faults("POST", path, body)["content_base64"]
    body |= {"tables": ["MPE"], "rows_version": evaluation.rows_version + 1}
    assert list(api.faults("POST", path, body, 409)) == ["rows_version"]
    source = api.ok("POST", path, body | {"rows_version": evaluation.rows_version})
    assert (source["row_count"], evaluation.rows.count()) == (10, 10)
    assert len(source["wrong_results"]) == 7
    assert bytes(evaluation.sources.get().file.content) == book


def test_what_cannot_be_read_is_named_and_nothing_is_stored(api, make_evaluation):
    evaluation = make_evaluation([])
    path = f"evaluations/{evaluation.pk}/sources"
    for body, field, words in (
        ({}, "", "either"),
        ({"content_base64": "é!"}, "content_base64", "not base64"),
        ({"content_base64": b64encode(b"\x89PNG").decode()}, "content_base64", "a picture"),
        ({"text": CLEAN.replace("28", "2x8")}, "text", "Line 2"),
        ({"text": CLEAN, "answers": {"a\0b": "c"}}, "answers.ab", "no such point"),
    ):
        assert words in api.faults("POST", path, body)[field]
    [(field, message)] = api.faults("POST", path, {"text": UNITLESS}).items()
    assert not evaluation.sources.exists()
    assert "“mW”" in message
    api.ok("POST", path, {"text": UNITLESS, "answers": {field.removeprefix("answers."): "mW"}})
    assert cells_of(evaluation)[0]["power"] == "4 mW"


def test_the_sar_exclusion_takes_rows_with_no_gain(api, make_evaluation):
    near = make_evaluation([], rules=["fcc-sar-exclusion"], distance_cm="0.5")
    row = {"radio": "BLE", "frequency": "2480", "power": "4"}
    api.ok("POST", f"evaluations/{near.pk}/rows", {"rows": [row]})
    table = {"text": "Radio,Frequency (MHz),Power (dBm)\nBT,2402,5\n"}
    api.ok("POST", f"evaluations/{near.pk}/sources", table)
    assert near.rows.count() == 2
    far = make_evaluation([])
    assert "gain" in api.faults("POST", f"evaluations/{far.pk}/sources", table)["text"]
