"""The manual's set-up in which the serving role owns nothing, with the manual's own SQL."""

import re
import zipfile
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

import psycopg2
import pytest

from labsite.embedded.cluster import USER
from tests.depth import thorough_only
from tests.fixtures_lab import PASSWORD
from tests.operations.installations import Visitor

ROOT = Path(__file__).parents[2]
FORBIDDEN = (
    "ALTER TABLE reports_historyentry DISABLE TRIGGER USER",
    "SET session_replication_role = replica",
    "DELETE FROM reports_historyentry",
    "INSERT INTO reports_historylink VALUES (0, '{}', '')",
    "DELETE FROM django_migrations",
    "TRUNCATE reports_antenna CASCADE",
    "DROP FUNCTION _pgtrigger_should_ignore",
    "CREATE TABLE other ()",
    "SELECT setval('reports_historyentry_id_seq', 1)",
)


@thorough_only
def test_a_lab_from_1_0_0_serves_without_owning_its_tables(
    install, external_server, external_url, tmp_path
):
    sockets = external_server.start()

    def as_superuser(database, *statements):
        with closing(psycopg2.connect(host=sockets, user=USER, dbname=database)) as connection:
            connection.autocommit = True
            for statement in statements:
                connection.cursor().execute(statement)

    def under(role):
        return install(DATABASE_URL=f"postgresql://{role}@{quote(sockets, safe='')}:5432/split")

    as_superuser("postgres", "CREATE ROLE split LOGIN", "CREATE DATABASE split OWNER split")
    serving, owner = under("split"), under("split_owner")
    serving.run("restore", ROOT / "tests/releases/1.0.0/backup.zip")
    [manual] = re.findall(r"```sql\n(.*?)```", (ROOT / "docs/history.md").read_text(), re.DOTALL)
    as_superuser("split", manual.replace("farfield", "split"))  # That name is the superuser's here.
    owner.run("migrate")

    server, visitor = serving.serve(), Visitor()
    visitor.get(f"{server.url}/sign-in/")
    visitor.post(f"{server.url}/sign-in/", username="admin", password=PASSWORD)
    assert "Unowned" in visitor.add_device(server, "Unowned")[1]
    server.stop()
    for statement in FORBIDDEN:
        with pytest.raises(psycopg2.errors.InsufficientPrivilege):
            serving.query(statement)
    [(head,)] = serving.query(
        "SELECT number || '-' || sha256 FROM reports_historylink ORDER BY number DESC LIMIT 1"
    )
    serving.run("backup", sound := tmp_path / "sound.zip")
    assert head in serving.run("verify").stdout
    owner.query("DELETE FROM django_migrations WHERE app = 'sessions'")
    assert "only the role split_owner" in serving.refusal("serve", "--port=0")

    with zipfile.ZipFile(sound) as old, zipfile.ZipFile(tmp_path / "forged.zip", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"Test Reviewer", b"Test Impostor"))
    restored = install(DATABASE_URL=external_url())
    restored.run("restore", tmp_path / "forged.zip")
    verified = restored.attempt("verify", "--head", head)
    assert (verified.returncode, "does not match its entries" in verified.stdout) == (1, True)
