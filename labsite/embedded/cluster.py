"""One embedded PostgreSQL cluster: started by its first user, stopped by its last."""

import atexit
import fcntl
import os
import shlex
import shutil
import signal
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import psutil
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError

from labsite.embedded.programs import Build, Programs
from labsite.home import create_home
from labsite.postgresql import PREFERRED, data_version, install_folder

USER = "farfield"
PORT = 5432  # Only names the socket file: nothing listens on TCP.
LONGEST_SOCKET_FOLDER_BYTES = 85
START_ATTEMPTS = 20
PATIENCE_S = 20
STOP_PATIENCE_S = 60
# Where PostgreSQL learns which letters beyond ASCII are capitals.
BUILT_IN_LETTERS = ("--locale-provider=builtin", "--builtin-locale=C.UTF-8")
SYSTEM_LETTERS = ("--lc-ctype=C.UTF-8",)


class Cluster:
    def __init__(self, home: Path, *, durable: bool = True) -> None:
        self.home = home
        self.folder = home / "postgres"
        self.data = self.folder / "data"
        self.log = self.folder / "postgres.log"
        self.durable = durable
        self._claim: IO[str] | None = None

    def start(self) -> str:
        """Make sure that the server runs until `release` or exit; return its socket folder."""
        create_home(self.home)
        with self._exclusively():
            if self._claim is None:
                self._claim = self._lock("users.lock", fcntl.LOCK_SH)
                atexit.register(self.release)
            self._await_transition()
            if not self._is_running():
                self._launch()
            return self._pid_file()[4]

    def release(self) -> None:
        """Stop the server, unless another process still uses it."""
        if self._claim is None:
            return
        self._claim.close()
        self._claim = None
        if not self.data.exists():
            return
        with self._exclusively():
            try:
                self._lock("users.lock", fcntl.LOCK_EX | fcntl.LOCK_NB).close()
            except BlockingIOError:
                return
            if self._is_running():
                self._stop()

    def _stop(self) -> None:
        """As `pg_ctl stop -m fast` does, which may have been uninstalled since the start."""
        lines = self._pid_file()
        with suppress(ProcessLookupError):
            os.kill(int(lines[0]), signal.SIGINT)
        deadline = time.monotonic() + STOP_PATIENCE_S
        while self._is_running() and time.monotonic() < deadline:
            time.sleep(0.01)
        if Path(lines[4]) != self.folder:
            shutil.rmtree(lines[4], ignore_errors=True)

    def _await_transition(self) -> None:
        """Wait for a server that something else is starting or stopping."""
        deadline = time.monotonic() + PATIENCE_S
        while self._is_running() and "ready" not in map(str.strip, self._pid_file()):
            if time.monotonic() > deadline:
                raise OperationalError(f"The embedded PostgreSQL is not ready: see {self.log}")
            time.sleep(0.05)

    def _launch(self) -> None:
        programs = Programs(self.folder)
        programs.prepare()
        needed, failures = data_version(self.data), []
        if self.data.exists() and needed is None:
            raise OperationalError(f"{self.data} is damaged: its PG_VERSION cannot be read.")
        for build in programs.builds(needed):
            if data_version(self.data) not in (None, build.version):
                continue  # An earlier build made the folder, and then did not start.
            try:
                if not self.data.exists():
                    self._initialise(programs, build)
                self._run_server(programs, build)
            except OperationalError as failure:
                failures.append(failure)
            else:
                return
        raise failures[0] if failures else ImproperlyConfigured(self._cure(needed))

    def _cure(self, needed: int | None) -> str:
        version = needed or PREFERRED
        return (
            f"The database in {self.folder} needs PostgreSQL {version}, and no such build that "
            "its owner can run is on PATH or in the usual places. Nothing was changed. Install "
            f"the package postgresql-{version}, or run: micromamba create -c conda-forge "
            f"-p {install_folder() / str(version)} postgresql={version}\n"
            "Or restore your latest backup into a new FARFIELD_HOME."
        )

    def _run_server(self, programs: Programs, build: Build) -> None:
        sockets = self._socket_folder(programs)
        options = ["-h", "", "-k", str(sockets), "-p", str(PORT), "-c", "jit=off"]
        if not self.durable:
            options.append("-F")
        arguments = ["start", "-D", str(self.data), "-l", str(self.log), "-o", shlex.join(options)]
        # A killed server's children take a moment to notice, and block a new one until they do.
        for _ in range(START_ATTEMPTS):
            # The process named in these is gone, but its number may have been given to another.
            (self.data / "postmaster.pid").unlink(missing_ok=True)
            (sockets / f".s.PGSQL.{PORT}.lock").unlink(missing_ok=True)
            started = programs.run(build.folder / "pg_ctl", *arguments)
            if started.returncode == 0 or self._is_running():
                return
            log = self.log.read_text(errors="replace").splitlines() if self.log.exists() else []
            causes = "\n".join(log[-4:]) or started.stderr
            if "is still in use" not in causes:
                break
            time.sleep(0.3)
        raise OperationalError(f"The embedded PostgreSQL in {self.folder} did not start:\n{causes}")

    def _initialise(self, programs: Programs, build: Build) -> None:
        draft = self.folder / "data-draft"
        shutil.rmtree(draft, ignore_errors=True)
        created = programs.run(
            build.folder / "initdb",
            f"--pgdata={draft}",
            f"--username={USER}",
            "--auth=trust",  # The socket's folder is the guard.
            "--encoding=UTF8",
            "--locale=C",  # Any other's order can change with the system, and spoil the indexes.
            "--data-checksums",
            *(BUILT_IN_LETTERS if build.version >= 17 else SYSTEM_LETTERS),
            *([] if self.durable else ["--no-sync"]),
        )
        if created.returncode:
            raise OperationalError(f"Cannot create a database in {self.folder}:\n{created.stderr}")
        draft.rename(self.data)

    def _socket_folder(self, programs: Programs) -> Path:
        name = os.fsencode(self.folder)
        if len(name) <= LONGEST_SOCKET_FOLDER_BYTES and b"," not in name:
            return self.folder
        sockets = Path(tempfile.mkdtemp(prefix="farfield-", dir="/tmp"))
        programs.hand_over(sockets)
        return sockets

    def _pid_file(self) -> list[str]:
        try:
            return (self.data / "postmaster.pid").read_text().splitlines()
        except FileNotFoundError:
            return []

    def _is_running(self) -> bool:
        try:
            return str(self.data) in psutil.Process(int(self._pid_file()[0])).cmdline()
        except (IndexError, ValueError, psutil.Error):
            return False

    def _lock(self, name: str, mode: int) -> IO[str]:
        file = os.fdopen(os.open(self.home / name, os.O_RDWR | os.O_CREAT, 0o600))
        try:
            fcntl.flock(file, mode)
        except BaseException:
            file.close()
            raise
        return file

    @contextmanager
    def _exclusively(self) -> Iterator[None]:
        with self._lock("start.lock", fcntl.LOCK_EX):
            yield
