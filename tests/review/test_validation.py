"""Known answers, through the installation and its limit tables."""

from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import timezone

from reports.exposure import shipped_rule_sets
from reports.exposure.methods import METHODS
from reports.exposure.shipped import shipped_caps
from reports.exposure.terms import parse_term
from reports.models import LimitLine, LimitRevision, LimitTable
from reports.workflow.limits.rule_sets import add_revision, current_revisions, current_rule_sets
from reports.workflow.validation import validate
from reports.workflow.validation.limits import table_cases
from reports.workflow.validation.own_tables import own_case
from reports.workflow.validation.printed_terms import value_as_printed
from tests.delivery.reading import pdf_text

TERMS = ("e_v_m", "h_a_m", "density", "minutes", "threshold_w")


def test_a_fresh_installation_passes_and_gets_a_dated_report(lab, run, tmp_path):
    days = {str(timezone.localdate())}
    status, output = run("validate", "--pdf", tmp_path / "report.pdf")
    days.add(str(timezone.localdate()))
    assert status == 0
    assert "expected 0.596, got 0.5964" in output
    text = pdf_text((tmp_path / "report.pdf").read_bytes())
    assert any(day in text for day in days)
    assert all(words in text for words in ("Example Test Lab", "Passed.", "0.596 0.5964 Agrees"))


def test_a_damaged_limit_fails_the_command_and_the_page(damage, run, admin, client_of, tmp_path):
    line = LimitLine.objects.filter(revision__table__key="fcc", tier="occupational", low_mhz=3)
    damage(line, density="900/f")  # as several published reports print it
    status, output = run("validate", "--pdf", tmp_path / "report.pdf")
    assert status == 1
    assert "Missed in “FCC MPE limits, occupational tier”" in output
    assert "Failed. 3 of" in pdf_text((tmp_path / "report.pdf").read_bytes())
    assert "<h2>Failed</h2>" in client_of(admin).post(reverse("validation"), follow=True).text


def nudged(row):
    """The line with each of its cells changed in turn, by one part in a thousand."""
    for name in TERMS:
        if term := getattr(row, name):
            yield replace(row, **{name: replace(term, a=term.a * 1.001)})
    for name, figure in row.figures:
        yield replace(row, figures=tuple((dict(row.figures) | {name: figure * 1.001}).items()))


def test_no_cell_of_a_shipped_table_can_change_unseen(db):
    unseen = []
    for rule_set in current_rule_sets([own.table.key for own in current_revisions()]):
        for row in rule_set.rows:
            for changed in nudged(row):
                rows = tuple(changed if own is row else own for own in rule_set.rows)
                cases = table_cases({rule_set.key: replace(rule_set, rows=rows)})
                if not any(case.misses for case in cases if case.given):
                    unseen.append((rule_set.key, changed))
    assert unseen == []


def test_every_shipped_table_and_so_every_method_is_in_a_whole_calculation(db):
    given = {case.given[0] for case in validate().calculations}
    named = {key for line in given for key in line.removeprefix("Under ").split(", ")}
    assert shipped_rule_sets().keys() <= named
    assert {own.kind for own in shipped_rule_sets().values()} == METHODS.keys()


@pytest.fixture
def revised(admin):
    """The lab's own second revision of the FCC's table, with a laxer top line."""
    (fcc,) = current_rule_sets(["fcc"])
    rows = (*fcc.rows[:4], replace(fcc.rows[4], density=parse_term("2")), *fcc.rows[5:])
    table = LimitTable.objects.get(key="fcc")
    return add_revision(table, replace(fcc, revision=2, rows=rows), published_by=admin)


def test_the_labs_own_tables_and_revisions_pass_and_are_named(revised, admin, run):
    own = replace(*current_rule_sets(["fcc"]), name="Own", revision=1)
    add_revision(LimitTable.objects.create(key="own", kind="limits"), own, published_by=admin)
    assert [own.name for own in validate().own_tables] == ["FCC MPE limits", "Own"]
    status, output = run("validate")
    assert status == 0
    assert "own revision: general 1500-100000 MHz: laxer by a factor of up to 2.000." in output
    assert "Own, revision 1, is the lab’s own table." in output
    assert "ok   General, 99998.5 MHz, 101% of the limit at 1 m: expected Exceeds" in output


@pytest.mark.parametrize(
    ("spoil", "told"),
    [
        (lambda own, damage: damage(own.lines.filter(density="2"), density="20"), "“20” for “2”"),
        (
            lambda own, damage: damage(
                own.lines.filter(density="2"), revision=LimitRevision.objects.earliest("id")
            ),
            "been altered",
        ),
        (
            lambda own, damage: damage(own.table.revisions.filter(number=2), mobile_only=False),
            "mobile only “no” for “yes”",
        ),
    ],
)
def test_a_damaged_revision_of_the_labs_own_fails(revised, damage, run, spoil, told):
    spoil(revised, damage)
    status, output = run("validate")
    assert status == 1
    assert told in output


def test_a_table_that_has_lost_its_mark_as_unconfirmed_fails(damage, run):
    damage(LimitRevision.objects.filter(table__key="uk"), unconfirmed="")
    assert run("validate")[0] == 1


def test_a_wrong_calculation_fails(run, monkeypatch):
    monkeypatch.setattr("math.pi", 3.14)
    assert run("validate")[0] == 1


@pytest.mark.usefixtures("lab")
def test_a_report_that_cannot_be_written_is_explained(run, tmp_path):
    status, output = run("validate", "--pdf", tmp_path / "missing" / "report.pdf")
    assert status == 2
    assert "Cannot write" in output


def test_a_damaged_cap_fails_validation(damage, run):
    line = LimitLine.objects.filter(revision__table__key="fcc-caps", low_mhz=824)
    damage(line, texts=[["cap", "7 W EIRP"], ["clause", "22.913"], ["standing", "read"]])
    status, output = run("validate")
    assert status == 1
    assert "expected 40.60 dBm in 824-849, got 38.45 dBm" in output


def test_a_table_of_any_kind_passes_as_the_labs_own():
    for table in (shipped_rule_sets() | shipped_caps()).values():
        case = own_case(table)
        assert (case.misses, len(case.checks) > len(table.rows)) == ([], True), table.key


def test_a_misread_limit_of_the_labs_own_is_a_miss():
    for table in shipped_rule_sets().values():
        for changed in nudged(table.rows[0]):
            if not changed.figures:  # A plain number is printed as it is stored.
                assert own_case(replace(table, rows=(changed, *table.rows[1:]))).misses


@pytest.mark.parametrize(
    ("text", "at_400"),
    [("3 √f", 60), ("68/(f/100)^0.5", 34), ("6.5e-2 f", 26), ("8f^-.5", 0.4), ("02f^(1/2)", 40)],
)
def test_the_second_reading_of_a_limit(text, at_400):
    assert value_as_printed(parse_term(text).text, 400) == pytest.approx(at_400)
