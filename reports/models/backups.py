from django.db import models


class BackupRun(models.Model):
    """One attempt at a backup. It is no record of the lab's, and backups leave it out."""

    started_at = models.DateTimeField(auto_now_add=True)
    is_scheduled = models.BooleanField()
    path = models.TextField()
    size_bytes = models.BigIntegerField(null=True)  # once it has been read back whole
    rows = models.BigIntegerField(null=True)
    failure = models.TextField(blank=True)
    is_retired = models.BooleanField(default=False)  # deleted, to keep the stated number

    class Meta:
        ordering = ("-started_at", "-id")

    def __str__(self) -> str:
        return self.path

    @property
    def is_good(self) -> bool:
        return self.size_bytes is not None
