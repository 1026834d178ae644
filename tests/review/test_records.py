"""What was issued never changes."""

import hashlib
import json
import re
import zipfile
from dataclasses import replace
from io import BytesIO

import pytest
from django.db import DatabaseError, connection, transaction
from django.urls import reverse

from reports import __version__
from reports.exposure.terms import parse_term
from reports.models import AntennaGain, Device, IssuedReport, Lab, LimitTable, User
from reports.workflow.devices.changes import save_antenna
from reports.workflow.evaluations.snapshots import draft_snapshot
from reports.workflow.limits.rule_sets import add_revision, current_rule_sets
from tests.fixtures_review import fresh

ON_PANEL = {"radio": "WLAN", "frequency": "2412", "power": "23.71", "antenna": "Panel"}
PROTECTED = (
    "issuedreport",
    "reviewstep",
    "historyentry",
    "limitrevision",
    "limitline",
    "evaluation",
    "powerrow",
    "pinnedrules",
)
PAGES = ("results", "rows", "document", "review", "history")
FILES = ("document-pdf", "document-docx", "document-xlsx", "issued-snapshot", "export-rows")
# CSRF tokens, the grid's suggestions, and the notice that a table now has a newer revision.
NOT_THE_REPORT = (
    r'"[A-Za-z0-9]{64}"|<script.*?</script>'
    r'|<div class="alert alert-warning d-flex.*?</div>\s*</div>'
)


def is_refused(statement):
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)
    except DatabaseError as error:
        return error.__cause__.pgcode == "P0001"  # raised by a trigger, not by a foreign key
    return False


def test_postgres_refuses_to_change_a_record(issued):
    connection.check_constraints()  # or TRUNCATE would fail for the checks that are still pending
    statements = [
        statement.format(f"reports_{table}")
        for table in PROTECTED
        for statement in ("UPDATE {} SET id = id", "DELETE FROM {}", "TRUNCATE {} CASCADE")
    ]
    statements += [
        "DELETE FROM reports_user",
        "TRUNCATE reports_user CASCADE",
        f"""INSERT INTO reports_powerrow (evaluation_id, key, position, cells, version)
            VALUES ({issued.pk}, gen_random_uuid(), 2, '{{}}', 1)""",
        """INSERT INTO reports_limitline (revision_id, tier, low_mhz, high_mhz, e_v_m, h_a_m,
                density, minutes, threshold_w, plane_wave)
            SELECT id, 'general', 1, 2, '', '', '9', '', '', false FROM reports_limitrevision""",
    ]
    assert [statement for statement in statements if not is_refused(statement)] == []


def test_the_record_holds_the_files_with_their_hashes(issued, reviewer, client_of):
    report, get = IssuedReport.objects.get(), client_of(reviewer).get
    pdf = get(reverse("document-pdf", args=[issued.pk])).content
    data = get(reverse("issued-snapshot", args=[issued.pk])).content
    assert hashlib.sha256(pdf).hexdigest() == report.pdf_sha256
    assert hashlib.sha256(data).hexdigest() == report.snapshot_sha256
    snapshot = json.loads(data)
    assert snapshot["software_version"] == report.software_version == __version__
    assert snapshot["report"]["authorised_by"] == "Test Reviewer"
    assert snapshot["result"]["assessments"][0]["highest_ratio"] == pytest.approx(0.5885, abs=5e-5)


@pytest.mark.parametrize(
    ("column", "route"),
    [("pdf", "document-pdf"), *(("snapshot", own) for own in ("issued-snapshot", "results"))],
)
def test_a_damaged_file_is_not_handed_out(issued, damage, reviewer, read, column, route):
    damage(IssuedReport.objects.all(), **{column: b"%PDF" if column == "pdf" else "{}"})
    assert "is damaged: it does not match its SHA-256" in read(reviewer, route, issued.pk)


def shown(client, evaluation):
    """Everything that can be had of a report."""
    found = {}
    for route in PAGES:
        page = client.get(reverse(route, args=[evaluation.pk])).text
        tab = page.split("<main")[1].split("</main>")[0]
        found[route] = " ".join(re.sub(NOT_THE_REPORT, "", tab, flags=re.DOTALL).split())
    found["list"] = client.get(reverse("evaluations")).text.split("<tbody")[1].split("</table>")[0]
    found["grid"] = client.get(reverse("read-rows", args=[evaluation.pk])).json()["rows"]
    for route in FILES:
        found[route] = content = client.get(reverse(route, args=[evaluation.pk])).content
        if content.startswith(b"PK"):
            parts = zipfile.ZipFile(BytesIO(content))
            found[route] = {
                own: parts.read(own) for own in parts.namelist() if "docProps" not in own
            }
    return found


def test_later_edits_change_nothing_issued(
    transactional_db, device, make_evaluation, issue_evaluation, admin, client_of
):
    antenna = device.antennas.create(name="Panel")
    AntennaGain.objects.create(antenna=antenna, low_mhz=2400, high_mhz=2500, gain_dbi=11)
    issued, client = issue_evaluation(make_evaluation([ON_PANEL])), client_of(admin)
    before = shown(client, issued)
    assert "0.5885" in before["results"]

    Device.objects.update(applicant="Other", product="Other", fcc_id="OTHER")
    antenna.name = "Other"
    save_antenna(antenna, [(2400, 2500, 20)], antenna.version)
    Lab.objects.update(name="Other", address="Other", default_options={"layout": "report"})
    User.objects.exclude(pk=admin.pk).update(name="Other", is_active=False, role="technician")
    (fcc,) = current_rule_sets(["fcc"])
    stricter = tuple(replace(row, density=parse_term("0.01")) for row in fcc.rows)
    add_revision(LimitTable.objects.get(key="fcc"), replace(fcc, revision=2, rows=stricter))

    assert draft_snapshot(fresh(issued)).device.product == "Other"
    assert shown(client, issued) == before
