"""The evidence is part of the record, and no part of the public report."""

import pytest
from django.db import InternalError, connection, transaction
from django.urls import reverse

from reports.documents.attachment import read_attachment
from reports.models.evidence import SourceFile
from reports.workflow.evaluations.copies import copy_evaluation
from reports.workflow.evaluations.drafts import delete_draft
from reports.workflow.review.revisions import revise
from reports.workflow.review.steps import submit
from tests.depth import thorough_only
from tests.evidence.importing import CLEAN, DOUBTFUL, answer, import_table

COLUMNS = "evaluation_id, source_id, point, question, reading, how, by_id, by_name, at"
CHANGES = (
    "UPDATE reports_source SET file_name = 'other.csv'",
    "DELETE FROM reports_source",
    "UPDATE reports_answer SET by_name = 'Nobody'",
    "DELETE FROM reports_answer",
    f"INSERT INTO reports_answer ({COLUMNS}) SELECT {COLUMNS} FROM reports_answer",
    "UPDATE reports_sourcefile SET content = ''",
    "TRUNCATE reports_answer",
)
IMPORT = """
from reports.models import Evaluation, User
from reports.workflow.accounts.setup import set_up
from tests.evidence.importing import *

set_up(User(username="ada", name="Ada"), "Lab", with_examples=True)
ada, evaluation = User.objects.get(), Evaluation.objects.filter(distance_cm=20).first()
answer(import_table(evaluation, ada, DOUBTFUL, replace=True), ada, min)
"""
SHOW = """
from reports.models.evidence import Source
from tests.evidence.importing import *

source = Source.objects.get()
print(bytes(source.file.content) == DOUBTFUL.encode(), warnings_of(source.evaluation))
"""


@pytest.fixture
def answered(make_evaluation, technician):
    evaluation = import_table(make_evaluation([]), technician, DOUBTFUL, name="bench-notes.csv")
    answer(evaluation, technician, min)
    return evaluation


@pytest.mark.parametrize("state", ["in review", "issued"])
def test_the_database_refuses_every_change(answered, technician, issue_evaluation, state):
    submit(answered, technician)
    if state == "issued":
        issue_evaluation(answered)
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        for change in CHANGES:
            with pytest.raises(InternalError), transaction.atomic():
                cursor.execute(change)


def test_a_revision_shows_the_file_and_who_answered(
    answered, technician, reviewer, issue_evaluation, client_of
):
    issued, client = issue_evaluation(answered), client_of(reviewer)
    for evaluation in (issued, revise(issued, technician, "Address corrected")):
        page = client.get(reverse("sources", args=[evaluation.pk]))
        assert "Answered by Test Technician" in page.text
        assert "1.255" in page.text
        assert 'name="answer"' not in page.text
        file = client.get(reverse("source-file", args=[evaluation.pk]), {"file": 1})
        assert file.content == DOUBTFUL.encode()
        assert file["Content-Disposition"] == 'attachment; filename="bench-notes.csv"'


def test_the_public_attachment_holds_none_of_it(answered, issue_evaluation):
    pdf = bytes(issue_evaluation(answered).issued_report.pdf)
    attached = read_attachment(pdf).to_json().decode()
    assert "802.11g" in attached
    assert "bench-notes" not in attached
    assert "drift" not in attached


def test_the_history_tells_of_the_file_and_the_answer(answered, reviewer, client_of):
    history = client_of(reviewer).get(reverse("history", args=[answered.pk])).text
    assert "Test Technician added the source file, with file name “bench-notes.csv”." in history
    assert "Test Technician added the answer, with " in history


def test_a_file_goes_only_with_the_last_draft_that_has_it(answered, technician, make_evaluation):
    copy = copy_evaluation(answered, prepared_by=technician)
    for doomed, files in ((answered, 2), (copy, 2)):
        delete_draft(doomed)
        import_table(make_evaluation([], number=""), technician, CLEAN)
        assert SourceFile.objects.count() == files


@thorough_only
def test_it_survives_backup_and_restore(install, tmp_path):
    original, restored = install(migrated=True), install(migrated=True)
    original.run("shell", "-c", IMPORT)
    original.run("backup", tmp_path / "lab.zip")
    restored.run("restore", tmp_path / "lab.zip")
    shown = restored.run("shell", "-c", SHOW).stdout
    assert "True {'lower-reading'" in shown
    assert "Ada answered" in shown
