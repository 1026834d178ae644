"""Tables of every shape in the one editor: plain figures, points, and slips of the unit."""

import pytest

from reports.exposure import Span, shipped_rule_sets
from reports.exposure.methods import METHODS
from reports.models import LimitTable
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.limits.installing import add_shipped_tables
from reports.workflow.limits.rule_sets import add_revision
from reports.workflow.validation import validate
from tests.fixtures_lab import ROW
from tests.limits.standing import current

GRID = "/limits/ised-sar-exemption/draft/"


def asked(tab):
    return " ".join(tab.send(review="").unticked)


@pytest.mark.parametrize("kind", METHODS)
def test_an_empty_table_of_any_kind_opens(open_tab, kind):
    tab = open_tab("/limits/new/").send(name="Own", market="Atlantis", start=kind)
    assert "needs at least one line" in tab.send(review="").text


@pytest.mark.parametrize("key", shipped_rule_sets())
def test_every_table_is_shown_whole_and_can_be_confirmed(open_tab, key):
    for page in (f"/limits/{key}/", f"/limits/{key}/1/confirm/"):
        text = open_tab(page).text
        figures = [value for row in shipped_rule_sets()[key].rows for _, value in row.figures]
        assert [own for own in figures if f"<td>{own:g}</td>" not in text] == []
    assert "_{" not in text


@pytest.mark.parametrize("typed", ["300-1,500", "300–1,500", "300 - 1,500 MHz", "0.3-1.5 GHz"])
def test_a_range_is_taken_as_it_is_printed(open_tab, typed):
    tab = open_tab().type("general-frequency", 4, typed)
    tab.type("general-frequency", 5, "1,500–100,000").type("general-frequency", 1, "0,3-1,34")
    assert asked(tab) == ""
    assert "No line has changed." in tab.text


def test_a_changed_cell_of_the_grid_judges(open_tab, make_evaluation):
    tab = open_tab(GRID).type("general-10", 5, "6,5 mW").type("general-frequency", 1, "≤ 300")
    assert "Stricter by a factor of up to 1.077" in tab.send(review="").text
    tab.send(reason="Amended.")
    row = ROW | {"frequency": "2450", "power": "0", "gain": "0"}
    evaluation = make_evaluation([row], rules=("ised-sar-exemption",), distance_cm="1")
    assert snapshot_of(evaluation).result.assessments[0].rows[0].threshold_mw == 6.5


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("general-10", "", "no threshold in the marked column"),
        ("general-10", "0", "must be above zero"),
        ("general-10", "-7", "must be above zero"),
        ("general-10", "1e999", "cannot be a limit"),
        ("general-10", "0.007 W", "is not a plain number of mW"),
        ("general-10", "f/350", "is not a plain number of mW"),
        ("general-10", "1,007", "decimals or thousands"),
        ("general-frequency", "2400-2483.5", "Give one frequency"),
        ("general-frequency", "1900", "There is another line for 1900 MHz"),
    ],
)
def test_a_bad_cell_of_the_grid_is_kept_and_marked(open_tab, name, text, message):
    tab = open_tab(GRID).type(name, 5, text).send(review="")
    assert (tab.url, tab.fields[name][4]) == (GRID, text)
    assert message in tab.text
    assert tab.text.count('aria-invalid="true"') == 1


@pytest.mark.parametrize(
    ("key", "name", "line", "text", "words"),
    [
        ("ised-sar-exemption", "general-50", 5, "2450", "“≥ 50 mm” is 2450 mW, where"),
        ("ised-sar-exemption", "general-5", 5, "0.003", "and that it is in mW"),
        ("ised-sar-exemption", "general-45", 3, "300", "300 under “45 mm” is above 298"),
        ("eu-low-power", "general-limb", 1, "10", "20 under “Head or trunk (mW)” is above 10"),
        ("eu-low-power", "occupational-trunk", 1, "10", "above the occupational limit"),
        ("fcc-sar-exclusion", "general-trunk", 1, "7.5", "is 7.500, where"),
        ("fcc-exemption", "general-threshold_w", 5, "19200", "and that it is in W"),
    ],
)
def test_a_slip_is_questioned(open_tab, key, name, line, text, words):
    assert words in asked(open_tab(f"/limits/{key}/draft/").type(name, line, text))


