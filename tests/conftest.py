import gc
import os
import sys
import tempfile
from pathlib import Path

import hypothesis
import pytest
from django.conf import settings

from labsite.embedded.base import cluster

pytest_plugins = [
    "tests.fixtures_jobs",
    "tests.fixtures_lab",
    "tests.fixtures_review",
    "tests.fixtures_site",
    "tests.fixtures_installations",
]

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


def pytest_configure():
    # Without cached bytecode, each process that a test starts compiles Django for seconds.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    sys.dont_write_bytecode = False
    settings.SECRET_KEY = "only for tests"
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    # Runs that share a server through DATABASE_URL must not share a database.
    settings.DATABASES["default"].setdefault("TEST", {})["NAME"] = f"test_farfield_{os.getpid()}"


def pytest_collection_finish():
    gc.freeze()  # What is imported by now lasts for the run, and need not be searched for garbage.


@pytest.fixture(scope="session", autouse=True)
def private_home():
    """Give this run its own embedded cluster, which starts when a test first needs it."""
    # Not tmp_path: under root, the cluster's unprivileged user could not reach into it.
    with tempfile.TemporaryDirectory(prefix="farfield-test-", dir="/tmp") as home:
        settings.FARFIELD_HOME = Path(home)
        os.environ["FARFIELD_HOME"] = home
        cluster().durable = False
        yield Path(home)
        cluster().release()


@pytest.fixture(scope="session")
def django_db_modify_db_settings(private_home):
    """Have pytest-django create its database only once the private home is in place."""
