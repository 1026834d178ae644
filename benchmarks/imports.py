"""Importing through the pages: from the upload, through the preview, to the stored rows."""

import copy
import io
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import docx
import lxml.html
import xlsxwriter
from docx.shared import Pt
from pypdf import PdfReader, PdfWriter

from benchmarks.documents import convert_to_pdf
from benchmarks.figures import Figure, growth, within
from benchmarks.records import new_evaluation, power_csv, power_lines
from benchmarks.site import Site
from reports.models import Job
from reports.tables.bounds import MAX_PAGES, MAX_ROWS

_ROWS_A_PAGE = 40
_POLL_S = 0.05


def run(site: Site) -> Iterator[Figure]:
    def median_s(kind: str, content: bytes, rows: int) -> float:
        return statistics.median(_import_s(site, kind, content, rows) for _ in range(3))

    for kind, write, target_s in (("CSV", power_csv, 1), ("XLSX", _xlsx, 1.5)):
        small_s, large_s = (median_s(kind, write(rows), rows) for rows in (500, 5000))
        yield within(f"Import 5,000 rows of {kind}: upload, preview, confirm", large_s, target_s)
        yield growth(f"Import {kind}, 500 to 5,000 rows", small_s, large_s)
        refusal_s = _refusal_s(site, kind, write(3 * MAX_ROWS), f"{MAX_ROWS:,} rows. Split")
        yield within(f"Refuse {3 * MAX_ROWS:,} rows of {kind}", refusal_s, 2)
    refusal_s = _refusal_s(site, "DOCX", _long_docx(3 * MAX_ROWS), f"{MAX_ROWS:,} rows. Split")
    yield within(f"Refuse {3 * MAX_ROWS:,} rows of DOCX", refusal_s, 2)
    small_s, large_s = (median_s("PDF", _pdf(n), n * _ROWS_A_PAGE) for n in (10, 100))
    yield within(f"Import a PDF of 100 pages and {100 * _ROWS_A_PAGE:,} rows", large_s, 20)
    yield growth("Import a PDF, 10 to 100 pages", small_s, large_s)
    refusal_s = _refusal_s(site, "PDF", _blank_pdf(3 * MAX_PAGES), f"more than {MAX_PAGES} pages")
    yield within(f"Refuse a PDF of {3 * MAX_PAGES} pages", refusal_s, 2)


def _import_s(site: Site, kind: str, content: bytes, rows: int) -> float:
    evaluation, visitor = new_evaluation(site.technician, 0), site.visitor(site.technician)
    upload = visitor.get("import-rows", evaluation.pk).url
    start = time.perf_counter()
    page = visitor.send("POST", upload, files={"file": (f"rows.{kind}", content)})
    if "Refresh" in page.headers:  # The worker reads it.
        jobs = Job.objects.filter(evaluation=evaluation)
        while (job := jobs.get()).state not in (Job.State.DONE, Job.State.FAILED):
            time.sleep(_POLL_S)
        page = visitor.send("GET", job.next_url)
    form = next(own for own in lxml.html.fromstring(page.text).forms if "radio" in own.fields)
    fields = [*form.form_values(), ("action", "append")]
    visitor.send("POST", page.url, data=fields, allow_redirects=False)
    taken_s = time.perf_counter() - start
    if evaluation.rows.count() != rows:
        raise RuntimeError(f"{evaluation.rows.count()} of the {rows} rows of {kind} were stored.")
    return taken_s


def _refusal_s(site: Site, kind: str, content: bytes, words: str) -> float:
    evaluation, visitor = new_evaluation(site.technician, 0), site.visitor(site.technician)
    upload = visitor.get("import-rows", evaluation.pk).url
    start = time.perf_counter()
    page = visitor.send("POST", upload, files={"file": (f"rows.{kind}", content)})
    if words not in page.text:
        raise RuntimeError(f"The {kind} was not refused.")
    return time.perf_counter() - start


def _xlsx(count: int) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(power_lines(count)):
            sheet.write_row(number, 0, line)
    return content.getvalue()


def _pdf(pages: int) -> bytes:
    """A Word file that LibreOffice exports: every page a full table, under a running header."""
    document = docx.Document()
    document.styles["Normal"].font.size = Pt(7)
    document.sections[0].header.paragraphs[0].text = "Example Test Lab"
    headings, *rows = power_lines(pages * _ROWS_A_PAGE)
    for start in range(0, len(rows), _ROWS_A_PAGE):
        document.add_paragraph().paragraph_format.page_break_before = start > 0
        lines = [headings, *rows[start : start + _ROWS_A_PAGE]]
        table = document.add_table(len(lines), len(headings), "Table Grid")
        for row, line in zip(table.rows, lines, strict=True):
            for cell, text in zip(row.cells, line, strict=True):
                cell.text = text
    with tempfile.TemporaryDirectory() as folder:
        document.save(f"{folder}/rows.docx")
        convert_to_pdf(Path(folder, "rows.docx"))
        content = Path(folder, "rows.pdf").read_bytes()
    if len(PdfReader(io.BytesIO(content)).pages) != pages:
        raise RuntimeError(f"The PDF does not have {pages} pages.")
    return content


def _long_docx(rows: int) -> bytes:
    document, content = docx.Document(), io.BytesIO()
    table = document.add_table(1, 3)
    for cell, text in zip(table.rows[0].cells, ("2437", "20", "3"), strict=True):
        cell.text = text
    row = table.rows[0]._tr
    row.getparent().extend(copy.deepcopy(row) for _ in range(rows))
    document.save(content)
    return content.getvalue()


def _blank_pdf(pages: int) -> bytes:
    writer, content = PdfWriter(), io.BytesIO()
    for _ in range(pages):
        writer.add_blank_page(595, 842)
    writer.write(content)
    return content.getvalue()
