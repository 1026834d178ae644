"""The web server: gunicorn, with the application already loaded."""

import gc
import logging
import os
import socket
import sys
import threading
from typing import Any

from django.core.handlers.wsgi import WSGIHandler
from gunicorn.app.base import BaseApplication

from labsite.serving.chunked import ChunkedHandler
from reports.documents.errors import DocumentError
from reports.documents.pdf import warm_up

THREADS = 4
GRACE_S = 10

logger = logging.getLogger(__name__)


def default_processes() -> int:
    """Two a core: a process that is rendering a PDF is slow to answer anything else."""
    return min(8, 2 * (os.cpu_count() or 1))


class WebServer(BaseApplication):  # type: ignore[misc]
    def __init__(self, listener: socket.socket, processes: int) -> None:
        self.options = {
            "bind": f"fd://{listener.detach()}",
            "workers": processes,
            "worker_class": "gthread",
            "threads": THREADS,
            "preload_app": True,
            "timeout": 120,
            # A request that meets the closing of an idle connection is reset, and scripts do not
            # try again. The default of 2 s is just their usual pause.
            "keepalive": 75,
            "graceful_timeout": GRACE_S,
            "loglevel": "warning",
            "control_socket_disable": True,
            "post_worker_init": _prepare_process,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        application = ChunkedHandler()
        gc.freeze()  # The collector then skips the loaded code, which the processes go on sharing.
        # A long table makes many objects and no cycles, so the default of 700 mostly costs time.
        gc.set_threshold(50_000)
        return application


def _prepare_process(worker: Any) -> None:
    # After each query a thread waits this long for one that is rendering; the default is 5 ms.
    sys.setswitchinterval(0.001)
    # One process after another, and not at once, so that the first page has the processor.
    timer = threading.Timer(1 + (worker.age - 1) % worker.cfg.workers, _warm_up, [worker.age == 1])
    timer.daemon = True
    timer.start()


def _warm_up(is_first: bool) -> None:
    try:
        warm_up()
    except DocumentError as error:
        if is_first:
            logger.warning("%s", error)
