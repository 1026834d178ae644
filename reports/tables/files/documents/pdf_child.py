"""The process that reads a PDF from its input. It writes its progress, then sheets or a refusal."""

import resource
import sys
from contextlib import suppress

import pypdfium2

from reports.tables import bounds
from reports.tables.bounds import TableError
from reports.tables.files.documents.captions import unruled_rows
from reports.tables.files.documents.content import Grid, is_figure
from reports.tables.files.documents.pdf_margins import without_margins
from reports.tables.files.documents.pdf_marks import marks_of
from reports.tables.files.documents.pdf_page import page_of
from reports.tables.files.documents.sheets import sheets_of
from reports.tables.files.packing import pack_sheets
from reports.tables.files.sheet import Note, Progress, Sheet

_MEMORY_BYTES = 2 * 2**30
_INSTEAD = "Upload the Word file or workbook that it was made from, or paste or type the figures."


def _read(data: bytes, progress: Progress) -> list[Sheet]:
    document = _opened(data)
    progress(0, len(document))
    pages, scanned = [], []
    for index in range(len(document)):
        marks = marks_of(document[index])
        pages.append(page_of(marks, index + 1))
        scanned += [index + 1] * marks.is_scan
        progress(index + 1, len(document))
    items, notes = without_margins(pages)
    unread = []
    if scanned:
        unread.append(f"{_pages(scanned)} scanned or a picture, and cannot be read.")
    if unruled := sorted({row.page for row in unruled_rows(items)}):
        where = _pages(unruled, "has", "have")
        unread.append(f"{where} a table without ruled lines, whose columns cannot be told apart.")
    grids = [item for item in items if isinstance(item, Grid)]
    if not grids or (unread and not any(is_figure(x.text) for grid in grids for x in grid.boxes)):
        raise TableError(" ".join([*(unread or ["The PDF has no ruled table."]), _INSTEAD]))
    return sheets_of(items, notes + [Note("unread", f"{text} {_INSTEAD}") for text in unread])


def _opened(data: bytes) -> pypdfium2.PdfDocument:
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            raise TableError("The PDF has a password. Save a copy without one.") from error
        raise
    if len(document) > bounds.MAX_PAGES:
        raise TableError(bounds.TOO_MANY_PAGES)
    return document


def _pages(numbers: list[int], one: str = "is", several: str = "are") -> str:
    if len(numbers) == 1:
        return f"Page {numbers[0]} of the PDF {one}"
    listed = ", ".join(map(str, numbers[:8])) + " and others" * (len(numbers) > 8)
    return f"Pages {listed} of the PDF {several}"


def _say(line: str, rest: bytes = b"") -> None:
    sys.stdout.buffer.write(f"{line}\n".encode(errors="replace") + rest)
    sys.stdout.buffer.flush()


def main() -> None:
    for limit, most in (
        (resource.RLIMIT_AS, _MEMORY_BYTES),
        (resource.RLIMIT_CPU, bounds.MAX_PDF_SECONDS),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError, OSError):  # The system's own is lower, or it has none.
            resource.setrlimit(limit, (most, most))
    try:
        sheets = _read(sys.stdin.buffer.read(), lambda done, total: _say(f"page {done} {total}"))
    except TableError as error:
        _say(f"refused {error}")
    except (pypdfium2.PdfiumError, MemoryError):
        _say("refused The PDF is damaged. Save it again, or upload the Word file or workbook.")
    else:
        _say("sheets", pack_sheets(sheets))


if __name__ == "__main__":
    main()
