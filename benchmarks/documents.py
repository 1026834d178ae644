"""PDFs, against the baseline: LibreOffice converting the same document's Word file."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil

from benchmarks.figures import Figure, duration, growth, median_s, within
from benchmarks.records import new_evaluation, power_csv
from benchmarks.site import Site, Visitor
from reports.documents.word import render_word
from reports.models import DraftPdf, Evaluation, Job
from reports.workflow.devices.examples import add_examples
from reports.workflow.evaluations.snapshots import snapshot_of

_POLL_S = 0.02


def run(site: Site) -> Iterator[Figure]:
    reviewer = site.visitor(site.reviewer)
    usual = add_examples(site.technician)[2]
    usual_s = median_s(lambda: _download(reviewer, usual), runs=15)
    yield _against_baseline("Usual appendix, warm server", usual, usual_s, 0.08)
    again_s = median_s(lambda: reviewer.get("document-pdf", usual.pk), runs=15)
    yield Figure("A draft PDF that has not changed", duration(again_s), "30 ms", again_s <= 0.03)
    sized = {
        rows: new_evaluation(site.technician, rows, every_row_printed=True)
        for rows in (500, 600, 5000)
    }
    times = {
        rows: median_s(lambda own=own: _download(reviewer, own), runs=3)  # type: ignore[misc]
        for rows, own in sized.items()
    }
    yield _against_baseline("600 printed rows, by the worker", sized[600], times[600], 0.25)
    yield growth("PDF, 500 to 5,000 printed rows", times[500], times[5000])
    yield _memory(site, reviewer, sized[5000])
    yield within("`evaluate --pdf`, 60 rows, beyond the command's start-up", _command_s(), 0.8)


def convert_to_pdf(source: Path) -> None:
    """By LibreOffice, beside the source."""
    profile = f"-env:UserInstallation={(source.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", source.name]
    subprocess.run(command, cwd=source.parent, check=True, capture_output=True)
    if not source.with_suffix(".pdf").exists():
        raise RuntimeError("LibreOffice wrote no PDF.")


def _command_s() -> float:
    """What `--pdf` adds to the same command without it."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "rows.csv")
        table.write_bytes(power_csv(60))
        command = [sys.executable, "manage.py", "evaluate", str(table), "--all-rows"]
        plain_s, with_pdf_s = (
            median_s(partial(subprocess.run, own, check=True, capture_output=True))
            for own in (command, [*command, "--pdf", f"{folder}/report.pdf"])
        )
    return with_pdf_s - plain_s


def _against_baseline(work: str, evaluation: Evaluation, taken_s: float, target: float) -> Figure:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "report.docx")
        source.write_bytes(render_word(snapshot_of(evaluation)))
        baseline_s = median_s(lambda: convert_to_pdf(source), runs=3)
    share = taken_s / baseline_s
    measured = f"{share:.3f} × baseline ({duration(taken_s)} against {duration(baseline_s)})"
    return Figure(work, measured, f"{target} ×", share <= target)


def _download(reviewer: Visitor, evaluation: Evaluation, watched: int = 0) -> int:
    """From the request to the last byte. Returns the largest process under `watched`, in bytes."""
    Job.objects.all().delete()  # or the last run's file would be sent again
    DraftPdf.objects.all().delete()
    response, peak = reviewer.get("document-pdf", evaluation.pk), 0
    if not response.content.startswith(b"%PDF"):
        while (job := Job.objects.get()).state not in (Job.State.DONE, Job.State.FAILED):
            peak = max([peak, *_sizes(watched)]) if watched else 0
            time.sleep(_POLL_S)
        if not reviewer.send("GET", job.next_url).content.startswith(b"%PDF"):
            raise RuntimeError(f"No PDF came back for {evaluation}.")
    return peak


def _memory(site: Site, reviewer: Visitor, evaluation: Evaluation) -> Figure:
    peak = _download(reviewer, evaluation, site.pid)
    time.sleep(2)
    left = max(_sizes(site.pid))
    measured = f"{peak / 1e6:.0f} MB, then {left / 1e6:.0f} MB"
    return Figure("Largest process during and after 5,000 rows", measured, "1 GB", peak <= 1e9)


def _sizes(server_pid: int) -> Iterator[int]:
    for process in psutil.Process(server_pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            yield process.memory_info().rss
