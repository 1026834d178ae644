"""Real installations and database servers, which end with their test."""

import itertools
import subprocess
import tempfile
from contextlib import closing
from functools import partial
from pathlib import Path
from urllib.parse import quote

import psycopg2
import pytest

from labsite.embedded.cluster import USER, Cluster
from tests.operations.installations import Installation

NUMBERS = itertools.count()


def reachable_folder():
    """Under root, PostgreSQL's unprivileged user could not reach into tmp_path."""
    folder = tempfile.TemporaryDirectory(prefix="farfield test ", dir="/tmp")
    Path(folder.name).chmod(0o711)
    return folder


@pytest.fixture(scope="session")
def migrated_home():
    """Migrating takes seconds, and copying does not."""
    with reachable_folder() as folder:
        original = Installation(Path(folder) / "home")
        original.run("migrate")
        yield original.home


@pytest.fixture
def install(request):
    made = []

    def install(name=None, *, migrated=False, **variables):
        made.append(Installation(Path(folder) / (name or f"home {next(NUMBERS)}"), **variables))
        if migrated:
            original = request.getfixturevalue("migrated_home")
            subprocess.run(["cp", "-a", original, made[-1].home], check=True)
        return made[-1]

    with reachable_folder() as folder:
        yield install
        for installation in made:
            for server in installation.servers:
                server.stop()
            if (installation.home / "postgres/data/postmaster.pid").exists():
                installation.query("SELECT")  # As the last user, this stops an orphan.


@pytest.fixture(scope="session")
def external_server():
    with reachable_folder() as folder:
        cluster = Cluster(Path(folder), durable=False)
        yield cluster
        cluster.release()


def _new_database(server, options="", owner=None):
    sockets, name = server.start(), f"lab{next(NUMBERS)}"
    with closing(psycopg2.connect(host=sockets, user=USER, dbname="postgres")) as connection:
        connection.autocommit = True
        if not owner:
            connection.cursor().execute(f"CREATE ROLE {name} LOGIN")
        connection.cursor().execute(f"CREATE DATABASE {name} OWNER {owner or name} {options}")
    return f"postgresql://{owner or name}@{quote(sockets, safe='')}:5432/{name}"


@pytest.fixture
def external_url(external_server):
    """Makes an empty database, whose owner is no superuser, on a server that is not Farfield's."""
    return partial(_new_database, external_server)


@pytest.fixture(scope="session")
def migrated_url(external_server):
    """As `external_url`, but a copy of one that has been migrated and never set up."""
    url = _new_database(external_server)
    Installation(external_server.home / "unused", DATABASE_URL=url).run("migrate")
    name = url.rpartition("/")[2]
    return partial(_new_database, external_server, f"TEMPLATE {name}", name)
