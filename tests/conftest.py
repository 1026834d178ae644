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
    "tests.fixtures_database",
    "tests.fixtures_jobs",
    "tests.fixtures_lab",
    "tests.fixtures_review",
    "tests.fixtures_site",
    "tests.fixtures_installations",
]
# Started first, so that no process is left with a long file while the others have finished.
SLOWEST = (
    "tests/security/test_bad_input.py",
    "tests/browser/test_every_page.py",
    "tests/delivery/test_workbook.py",
    "tests/operations/",
    "tests/browser/",
    "tests/releases/",
    "tests/limits/test_corrections.py",
    "tests/api/",
    "tests/delivery/",
    "tests/documents/",
    "tests/review/",
)

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


def pytest_configure(config):
    config.option.loadscopereorder = False  # xdist would start with the files of most tests.
    # Without cached bytecode, each process that a test starts compiles Django for seconds.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    sys.dont_write_bytecode = False
    settings.SECRET_KEY = "only for tests"
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    settings.WHITENOISE_AUTOREFRESH = True  # or each new client lists every static file
    # Runs that share a server through DATABASE_URL must not share a database.
    settings.DATABASES["default"].setdefault("TEST", {})["NAME"] = f"test_farfield_{os.getpid()}"


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [not item.nodeid.startswith(path) for path in SLOWEST])


def pytest_collection_finish():
    gc.freeze()  # What is imported by now lasts for the run, and need not be searched for garbage.
    gc.set_threshold(100_000)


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
