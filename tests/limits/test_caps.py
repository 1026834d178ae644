"""Caps on ERP and EIRP: finding the one for a range, and keeping them as limits are kept."""

from dataclasses import replace

import pytest

from reports.exposure import Span, shipped_rule_sets
from reports.exposure.caps import cap_over, uncapped_by, unknown_parts
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.installation import rule_sets_named
from reports.workflow.limits import corrections
from reports.workflow.limits.guards import limit_obstacles
from reports.workflow.limits.installing import add_shipped_tables
from reports.workflow.limits.rule_sets import current_revisions, current_rule_sets
from reports.workflow.refusals import Refused
from reports.workflow.review.guards import warnings_of

SHIPPED = shipped_rule_sets()
DRAFT = "/limits/fcc-caps/draft/"
BAND_30 = 9  # its line
WAS = SHIPPED["fcc"].caps.rows[BAND_30 - 1]
NOW = replace(WAS, texts=(("cap", "200 mW EIRP"), *WAS.texts[1:]))
LOWERED = corrections.Correction(("fcc-caps",), "Lowered.", lines=((WAS, NOW),))


def band_30(rule_set):
    return cap_over(rule_set, 2305, 2315)


def test_a_cap_says_what_the_law_does_and_how_far_that_is_known():
    cap = band_30(SHIPPED["fcc-exemption"])
    assert (cap.wording, cap.citation) == ("250 mW EIRP per 5 MHz", "47 CFR 27.50(a)(3)")
    assert (round(cap.eirp_dbm, 2), cap.per_mhz, cap.is_unread) == (23.98, 5, False)
    assert cap_over(SHIPPED["fcc"], 3700, 3980).is_unread
    assert cap_over(SHIPPED["ised"], 824, 849).is_unread


def test_no_cap_by_law_is_told_from_none_known():
    fcc, ised, eu = SHIPPED["fcc"], SHIPPED["ised"], SHIPPED["eu"]
    assert [cap_over(own, 814, 824) for own in (fcc, ised, eu)] == [None] * 3
    assert [uncapped_by(own, 814, 824) for own in (fcc, ised, eu)] == ["47 CFR 90.635(b)", "", ""]
    assert uncapped_by(fcc, 810, 824) == uncapped_by(fcc, 814, 849) == ""
    assert unknown_parts(fcc, 814, 849) == unknown_parts(fcc, 3980, 3980) == []
    assert unknown_parts(fcc, 3300, 4200) == [Span(3300, 3450), Span(3980, 4200)]
    assert unknown_parts(eu, 900, 900) == [Span(900, 900)]


def test_stored_rule_sets_have_their_markets_caps_and_caps_are_not_offered(db):
    keys = [own.table.key for own in current_revisions()]
    assert {own.key: own.caps for own in current_rule_sets(keys)} == {
        key: own.caps for key, own in SHIPPED.items()
    }
    with pytest.raises(Refused, match="no rule set “fcc-caps”"):
        rule_sets_named(["fcc-caps"])
    with pytest.raises(Refused):
        current_rule_sets(["fcc-caps"])


@pytest.mark.parametrize("is_older_than_caps", [False, True])
def test_an_evaluation_keeps_its_caps_until_it_is_moved(open_tab, evaluation, is_older_than_caps):
    if is_older_than_caps:
        evaluation.pinned_rules.update(caps=None)
    tab = open_tab(DRAFT).type("general-cap", BAND_30, "0.2 watts e.i.r.p./5 MHz").send(review="")
    assert "Stricter by 0.97 dB" in tab.text
    assert "1 open evaluation using" in tab.text
    open_tab(DRAFT).publish()
    assert band_30(*current_rule_sets(["fcc"])).wording == "0.2 W EIRP per 5 MHz"
    snapshot = snapshot_of(evaluation)
    assert band_30(*snapshot.rule_sets).wording == "250 mW EIRP per 5 MHz"
    assert "revision 2 is now in force" in str(warnings_of(evaluation, snapshot))
    assert "caps has a newer revision" in open_tab(evaluation.get_absolute_url()).text
    tab.client.post(f"/evaluations/{evaluation.pk}/limits/fcc-caps/2/")
    assert band_30(*snapshot_of(evaluation).rule_sets).wording == "0.2 W EIRP per 5 MHz"
    assert (
        "revision 2 of “FCC ERP and EIRP caps”"
        in open_tab(f"/evaluations/{evaluation.pk}/history/").text
    )


