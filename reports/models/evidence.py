"""The files that an evaluation's rows came from, and what people said of them."""

import pgtrigger
from django.db import models

from reports.models.evaluations import Evaluation
from reports.models.people import User
from reports.models.triggers import EVERY_CHANGE, keep_history, never_truncate


def _fixed_unless_draft() -> pgtrigger.Trigger:
    return pgtrigger.Trigger(
        name="fixed_unless_draft",
        when=pgtrigger.Before,
        operation=EVERY_CHANGE,
        func="""
            IF EXISTS (
                SELECT FROM reports_evaluation
                WHERE id IN (OLD.evaluation_id, NEW.evaluation_id)
                  AND state IN ('in-review', 'issued')
            ) THEN
                RAISE EXCEPTION 'The sources of a submitted or issued evaluation cannot change';
            END IF;
            RETURN COALESCE(NEW, OLD);
        """,
    )


def _never_update() -> pgtrigger.Trigger:
    """It may still go with the draft that it belongs to."""
    return pgtrigger.Protect(name="never_update", operation=pgtrigger.Update)


class SourceFile(models.Model):
    """An evaluation's copies and revisions share it."""

    content = models.BinaryField()
    parsed = models.BinaryField()  # by tables.files.packing

    class Meta:
        triggers = (_never_update(), never_truncate())

    def __str__(self) -> str:
        return f"File {self.pk}"


class Source(models.Model):
    """One import into one evaluation. Nothing removes it but deleting the whole draft."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="sources")
    file = models.ForeignKey(SourceFile, models.PROTECT, related_name="sources")
    file_name = models.CharField(max_length=200, blank=True)  # blank for pasted text
    sha256 = models.CharField(max_length=64)
    imported_by = models.TextField()
    imported_at = models.DateTimeField()
    imported_into = models.TextField(blank=True)  # the evaluation, where that was another
    transcript = models.BinaryField()  # by workflow.evidence.transcripts

    class Meta:
        ordering = ("id",)
        verbose_name = "source file"
        triggers = (
            keep_history(
                evaluation="changed.evaluation_id",
                omit=("transcript", "sha256", "imported_by", "imported_into"),
            ),
            _fixed_unless_draft(),
            never_truncate(),
        )

    def __str__(self) -> str:
        return self.file_name or "Pasted text"


class Answer(models.Model):
    """To an open point, or a correction to how the file was read. A later one replaces it."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="answers")
    source = models.ForeignKey(Source, models.CASCADE, related_name="answers")
    point = models.TextField(blank=True)  # its key; blank for a correction
    question = models.TextField()
    reading = models.TextField()
    how = models.TextField()  # such as "at the import"
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    by_name = models.TextField()  # as it was then
    at = models.DateTimeField()

    class Meta:
        ordering = ("id",)
        triggers = (
            keep_history(
                evaluation="changed.evaluation_id", omit=("point", "how", "by_name", "at")
            ),
            _fixed_unless_draft(),
            _never_update(),
            never_truncate(),
        )

    def __str__(self) -> str:
        return self.reading
