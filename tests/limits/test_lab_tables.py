from dataclasses import replace

import pytest
from django.core.management import call_command

from reports.documents.pdf import render_pdf
from reports.exposure import shipped_rule_sets
from reports.models import LimitDraft, LimitLine, LimitRevision, LimitTable
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.limits import installing
from reports.workflow.limits import rule_sets as rules
from reports.workflow.refusals import Refused
from tests.delivery.reading import pdf_text

NEW = {"name": "Atlantis limits", "market": "Atlantis", "key": "atlantis", "start": "limits"}
FOREIGN = (
    "Where this table hands a row on, FCC MPE limits (United States) will judge it for Atlantis."
)


@pytest.fixture
def atlantis(open_tab):
    tab = open_tab("/limits/new/").send(**NEW)
    tab.type("general-frequency", 1, "100-3000").type("general-density", 1, "f/300")
    tab.type("general-frequency", 2, "3-300 GHz").type("general-density", 2, "10")
    return tab


def test_a_table_made_from_nothing_judges_an_evaluation_and_prints(atlantis, make_evaluation):
    atlantis.publish(citation="Atlantis Decree 12")
    snapshot = snapshot_of(make_evaluation(rules=("atlantis",)))
    # 5.885 W/m² against 2412/300 = 8.040 W/m².
    assert snapshot.result.assessments[0].highest_ratio == pytest.approx(0.73192, rel=1e-4)
    assert [(own.market, own.verdict) for own in snapshot.result.markets] == [
        ("Atlantis", "complies")
    ]
    text = pdf_text(render_pdf(snapshot))
    assert [own for own in ("Atlantis Decree 12", "f/300", "8.040") if own not in text] == []
    assert "47 CFR" not in text


def test_a_tier_that_a_table_lacks_is_no_pass(atlantis, make_evaluation):
    atlantis.publish()
    snapshot = snapshot_of(make_evaluation(rules=("atlantis",), tier="occupational"))
    assert snapshot.result.verdict == "undetermined"
    assert "undetermined" in pdf_text(render_pdf(snapshot)).lower()


def test_an_exemption_made_from_nothing_clears_its_market(open_tab, make_evaluation):
    tab = open_tab("/limits/new/").send(**NEW | {"start": "eirp-exemption"})
    tab.type("general-frequency", 1, "1-6000").type("general-threshold_w", 1, "4").publish()
    snapshot = snapshot_of(make_evaluation(rules=("atlantis",)))  # 34.71 dBm is 2.958 W.
    assert snapshot.result.verdict == "exempt"
    assert snapshot.result.assessments[0].highest_ratio == pytest.approx(2.958 / 4, rel=1e-4)
    assert "RSS-102" not in pdf_text(render_pdf(snapshot))


def test_a_table_is_not_usable_or_shown_before_it_is_published(atlantis, technician, client_of):
    atlantis.send()
    with pytest.raises(Refused):
        rules.current_rule_sets(["atlantis"])
    assert "Atlantis" not in client_of(technician).get("/limits/").text
    assert client_of(technician).get("/limits/atlantis/").status_code == 404


def test_an_empty_table_is_not_published(open_tab):
    tab = open_tab("/limits/new/").send(**NEW).send(review="")
    assert "needs at least one line" in tab.text
    assert tab.url == "/limits/atlantis/draft/"


@pytest.mark.parametrize(("key", "asked"), [("ised-4", []), ("fcc-exemption", [FOREIGN])])
def test_a_copy_has_the_lines_but_not_the_citations_of_its_original(open_tab, key, asked):
    tab = open_tab(f"/limits/new/?copy={key}").send(name="My Copy", market="Atlantis")
    assert (tab.send(review="").unticked, tab.fields["citation"]) == (asked, [""])
    tab.send(citation="Decree 12", reason="New market.", confirmed=asked)
    copy, original = rules.current_rule_sets(["my-copy", key])
    assert (copy.rows, copy.kind, copy.fallback) == (
        original.rows,
        original.kind,
        original.fallback,
    )
    assert (copy.citation, copy.method_citation, copy.superseded_by) == ("Decree 12", "", "")


@pytest.mark.parametrize(
    "changes",
    [{"key": "FCC"}, {"key": "new"}, {"key": "a/b"}, {"key": "", "name": "日本"}, {"key": "-"}],
)
def test_a_key_must_be_free_and_fit_an_address(open_tab, changes):
    tab = open_tab("/limits/new/").send(**NEW | changes)
    assert list(tab.response.context["form"].errors) == ["key"]


def test_an_upgrade_adds_new_tables_and_overwrites_none(atlantis, halve_fcc, open_tab, monkeypatch):
    atlantis.publish()
    halve_fcc()
    open_tab("/limits/eu/draft/").type("general-density", 1, "unfinished").send()
    models = LimitTable, LimitRevision, LimitLine, LimitDraft
    before = [list(model.objects.order_by("id").values()) for model in models]
    other = shipped_rule_sets()["icnirp-2020"]
    newer = {key: replace(other, key=key) for key in ("fcc", "ised", "eu", "atlantis", "lemuria")}
    monkeypatch.setattr(installing, "shipped_rule_sets", lambda: newer)
    call_command("migrate", verbosity=0)
    after = [list(model.objects.order_by("id").values()) for model in models]
    assert [now[: len(was)] for was, now in zip(before, after, strict=True)] == before
    assert [len(now) - len(was) for was, now in zip(before, after, strict=True)] == [1, 1, 6, 0]
    assert rules.current_rule_sets(["lemuria"])[0].rows == other.rows


@pytest.mark.parametrize("role", ["technician", "reviewer"])
def test_others_read_every_revision_and_change_nothing(halve_fcc, make_person, client_of, role):
    halve_fcc()
    client = client_of(make_person(role))
    assert "Changes from revision 1" in client.get("/limits/fcc/").text
    assert "180/f<sup>2</sup>*" in client.get("/limits/fcc/1/").text
    for page in ("draft/", "draft/check/", "draft/publish/", "draft/discard/", "1/draft/"):
        assert client.post(f"/limits/fcc/{page}").status_code == 403
    assert client.post("/limits/new/", NEW).status_code == 403


@pytest.mark.parametrize("page", ["none/", "none/draft/", "fcc/2/", f"fcc/{10**30}/draft/"])
def test_an_unknown_table_or_revision_is_not_found(admin, client_of, page):
    assert client_of(admin).get(f"/limits/{page}").status_code == 404
