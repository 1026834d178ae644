import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reports.models import Evaluation
from reports.workflow.evaluations.snapshots import snapshot_of
from tests.fixtures_lab import ROW

FORM = {
    "number": "N-1",
    "rules": ["fcc"],
    "tier": "general",
    "distance_cm": "20",
    "reflection": "1",
}


def test_a_new_evaluation_takes_the_labs_default_options(web, device, lab):
    lab.default_options = {"paper": "Letter"}
    lab.save()
    form = FORM | {"rules": ["ised", "fcc"], "distance_cm": "0.25 m"}
    web.post(reverse("new-evaluation", args=[device.pk]), form)
    snapshot = snapshot_of(Evaluation.objects.get())
    assert [own.key for own in snapshot.rule_sets] == ["fcc", "ised"]
    assert (snapshot.conditions.distance_cm, snapshot.options.paper) == (25, "Letter")


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("distance_cm", "0", "is not a possible distance"),
        ("distance_cm", "-20", "is not a possible distance"),
        ("distance_cm", "NaN", "is not a number"),
        ("distance_cm", "1,500", "could mark decimals or thousands"),
        ("distance_cm", "", "required"),
        ("reflection", "0.1", "valid choice"),
        ("rules", [], "at least one rule set"),
        ("number", "r-1", "already has the number"),
    ],
)
def test_bad_settings_are_explained_beside_their_field(web, evaluation, field, value, message):
    page = web.post(reverse("new-evaluation", args=[evaluation.device_id]), FORM | {field: value})
    assert message in page.context["form"].errors[field][0]
    assert Evaluation.objects.count() == 1


def test_changed_settings_turn_the_listed_verdict(web, evaluation):
    assert "verdict-complies" in web.get(reverse("evaluations")).text
    form = FORM | {"rules": ["fcc", "ised"], "version": evaluation.version}
    web.post(reverse("edit-evaluation", args=[evaluation.pk]), form)
    assert "verdict-exceeds" in web.get(reverse("evaluations")).text


def test_groups_are_summed_and_other_radios_are_stated_to_be_alone(web, make_evaluation):
    draft = make_evaluation([ROW | {"radio": name} for name in "ABC"])
    url = reverse("simultaneous", args=[draft.pk])
    assert "at least two" in web.post(url, {"version": 1, "group_1": ["A"]}).text
    page = web.post(url, {"version": 1, "group_2": ["A", "B"]}, follow=True).text
    assert "0.5885 / 1.000 + 0.5885 / 1.000 = 1.177 &gt; 1" in page
    assert "is not stated" not in page


def test_the_list_is_searched_and_paged(web, make_evaluation):
    for _ in range(26):
        make_evaluation(rows=[])

    def listed(**query):
        return [own.number for own in web.get(reverse("evaluations"), query).context["page"]]

    assert len(listed()) == 25
    assert listed(page=2) == listed(page=99) == ["R-1"]
    assert listed(q="r-26 example-ap1") == ["R-26"]
    assert listed(q="%") == listed(q="\0nothing") == listed(state="issued") == []


def test_results_take_as_many_queries_for_1000_rows_as_for_10(web, make_evaluation):
    def queries(count):
        rows = [ROW | {"mode": f"Mode {n % 50}", "radio": f"Radio {n % 3}"} for n in range(count)]
        url = make_evaluation(rows).get_absolute_url()
        with CaptureQueriesContext(connection) as captured:
            assert web.get(url).status_code == 200
        return len(captured)

    assert queries(1000) == queries(10)


def test_each_rule_set_has_its_own_unit_and_verdict(web, make_evaluation):
    page = web.get(make_evaluation(rules=["fcc", "ised", "eu"]).get_absolute_url()).text
    assert '<h2 id="verdict">Exceeds the limit</h2>' in page
    # 0.5885 mW/cm²; 0.02619 × 2412^0.6834 = 5.366 W/m²; √(377 × 5.885) = 47.10 V/m.
    for figure in ("0.5885", "5.885", "5.366", "47.10", "61.00"):
        assert f">{figure}<" in page


def test_every_row_and_its_arithmetic_are_a_click_away(web, make_evaluation):
    draft = make_evaluation([ROW, ROW | {"power": "10"}])
    assert ">21.00<" in web.get(reverse("all-rows", args=[draft.pk, "fcc"])).text
    page = web.get(reverse("row-result", args=[draft.pk, "fcc", 2])).text
    assert "S = 125.9 mW / (4π × (20 cm)²) = 0.02505 mW/cm²" in page
    for key, number in (("fcc", 0), ("fcc", 3), ("eu", 1)):
        assert web.get(reverse("row-result", args=[draft.pk, key, number])).status_code == 404


def test_users_text_stays_text(web, make_evaluation):
    markup = "<img src=x>"
    page = web.get(make_evaluation([ROW | {"radio": markup, "gain": markup}]).get_absolute_url())
    assert markup not in page.text
    assert "&lt;img src=x&gt;" in page.text


def test_the_manual_statement_gives_a_distance_that_complies(web, make_evaluation):
    # 40 dBm EIRP is 10,000 mW, which falls to 1 mW/cm² at √(10,000 / 4π) = 28.2 cm.
    failing = make_evaluation([ROW | {"power": "29"}])
    page = web.get(failing.get_absolute_url()).text
    assert "with at least 29 cm between its antennas and any person" in page
    assert "The device does not comply at 20 cm." in page
