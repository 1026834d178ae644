"""Stored validations, their acceptance, and the notice that one is due."""

from dataclasses import replace

import pytest
from django.db import InternalError, transaction

from reports.models import LimitTable, ValidationAcceptance, ValidationRun
from reports.workflow.limits.rule_sets import add_revision, current_rule_sets
from reports.workflow.validation import runs
from tests.delivery.reading import pdf_text

DUE = "validation</a> is due."
ACCEPTING = {"reviewed": "on", "note": "Compared with <our> copy."}


@pytest.fixture
def client(admin, client_of):
    return client_of(admin)


def test_a_run_is_kept_with_who_accepted_it(lab, run, client, client_of, technician):
    assert DUE not in client_of(technician).get("/").text
    assert "Stored as validation" in run("validate")[1]
    stored = ValidationRun.objects.get()
    url = stored.get_absolute_url()
    assert "Tick this to accept it." in client.post(url, {}).text
    assert DUE in client.get("/").text

    assert "Accepted by Test Admin" in client.post(url, ACCEPTING, follow=True).text
    assert DUE not in client.get("/").text
    assert "has already accepted it" in client.post(url, ACCEPTING).text
    assert "by Test Admin" in client.get("/validation/").text
    assert f"Test Admin accepted validation {stored.pk}." in client.get("/history/").text
    text = pdf_text(client.get(f"{url}report.pdf").getvalue())
    assert all(own in text for own in (str(stored), "Accepted by Test Admin", ACCEPTING["note"]))
    for model in (ValidationRun, ValidationAcceptance):
        with pytest.raises(InternalError), transaction.atomic():
            model.objects.update(id=0)


@pytest.mark.parametrize("change", ["version", "calculation", "table", "failure"])
def test_a_change_makes_another_due_and_an_old_run_unacceptable(admin, client, monkeypatch, change):
    accepted, waiting = runs.run_validation(admin), runs.run_validation(admin)
    runs.accept(accepted, admin, "")
    if change == "version":
        monkeypatch.setattr(runs, "__version__", "9.0.0")
        said = "to 9.0.0 since"
    elif change == "calculation":
        monkeypatch.setattr(runs, "CALCULATION", 99)
        said = "calculation has changed since"
    elif change == "table":
        second = replace(*current_rule_sets(["fcc"]), revision=2)
        add_revision(LimitTable.objects.get(key="fcc"), second, published_by=admin)
        said = "FCC MPE limits, revision 2."
    else:
        monkeypatch.setattr("math.pi", 3.14)
        failed = runs.run_validation(admin)
        assert "cannot be accepted" in client.post(failed.get_absolute_url(), ACCEPTING).text
        said = f"{failed} has failed since"
    assert said in client.get("/").text
    assert said in client.post(waiting.get_absolute_url(), ACCEPTING).text
    assert ValidationAcceptance.objects.count() == 1
