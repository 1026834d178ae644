import json
import stat
from zipfile import ZipFile

import psycopg2
import pytest

from tests.depth import thorough_only
from tests.operations.installations import RELEASED

FILL = r"""
from allauth.mfa.models import Authenticator
from reports.models import Device, Evaluation, Lab, User
from reports.workflow import images
from reports.workflow.accounts.setup import set_up

set_up(User(username="ada", name="Ada"), "實驗室", with_examples=True)
Lab.objects.update(logo_png=bytes(range(256)), address="tab\t, line\r\n\\.\n\\N")
images.add_photograph(Evaluation.objects.first(), "Front", bytes(range(256)) * 5000)
images.set_signature(User.objects.get(), bytes(range(256)))
Authenticator.objects.create(user=User.objects.get(), type="totp", data={"secret": "S"})
Device.objects.create(applicant="Acme", product="Deleted, with the highest id").delete()
"""


def contents(installation):
    """Every row and sequence, read without the help of the code under test."""
    return installation.query(
        """
        CREATE FUNCTION pg_temp.rows_of(name) RETURNS text LANGUAGE plpgsql AS $$
        DECLARE result text;
        BEGIN
            EXECUTE format('SELECT array_agg(t::text ORDER BY t::text) FROM %I t', $1) INTO result;
            RETURN result;
        END $$;
        SELECT tablename, pg_temp.rows_of(tablename) FROM pg_tables
        WHERE schemaname = 'public'
          AND tablename NOT IN ('django_migrations', 'django_session', 'reports_backuprun')
        UNION ALL
        SELECT sequencename, last_value::text FROM pg_sequences
        WHERE sequencename LIKE 'reports%' AND sequencename NOT LIKE 'reports_backuprun%'
        ORDER BY 1
        """
    )


def rewritten(backup, target, change):
    with ZipFile(backup) as old, ZipFile(target, "w") as new:
        members = {name: old.read(name) for name in old.namelist()}
        manifest = json.loads(members["manifest.json"])
        change(manifest, members)
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            new.writestr(name, content)
    return target


@thorough_only
def test_everything_moves_to_an_external_server_and_back(install, migrated_url, tmp_path):
    original, external, returned = (
        install(migrated=True),
        install(DATABASE_URL=migrated_url()),
        install(migrated=True),
    )
    backup = tmp_path / "lab.zip"
    original.run("shell", "-c", FILL)
    original.run("backup", backup)
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600

    external.run("restore", backup)
    external.run("backup", backup)
    returned.run("restore", backup)

    expected = contents(original)
    assert "實驗室" in dict(expected)["reports_lab"]
    filled = {name for name, rows in expected if rows}
    assert {"mfa_authenticator", "reports_historylink", "reports_photograph"} <= filled
    assert contents(external) == contents(returned) == expected
    with pytest.raises(psycopg2.Error, match="pgtrigger"):
        external.query("DELETE FROM reports_historyentry")
    assert "already has data" in returned.refusal("restore", backup)
    assert contents(returned) == expected


@thorough_only
def test_an_upgrade_backs_up_first_and_that_backup_restores(install, migrated_url):
    lab, other = install(migrated=True), install(DATABASE_URL=migrated_url())
    lab.run("shell", "-c", FILL)
    assert not (lab.home / "backups").exists()
    lab.query("DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'")

    upgrade = lab.run("clearsessions")

    (backup,) = (lab.home / "backups").iterdir()
    assert str(backup) in upgrade.stderr
    other.run("restore", backup)
    assert contents(other) == contents(lab)
    assert other.query("SELECT count(*) FROM django_session") == [(0,)]

    other.query("INSERT INTO django_migrations VALUES (999, 'reports', '9999_future', now())")
    assert "upgraded by a newer Farfield" in other.refusal("serve", "--port=0")


@thorough_only
def test_a_backup_that_cannot_be_restored_says_why(install, migrated_url, tmp_path):
    lab, backup, bad = install(DATABASE_URL=migrated_url()), tmp_path / "ok.zip", tmp_path / "bad"
    write = "from labsite.backups.write import Path, write_backup"  # the command wants a lab
    lab.run("shell", "-c", f"{write}; write_backup(Path({str(backup)!r}))")
    before = contents(lab)

    def from_the_future(manifest, members):
        manifest["software_version"] = "9.0.0"
        manifest["migrations"].append(["reports", "9999_future"])

    def lose_rows(manifest, members):
        members["tables/reports_limitline.tsv"] = b""

    for change, cause in [
        (from_the_future, "made by Farfield 9.0.0"),
        (lambda manifest, _: manifest.update(format_version=2), "in format 2"),
        (lambda manifest, _: manifest["tables"].pop(), "is damaged"),
        (lose_rows, "reports_limitline should have"),
    ]:
        assert cause in lab.refusal("restore", rewritten(backup, bad, change))
    bad.write_bytes(backup.read_bytes()[:-100])
    assert "not a Farfield backup, or is damaged" in lab.refusal("restore", bad)
    assert contents(lab) == before


def assert_refused(lab, place, good):
    good.write_bytes(b"last night")
    for command in ("backup", good), ("verify",), ("unlock", "ada"):
        result = lab.attempt(*command)
        assert (result.returncode, result.stdout) == (2, "")
        assert f"no Farfield installation has been set up in {place}" in result.stderr
    assert [own.read_bytes() for own in good.parent.iterdir()] == [b"last night"]


@thorough_only
def test_a_mistyped_or_empty_home_is_refused_and_left_as_it_was(install, tmp_path):
    lab, good = install(), tmp_path / "nightly.zip"
    assert_refused(lab, lab.home, good)
    assert not lab.home.exists()
    lab.query("SELECT 1")
    assert "nothing to verify" in lab.refusal("verify")
    assert lab.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'") == []
    lab.run("migrate")
    assert_refused(lab, lab.home, good)


@thorough_only
def test_an_empty_external_database_is_refused_and_left_as_it_was(install, external_url, tmp_path):
    url = external_url()
    lab = install(DATABASE_URL=url.replace("@", ":hidden@"))
    assert_refused(lab, f"the database “{url.rpartition('/')[2]}” on /", tmp_path / "nightly.zip")
    assert "hidden" not in lab.refusal("verify")
    assert lab.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'") == []
    assert not lab.home.exists()


@thorough_only
def test_an_external_database_is_backed_up_before_its_upgrade(install, migrated_url, tmp_path):
    lab = install(DATABASE_URL=migrated_url())
    lab.run("restore", RELEASED)
    lab.query("DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'")
    lab.run("backup", tmp_path / "lab.zip")
    assert "No such file" in lab.refusal("backup", tmp_path / "nowhere" / "lab.zip")
    assert "Run “farfield migrate” first" in lab.refusal("verify")
