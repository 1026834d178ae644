"""Keeps child processes running, and leaves none behind however it ends."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

import psutil

Job = Callable[[], object]

SHORTEST_RUN_S = 2  # A child that cannot start is not tried more often than this.


def supervise(essential: Job, *repeated: Job, grace_s: float) -> bool:
    """Run `essential` once, and each other job again whenever it ends. True if asked to stop."""
    asked = threading.Event()
    for number in _stop_signals():
        signal.signal(number, lambda *_: asked.set())
    main = _fork(essential)
    helpers = {job: (_fork(job), time.monotonic()) for job in repeated}
    while not asked.is_set() and main.is_alive():
        for job, (helper, started) in helpers.items():
            if not helper.is_alive() and time.monotonic() - started > SHORTEST_RUN_S:
                helpers[job] = _fork(job), time.monotonic()
        wait([main.sentinel], timeout=0.1)
    _stop([main, *(helper for helper, _ in helpers.values())], grace_s)
    return asked.is_set()


def _stop_signals() -> list[signal.Signals]:
    """Closing the terminal stops it too, except under nohup."""
    hang_up = [] if signal.getsignal(signal.SIGHUP) == signal.SIG_IGN else [signal.SIGHUP]
    return [signal.SIGINT, signal.SIGTERM, *hang_up]


def _fork(job: Job) -> BaseProcess:
    child = multiprocessing.get_context("fork").Process(target=_run, args=(job, os.getpid()))
    child.start()
    return child


def _run(job: Job, parent: int) -> None:
    for number in _stop_signals():
        signal.signal(number, signal.SIG_DFL)
    threading.Thread(target=_follow, args=(parent,), daemon=True).start()
    job()


def _follow(parent: int) -> None:
    """After `kill -9` of the parent, an orphan would hold the port against the next start."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os.kill(os.getpid(), signal.SIGTERM)


def _stop(children: list[BaseProcess], grace_s: float) -> None:
    # Not every child of this process: an installer that scripts/serve began may still be at work.
    descendants = []
    for own in (psutil.Process(child.pid) for child in children if child.is_alive()):
        with suppress(psutil.NoSuchProcess):
            descendants += [own, *own.children(recursive=True)]
    deadline = time.monotonic() + grace_s
    for child in children:
        child.terminate()
    for child in children:
        child.join(max(0, deadline - time.monotonic()))
    for process in descendants:
        with suppress(psutil.NoSuchProcess):
            process.kill()
