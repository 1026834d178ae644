"""Backups that are made unasked, proved, and shown to admins."""

import os
import signal
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection, models
from django.utils import timezone

from labsite.backups import schedule, write
from reports.models import BackupRun
from reports.workflow import upkeep
from tests.depth import thorough_only
from tests.operations.installations import Visitor, eventually

DAY = timedelta(days=1)


@thorough_only
def test_serve_keeps_the_stated_number_and_the_last_one_restores(install, migrated_url, tmp_path):
    folder = tmp_path / "backups"
    lab = install(
        DATABASE_URL=migrated_url(),
        FARFIELD_BACKUP_FOLDER=str(folder),
        FARFIELD_BACKUP_HOURS="0.0002",
        FARFIELD_BACKUPS_KEPT="2",
    )
    server = lab.serve()
    assert server.setup_link
    assert not folder.exists()  # An empty installation is not worth a backup.
    visitor = Visitor().set_up(server)
    eventually(lambda: lab.query("SELECT id FROM reports_backuprun WHERE is_retired"))
    assert "Read back whole" in visitor.get(f"{server.url}/backups/")[1]
    assert server.signal_all(signal.SIGINT) == 0
    assert "Traceback" not in server.log.read_text()

    lab.run("backup", "--scheduled")
    made = lab.query("SELECT path FROM reports_backuprun ORDER BY id")
    assert len(made) >= 4
    kept = sorted(folder.iterdir())
    assert (len(kept), str(kept[-1])) == (2, made[-1][0])
    assert (str(kept[0]),) in made[-3:-1]  # Ctrl-C may have interrupted one.
    other = install(DATABASE_URL=migrated_url())
    other.run("restore", kept[-1])
    assert other.query("SELECT username FROM reports_user") == [("ada",)]
    assert other.query("SELECT count(*) FROM reports_backuprun") == [(0,)]


def test_a_backup_that_does_not_read_back_replaces_nothing_and_is_told(
    transactional_db, admin, client_of, settings, tmp_path, monkeypatch
):
    settings.BACKUPS_KEPT, client = 1, client_of(admin)
    of_another_lab, abandoned = tmp_path / "farfield-20200101-000000.zip", tmp_path / ".farfield-x"
    of_another_lab.touch()
    abandoned.mkdir()
    os.utime(abandoned, (0, 0))
    good = schedule.back_up_into(tmp_path)
    with ZipFile(good) as archive:
        saved = {name[len("tables/") : -len(".tsv")] for name in archive.namelist()}
    unsaved = set(connection.introspection.table_names()) - saved
    assert unsaved == {"django_migrations", "django_session", "reports_backuprun"}
    assert "The last good backup is 0\xa0minutes old" in client.get("/").text

    def spoil(descriptor):
        os.pwrite(descriptor, b"rot" * 20, 200)

    monkeypatch.setattr(write.os, "fsync", spoil)
    before = good.read_bytes()
    for attempt in (lambda: schedule.back_up_into(tmp_path), lambda: call_command("backup", good)):
        with pytest.raises(CommandError, match=r"The new backup .* damaged"):
            attempt()
    assert set(tmp_path.iterdir()) == {good, of_another_lab}
    assert good.read_bytes() == before
    assert "failed.</strong> The new backup" in client.get("/").text
    with pytest.raises(CommandError, match="No such file"):
        schedule.back_up_into(tmp_path / "not mounted" / "backups")
    assert "No such file" in client.get("/backups/").text


def test_nothing_is_stored_outside_the_database():
    fields = [field for model in apps.get_models() for field in model._meta.fields]
    assert [field for field in fields if isinstance(field, models.FileField)] == []


def record(hours_ago, **fields):
    run = BackupRun.objects.create(**{"path": "/b.zip", "is_scheduled": True} | fields)
    BackupRun.objects.filter(pk=run.pk).update(started_at=timezone.now() - DAY * hours_ago / 24)


@pytest.mark.parametrize(
    ("hours_ago", "fields", "due"),
    [
        (23.9, {"size_bytes": 1}, False),
        (24.1, {"size_bytes": 1}, True),
        (1, {"size_bytes": 1, "is_scheduled": False}, True),
        (-48, {"size_bytes": 1}, True),
        (0.2, {"failure": "No space"}, False),
        (0.3, {"failure": "No space"}, True),
        (0.3, {}, True),
    ],
)
def test_when_a_backup_is_due(admin, hours_ago, fields, due):
    record(hours_ago, **fields)
    assert schedule.is_due(DAY) is due


def test_admins_alone_are_warned_of_an_old_backup(admin, technician, client_of, monkeypatch):
    warning, client = "would be lost", client_of(admin)
    assert not upkeep.backup_standing().is_overdue
    with monkeypatch.context() as patch:
        later = timezone.now() + 2 * DAY
        patch.setattr(timezone, "now", lambda: later)
        assert "There is no good backup" in client.get("/").text
    record(73, size_bytes=1)
    record(1)
    page = client.get("/").text
    assert "is 3\xa0days, 1\xa0hour old" in page
    assert warning in page
    assert "backup" not in client_of(technician).get("/").text
    record(25, size_bytes=1)
    assert warning not in client.get("/").text