def test_a_line_left_out_of_the_grid_is_questioned(open_tab):
    tab = open_tab(GRID)
    for name in (name for name in tab.fields if name.startswith("general-")):
        tab.type(name, 5, "")
    assert "no line for 2450 MHz" in asked(tab)


def test_a_whole_revision_in_mw_is_questioned_though_no_line_jumps(open_tab):
    tab = open_tab("/limits/ised-exemption/draft/")
    for line, text in enumerate(("1000", "4490/f^0.5", "600", "13.1 f^0.6834", "5000"), 1):
        tab.type("general-threshold_w", line, text)
    assert asked(tab).count("and that it is in W.") == 5


@pytest.mark.parametrize(("text", "is_asked"), [("20", True), ("2700", True), ("0.6", False)])
def test_a_new_table_in_mw_is_questioned(open_tab, text, is_asked):
    tab = open_tab("/limits/new/").send(name="Own", market="Atlantis", start="eirp-exemption")
    tab.type("general-frequency", 1, "2400-2483.5").type("general-threshold_w", 1, text)
    assert ("and that it is in W." in asked(tab)) == is_asked


def test_a_leap_from_the_labs_own_small_threshold_is_questioned(open_tab):
    tab = open_tab("/limits/new/").send(name="Own", market="Atlantis", start="eirp-exemption")
    tab.type("general-frequency", 1, "2400-2500").type("general-threshold_w", 1, "0.002").publish()
    tab = open_tab("/limits/own/draft/").type("general-threshold_w", 1, "2")
    assert "is 2.000 W, where revision 1 has 0.002000" in asked(tab)


def test_a_new_table_that_holds_under_20_cm_is_questioned(open_tab):
    tab = open_tab("/limits/new/?copy=eu").send(name="Own", market="Atlantis")
    del tab.fields["mobile_only"]
    assert "A device can pass under 20 cm" in asked(tab)


def test_low_power_is_copied_for_another_market(open_tab, make_evaluation):
    tab = open_tab("/limits/new/?copy=eu-low-power")
    tab.send(name="Own", market="Australia", fallback="icnirp-2020").publish()
    rows = [ROW | {"power": "4", "gain": "0", "distance": "0.5"}, ROW]
    result = snapshot_of(make_evaluation(rows, rules=("own",))).result
    assert [own.route for own in result.assessments[0].rows] == ["low-power", "mpe"]
    assert [(own.market, own.verdict) for own in result.markets] == [("Australia", "complies")]
    assert current("own").fallback.key == "icnirp-2020"


def test_both_companions_are_pinned_and_move_one_at_a_time(open_tab, make_evaluation):
    evaluation = make_evaluation(rules=("ised-sar-exemption",))
    for key in ("ised", "ised-exemption"):
        assert "1 open evaluation using" in open_tab(f"/limits/{key}/draft/").send(review="").text
        open_tab(f"/limits/{key}/draft/").publish()
    open_tab().client.post(f"/evaluations/{evaluation.pk}/limits/ised-exemption/2/")
    [used] = snapshot_of(evaluation).rule_sets
    assert (used.fallback.revision, used.far_exemption.revision) == (1, 2)


def test_a_labs_own_table_keeps_a_key_that_is_shipped_later(admin):
    LimitTable.objects.filter(key="uk").update(key="gone")
    own = shipped_rule_sets()["ised-exemption"]
    add_revision(LimitTable.objects.create(key="uk", kind=own.kind), own, published_by=admin)
    add_shipped_tables()
    kept = current("uk")
    assert (kept.kind, kept.rows, kept.unconfirmed) == (own.kind, own.rows, "")
    assert kept.threshold_w(Span(100, 100)).value == 0.6
    validation = validate()
    # Freeing the key above altered a stored table, which is the only miss.
    assert [case.name for case in validation.missed] == ["Stored revisions are unaltered"]
    assert "uk" in [own.key for own in validation.own_tables]
