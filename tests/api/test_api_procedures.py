US, CANADA = "United States", "Canada"
TAG = {"radio": "Bluetooth", "frequency": 2480, "tune_up": -3, "gain": 0}


def test_markets_and_use_choose_and_a_retry_adds_nothing(api, device):
    body = {"device_id": device.pk, "number": "W-1", "markets": [CANADA, US], "use": "held"}
    body |= {"market_distances_cm": {CANADA: "10 mm"}, "sar_report": "S-1"}
    made = api.ok("POST", "evaluations", body, 201)
    assert made["rules"] == ["fcc-sar-exclusion", "fcc-exemption", "ised-sar-exemption"]
    assert (made["distance_cm"], made["body_part"], made["use"]) == ("0.5", "limb", "held")
    assert (made["markets"], made["market_distances_cm"]) == ([US, CANADA], {CANADA: "1"})
    assert api.ok("POST", "evaluations", body) == made
    offered = api.ok("GET", "procedures?use=held")["markets"]
    assert [key for own in offered[:2] for key in own["rules"]] == made["rules"]


def test_what_is_sent_stands_even_if_it_is_the_default(api, device):
    body = {"device_id": device.pk, "use": "held", "rules": ["fcc"], "body_part": "trunk"}
    made = api.ok("POST", "evaluations", body, 201)
    assert (made["rules"], made["body_part"]) == (["fcc"], "trunk")
    assert (
        "contradicts"
        in api.faults("POST", "evaluations", body | {"distance_cm": 20})["distance_cm"]
    )


def test_without_a_use_the_distance_decides(api, device):
    body = {"device_id": device.pk, "markets": [US], "distance_cm": 1}
    made = api.ok("POST", "evaluations", body, 201)
    assert (made["rules"], made["use"]) == (["fcc-sar-exclusion", "fcc-exemption"], None)


def test_a_markets_distance_is_checked_kept_and_cleared(api, evaluation):
    path = f"evaluations/{evaluation.pk}"
    for distances, field in (({"Mars": 30}, ""), ({US: 0}, f".{US}"), ({CANADA: 30}, ".Canada")):
        faults = api.faults("PATCH", path, {"version": 1, "market_distances_cm": distances})
        assert list(faults) == [f"market_distances_cm{field}"]
    api.ok("PATCH", path, {"version": 1, "market_distances_cm": {US: 25}})
    assert api.ok("PATCH", path, {"version": 2, "number": "N"})["market_distances_cm"] == {US: "25"}
    assert not api.ok("PATCH", path, {"version": 3, "market_distances_cm": {}})[
        "market_distances_cm"
    ]


def test_a_reviewer_chooses_the_procedure_and_the_route(api, api_of, device, reviewer):
    made = api.ok("POST", "evaluations", {"device_id": device.pk, "use": "worn"}, 201)
    path, theirs = f"evaluations/{made['id']}", api_of(reviewer)
    api("POST", f"{path}/rows", {"rows": [TAG]})
    choice = {"rules": "fcc-exemption", "route": "1-mw"}
    theirs.ok("POST", f"{path}/procedure", choice, 409)
    api.ok("POST", f"{path}/submission")
    theirs.ok("POST", f"{path}/procedure", choice | {"route": "mpe-based"}, 409)
    assert len(api.ok("GET", path)["rules"]) == 2
    assert theirs.ok("POST", f"{path}/procedure", choice)["route"] == "1-mw"
    (assessment,) = api.ok("GET", f"{path}/results")["assessments"]
    assert assessment["rows"][0]["route"] == "1-mw"
