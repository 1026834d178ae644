"""Images that reports print, and the last draft PDF of each evaluation."""

from django.db import models

from reports.models.evaluations import Evaluation
from reports.models.people import User
from reports.models.triggers import fixed_once_issued, keep_history, never_truncate


class Photograph(models.Model):
    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="photographs")
    caption = models.CharField(max_length=300)
    image = models.BinaryField()  # PNG or JPEG
    sha256 = models.CharField(max_length=64)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ("id",)
        triggers = (
            keep_history(evaluation="changed.evaluation_id", omit=("image",)),
            fixed_once_issued(),
            never_truncate(),
        )

    def __str__(self) -> str:
        return self.caption


class Signature(models.Model):
    """Apart from the account, which admins edit: only its owner may set this."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    image = models.BinaryField()  # PNG
    sha256 = models.CharField(max_length=64)

    class Meta:
        triggers = (keep_history(omit=("image",)),)

    def __str__(self) -> str:
        return f"The signature of {self.user}"


class DraftPdf(models.Model):
    """Spares a second rendering. It is no record, and counts only while `stamp` matches."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="+", db_index=False)
    market = models.TextField()  # blank for the combined document
    stamp = models.TextField()
    pdf = models.BinaryField()

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["evaluation", "market"], name="one_draft_pdf"),
        )

    def __str__(self) -> str:
        return self.stamp
