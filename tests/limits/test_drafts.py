from dataclasses import replace

import pytest

from reports.exposure import Span, shipped_rule_sets
from reports.models import LimitDraft, LimitRevision, LimitTable
from reports.workflow.limits.lines import MAX_LINES
from tests.limits.standing import current

RULES = shipped_rule_sets()
CHECK = "/limits/fcc/draft/check/"


@pytest.mark.parametrize("key", RULES)
def test_a_table_passes_through_the_editor_unchanged_and_unquestioned(open_tab, key):
    tab = open_tab(f"/limits/{key}/draft/").send(review="")
    assert "No line has changed." in tab.text
    assert tab.unticked == []
    tab.send(reason="Checked.")
    published = current(key)
    assert published.revision == 2
    assert replace(published, revision=1, effective_on=RULES[key].effective_on) == RULES[key]


@pytest.mark.parametrize(
    ("name", "line", "text", "message"),
    [
        ("general-density", 4, "f/15OO", "cannot be read"),
        ("general-density", 4, "0", "must be above zero"),
        ("general-density", 4, "-f/1500", "must be above zero"),
        ("general-density", 4, "f^6", "cannot be a limit"),
        ("general-density", 4, "9" * 5000, "at most 60 characters"),
        ("general-density", 4, "–", "This line has no limit"),
        ("general-minutes", 4, "thirty", "cannot be read"),
        ("general-frequency", 4, "310-1500", "no line covers 300-310 MHz"),
        ("general-frequency", 4, "290-1500", "overlaps the line for 30-300 MHz"),
        ("general-frequency", 4, "1500-300", "from the lower frequency to the higher"),
        ("general-frequency", 4, "300", "Give a range"),
        ("general-frequency", 4, "", "Give the frequency range"),
        ("general-frequency", 4, "NaN", "is not a frequency"),
        ("general-frequency", 1, "0-1.34", "is not a possible frequency"),
        ("general-frequency", 5, "1500-1e999", "is not a possible frequency"),
    ],
)
def test_a_bad_cell_is_saved_marked_and_not_published(open_tab, name, line, text, message):
    tab = open_tab().type(name, line, text).send(review="")
    assert "cannot be published" in tab.text
    reopened = open_tab()
    assert reopened.fields[name][line - 1] == text
    assert message in reopened.text
    assert reopened.text.count('aria-invalid="true"') == 1
    record = {"citation": "C", "reason": "R", "effective_on": "2024-01-01"}
    tab.client.post("/limits/fcc/draft/publish/", record | {"version": tab.fields["version"]})
    assert current("fcc").revision == 1


def test_typed_text_stays_text(open_tab):
    tab = open_tab().type("general-density", 4, '"><b>f\x00').send(name="<i>Limits</i>")
    assert tab.fields["general-density"][3] == '"><b>f'
    assert "<b>" not in tab.text
    assert "<i>" not in tab.text


def test_lines_are_added_removed_and_sorted(open_tab):
    tab = open_tab("/limits/icnirp-2020/draft/")
    for field in ("frequency", "density", "minutes"):
        tab.type(f"general-{field}", 3, "")
    tab.type("general-frequency", 5, "100 kHz - 30 MHz").type("general-density", 5, "*(2)")
    assert tab.send().fields["general-frequency"][:4] == [
        "100 kHz - 30 MHz",
        "30-400",
        "400-2000",
        "",
    ]
    tab.publish()
    rows = current("icnirp-2020").rows_of("general")
    assert [(row.frequency, row.plane_wave) for row in rows] == [
        (Span(0.1, 30), True),
        (Span(30, 400), False),
        (Span(400, 2000), False),
    ]


def test_the_fcc_exemption_may_be_typed_with_its_r_squared(open_tab):
    tab = open_tab("/limits/fcc-exemption/draft/")
    tab.type("general-threshold_w", 2, "3000 R²/f²").type("general-threshold_w", 4, "0.01 R^2f")
    tab.publish()
    thresholds = [current("fcc-exemption").threshold_w(Span(f, f)).value for f in (10, 900)]
    assert thresholds == pytest.approx([30, 9])


def test_a_second_tab_overwrites_nothing_and_keeps_what_was_typed(open_tab):
    first, second = open_tab(), open_tab()
    first.type("general-density", 5, "0.9").send()
    second.type("general-density", 5, "0.8").send()
    assert open_tab().fields["general-density"][4] == "0.9"
    assert second.fields["general-density"][4] == "0.8"
    assert list(second.response.context["form"].differences) == [
        (
            "General, 1500-100000 MHz",
            "S 0.9; Averaging time (minutes) 30",
            "S 0.8; Averaging time (minutes) 30",
        )
    ]
    second.send()
    assert open_tab().fields["general-density"][4] == "0.8"


def test_a_tab_left_open_while_another_publishes_is_stale(open_tab, halve_fcc):
    left_open = open_tab().send()
    halve_fcc()
    assert "Nothing was overwritten" in left_open.send().text
    assert not LimitDraft.objects.exists()


def test_an_invalid_detail_keeps_the_lines(open_tab):
    tab = open_tab().type("general-density", 5, "0.9").send(name="", market="\U0001f4e1")
    assert set(tab.response.context["form"].errors) == {"name", "market"}
    assert "no font in Farfield can print" in tab.text
    assert tab.fields["general-density"][4] == "0.9"


def test_too_many_lines_are_refused(open_tab):
    tab = open_tab().send(**{"general-frequency": ["1-2"] * (MAX_LINES + 1)})
    assert f"at most {MAX_LINES} lines" in tab.text
    assert not LimitDraft.objects.exists()


def test_discarding_leaves_what_is_published(open_tab):
    open_tab().type("general-density", 5, "0.9").send()
    open_tab("/limits/fcc/draft/discard/").send()
    assert open_tab().fields["general-density"][4] == "1.0"
    assert LimitRevision.objects.filter(table__key="fcc").count() == 1


def test_a_draft_that_changed_meanwhile_is_not_discarded(open_tab):
    editor = open_tab().send()
    asking = open_tab("/limits/fcc/draft/discard/")
    editor.type("general-density", 5, "0.9").send()
    assert asking.send().response.status_code == 409
    assert LimitDraft.objects.exists()


def test_discarding_a_table_that_was_never_published_frees_its_key(open_tab):
    open_tab("/limits/new/").send(name="Atlantis", market="Atlantis", start="limits")
    open_tab("/limits/atlantis/draft/discard/").send()
    assert not LimitTable.objects.filter(key="atlantis").exists()


def test_an_earlier_revision_can_be_brought_back(open_tab, halve_fcc):
    halve_fcc()
    open_tab("/limits/fcc/1/draft/").publish()
    assert (current("fcc").revision, current("fcc").rows) == (3, RULES["fcc"].rows)


def test_the_live_check_answers_for_each_line_and_stores_nothing(open_tab):
    tab = open_tab().type("occupational-density", 2, "900/f").type("general-e_v_m", 3, "?")

    def check():
        pairs = [[name, value] for name, values in tab.fields.items() for value in values]
        return tab.client.post(CHECK, pairs, "application/json").json()

    assert [list(errors) for errors in check()["errors"]] == [[], [], ["e_v_m"]] + 9 * [[]]
    tab.type("general-e_v_m", 3, "27.5")
    assert "S = 900/f disagrees with E" in check()["plot"]
    assert not LimitDraft.objects.exists()


@pytest.mark.parametrize("body", ["", "{}", "[[1]]", '[["a", null]]', "[" * 5000])
def test_the_live_check_refuses_anything_else(open_tab, body):
    assert open_tab().client.post(CHECK, body, "application/json").status_code == 400
