"""Markets and use choose the rule sets, here without the page's script."""

import pytest
from django.urls import reverse

from reports.models import Evaluation
from reports.workflow.evaluations.procedures import Catalogue
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.rows.storing import add_rows
from tests.fixtures_lab import ROW
from tests.pages.reading import forms_of

US, CANADA, EU = "United States", "Canada", "European Union"
NEAR = ["fcc-sar-exclusion", "fcc-exemption", "ised-sar-exemption", "eu-low-power"]


@pytest.fixture
def save(technician, client_of, device):
    """Sends the form as it opens, with some changes: first the new one, then the settings."""
    web = client_of(technician)

    def send(**changes):
        draft = Evaluation.objects.first()
        route = ("edit-evaluation", draft.pk) if draft else ("new-evaluation", device.pk)
        url = reverse(route[0], args=route[1:])
        shown = {own.name: own.value() for own in web.get(url).context["form"]}
        shown = {name: value for name, value in shown.items() if value is not None}
        return web.post(url, shown | changes, follow=True)

    return send


def stored():
    snapshot = snapshot_of(Evaluation.objects.get())
    conditions = snapshot.conditions
    return [own.key for own in snapshot.rule_sets], conditions.distance_cm, conditions.body_part


@pytest.mark.parametrize(
    ("use", "expected"),
    [
        ("worn", (NEAR, 0.5, "trunk")),
        ("held", (NEAR, 0.5, "limb")),
        ("far", (["fcc", "ised", "ised-exemption", "eu"], 20, "trunk")),
    ],
)
def test_markets_and_use_choose_and_the_next_page_says_why(save, use, expected):
    page = save(markets=[US, CANADA, EU], use=use).text
    assert stored() == expected
    assert page.count("so it is assessed under") == 3


def test_the_labs_preferred_procedure_comes_first(save, client_of, admin):
    web, url = client_of(admin), reverse("lab-settings")
    web.post(url, forms_of(web.get(url))[-1].values | {"preferred_rules": "fcc-exemption"})
    assert "the lab prefers the first" in save(use="worn").text
    assert stored()[0] == ["fcc-exemption", "fcc-sar-exclusion"]
    save(use="far")
    assert stored() == (["fcc-exemption", "fcc"], 20, "trunk")


def test_a_market_with_no_procedure_is_kept_and_is_no_pass(save):
    assert "needs a SAR test" in save(markets=[US, "Japan"], use="worn").text
    add_rows(Evaluation.objects.get(), [ROW | {"power": "0", "gain": "0"}])
    result = snapshot_of(Evaluation.objects.get()).result
    assert {own.market: own.verdict for own in result.markets} == {
        US: "exempt",
        "Japan": "undetermined",
    }
    assert result.verdict == "undetermined"


def test_a_superseded_table_is_not_offered_as_a_market(lab):
    assert CANADA in Catalogue().markets
    assert "Canada (Issue 4)" not in Catalogue().markets


def test_what_was_set_by_hand_stays(save):
    save(use="held", rules=["fcc-exemption"], distance_cm="12 mm")
    assert stored() == (["fcc-exemption"], 1.2, "limb")
    save(markets=[US, EU])
    assert stored() == (["fcc-exemption", "eu-low-power"], 1.2, "limb")
    save(markets=[EU], use="worn")
    assert stored() == (["eu-low-power"], 1.2, "trunk")


def test_each_market_may_have_its_own_distance(save):
    save(markets=[US, CANADA], use="far", distance_cm="25", distance_for_ised="0.3 m")
    save(number="N-1")
    add_rows(Evaluation.objects.get(), [ROW])
    assessments = snapshot_of(Evaluation.objects.get()).result.assessments
    assert [own.rows[0].distance_cm for own in assessments] == [25, 30, 30]
    save(use="worn")
    assert Evaluation.objects.get().market_distances_cm == {}


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"use": "worn", "distance_cm": "25"}, "distance_cm", "contradicts the use"),
        ({"use": "far", "distance_cm": "5"}, "distance_cm", "contradicts the use"),
        ({"use": "worn", "distance_for_fcc": "20"}, "distance_for_fcc", "contradicts the use"),
        ({"use": "worn", "body_part": "limb"}, "body_part", "not judged as on a limb"),
        ({"distance_for_ised": "30"}, "distance_for_ised", "No rule set is chosen for Canada"),
        ({"distance_for_fcc": "0"}, "distance_for_fcc", "not a possible distance"),
        ({"markets": [US, CANADA], "rules": ["eu", "fcc"]}, "rules", "is for Canada"),
        ({"markets": ["Mars"]}, "markets", "valid choice"),
        ({"use": "eaten"}, "use", "valid choice"),
    ],
)
def test_contradictions_are_refused(save, changes, field, cause):
    assert cause in save(**changes).context["form"].errors[field][0]
    assert not Evaluation.objects.exists()
