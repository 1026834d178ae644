import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from labsite.embedded.cluster import Cluster
from reports.exposure.shipped import shipped_caps, shipped_rule_sets
from tests.depth import thorough_only
from tests.operations.installations import eventually, is_alive

COUNT_TABLES = "from reports.models import LimitTable; print(LimitTable.objects.count())"


@thorough_only
def test_commands_that_start_together_get_one_migrated_database(install):
    lab = install("a home, too long for a socket's name " + "x" * 100)
    with ThreadPoolExecutor() as pool:
        runs = pool.map(lambda _: lab.run("shell", "-v0", "-c", COUNT_TABLES), range(2))
        assert [int(run.stdout) for run in runs] == [
            len(shipped_rule_sets()) + len(shipped_caps())
        ] * 2
    assert not (lab.home / "postgres/data/postmaster.pid").exists()


def test_the_last_user_stops_the_server(install):
    lab = install()
    first, second = Cluster(lab.home, durable=False), Cluster(lab.home)
    assert first.start() == second.start()
    postgres = lab.postgres()
    first.release()
    assert is_alive(postgres)
    second.release()
    eventually(lambda: not is_alive(postgres))


def test_a_stale_pid_file_that_names_another_process_is_ignored(install):
    lab = install()
    cluster = Cluster(lab.home, durable=False)
    cluster.start()
    pid_file = cluster.data / "postmaster.pid"
    lines = pid_file.read_text().splitlines()
    cluster.release()
    pid_file.write_text("\n".join([str(os.getpid()), *lines[1:]]))

    assert lab.query("SELECT 1") == [(1,)]


@pytest.mark.parametrize("command", ["check", "--help", "--version"])
def test_commands_that_make_no_query_need_no_home(install, command):
    lab = install()
    assert lab.run(command).stdout
    assert not lab.home.exists()


def test_an_unusable_home_is_named(install):
    lab = install()
    lab.home.touch()
    assert "Set FARFIELD_HOME to a writable folder" in lab.refusal("migrate")
