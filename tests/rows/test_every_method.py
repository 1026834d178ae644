"""The grid, the form and the results pages under methods other than a table of limits."""

from django.urls import reverse

from reports.exposure.shipped import shipped_rule_sets
from tests.pages.reading import text_of
from tests.rows.test_grid_requests import read, save, stamp_of

BLE = {"radio": "BLE", "frequency": "2450", "tune_up": "0"}  # 1 mW
WEARABLE = [
    BLE | {"gain": "3", "body_part": "wrist"},
    {"radio": "NFC", "frequency": "13.56", "eirp": "-30", "gain": "integral"},
    {"radio": "LTE", "frequency": "1880", "tune_up": "23", "gain": "0", "reported_sar": "0.8"},
    {"radio": "WLAN", "frequency": "2437", "tune_up": "30", "gain": "0", "distance": "200 mm"},
]


def test_every_rule_set_shows_near_far_and_bad_rows(web, make_evaluation):
    keys = list(shipped_rule_sets())
    evaluation = make_evaluation([*WEARABLE, BLE | {"gain": "?"}], rules=keys, distance_cm="0.5")
    page = text_of(web.get(evaluation.get_absolute_url()))
    assert "cannot be judged" in page
    assert "None" not in page
    beside = {}
    for key in {own.kind: key for key, own in shipped_rule_sets().items()}.values():
        beside[key] = [own["beside"] for own in read(web, evaluation, rules=key)["rows"]]
        assert "“?” is not a number" in text_of(
            web.get(reverse("row-result", args=[evaluation.pk, key, 5]))
        )
        assert web.get(reverse("all-rows", args=[evaluation.pk, key])).status_code == 200
    # (1 mW / 5 mm) × √2.45 / 7.5; 0.8 / 1.6; 1000 mW / (4π × 20² cm²)
    assert [
        (own.get("unit"), *own["figures"][1:3]) for own in beside["fcc-sar-exclusion"][::2]
    ] == [
        (None, "1.000", "0.04174"),
        ("W/kg", "0.8", "0.5000"),
        (None, "–", "–"),
    ]
    far = beside["fcc-sar-exclusion"][3]
    assert (far["unit"], far["figures"][1]) == ("mW/cm²", "0.1989")
    # 1.995 mW EIRP against 3 mW × 2.5, and against 40 mW
    assert beside["ised-sar-exemption"][0]["figures"][2] == "0.2660"
    assert beside["eu-low-power"][0]["figures"][2] == "0.04988"


def test_a_row_needs_no_gain_where_a_method_takes_none(web, make_evaluation):
    near = make_evaluation([], rules=["fcc", "fcc-sar-exclusion"], distance_cm="0.5")
    assert web.post(reverse("new-row", args=[near.pk]), BLE).status_code == 302
    table = read(web, near)
    assert table["rules"] == "fcc-sar-exclusion"  # the first does not apply
    (row,) = table["rows"]
    change = {"key": row["key"], "version": 1, "cells": BLE | {"tune_up": "20"}}
    (saved,) = (
        save(web, near, {"changes": [change], "rules": table["rules"]}).json()["saved"].values()
    )
    assert (row["beside"]["verdict"], saved["beside"]["verdict"]) == ("exempt", "not-exempt")
    page = text_of(web.get(near.get_absolute_url()))
    assert "United States: row 1 (BLE) has a ratio of 10.43" in page  # 100 / 5 × √2.45 / 3
    alone = make_evaluation([change["cells"]], rules=["fcc-sar-exclusion"], distance_cm="0.5")
    assert "or by a SAR test" in text_of(web.get(alone.get_absolute_url()))
    far = make_evaluation([])
    assert "a blank is not 0 dBi" in web.post(reverse("new-row", args=[far.pk]), BLE).text


def test_no_row_keeps_its_result_where_gains_are_solved(web, make_evaluation):
    rows = [BLE | {"tune_up": "30", "gain": "0"}, BLE | {"radio": "WLAN", "tune_up": "30"}]
    evaluation = make_evaluation(rows, together=[["BLE", "WLAN"]], solve_gain=True)
    first = read(web, evaluation)
    change = {"key": first["rows"][0]["key"], "version": 1, "cells": rows[0] | {"gain": "6"}}
    answer = save(web, evaluation, {"changes": [change]}).json()
    assert answer["outdatesAll"]
    assert [own["beside"] for own in answer["saved"].values()] == [None]
    later = read(web, evaluation, rules="fcc", rows=stamp_of(first | answer))
    # 1 W is 0.1989 of the limit: 10 log((1 − 0.1989) / 0.1989), then with 0.7920 taken.
    gains = [own["rows"][1]["beside"]["implied"]["gain"] for own in (first, later)]
    assert gains == ["6.04", "0.19"]
