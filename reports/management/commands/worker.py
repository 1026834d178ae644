import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from django.core.management import BaseCommand, call_command
from django.db import InterfaceError, OperationalError, connection, connections

from reports.documents.errors import DocumentError
from reports.documents.pdf import load_libraries, warm_up
from reports.workflow import workers

POLL_S = 0.5
PAUSE_AFTER_FAILURE_S = 1
LONGEST_JOB_S = 30 * 60
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Command(BaseCommand):
    help = "Render large documents in the background, until Ctrl-C. `serve` starts one itself."
    requires_system_checks = ("models",)  # The others would load every page, which takes a second.

    def handle(self, *args: Any, **options: Any) -> None:
        connection.ensure_connection()  # An embedded database then stays up between jobs.
        connections.close_all()  # Children must not share a connection.
        load_libraries()  # once, and not in each job's process
        gc.freeze()
        stops: list[int] = []
        for number in STOP_SIGNALS:
            signal.signal(number, lambda received, _: stops.append(received))
        while not stops:
            # A process for each job, since Python seldom returns freed memory to the system.
            child = multiprocessing.get_context("fork").Process(target=_one_job, args=[os.getpid()])
            child.start()
            while child.is_alive() and not stops:
                child.join(0.1)
            child.kill()  # A job is one transaction, and the next worker starts it again.
            child.join()
            if child.exitcode and not stops:
                time.sleep(PAUSE_AFTER_FAILURE_S)


def _one_job(parent: int) -> None:
    for number in (*STOP_SIGNALS, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
    threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    try:
        _await_and_run()
    except (OperationalError, InterfaceError) as error:
        sys.exit(f"The worker lost the database, and will try again: {error}".splitlines()[0])


def _await_and_run() -> None:
    with workers.present_as_worker() as name:
        os.nice(5)  # Pages come first.
        with suppress(DocumentError):  # A job will report it.
            warm_up()
        while True:
            if name not in workers.living_workers():
                return  # Its connection was cut, so it would be taken for dead. Another follows.
            workers.delete_old_jobs()
            workers.retry_abandoned_jobs()
            if workers.has_work():
                break
            time.sleep(POLL_S)
        signal.alarm(LONGEST_JOB_S)
        call_command(
            "db_worker", batch=True, max_tasks=1, worker_id=name, startup_delay=False, verbosity=0
        )


def _end_with(parent: int) -> None:
    """After `kill -9` of the command, nothing else would stop its child."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)
