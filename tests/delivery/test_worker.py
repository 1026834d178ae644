"""A real worker process, on the test's database."""

import subprocess
import sys
import time
from contextlib import closing

import psutil
import pytest
from django.db import connection, connections, transaction

from reports.models import Job
from reports.workflow.documents import document_file
from reports.workflow.jobs import start_job
from reports.workflow.workers import living_workers, present_as_worker
from tests.delivery.reading import pdf_text
from tests.depth import thorough_only
from tests.fixtures_lab import ROW
from tests.operations.installations import MANAGE, eventually, is_alive, sharing_the_database


@pytest.fixture
def start_worker(transactional_db):
    started = []

    def start():
        command = [sys.executable, MANAGE, "worker"]
        started.append(subprocess.Popen(command, env=sharing_the_database()))
        return started[-1]

    yield start
    for worker in started:
        worker.terminate()
        worker.wait(30)


@pytest.fixture
def hold_up_jobs():
    """A job then waits for the power rows, so that it is sure to be killed midway."""
    other = connections.create_connection("default")

    def hold_up():
        other.cursor().execute("BEGIN; LOCK TABLE reports_powerrow")
        return other.close

    yield hold_up
    other.close()


def a_third(progress):
    progress(1 / 3)
    with closing(connections.create_connection("default")) as other, other.cursor() as cursor:
        cursor.execute("SELECT state || ' ' || percent FROM reports_job")
        return cursor.fetchone()[0].encode()


def test_progress_is_seen_from_outside_the_job(transactional_db, evaluation, reviewer, run_jobs):
    start_job(a_third, {}, key="k", title="", user=reviewer, evaluation=evaluation, next_url="/")
    run_jobs()
    assert bytes(Job.objects.get().content) == b"running 33"


def test_a_worker_outlasts_the_servers_idle_timeouts(transactional_db, monkeypatch):
    timeouts = "-c idle_session_timeout=500 -c idle_in_transaction_session_timeout=500"
    monkeypatch.setenv("PGOPTIONS", timeouts)
    connection.close()
    with closing(connection), present_as_worker() as name, transaction.atomic():
        assert name in living_workers()
        time.sleep(0.8)
        connection.cursor().execute("SELECT pg_stat_clear_snapshot()")
        assert name in living_workers()


@thorough_only
def test_a_killed_workers_job_is_finished_by_the_next(
    start_worker, hold_up_jobs, make_evaluation, reviewer
):
    rows = [ROW | {"mode": f"Mode-{number}."} for number in range(201)]
    evaluation = make_evaluation(rows)
    job = Job.objects.filter(pk=document_file(evaluation, "pdf", reviewer).pk)

    release = hold_up_jobs()
    first = start_worker()
    eventually(job.filter(state="running").exists)
    (child,) = psutil.Process(first.pid).children()
    first.kill()
    eventually(lambda: not is_alive(child) and not living_workers())
    release()
    assert job.get().state == "running"

    second = start_worker()
    (child,) = eventually(psutil.Process(second.pid).children)
    eventually(job.filter(state="done").exists)
    assert job.get().attempts == 2
    text = pdf_text(document_file(evaluation, "pdf", reviewer).content)
    assert all(row["mode"] in text for row in rows)

    # The process that held the document's memory ends, and a fresh one takes its place.
    eventually(lambda: not is_alive(child) and living_workers())
    (first_name,) = living_workers()
    cut_off = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = %s"
    connection.cursor().execute(cut_off, [first_name])
    eventually(lambda: living_workers() - {first_name})
    second.terminate()
    assert second.wait(30) == 0
    eventually(lambda: not living_workers())
