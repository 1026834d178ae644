"""Known answers, through the installation and its limit tables."""

from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import timezone

from reports.exposure.terms import parse_term
from reports.models import LimitLine, LimitTable
from reports.workflow.limits.rule_sets import add_revision, current_revisions, current_rule_sets
from reports.workflow.validation import validate
from reports.workflow.validation.limits import table_cases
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
    assert "Failed. 2 of" in pdf_text((tmp_path / "report.pdf").read_bytes())
    assert "<h2>Failed</h2>" in client_of(admin).post(reverse("validation")).text


def test_no_term_of_a_shipped_table_can_change_unseen(db):
    unseen = []
    for rule_set in current_rule_sets([own.table.key for own in current_revisions()]):
        for index, row in enumerate(rule_set.rows):
            for name in (name for name in TERMS if getattr(row, name)):
                term, rows = getattr(row, name), list(rule_set.rows)
                rows[index] = replace(row, **{name: replace(term, a=term.a * 1.001)})
                cases = table_cases({rule_set.key: replace(rule_set, rows=tuple(rows))})
                if not any(case.misses for case in cases if case.given):
                    unseen.append((rule_set.key, index, name))
    assert unseen == []


def test_the_revision_in_force_is_checked_and_the_labs_own_table_is_named(db):
    (fcc,) = current_rule_sets(["fcc"])
    add_revision(LimitTable.objects.create(key="own", kind="limits"), replace(fcc, name="Own"))
    assert [own.name for own in validate().not_covered] == ["Own"]
    assert not validate().missed
    laxer = tuple(replace(row, density=parse_term("5")) for row in fcc.rows)
    add_revision(LimitTable.objects.get(key="fcc"), replace(fcc, revision=2, rows=laxer))
    assert "Two radios together, with two antenna sets" in [own.name for own in validate().missed]


def test_a_wrong_calculation_fails(run, monkeypatch):
    monkeypatch.setattr("math.pi", 3.14)
    assert run("validate")[0] == 1


@pytest.mark.usefixtures("lab")
def test_a_report_that_cannot_be_written_is_explained(run, tmp_path):
    status, output = run("validate", "--pdf", tmp_path / "missing" / "report.pdf")
    assert status == 2
    assert "Cannot write" in output
