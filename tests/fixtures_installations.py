"""Real installations and database servers, which end with their test."""

import itertools
import tempfile
from contextlib import closing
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


@pytest.fixture
def install():
    made = []

    def install(name=None, **variables):
        made.append(Installation(Path(folder) / (name or f"home {next(NUMBERS)}"), **variables))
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


@pytest.fixture
def external_url(external_server):
    """Makes an empty database, whose owner is no superuser, on a server that is not Farfield's."""

    def create(options=""):
        sockets, name = external_server.start(), f"lab{next(NUMBERS)}"
        with closing(psycopg2.connect(host=sockets, user=USER, dbname="postgres")) as connection:
            connection.autocommit = True
            connection.cursor().execute(f"CREATE ROLE {name} LOGIN")
            connection.cursor().execute(f"CREATE DATABASE {name} OWNER {name} {options}")
        return f"postgresql://{name}@{quote(sockets, safe='')}:5432/{name}"

    return create
