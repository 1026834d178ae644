"""Finds the builds of PostgreSQL on this computer.

scripts/serve runs this while pip is still at work, so it imports no library.
"""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from labsite.home import find_home

OLDEST = 14  # that Django supports
PREFERRED = 18
_PROGRAMS = ("postgres", "initdb", "pg_ctl")

Runner = Callable[[Path, str], subprocess.CompletedProcess[str]]


def install_folder() -> Path:
    """Where scripts/serve puts conda-forge's builds. Not in the home, which may be moved."""
    return _install_folders()[0 if os.geteuid() == 0 else 1]


def _install_folders() -> tuple[Path, Path]:
    own = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share").expanduser()
    return Path("/opt/farfield-postgresql"), own / "farfield-postgresql"


def program_folders() -> Iterator[Path]:
    """Those on PATH, then those in the usual places, where the newest comes first."""
    usual = [
        *(own for folder in _install_folders() for own in _matches(folder, "[0-9]*/bin")),
        *_matches(Path("/usr/lib/postgresql"), "[0-9]*/bin"),  # Debian and Ubuntu
        *_matches(Path("/usr"), "pgsql-[0-9]*/bin"),  # the PostgreSQL project's RPMs
    ]
    on_path = [folder for folder in map(Path, os.get_exec_path()) if folder.is_absolute()]
    folders = (Path(os.path.realpath(own / "postgres")).parent for own in (*on_path, *usual))
    for folder in dict.fromkeys(folders):
        if all(os.access(folder / program, os.X_OK) for program in _PROGRAMS):
            yield folder


def _matches(folder: Path, pattern: str) -> list[Path]:
    return sorted(folder.glob(pattern), reverse=True) if os.access(folder, os.R_OK) else []


def suitable_version(programs: Path, needed: int | None, run: Runner) -> int | None:
    """The build's major version, if it runs and is the `needed` one, or any that is supported."""
    try:
        stated = re.search(r"\(PostgreSQL\) (\d+)", run(programs / "postgres", "--version").stdout)
    except OSError:
        return None
    version = int(stated[1]) if stated else 0
    return version if version >= OLDEST and needed in (None, version) else None


def data_version(data: Path) -> int | None:
    """The only major version that can open this data folder. None if there is none yet."""
    try:
        return int((data / "PG_VERSION").read_text())
    except (OSError, ValueError):
        return None


def _say_what_is_missing() -> None:
    """Prints the version to install, where, and whether any other would do. Or nothing."""

    def run(*command: Path | str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(command, capture_output=True, text=True, check=False)

    needed = data_version(find_home() / "postgres" / "data")
    if not any(suitable_version(folder, needed, run) for folder in program_folders()):
        choice = "exactly" if needed else "preferably"
        sys.stdout.write(f"{choice} {needed or PREFERRED} {install_folder()}\n")


if __name__ == "__main__":
    _say_what_is_missing()
