"""Reads a PDF in a process of its own.

PDFium is native code and not safe in threads, and a crafted page can take any time or memory.
The child is bounded in both, and whatever becomes of it the server goes on.
"""

import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import reports
from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files.packing import unpack_sheets
from reports.tables.files.sheet import Progress, Sheet

_CHILD = (sys.executable, "-m", "reports.tables.files.documents.pdf_child")


def read_pdf(data: bytes, progress: Progress | None = None) -> list[Sheet]:
    home = Path(reports.__file__).parents[1]
    pipe = subprocess.PIPE
    with subprocess.Popen(_CHILD, stdin=pipe, stdout=pipe, cwd=home) as child:
        assert child.stdin
        assert child.stdout
        timer = threading.Timer(bounds.MAX_PDF_SECONDS, child.kill)
        timer.start()
        try:
            with suppress(BrokenPipeError), child.stdin:
                child.stdin.write(data)
            for line in child.stdout:
                word, _, rest = line.decode().strip().partition(" ")
                if word == "sheets":
                    return unpack_sheets(child.stdout.read())
                if word == "refused":
                    raise TableError(rest)
                if word == "page" and progress:
                    progress(*map(int, rest.split()))
        finally:
            timer.cancel()
            child.kill()
    raise TableError(
        "The PDF is damaged, or too intricate to read. Print the pages that hold the power tables "
        "to a new PDF, or upload the Word file or workbook."
    )
