import json
from decimal import Decimal

from django.db import models

from reports.models.triggers import never_change, never_truncate

# A deleted device or draft has no page left, so the lab's history says where it went.
OF_LAB = models.Q(device_id=None, evaluation_id=None) | models.Q(
    subject__in=("device", "evaluation"), after__isnull=True
)


class ExactDecoder(json.JSONDecoder):
    """Reads 5.40 as it was typed."""

    def __init__(self) -> None:
        super().__init__(parse_float=Decimal)


class HistoryEntry(models.Model):
    """One change, written by a trigger. It has no foreign keys, since it outlives its subject."""

    at = models.DateTimeField()  # the start of the transaction, so one action's entries share it
    user_id = models.BigIntegerField(null=True)
    user_name = models.TextField()  # as it was then
    via = models.TextField()  # form, grid, import, api, ...; blank for direct SQL
    subject = models.TextField()  # the model's name in lower case
    subject_id = models.BigIntegerField()
    device_id = models.BigIntegerField(null=True)
    evaluation_id = models.BigIntegerField(null=True)
    before = models.JSONField(null=True, decoder=ExactDecoder)
    after = models.JSONField(null=True, decoder=ExactDecoder)
    # Only tells a committing transaction which entries are its own. A restore reuses the numbers.
    transaction = models.BigIntegerField(
        db_default=models.Func(template="pg_current_xact_id()::text::bigint")
    )

    class Meta:
        triggers = (never_change(), never_truncate())
        indexes = (
            models.Index(fields=["evaluation_id", "id"]),
            models.Index(
                fields=["device_id", "id"],
                name="history_of_device",
                condition=models.Q(device_id__isnull=False),
            ),
            models.Index(fields=["id"], name="history_of_lab", condition=OF_LAB),
        )

    def __str__(self) -> str:
        return f"{self.subject} {self.subject_id} at {self.at}"

    @property
    def is_change_of_state(self) -> bool:
        """A step of the review, which changes none of the evaluation's data."""
        if self.subject != "evaluation" or not (self.before and self.after):
            return False
        return bool(self.before | {"state": self.after["state"]} == self.after)
