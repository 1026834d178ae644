"""The entry point of `farfield` and `manage.py`."""

import atexit
import gc
import os
import sys
import textwrap
from pathlib import Path
from typing import Any, NoReturn

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import (
    call_command,
    execute_from_command_line,
    get_commands,
    load_command_class,
)
from django.db import OperationalError
from django.db.backends.signals import connection_created

from labsite.embedded import is_embedded
from reports import __version__

# These must find the schema as it is, or migrate it themselves.
SCHEMA_COMMANDS = {
    "makemigrations",
    "migrate",
    "restore",
    "serve",
    "showmigrations",
    "sqlmigrate",
    "squashmigrations",
}
# These refuse a database that Farfield has never used, and leave it so.
INSTALLATION_COMMANDS = {"backup", "unlock", "verify"}


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings"
    command = sys.argv[1] if len(sys.argv) > 1 else "help"
    if command in {"--version", "version"}:
        sys.stdout.write(f"Farfield {__version__}\n")
        return
    # Much of a command's time goes on imports, whose objects last: searching them frees nothing.
    gc.set_threshold(1_000_000 if command == "evaluate" else 200_000)
    atexit.register(gc.freeze)
    try:
        django.setup()  # Left to Django, a bad setting would be reported as an unknown command.
        if command in {"help", "--help", "-h"} and len(sys.argv) <= 2:
            sys.stdout.write(_overview(Path(sys.argv[0]).name))
            return
        if is_embedded() and command not in SCHEMA_COMMANDS:
            connection_created.connect(_migrate_once)
        execute_from_command_line()
    except ImproperlyConfigured as error:
        _refuse(str(error))
    except OperationalError as error:
        _refuse(f"The database failed: {str(error).strip()}")
    except KeyboardInterrupt:
        sys.exit(130)


def _refuse(message: str) -> NoReturn:
    sys.stderr.write(f"{message}\n")
    sys.exit(2)  # From `evaluate`, 1 would be a verdict.


def _overview(program: str) -> str:
    """Farfield's own commands; Django's would bury them."""
    lines = [f"Usage: {program} COMMAND [OPTIONS]", ""]
    for name, app in sorted(get_commands().items()):
        if app in {"labsite", "reports"}:
            summary = load_command_class(app, name).help
            lines += textwrap.wrap(f"  {name:<16}{summary}", 80, subsequent_indent=" " * 18)
    lines += ["", f"`{program} help COMMAND` gives a command's options."]
    lines += [f"`{program} help --commands` lists Django's commands too.", ""]
    return "\n".join(lines)


def _migrate_once(**_: Any) -> None:
    from labsite.schema import applied_migrations  # needs the settings

    connection_created.disconnect(_migrate_once)
    if sys.argv[1] not in INSTALLATION_COMMANDS or applied_migrations():
        call_command("migrate", verbosity=0)
