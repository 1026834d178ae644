"""A module's revision reaches its hosts' drafts, and changes no issued report."""

import base64
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from reports.documents.pdf import render_pdf
from reports.models import Evaluation
from reports.workflow.evaluations.copies import copy_evaluation
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.hosts.adding import add_module
from reports.workflow.hosts.finding import from_record
from reports.workflow.review.integrity import check_issued
from reports.workflow.review.records import issued_json, issued_pdf
from reports.workflow.review.revisions import revise
from reports.workflow.rows.storing import add_rows
from tests.fixtures_review import fresh
from tests.hosts.parts import blocks, edit, found, ratio, result_of, sums_of


@pytest.fixture
def revised(module, technician, issue_evaluation):
    """Two more decibels in n71, a wider B2, a new band and a new combination."""

    def issue():
        revision = revise(module, technician, "More power in n71")
        edit(revision, "n71", tune_up="27")
        edit(revision, "B2", frequency="1850-1915")
        add_rows(
            revision, [{"radio": "LTE", "band": "B5", "frequency": "824-849", "tune_up": "25"}]
        )
        together = [["LTE:B2", "NR:n71"], ["LTE:B71", "NR:n71"]]
        Evaluation.objects.filter(pk=revision.pk).update(together=together)
        return issue_evaluation(revision)

    return issue


def test_drafts_say_so_and_issued_hosts_stay(
    web, api, module, host, revised, issue_evaluation, technician
):
    add_module(host, from_record(module))
    edit(host, "B2", gain="4")
    edit(host, "n71", gain="4.5")
    draft = copy_evaluation(host, number="H-2", prepared_by=technician)
    issued = issue_evaluation(host)
    record, later = issued_json(issued), revised()

    assert (issued_json(issued), check_issued(fresh(issued)).faults) == (record, [])
    assert "consider revising it" in web.get(reverse("modules", args=[later.pk])).text
    hosts = api.ok("GET", f"evaluations/{later.pk}/hosts")["items"]
    assert [(own["state"], own["is_behind"]) for own in hosts] == [
        ("draft", True),
        ("issued", True),
    ]
    assert "See what would change" in web.get(draft.get_absolute_url()).text
    assert result_of(draft).verdict == "complies"
    assert "replaced by Rev. 02, which has other figures" in blocks(draft)
    page = web.get(reverse("modules", args=[draft.pk])).text
    assert "More power in n71" in page
    assert "verdict-exceeds" in page

    link = draft.modules.get()
    shown = api.ok("GET", f"evaluations/{draft.pk}/modules/{link.pk}/update")
    change = {"label": "Tune-up (dBm)", "before": "25", "after": "27"}
    assert any(change.items() <= own.items() for own in shown["inputs"])
    url = reverse("change-module", args=[issued.pk, issued.modules.get().pk])
    assert web.post(url, {"revision": 2}).status_code == 409
    web.post(reverse("change-module", args=[draft.pk, link.pk]), {"revision": 2})
    sums, n71 = sums_of(draft), ratio(31.5, 663)
    assert sums["WLAN + M1 LTE:B2 + M1 NR:n71"] == pytest.approx(ratio(30) + ratio(29) + n71)
    assert sums["WLAN + M1 LTE:B71 + M1 NR:n71"] == pytest.approx(ratio(30) + ratio(27, 663) + n71)
    assert (draft.rows.count(), result_of(draft).verdict, blocks(draft)) == (6, "exceeds", "")
    assert snapshot_of(fresh(draft)).modules[0].report == "MOD-1 Rev. 02"


def test_another_labs_module_is_revised_by_its_pdf_and_travels_with_the_host(
    web, api, module, host, revised, issue_evaluation
):
    def foreign(evaluation):
        own = snapshot_of(evaluation)
        pdf = render_pdf(replace(own, lab=replace(own.lab, name="Other Lab")))
        return {"pdf_base64": base64.b64encode(pdf).decode()}

    first = foreign(module)
    added = api.ok("POST", f"evaluations/{host.pk}/modules", first, 201)
    assert (added["source_id"], [*found(host)]) == (None, ["module-from-file"])
    upload = SimpleUploadedFile("host.pdf", issued_pdf(issue_evaluation(host)))
    web.post(reverse("import-report"), {"file": upload})
    imported = Evaluation.objects.latest("id")
    assert snapshot_of(imported).modules == snapshot_of(fresh(host)).modules

    path = f"evaluations/{imported.pk}/modules/{imported.modules.get().pk}"
    refused = api.ok("PATCH", path, {"version": imported.version} | first, 409)
    assert "no later revision" in refused["detail"]
    sent = {"version": imported.version} | foreign(revised())
    assert api.ok("PATCH", path, sent)["later_revision"] == 2
    assert "module-outdated" in found(imported)
    api.ok("PATCH", path, {"version": fresh(imported).version, "revision": 2})
    assert (imported.rows.count(), [*found(imported)]) == (6, ["module-from-file"])
    assert sums_of(imported)["WLAN + M1 NR"] == pytest.approx(ratio(30) + ratio(29, 663))
