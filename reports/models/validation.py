"""Validations of the software as they were run, and the lab's acceptance of one."""

from django.db import models
from django.urls import reverse

from reports.models.people import User
from reports.models.triggers import keep_history, never_change, never_truncate


class ValidationRun(models.Model):
    run_at = models.DateTimeField()
    run_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # null: a command
    software_version = models.TextField()
    calculation = models.PositiveIntegerField()  # exposure.corrections.CALCULATION
    revisions = models.JSONField()  # the number of each table's revision in force, by its key
    passed = models.BooleanField()
    summary = models.TextField()
    record = models.TextField()  # every case and check, as JSON

    class Meta:
        ordering = ("-id",)
        triggers = (keep_history(omit=("record", "revisions")), never_change(), never_truncate())

    def __str__(self) -> str:
        return f"Validation {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("validation-run", args=[self.pk])


class ValidationAcceptance(models.Model):
    run = models.OneToOneField(ValidationRun, models.PROTECT, related_name="acceptance")
    accepted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    accepted_as = models.TextField()  # their name then
    accepted_at = models.DateTimeField(auto_now_add=True)
    note = models.TextField(blank=True)

    class Meta:
        triggers = (keep_history(), never_change(), never_truncate())

    def __str__(self) -> str:
        return f"{self.run}, accepted by {self.accepted_as}"
