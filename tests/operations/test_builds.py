"""Which PostgreSQL runs the embedded database, and how scripts/serve comes by one."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from labsite import postgresql
from labsite.embedded.cluster import Cluster
from labsite.embedded.programs import Programs
from tests.operations.installations import MANAGE

AS_IN_1_0_0 = (
    "--username=farfield --auth=trust --encoding=UTF8 --locale-provider=builtin "
    "--builtin-locale=C.UTF-8 --no-sync"
)


def write_program(path, script):
    path.parent.mkdir(exist_ok=True)
    path.parent.chmod(0o755)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)


@pytest.fixture
def lab(install, monkeypatch):
    monkeypatch.setattr(postgresql, "_matches", lambda *_: [])  # Only PATH counts.
    monkeypatch.setenv("PATH", "")
    return install()


@pytest.fixture
def put_on_path(lab, monkeypatch):
    """A build that notes each call. With `real`, it passes the call on to those programs."""

    def put(version, real=None):
        folder = lab.home.with_name(f"postgresql {version}")
        for name in ("postgres", "initdb", "pg_ctl"):
            answer = f'[ "$1" = --version ] && echo "postgres (PostgreSQL) {version}.1" && exit'
            work = f'exec "{real / name}" "$@"' if real else "exit 1"
            note = f'echo {version} {name} >>"{lab.home}/postgres/calls"'
            write_program(folder / name, f"{answer}\n{note}\n{work}")
        monkeypatch.setenv("PATH", f"{folder}:{os.environ['PATH']}")

    return put


@pytest.fixture
def copy(lab, monkeypatch):
    """The programs from PyPI."""
    lab.home.mkdir()
    programs = Programs(lab.home / "postgres")
    with monkeypatch.context() as patch:
        patch.setenv("PATH", os.defpath)
        programs.prepare()
        *_, last = programs.builds(18)
    monkeypatch.setattr(Programs, "_can_reach", lambda _, path: path.is_relative_to(lab.home))
    return last.folder


def calls(lab):
    return (lab.home / "postgres/calls").read_text().splitlines()


def test_a_build_on_path_is_preferred_unless_too_old_or_broken(lab, put_on_path, copy):
    put_on_path(18, copy)
    put_on_path(16)
    put_on_path(13)
    cluster = Cluster(lab.home, durable=False)
    cluster.start()
    assert lab.query("SELECT upper('é'), current_setting('server_encoding')") == [("É", "UTF8")]
    cluster.release()
    assert calls(lab) == ["16 initdb", "18 initdb", "18 pg_ctl"]


def test_a_data_folder_gets_its_own_version_or_the_cure(lab, put_on_path, copy):
    data = lab.home / "postgres/data"
    made = Programs(data.parent).run(copy / "initdb", data, *AS_IN_1_0_0.split())
    assert made.returncode == 0, made.stderr
    put_on_path(15)
    assert lab.query("SHOW server_version")[0][0].startswith("18.")

    (data / "PG_VERSION").write_text("16\n")
    before = {file: file.stat().st_mtime_ns for file in data.rglob("*")}
    with pytest.raises(ImproperlyConfigured, match="Install the package postgresql-16"):
        lab.query("SELECT 1")
    assert {file: file.stat().st_mtime_ns for file in data.rglob("*")} == before
    assert not (lab.home / "postgres/calls").exists()


def test_the_systems_own_build_is_found_off_path(monkeypatch):
    monkeypatch.setenv("PATH", "")
    debian = {own.parent for own in Path("/usr/lib/postgresql").glob("*/bin/initdb")}
    if not debian:
        pytest.skip("Debian's PostgreSQL is not installed.")
    assert debian <= set(postgresql.program_folders())


@pytest.mark.parametrize(
    ("missing", "micromamba", "done"),
    [
        ("", "exit 0", []),
        ("preferably 18", 'mkdir "$5"', ["conda postgresql=18", "linked"]),
        ("preferably 18", "exit 1", ["conda postgresql=18", "apt postgresql"]),
        ("exactly 18", "exit 1", ["conda postgresql=18"]),
        ("exactly 15", "exit 1", ["conda postgresql=15", "apt postgresql-15"]),
    ],
)
def test_serve_installs_the_version_that_is_missing(tmp_path, missing, micromamba, done):
    tools, builds = tmp_path / "bin", tmp_path / "my builds"
    write_program(tools / "python", f"echo {missing} {builds}" if missing else "")
    write_program(tools / "micromamba", f'echo conda "$9"; {micromamba}')
    write_program(tools / "apt-cache", '[ "$2" = postgresql-15 ] && echo "Version: 15"')
    script = f"""
        . scripts/setup.sh; . scripts/postgresql.sh; python=python; root=.
        say() {{ :; }}; install_debian_postgresql() {{ echo apt "$1"; }}
        install_postgresql 2>&1; [ ! -d "{builds}/18" ] || echo linked
    """
    options = {"env": {"PATH": f"{tools}:{os.defpath}"}, "cwd": MANAGE.parent, "text": True}
    assert subprocess.check_output(["sh", "-c", script], **options).splitlines() == done


def test_what_is_missing_is_known_before_any_library_is_installed(tmp_path):
    (tmp_path / "postgres/data").mkdir(parents=True)
    (tmp_path / "postgres/data/PG_VERSION").write_text("99\n")
    command = [sys.executable, "-S", "-m", "labsite.postgresql"]
    said = subprocess.check_output(command, env={"FARFIELD_HOME": tmp_path}, cwd=MANAGE.parent)
    assert said.startswith(b"exactly 99 /")
