"""The history's hash chain, and the ways round the triggers."""

import hashlib
import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC

import pgtrigger
import pytest
from django.apps import apps
from django.db import connection, transaction

from reports.models import Device, HistoryEntry, HistoryLink, KnownVerdict, Radio
from reports.workflow.evaluations.verdicts import verdict_of
from reports.workflow.history.checks import check_history
from tests.fixtures_review import fresh
from tests.review.test_records import is_refused
from tests.tampering import without_triggers

WITHOUT_HISTORY = {
    "the history itself": "historyentry historylink historybatch",
    "secrets, whose changes are account events": "apitoken formerpassword",
    "passing work": "job pendingimport limitdraft draftpdf backuprun",
    "aids that no report rests on": "knownverdict rememberedcolumns rememberedanswer",
    "checked by its source's hash": "sourcefile",
}
FORGED_ENTRY = """
    INSERT INTO reports_historyentry (at, user_name, via, subject, subject_id)
    VALUES ({}, 'Test Reviewer', 'form', 'radio', 99)
"""


def head_in(output):
    return re.search(r"Head, to keep elsewhere: (\S+)", output)[1]


def test_every_table_has_a_history_or_a_reason_and_none_can_be_truncated(db):
    names = {own._meta.model_name for own in apps.get_app_config("reports").get_models(True)}
    kept = {own._meta.model_name for own, it in pgtrigger.registered() if it.name == "keep_history"}
    assert names - kept - set(" ".join(WITHOUT_HISTORY.values()).split()) == set()
    with connection.cursor() as cursor:  # One table's refusal must not stand in for another's.
        cursor.execute(
            "SELECT substr(tgrelid::regclass::text, 9) FROM pg_trigger"
            " WHERE pg_get_triggerdef(oid) ~ 'BEFORE TRUNCATE'"
        )
        assert {name for (name,) in cursor} == names


def test_sql_has_no_way_round_the_triggers(issued):
    connection.check_constraints()
    names = ",".join(trigger.get_pgid(model) for model, trigger in pgtrigger.registered())
    statements = [
        f"SET LOCAL pgtrigger.ignore = '{{{names}}}'; DELETE FROM reports_historyentry",
        "TRUNCATE reports_antenna CASCADE",
        FORGED_ENTRY.format("now() - interval '1 year'"),
        FORGED_ENTRY.format("now()"),
        "INSERT INTO reports_historylink VALUES (99, '{}', '')",
        "DELETE FROM reports_historylink",
        "UPDATE reports_lab SET name = 'x'; DELETE FROM reports_historybatch",
        "UPDATE reports_knownverdict SET verdict = 'exceeds'",
        f"""DELETE FROM reports_knownverdict;
            INSERT INTO reports_knownverdict VALUES ({issued.pk}, 'issued', 'exceeds')""",
        "CREATE TEMP TABLE reports_evaluation (id int, state text); DELETE FROM reports_powerrow",
    ]
    assert [statement for statement in statements if not is_refused(statement)] == []
    KnownVerdict.objects.update(stamp="other", verdict="exceeds")
    assert verdict_of(fresh(issued)) == "complies"


def test_a_link_is_what_the_manual_says(device):
    connection.check_constraints()
    Radio.objects.create(device=device, name="Émile’s")
    connection.check_constraints()
    last, before = HistoryLink.objects.order_by("-number")[:2]
    entry = HistoryEntry.objects.get(pk__in=last.entries)
    after = dict(sorted(entry.after.items(), key=lambda own: (len(own[0]), own[0])))
    at = f"{entry.at.astimezone(UTC):%Y-%m-%d %H:%M:%S.%f}"
    values = [entry.pk, at, None, "", "", "radio", after["id"], device.pk, None, None, after]

    def sha256(text):
        return hashlib.sha256(text.encode()).hexdigest()

    digest = sha256(sha256(json.dumps(values, ensure_ascii=False)))
    assert (last.number, last.sha256) == (before.number + 1, sha256(before.sha256 + digest))


def test_verify_names_what_the_owner_changed_behind_the_triggers(issued, admin, run):
    status, output = run("verify")
    assert status == 0, output
    head = head_in(output)
    in_history = "UPDATE reports_historyentry SET {} WHERE subject = 'reviewstep'"
    forgeries = {
        "UPDATE reports_reviewstep SET by_name = 'Other'": "not the one that was approved",
        f"UPDATE reports_reviewstep SET by_id = {admin.pk}": "by the person who issued it",
        "UPDATE reports_reviewstep SET comment = 'x'": "History: review steps",
        "DELETE FROM reports_reviewstep WHERE action = 'submitted'": "removed without a record",
        "UPDATE reports_user SET name = 'Other' WHERE role = 'reviewer'": "History: user",
        "UPDATE reports_issuedreport SET pdf = '', pdf_sha256 = encode(sha256(''), 'hex')": (
            "History: issued report"
        ),
        "UPDATE reports_knownverdict SET verdict = 'exceeds'": "the verdict that lists show",
        in_history.format("user_name = 'Other'"): "does not match its entries",
        in_history.format("at = at - interval '1 day'"): "does not match its entries",
        in_history.format('after = \'{"at": "never"}\''): "cannot be read",
        "DELETE FROM reports_historyentry WHERE subject = 'lab'": "does not match its entries",
        FORGED_ENTRY.format("now()"): "no link holds entry",
        "UPDATE reports_historylink SET number = number + 100": "are missing",
        "DROP TRIGGER never_truncate ON reports_radio": "reports_radio can be truncated",
    }
    for statement, words in forgeries.items():
        with transaction.atomic():
            with without_triggers() as cursor:
                cursor.execute(statement)
            status, output = run("verify")
            assert (status, words in output) == (1, True), (statement, output)
            transaction.set_rollback(True)
    with without_triggers():
        assert "a trigger on reports_antenna is switched off" in run("verify")[1]
    Radio.objects.create(device=issued.device, name="Later")
    status, output = run("verify", "--head", head)
    assert (status, head_in(output) != head) == (0, True)


def test_only_a_kept_head_shows_a_consistent_forgery(device, admin, run):
    connection.check_constraints()
    radio = Radio.objects.create(device=device, name="LTE")
    head = head_in(run("verify")[1])
    with without_triggers():
        last = HistoryLink.objects.latest("number")
        HistoryEntry.objects.filter(pk__in=last.entries).delete()
        last.delete()
        radio.delete()
    assert run("verify")[0] == 0
    assert "cut short" in run("verify", "--head", head)[1]
    Radio.objects.create(device=device, name="NFC")
    status, output = run("verify", "--head", head)
    assert (status, "rewritten" in output) == (1, True)
    assert "as it was printed" in run("verify", "--head", head[:-1])[1]


@pytest.mark.django_db(transaction=True)
def test_saves_do_not_wait_for_each_other_and_all_join_the_chain():
    all_written = threading.Barrier(4, timeout=30)

    def work(number):
        for turn in range(5):
            with transaction.atomic():
                device = Device.objects.create(product=f"{number}.{turn}")
                with suppress(LookupError), transaction.atomic():
                    device.radios.create(name="Undone")
                    raise LookupError
                device.radios.create(name="Kept")
                all_written.wait()
        connection.close()

    before = check_history([]).entries, HistoryLink.objects.count()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        Radio.objects.filter(device__product__startswith="0.").update(name="Renamed")
    check = check_history([])
    assert check.faults == []
    assert (check.entries - before[0], HistoryLink.objects.count() - before[1]) == (45, 25)
