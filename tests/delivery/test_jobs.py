from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from reports.documents.errors import DocumentError
from reports.models import Device, Job
from reports.workflow import documents, workers
from reports.workflow.actors import acting_as
from reports.workflow.jobs import start_job
from reports.workflow.rows.storing import add_rows
from tests.delivery.reading import pdf_text, word_text
from tests.delivery.spreadsheets import sheets_of, table
from tests.fixtures_lab import ROW
from tests.fixtures_review import fresh


@pytest.fixture
def all_are_large(monkeypatch):
    monkeypatch.setattr(documents, "MOST_ROWS_AT_ONCE", 0)


def age_jobs(**by):
    Job.objects.update(created_at=timezone.now() - timedelta(**by))


def test_a_large_document_is_made_once_by_the_worker(
    make_evaluation, client_of, reviewer, run_jobs
):
    client = client_of(reviewer)
    url = reverse("document-xlsx", args=[make_evaluation([ROW] * 201).pk])
    progress_url = client.get(url).url
    assert client.get(url).url == progress_url
    waiting = client.get(progress_url)
    assert waiting["Refresh"] == f"2; url={progress_url}"
    assert "Waiting for its turn" in waiting.text
    age_jobs(seconds=10)
    assert "No worker is running" in client.get(progress_url).text
    run_jobs()
    assert client.get(progress_url)["Refresh"] == f"0; url={url}"
    assert len(table(sheets_of(client.get(url).content)["Inputs"])) == 201
    assert Job.objects.count() == 1


def test_many_rows_are_large_only_where_they_are_printed(make_evaluation, reviewer):
    brief = make_evaluation([ROW] * 201)
    full = make_evaluation([ROW] * 201, options={"power_table": True})
    assert "0.5885" in pdf_text(documents.document_file(brief, "pdf", reviewer).content)
    assert isinstance(documents.document_file(full, "pdf", reviewer), Job)


@pytest.mark.usefixtures("all_are_large")
class TestLargeDocuments:
    def test_a_preview_waits_in_its_frame(self, evaluation, client_of, technician, run_jobs):
        client = client_of(technician)
        progress_url = client.get(reverse("document-preview", args=[evaluation.pk])).url
        assert "Sign out" not in client.get(progress_url).text
        run_jobs()
        assert "0.5885" in pdf_text(client.get(progress_url, follow=True).content)

    def test_a_kept_file_serves_only_its_own_inputs(
        self, evaluation, reviewer, run_jobs, issue_evaluation
    ):
        def word():
            assert isinstance(documents.document_file(fresh(evaluation), "docx", reviewer), Job)
            run_jobs()
            return word_text(documents.document_file(fresh(evaluation), "docx", reviewer).content)

        assert "Added" not in word()
        with acting_as(evaluation.prepared_by, "form"):
            add_rows(evaluation, [ROW | {"mode": "Added"}])
        assert {"Added", "DRAFT"} <= set(word().split())
        issue_evaluation(evaluation)
        assert "DRAFT" not in word()

    def test_an_edit_while_waiting_is_told(self, evaluation, reviewer, client_of, run_jobs):
        job = documents.document_file(evaluation, "pdf", reviewer)
        add_rows(evaluation, [ROW])
        run_jobs()
        assert "changed while this waited" in client_of(reviewer).get(job.get_absolute_url()).text

    def test_a_failure_is_told_once_and_then_tried_again(self, evaluation, reviewer, run_jobs):
        Device.objects.update(product="\U00013000")
        first = documents.document_file(fresh(evaluation), "pdf", reviewer)
        run_jobs()
        with pytest.raises(DocumentError, match=r"U\+13000"):
            documents.document_file(fresh(evaluation), "pdf", reviewer)
        assert documents.document_file(fresh(evaluation), "pdf", reviewer).pk != first.pk

    def test_a_job_whose_workers_keep_dying_is_reported(self, evaluation, reviewer, client_of):
        job = documents.document_file(evaluation, "pdf", reviewer)
        for _ in range(3):
            workers.retry_abandoned_jobs()  # leaves alone a job that is only waiting
            DBTaskResult.objects.ready().get().claim("a worker that is gone")
            workers.retry_abandoned_jobs()
        assert not workers.has_work()
        assert "each of 3 attempts" in client_of(reviewer).get(job.get_absolute_url()).text

    def test_files_are_kept_for_a_day(self, evaluation, reviewer, run_jobs):
        documents.document_file(evaluation, "xlsx", reviewer)
        run_jobs()
        for hours, left in (23, 1), (25, 0):
            age_jobs(hours=hours)
            workers.delete_old_jobs()
            assert Job.objects.count() == left


def half_done(progress):
    Device.objects.update(product="Half done")
    raise KeyError("a secret detail")


def test_a_crash_undoes_the_work_and_is_logged(evaluation, reviewer, run_jobs, client_of, caplog):
    job = start_job(
        half_done, {}, key="k", title="Trying", user=reviewer, evaluation=evaluation, next_url="/"
    )
    run_jobs()
    page = client_of(reviewer).get(job.get_absolute_url()).text
    assert "Trying failed" in page
    assert "secret" not in page
    assert "secret" in caplog.text
    assert Device.objects.get().product == "Access point"
