import argparse
import os
import platform
import sys
import tempfile
from importlib import import_module

import django

# In this order, since `stored` fills the database that `load` then works against.
PARTS = ("calculation", "documents", "entry", "imports", "modules", "stored", "load")


def main() -> int:
    parser = argparse.ArgumentParser("scripts/benchmark", description="Exits 1 on a missed target.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    chosen = parser.parse_args().parts or PARTS
    if unknown := set(chosen) - set(PARTS):
        parser.error(f"There is no part “{min(unknown)}”.")
    # Under root, PostgreSQL's unprivileged user must be able to reach the folder.
    with tempfile.TemporaryDirectory(prefix="farfield-benchmark-", dir="/tmp") as home:
        for name in [own for own in os.environ if own.startswith(("FARFIELD_", "DATABASE_URL"))]:
            del os.environ[name]  # never a lab's real installation
        os.environ.update(FARFIELD_HOME=home, DJANGO_SETTINGS_MODULE="labsite.settings")
        django.setup()
        return _run([part for part in PARTS if part in chosen])


def _run(parts: list[str]) -> int:
    from benchmarks.site import running_site  # needs Django set up

    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    missed = False
    with running_site() as site:
        for part in parts:
            for figure in import_module(f"benchmarks.{part}").run(site):
                print(figure, flush=True)
                missed |= figure.is_met is False
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
