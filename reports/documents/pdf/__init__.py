"""The PDF, which is a report's controlled copy."""

import ctypes.util
import gc
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from threading import Lock

from reports.documents.attachment import public_json
from reports.documents.blocks import Document
from reports.documents.characters import check_document
from reports.documents.errors import DocumentError
from reports.documents.options import Options
from reports.documents.snapshot import DeviceFacts, Identity, Letterhead, Snapshot
from reports.documents.structure import build_document
from reports.exposure.inputs import Conditions
from reports.exposure.overall import assess
from reports.exposure.shipped import shipped_rule_sets

__all__ = ["load_libraries", "render_document", "render_pdf", "warm_up"]

Progress = Callable[[float], None]

# Pango's font map is shared, and two threads in it at once crash or spoil each other's pages.
_LOCK = Lock()


def render_pdf(snapshot: Snapshot, progress: Progress | None = None) -> bytes:
    """`progress` is told the share that is done, from 0 to 1. Raises DocumentError."""
    document = build_document(snapshot)
    return _render(document, public_json(snapshot) if snapshot.lab.attach_data else None, progress)


def render_document(document: Document) -> bytes:
    """Any other document on the lab's letterhead. Raises DocumentError."""
    check_document(document)
    return _render(document)


def load_libraries() -> None:
    """The part of `warm_up` that starts no thread, and so may come before a fork."""
    with suppress(OSError):  # Rendering says what is missing.
        _import_engine()


def warm_up() -> None:
    """Loads the libraries and fonts, so that the first download is as quick as the next.

    Call it after forking, since Pango keeps threads. Raises DocumentError.
    """
    rule_sets = (shipped_rule_sets()["fcc"],)
    render_pdf(
        Snapshot(
            software_version="",
            lab=Letterhead(),
            report=Identity(),
            device=DeviceFacts(),
            options=Options(),
            antennas=(),
            cells=(),
            rows=(),
            conditions=Conditions(),
            rule_sets=rule_sets,
            result=assess((), rule_sets),
        )
    )


@cache
def _import_engine() -> None:
    """WeasyPrint tries each library's Windows names first, and its Linux name later.

    For each miss Python would run ldconfig, gcc and ld, which together take a third of a second.
    """
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        import_module("reports.documents.pdf.engine")
    finally:
        ctypes.util.find_library = search


def _render(
    document: Document, data: bytes | None = None, progress: Progress | None = None
) -> bytes:
    progress = progress or (lambda share: None)
    with _LOCK:
        try:
            _import_engine()
            from reports.documents.pdf.engine import write_pdf
        except OSError as error:
            raise DocumentError(
                "PDFs need the Pango and HarfBuzz libraries, which this computer lacks. On Debian "
                "or Ubuntu, run “sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 "
                "libharfbuzz-subset0”; on macOS, “brew install pango”. Then start Farfield again."
            ) from error
        # Layout makes many objects and frees few, so that frequent collection only costs time.
        thresholds = gc.get_threshold()
        gc.set_threshold(200_000, 50, 100)
        try:
            pdf = write_pdf(document, data, progress)
        finally:
            gc.set_threshold(*thresholds)
    progress(1.0)
    return pdf
