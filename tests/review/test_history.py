"""Each change is on record as a sentence, by whatever path it came."""

import re

import pytest
from django.db import connection
from django.urls import reverse

from reports.models import HistoryEntry, LimitTable, PowerRow
from reports.workflow.accounts.tokens import create_token
from reports.workflow.actors import acting_as
from reports.workflow.evaluations.drafts import delete_draft
from reports.workflow.limits.drafts import draft_of
from reports.workflow.limits.publishing import preview_of, publish
from reports.workflow.rows.storing import add_rows
from tests.fixtures_lab import PASSWORD, ROW

JSON = "application/json"
RAISED = "changed the row “WLAN, 802.11b, 2412 MHz”: Power (dBm) from “23.71” to “24”."


@pytest.fixture
def history(evaluation, reviewer, read):
    return lambda **query: read(reviewer, "history", evaluation.pk, **query)


def test_a_change_in_a_form(web, evaluation, history):
    address = reverse("edit-row", args=[evaluation.pk, PowerRow.objects.get().key])
    web.post(address, ROW | {"power": "24", "version": 1})
    assert f"in a form Test Technician {RAISED}" in history()


def test_a_change_in_the_grid(web, evaluation, history):
    change = {"key": str(PowerRow.objects.get().key), "version": 1, "cells": ROW | {"power": "24"}}
    web.post(reverse("save-rows", args=[evaluation.pk]), {"changes": [change]}, JSON)
    assert f"in the grid Test Technician {RAISED}" in history()


def test_a_change_through_the_api(client, technician, evaluation, history):
    address = f"/api/v1/evaluations/{evaluation.pk}/rows/{PowerRow.objects.get().key}"
    token = {"Authorization": f"Bearer {create_token(technician, 'Bench')}"}
    client.patch(address, {"version": 1, "cells": {"power": "24"}}, JSON, headers=token)
    assert f"through the API Test Technician {RAISED}" in history()


def test_a_change_in_sql(evaluation, history):
    with connection.cursor() as cursor:
        cursor.execute("""UPDATE reports_powerrow SET cells = cells || '{"power": "24"}'""")
    assert f"Someone {RAISED}" in history()
    assert "directly in the database" in history()


def test_an_import_is_one_line_that_opens(web, evaluation, history):
    lines = "".join(f"\nLTE,{700 + number},20,1" for number in range(30))
    table = {"text": f"Radio,Frequency (MHz),Power (dBm),Gain (dBi){lines}"}
    preview = web.post(reverse("import-rows", args=[evaluation.pk]), table).url
    form = web.get(preview).context["form"]
    sent = {field.name: field.value() or "" for field in form if field.name != "sheets"}
    web.post(preview, sent | {"action": "replace"})
    assert "Test Technician added 30 power rows." in history()
    assert "Test Technician deleted the row “WLAN, 802.11b, 2412 MHz”, with Power" in history()
    whole = history(action=HistoryEntry.objects.filter(via="import").first().pk)
    assert "by import" in whole
    assert "added the row “LTE, 729 MHz”, with Power (dBm) “20”, Gain (dBi) “1”." in whole


def test_the_device_and_its_antennas(web, device, history):
    form = {"name": "Panel", "gains-TOTAL_FORMS": 1, "gains-INITIAL_FORMS": 0}
    form |= {"gains-0-frequency": "2400-2500", "gains-0-gain": "5.40"}
    web.post(reverse("new-antenna", args=[device.pk]), form)
    ids = [device.pk, device.antennas.get().pk]
    web.post(reverse("edit-antenna", args=ids), form | {"gains-0-gain": "6", "version": 1})
    web.post(reverse("delete-antenna", args=ids))
    changed = {"applicant": device.applicant, "product": "<b>Router</b>", "version": 1}
    web.post(reverse("edit-device", args=[device.pk]), changed)
    for sentence in (
        "changed the 2400-2500 MHz range of the antenna “Panel”: gain (dBi) from “5.40” to “6”.",
        "Test Technician deleted the antenna “Panel”",
        "product from “Access point” to “<b>Router</b>”",
        "FCC ID from “EXAMPLE-AP1” to blank",
    ):
        assert sentence in history()


def test_an_admins_changes_to_people(admin, technician, client_of, read):
    address = reverse("edit-person", args=[technician.pk])
    form = {"name": technician.name, "username": "technician", "role": "reviewer"}
    client_of(admin).post(address, form | {"is_active": True, "version": 1})
    client_of(admin).post(address, form | {"version": 2, "password1": "", "password2": ""})
    page = read(admin, "lab-history")
    assert "the account “Test Technician”: role from “technician” to “reviewer”." in page
    assert "Test Admin deactivated the account “Test Technician”." in page
    stored = str(list(HistoryEntry.objects.values()))
    assert technician.password not in stored
    assert PASSWORD not in stored


def test_a_limit_table_and_the_move_to_it(admin, evaluation, web, read, history):
    table = LimitTable.objects.get(key="fcc")
    draft = draft_of(table)
    next(line for line in draft.lines if line["density"] == "f/1500")["density"] = "f/1600"
    draft.save()
    record = {"citation": "Rule 7", "effective_on": "2020-01-01", "reason": "Amended."}
    with acting_as(admin, "form"):
        publish(table, table.version, admin, **record, confirmed=preview_of(draft).questions)
    assert "Test Admin published revision 2 of “FCC MPE limits”." in read(admin, "lab-history")
    first = HistoryEntry.objects.filter(user_id=admin.pk).first()
    assert "S “f/1600”" in read(admin, "lab-history", action=first.pk)
    web.post(reverse("move-evaluation", args=[evaluation.pk, "fcc", 2]))
    assert re.search(r"moved from revision 1 of “FCC MPE limits”[^.]* to revision 2", history())


def test_a_name_stays_as_it_was_and_a_deleted_draft_stays_on_record(
    evaluation, technician, admin, read
):
    with acting_as(technician, "form"):
        delete_draft(evaluation)
    type(technician).objects.filter(pk=technician.pk).update(name="Renamed")
    assert "Test Technician deleted the evaluation R-1 Rev. 01" in read(admin, "lab-history")


def test_the_steps_of_a_review(issued, history):
    assert "Test Technician submitted it for review." in history()
    assert "Test Reviewer approved and issued it, acknowledging “No tune-up range”" in history()


def test_an_action_of_another_evaluation_is_not_found(evaluation, make_evaluation, web):
    add_rows(make_evaluation(), [ROW])
    for action in HistoryEntry.objects.last().pk, "x", "9" * 30, "":
        assert (
            web.get(reverse("history", args=[evaluation.pk]), {"action": action}).status_code == 404
        )
