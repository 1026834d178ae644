"""A table between its upload and its import, and what people have said of earlier ones."""

import uuid

from django.db import models
from django.urls import reverse

from reports.models import evidence  # noqa: F401  # Its triggers must be known when apps load.
from reports.models.evaluations import Evaluation
from reports.models.people import User


class PendingImport(models.Model):
    """Kept, emptied, after the import too, so that sending the form again adds nothing."""

    key = models.UUIDField(primary_key=True, default=uuid.uuid4)
    evaluation = models.ForeignKey(Evaluation, models.CASCADE, null=True, related_name="+")
    starts_job = models.BooleanField(default=False)  # and has no evaluation until it has done so
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    file_name = models.CharField(max_length=200, blank=True)  # blank for pasted text
    content = models.BinaryField()
    parsed = models.BinaryField(null=True)  # by tables.files.packing, once it has been
    sheets = models.JSONField(default=list)
    columns = models.JSONField(default=dict)  # a signature -> as RememberedColumns.columns
    choices = models.JSONField(default=dict)  # answers, and cells filled, retyped or left out
    radio = models.CharField(max_length=200, blank=True)  # for rows that name none
    plan = models.BinaryField(null=True)  # the last preview, so that importing reads nothing again
    imported_rows = models.PositiveIntegerField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.file_name or "Pasted text"

    def get_absolute_url(self) -> str:
        return reverse("import-preview", args=[self.evaluation_id, self.key])

    @property
    def pasted_text(self) -> str:
        return "" if self.file_name else bytes(self.content).decode()


class RememberedColumns(models.Model):
    signature = models.CharField(primary_key=True, max_length=24)  # of a table's headings
    columns = models.JSONField()  # a column's index -> its role and unit

    def __str__(self) -> str:
        return self.signature


class RememberedAnswer(models.Model):
    """A point's key changes with its question, readings and figures, so it fits no other point."""

    point = models.TextField(primary_key=True)
    reading = models.TextField()  # its key
    by_name = models.TextField()
    at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.point
