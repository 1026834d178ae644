"""What was submitted, returned and issued. Postgres refuses to change any of it."""

import pgtrigger
from django.db import models
from django.db.models.functions import Upper

from reports.models.devices import Device
from reports.models.evaluations import Evaluation, PinnedRules, State
from reports.models.limits import LimitLine
from reports.models.people import User
from reports.models.triggers import fixed_once_issued, keep_history, never_change, never_truncate

MAX_COMMENT_CHARACTERS = 4000


class ReviewStep(models.Model):
    class Action(models.TextChoices):
        SUBMITTED = "submitted"
        WITHDRAWN = "withdrawn"
        RETURNED = "returned"
        ISSUED = "issued"
        ABANDONED = "abandoned"

    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="review_steps")
    action = models.CharField(max_length=20, choices=Action)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    by_name = models.TextField(default="")  # as it was then
    at = models.DateTimeField(auto_now_add=True)
    comment = models.TextField(blank=True, max_length=MAX_COMMENT_CHARACTERS)
    # An approval also keeps what it was given for.
    digest = models.CharField(max_length=64, blank=True)
    warnings = models.JSONField(default=list, blank=True)  # acknowledged: fields of findings.Kind
    own_work = models.BooleanField(default=False)

    class Meta:
        ordering = ("id",)
        triggers = (
            keep_history(evaluation="changed.evaluation_id"),
            fixed_once_issued(),
            never_change(),
            never_truncate(),
        )

    def __str__(self) -> str:
        return f"{self.evaluation} {self.action}"


class IssuedReport(models.Model):
    evaluation = models.OneToOneField(Evaluation, models.PROTECT, related_name="issued_report")
    pdf = models.BinaryField()
    pdf_sha256 = models.CharField(max_length=64, db_index=True)
    snapshot = models.TextField()  # JSON as text, since jsonb would not keep the hashed bytes
    snapshot_sha256 = models.CharField(max_length=64)
    software_version = models.CharField(max_length=40)
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField()
    # Repeated from the snapshot, so that a list need not open it to show what was issued.
    device_facts = models.JSONField(default=dict)
    prepared_by = models.TextField(default="")

    class Meta:
        triggers = (never_change(), never_truncate())

    def __str__(self) -> str:
        return str(self.evaluation)

    @property
    def market_pdfs(self) -> models.QuerySet["MarketPdf"]:
        return MarketPdf.objects.filter(evaluation=self.evaluation_id).defer("pdf")

    @property
    def device(self) -> Device:
        """As it was then. It is only for showing."""
        return Device(**self.device_facts)


class MarketPdf(models.Model):
    """One market's own document, issued with the combined one."""

    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="market_pdfs")
    market = models.TextField()
    number = models.TextField()
    pdf = models.BinaryField()
    pdf_sha256 = models.CharField(max_length=64, db_index=True)

    class Meta:
        verbose_name = "PDF for a market"
        verbose_name_plural = "PDFs for markets"
        ordering = ("id",)
        constraints = (models.UniqueConstraint("evaluation", "market", name="one_pdf_per_market"),)
        indexes = (models.Index(Upper("number"), name="market_pdf_by_number"),)
        triggers = (
            keep_history(evaluation="changed.evaluation_id", omit=("pdf",)),
            fixed_once_issued(),
            never_change(),
            never_truncate(),
        )

    def __str__(self) -> str:
        return f"{self.number} ({self.market})"


# What an issued report was made from is part of its record.
pgtrigger.register(never_change(pgtrigger.Q(old__state=State.ISSUED.value)))(Evaluation)
pgtrigger.register(fixed_once_issued(), never_truncate())(PinnedRules)
pgtrigger.register(never_truncate())(LimitLine)
