import errno
import os
import signal
import socket
import time
from argparse import ArgumentParser
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import connections

from labsite.backups.schedule import keep_backing_up
from labsite.embedded import is_embedded
from labsite.serving.supervisor import supervise
from labsite.serving.web import GRACE_S, WebServer, default_processes
from reports import __version__
from reports.workflow.accounts.setup import setup_path
from reports.workflow.upkeep import warnings_about_the_seal

PORT_PATIENCE_S = 3  # A server that was just killed may hold the port a moment longer.


class Command(BaseCommand):
    help = "Bring the database up to date, then serve Farfield until Ctrl-C."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")
        parser.add_argument(
            "--host", default="127.0.0.1", help="address to listen on; default: 127.0.0.1"
        )
        parser.add_argument(
            "--processes",
            type=int,
            default=default_processes(),
            help="web processes; default: two a core, at most 8",
        )

    def handle(self, *args: Any, host: str, port: int, processes: int, **options: Any) -> None:
        if processes < 1:
            raise CommandError("--processes must be at least 1.")
        # Until the supervisor takes over, unwind as Ctrl-C does, which stops PostgreSQL.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with _listen(host, port) as listener:
            call_command("migrate", verbosity=0)
            str(settings.SECRET_KEY)  # Generated now, so that a failure is seen at the start.
            folder = settings.BACKUP_FOLDER if settings.BACKUP_HOURS else None
            self._announce(listener, folder)
            connections.close_all()  # Children must not share a connection.

            def web() -> None:
                WebServer(listener, processes).run()

            def worker() -> None:
                listener.close()
                call_command("worker")

            def backups(folder: Path) -> None:
                listener.close()
                os.nice(10)
                keep_backing_up(folder, timedelta(hours=settings.BACKUP_HOURS))

            schedule = [partial(backups, folder)] if folder else []
            if not supervise(web, worker, *schedule, grace_s=GRACE_S + 1):
                raise CommandError("The web server stopped unexpectedly.")

    def _announce(self, listener: socket.socket, backup_folder: Path | None) -> None:
        url = settings.FARFIELD_URL or f"http://127.0.0.1:{listener.getsockname()[1]}"
        database = f"in {settings.FARFIELD_HOME}" if is_embedded() else "at DATABASE_URL"
        self.stdout.write(f"Farfield {__version__} is serving {url}/ (Ctrl-C stops it).")
        self.stdout.write(f"Its data is {database}.")
        if backup_folder:
            self.stdout.write(
                f"It is backed up every {settings.BACKUP_HOURS:g} h to {backup_folder}."
            )
        else:
            cause = "FOLDER is not set" if settings.BACKUP_HOURS else "HOURS is 0"
            self.stdout.write(f"This server makes no backups, as FARFIELD_BACKUP_{cause}.")
        for warning in warnings_about_the_seal():
            self.stderr.write(warning)
        if path := setup_path():
            self.stdout.write(f"\nOpen this one-time link to create the admin:\n{url}{path}")
        self.stdout.flush()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    deadline = time.monotonic() + PORT_PATIENCE_S
    while True:
        try:
            return socket.create_server((host, port), family=family)
        except OverflowError as error:
            raise CommandError("--port must be at most 65535, and not negative.") from error
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise CommandError(f"Cannot listen on {host}: {error.strerror}") from error
            if time.monotonic() > deadline:
                raise CommandError(f"Port {port} is in use. Choose another with --port.") from error
        time.sleep(0.1)
