"""What the PDF says. Figures are from published reports or worked out beside the test."""

from dataclasses import replace
from datetime import date

import pytest

from reports.documents.pdf import render_pdf
from reports.documents.snapshot import DeviceFacts, EarlierRevision, Identity, Letterhead
from reports.documents.statements import manual_statements
from reports.exposure.inputs import Conditions, Span, TuneUp
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.terms import parse_term
from tests.delivery.reading import pdf_pages, pdf_text
from tests.documents.snapshots import ISSUED, LAB, RULES, row, snapshot

TOO_STRONG = [row(dbm=30, dbi=12)]  # 15,849 mW / 5,026.5 cm² = 3.153; 20 cm × √3.153 = 35.52 cm


def said(*rows, **choices):
    return pdf_text(render_pdf(snapshot(*rows, **choices)))


def test_every_page_of_an_appendix_is_identified():
    pages = pdf_pages(render_pdf(snapshot([row(5500, 23.8009, 2.76)], results="worst")))
    assert "Appendix C. Maximum Permissible Exposure" in pages[0]
    for number, page in enumerate(pages, 1):
        assert page.startswith("Northgate Radio Laboratory Report No.: NR-2026-014")
        assert f"FCC ID: ZZZ-AP200 Page C{number} of C3" in page
        assert "DRAFT" not in page
    assert "23.80 239.9 2.76 1.888 26.56 0.09012 1.000 0.09012 Complies" in " ".join(pages)
    assert "End of Appendix C" in pages[-1]


def test_an_appendix_can_continue_another_document():
    pages = pdf_pages(render_pdf(snapshot(appendix_letter="F", first_page=9)))
    assert f"Page F9 of F{8 + len(pages)}" in pages[0]


def test_a_draft_is_marked_on_every_page():
    draft = snapshot(layout="report", report=replace(ISSUED, issued_on=None))
    assert all("DRAFT" in page for page in pdf_pages(render_pdf(draft)))


def test_a_report_has_a_cover_and_contents_with_the_right_pages():
    pages = pdf_pages(render_pdf(snapshot(layout="report")))
    for fact in ("Example Networks Ltd.", "47 CFR 1.1310", "Complies", "Tess", "Rita Reviewer"):
        assert fact in pages[0]
    assert f"Page 2 of {len(pages)} Report version: Rev. 01" in pages[1]
    assert "Northgate Radio Laboratory Tel. +1 555 0100" in pages[1]
    for heading in ("2 Applicable standard", "4 Results", "5 Conclusion"):
        number = max(number for number, page in enumerate(pages, 1) if heading in page)
        assert f"{heading} {number} " in pages[1]


def test_co_location_sums_are_written_out_for_each_antenna_set():
    text = said(results="band")
    assert "0.20125 / 1.000 + 0.39512 / 1.000 = 0.5964 ≤ 1" in text
    assert "0.2117 / 1.000 + 0.2702 / 1.000 = 0.4819 ≤ 1" in text
    assert "minimum distance 15.45 cm" in text  # 20 × √0.5964
    assert "by exposure alone" in text


def test_limit_tables_keep_their_squares_and_follow_the_choice_of_tiers():
    both, one = said(), said(both_tiers=False)
    assert "3–30 1842/f 4.89/f 900/f² * 6" in both
    assert "1.34–30 824/f 2.19/f 180/f² * 30" in one
    assert "900/f" not in one


def test_a_lab_made_table_is_printed_and_applied():
    line = LimitRow("general", Span(100, 9000), density=parse_term("f/1000"))
    own = RuleSet("own", "Ruritanian limits", "Ruritania", "limits", "Decree 7", (line,))
    text = said([row(2000, 30, 0)], rules=(own,))
    assert "100–9,000 f/1000" in text
    assert "1.989 2.000 0.9947 Complies" in text  # 1 W / (4π × 0.04 m²)
    assert "limits of Decree 7" in text
    assert "FCC MPE" not in text


@pytest.mark.parametrize(
    ("results", "modes"), [("mode", "abc"), ("band", "bc"), ("worst", "c")], ids=str
)
def test_results_are_per_mode_per_band_or_the_one_worst(results, modes):
    rows = [row(dbm=10, mode="mode-a"), row(dbm=11, mode="mode-b"), row(5500, 12, mode="mode-c")]
    text = said(rows, results=results)
    assert "".join(mode for mode in "abc" if f"mode-{mode}" in text) == modes


@pytest.mark.parametrize("rules", [("fcc",), ("fcc", "ised")], ids=len)
def test_the_power_table_gives_every_row_its_power_and_result(rules):
    rows = [row(dbm=4.58, dbi=2.9, tune_up=TuneUp(4, 2, 2)), row(dbm=14.29, dbi=2.9)]
    text = said(rows, rules=rules, power_table=True)
    assert "4.58 4±2 6.00 2.90" in text
    assert "8.90 0.001544 1.000 0.001544" in text
    assert "0.001544" not in said(rows, rules=rules)


def test_the_arithmetic_and_the_method_follow_their_options():
    text = said([row(5200, 12.96, 7)], arithmetic=True, method="density")
    assert "S = 99.08 mW / (4π × (20 cm)²) = 0.01971 mW/cm²" in text
    assert "electric field strength" not in text
    assert "electric field strength (V/m)" in said(method="field")