def test_bad_cells_are_refused_and_odd_ones_questioned(open_tab):
    for column, text, said in [
        ("cap", "250 mW", "say whether it is ERP or EIRP"),
        ("cap", "0 W ERP", "must be above zero"),
        ("cap", "", "This line has no cap."),
        ("clause", "", "This line has no clause."),
        ("standing", "sure", "is no standing"),
        ("frequency", "1900-2315", "overlaps the line for 1850-1915"),
    ]:
        tab = open_tab("/limits/fcc-caps/1/draft/").type(f"general-{column}", BAND_30, text)
        assert said in tab.send(review="").text
        assert tab.url == DRAFT
    for column, text, asked in [
        ("cap", "250 W EIRP", "is 53.98 dBm EIRP, which is unusual"),
        ("cap", "250 mW ERP", "the cap is 250 mW ERP, where revision 1 has 250 mW EIRP"),
        ("cap", "none", "the cap is none, where revision 1"),
        ("frequency", "2,305-2,310", "no line for 2310-2315 MHz"),
    ]:
        tab = open_tab("/limits/fcc-caps/1/draft/").type(f"general-{column}", BAND_30, text)
        assert asked in " ".join(tab.send(review="").unticked)


def test_a_market_gets_caps_of_its_own_but_only_one_table(open_tab):
    tab = open_tab("/limits/new/?copy=fcc-caps").send(name="More", market="Canada").send(review="")
    assert "Canada already has its caps" in tab.text
    tab = open_tab("/limits/new/").send(name="Own", market="Japan", start="caps")
    for column, text in zip(
        ("frequency", "cap", "clause", "standing"),
        ("1920-1980", "26 dBm EIRP", "Art. 4", "Read"),
        strict=True,
    ):
        tab.type(f"general-{column}", 1, text)
    tab.publish()
    assert cap_over(*current_rule_sets(["japan"]), 1950, 1950).eirp_dbm == 26


def test_a_rule_set_keeps_its_caps_when_its_market_is_spelt_otherwise(open_tab):
    open_tab().send(market="USA").publish()
    assert [(own.market, own.caps.key) for own in current_rule_sets(["fcc"])] == [
        ("USA", "fcc-caps")
    ]


def test_confirming_settles_the_unread_caps(open_tab):
    open_tab("/limits/ised-caps/1/confirm/").send(edition="RSS-130 Issue 2", compared="on")
    assert not cap_over(*current_rule_sets(["ised"]), 699, 716).is_unread


def test_a_correction_reaches_the_caps(open_tab, monkeypatch):
    for module in ("corrections", "installing"):
        monkeypatch.setattr(f"reports.workflow.limits.{module}.CORRECTIONS", (LOWERED,))
    add_shipped_tables()
    assert band_30(corrections.as_corrected(*current_rule_sets(["fcc"]))).wording == "200 mW EIRP"
    assert "This draft makes Farfield’s correction" in open_tab(f"{DRAFT}publish/").text


def test_a_change_to_a_modules_allowed_gain_is_shown_and_a_correction_to_it_bars_issuing(
    open_tab, evaluation, monkeypatch
):
    solving = replace(evaluation.conditions(), solve_gain=True)
    monkeypatch.setattr(type(evaluation), "conditions", lambda _: solving)
    evaluation.rows.update(
        cells={"radio": "LTE", "band": "B30", "frequency": "2305-2315", "tune_up": "25"}
    )
    tab = open_tab(DRAFT).type("general-cap", BAND_30, "200 mW EIRP").send(review="")
    assert "-1.03 dBi → -1.99 dBi" in tab.text.replace("−", "-")  # 23.98 and 23.01 dBm, less 25
    assert limit_obstacles(snapshot_of(evaluation)) == []
    monkeypatch.setattr(corrections, "CORRECTIONS", (LOWERED,))
    [obstacle] = limit_obstacles(snapshot_of(evaluation))
    assert "changes a verdict or an allowed gain" in obstacle
