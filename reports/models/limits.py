"""Limit tables as the lab keeps them: a table has revisions, and a revision has lines."""

import pgtrigger
from django.db import models
from django.urls import reverse

from reports.exposure.inputs import TIER_NAMES
from reports.models.fields import ExactDecimalField
from reports.models.people import User
from reports.models.triggers import keep_history, never_change, never_truncate


class LimitTable(models.Model):
    key = models.SlugField(unique=True)
    kind = models.CharField(max_length=20)  # exposure.rules.Kind
    fallback = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    far_exemption = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    version = models.PositiveIntegerField(default=1)  # rises as drafts are saved and closed

    class Meta:
        ordering = ("id",)
        triggers = (keep_history(),)

    def __str__(self) -> str:
        return self.key

    def get_absolute_url(self) -> str:
        return reverse("limit-table", args=[self.key])


class LimitDetails(models.Model):
    name = models.CharField(max_length=200)
    market = models.CharField(max_length=200)
    citation = models.CharField(max_length=300, blank=True)
    method_citation = models.CharField(max_length=300, blank=True)
    unit = models.CharField(max_length=10, default="W/m²")
    mobile_only = models.BooleanField(default=False)
    prints_fields = models.BooleanField(default=False)
    superseded_by = models.CharField(max_length=300, blank=True)
    # What no source settled. No form offers it, so it passes to every later revision and copy.
    unconfirmed = models.TextField(blank=True)

    class Meta:
        abstract = True


class LimitDraft(LimitDetails):
    """A table's next revision. `lines` holds cells as typed, so that a bad one is kept too."""

    table = models.OneToOneField(LimitTable, models.CASCADE, related_name="draft")
    lines = models.JSONField(default=list)
    edited_by = models.JSONField(null=True)  # users' ids; null where nobody recorded them

    def __str__(self) -> str:
        return self.name

    @property
    def version(self) -> int:
        """The table's, which outlives the draft: no later draft can be taken for this one."""
        return self.table.version


class LimitRevision(LimitDetails):
    """Once `published_at` is set, neither it nor its lines can change."""

    table = models.ForeignKey(LimitTable, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    effective_on = models.DateField(null=True, blank=True)
    reason = models.TextField(blank=True, max_length=1000)
    published_at = models.DateTimeField(null=True, blank=True)
    published_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    confirmed = models.JSONField(default=list, blank=True)  # the questions that publishing asked
    drafted_by = models.TextField(blank=True)  # the names of those who changed its draft

    class Meta:
        constraints = (models.UniqueConstraint("table", "number", name="one_revision_per_number"),)
        triggers = (keep_history(), never_change(pgtrigger.Q(old__published_at__isnull=False)))

    def __str__(self) -> str:
        return f"{self.name}, revision {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("limit-revision", args=[self.table.key, self.number])

    @property
    def awaits_confirmation(self) -> bool:
        return bool(self.unconfirmed) and not hasattr(self, "confirmation")

    @property
    def is_shipped(self) -> bool:
        """As it came with Farfield. A person published every other revision."""
        return self.number == 1 and self.published_by_id is None


class LimitConfirmation(models.Model):
    """An admin's word that one revision agrees with the lab's own copy of the standard."""

    revision = models.OneToOneField(LimitRevision, models.PROTECT, related_name="confirmation")
    edition = models.CharField(max_length=300)
    confirmed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    confirmed_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        triggers = (keep_history(), never_change(), never_truncate())

    def __str__(self) -> str:
        return self.edition


class LimitLine(models.Model):
    """Limits are text, such as 180/f^2; blank where the regulation gives none."""

    revision = models.ForeignKey(LimitRevision, models.CASCADE, related_name="lines")
    tier = models.CharField(max_length=20, choices=list(TIER_NAMES.items()))
    low_mhz = ExactDecimalField()
    high_mhz = ExactDecimalField()
    e_v_m = models.TextField(blank=True)
    h_a_m = models.TextField(blank=True)
    density = models.TextField(blank=True)
    minutes = models.TextField(blank=True)
    threshold_w = models.TextField(blank=True)
    plane_wave = models.BooleanField(default=False)
    figures = models.JSONField(default=list, blank=True)  # [name, number] pairs, in order
    texts = models.JSONField(default=list, blank=True)  # [name, words] pairs, in order

    class Meta:
        ordering = ("tier", "low_mhz", "id")
        triggers = (
            keep_history(),
            pgtrigger.Trigger(
                name="never_change",
                when=pgtrigger.Before,
                operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
                func="""
                    IF EXISTS (
                        SELECT FROM reports_limitrevision
                        WHERE id IN (OLD.revision_id, NEW.revision_id) AND published_at IS NOT NULL
                    ) THEN
                        RAISE EXCEPTION 'The lines of a published limit revision cannot change';
                    END IF;
                    RETURN COALESCE(NEW, OLD);
                """,
            ),
        )

    def __str__(self) -> str:
        return f"{self.tier} {self.low_mhz}-{self.high_mhz} MHz"