def test_chains_loss_duty_and_reflection_are_shown_where_they_count():
    chains = row(dbm=None, chain_powers_dbm=(20, 20), cable_loss_db=1, duty_percent=50)
    text = said([chains], conditions=Conditions(reflection=2.56), power_table=True)
    assert "23.01 6.01 1.00 50 25.01 0.1614" in text  # 2.56 × 317.0 mW / 5,026.5 cm²
    for phrase in ("20.00 20.00", "taken as correlated", "duty factor", "reflection, 2.56"):
        assert phrase in text
    assert not any(phrase in said() for phrase in ("correlated", "duty factor", "reflection"))


def test_a_radiated_row_says_that_it_has_no_gain():
    text = said([row(dbm=None, dbi=None, field_dbuv_m=95.23, field_distance_m=3)])
    assert "2437 95.23 at 3 m 0.00 0.0001991" in text  # 95.23 + 9.542 − 104.77 = 0.002 dBm
    assert "assessed from its radiated power" in text


def test_a_failing_device_is_never_said_to_comply():
    text = said(TOO_STRONG)
    assert "complies" not in text.casefold()
    assert "At 20 cm, the device does not comply" in text
    assert "The highest ratio is 3.153; it falls to 1 at 35.52 cm" in text
    assert "holds only if 36 cm can be kept" in text
    assert "at least 36 cm" in text


def test_an_undetermined_device_gets_its_reason_and_no_statement():
    text = said([row()], conditions=Conditions(distance_cm=5))
    assert "the device is portable" in text
    assert "no conclusion can be drawn" in text
    assert "complies" not in text.casefold()
    assert "user manual" not in text
    assert "mobile and fixed devices" not in text


def test_an_undetermined_row_is_named_though_only_the_worst_case_is_printed():
    text = said([*TOO_STRONG, row(200_000, mode="FMCW")], results="worst")
    assert "does not cover 200000 MHz. FMCW, 200000 MHz" in text


def test_an_exemption_names_its_route_and_claims_no_more():
    near = Conditions(distance_cm=0.5)
    text = said([row(2440, 2, 1)], rules=("fcc-exemption",), conditions=near)
    assert "SAR-based 1.585 2.753" in text
    assert "exempt from routine evaluation" in text
    assert "at least 0.5 cm" in text
    failing = said(TOO_STRONG, rules=("fcc-exemption",))
    assert "it does not show that a limit is exceeded" in failing
    assert "user manual" not in failing


def test_the_eu_gets_field_strengths():
    # √(30 × 1 W) / 0.2 m = 27.39 V/m
    assert "27.39 61.00 0.07264 0.1600" in said([row(dbm=30, dbi=0)], rules=("eu",))


def test_all_seven_rule_sets_stand_side_by_side():
    text = said([row(dbm=35, dbi=0)], rules=tuple(RULES))
    # 3,162 mW is 6.291 W/m²; Canada allows 5.404 W/m², and exempts up to 2,703 mW.
    assert "Highest ratio 0.6291 1.033 1.164 1.170 0.6291 0.6291 0.6291" in text
    assert "United States: Complies Canada: Exceeds the limit" in text
    assert "replaced by those of RSS-102 Issue 6" in text


def test_manual_statements_follow_market_tier_and_distance():
    conditions = Conditions(tier="occupational", distance_cm=22.5)
    american, english, french = manual_statements(snapshot([row()], ("fcc", "ised"), conditions))
    assert "47 CFR 1.1310" in american.text
    assert "occupational" in english.text
    assert "at least 22.5 cm" in english.text
    assert (french.market, french.language) == ("Canada", "fr")
    assert "au moins 22,5 cm" in french.text
    assert "professionnel" in french.text


def test_a_market_that_only_its_exemption_clears_cites_the_exemption():
    near = Conditions(distance_cm=0.5)
    (statement,) = manual_statements(snapshot([row(2440, 2, 1)], ("fcc", "fcc-exemption"), near))
    assert "exemption of 47 CFR 1.1307(b)(3)" in statement.text
    assert "1.1310" not in statement.text


@pytest.mark.parametrize("layout", ["appendix", "report"])
def test_a_revision_cites_what_it_replaces_and_why(layout):
    earlier = (EarlierRevision(1, date(2026, 1, 5), ""),)
    report = replace(ISSUED, revision=2, reason="Gain corrected.", earlier=earlier)
    text = said(layout=layout, report=report)
    assert "Rev. 01 5 January 2026 First issue Rev. 02 9 March 2026 Gain corrected." in text
    assert "replaces NR-2026-014 Rev. 01" in text


def test_the_labs_paragraphs_replace_ours_but_not_the_scope():
    lab = replace(LAB, introduction="Our opening.", decision_rule="Our rule.", disclaimer="Ours.")
    text = said(lab=lab)
    for phrase in ("Our opening.", "Our rule.", "Ours.", "relate only to the item tested"):
        assert phrase in text
    assert "Simple acceptance" not in text
    assert "Simple acceptance" in said()


@pytest.mark.parametrize("layout", ["appendix", "report"])
@pytest.mark.parametrize("rows", [[row()], [], [replace(row(), frequency=None)]], ids=len)
def test_what_is_unknown_leaves_no_empty_label(layout, rows):
    text = said(rows, layout=layout, lab=Letterhead(), device=DeviceFacts(), report=Identity())
    assert "End of" in text
    assert not any(label in text for label in ("FCC ID", "Applicant", "Report No", "None"))
