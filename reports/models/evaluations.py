"""One revision of one report: its conditions, its rule sets and its power rows."""

import uuid

from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse

from reports.display import revision_name
from reports.exposure.inputs import BODY_PART_NAMES, TIER_NAMES, Conditions
from reports.models.devices import Device
from reports.models.fields import ExactDecimalField
from reports.models.limits import LimitRevision
from reports.models.people import User
from reports.models.triggers import (
    UPDATE_OR_DELETE,
    admit_in_bulk,
    fixed_once_issued,
    keep_history,
    never_truncate,
)


class State(models.TextChoices):
    DRAFT = "draft", "Draft"
    RETURNED = "returned", "Returned"
    IN_REVIEW = "in-review", "In review"
    ISSUED = "issued", "Issued"
    ABANDONED = "abandoned", "Abandoned"


EDITABLE = (State.DRAFT, State.RETURNED)


class Use(models.TextChoices):
    WORN = "worn", "Worn or carried on the head or body"
    HELD = "held", "Held in the hand, or worn on a wrist or ankle"
    FAR = "far", "Kept 20 cm or more from people"


class Evaluation(models.Model):
    device = models.ForeignKey(Device, models.PROTECT, related_name="evaluations")
    number = models.CharField("Report number", max_length=60, blank=True)
    revision = models.PositiveSmallIntegerField(default=1)
    replaces = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="replaced_by"
    )
    reason = models.TextField("Reason for the revision", blank=True, max_length=1000)
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT, db_index=True)
    received_on = models.DateField("Sample received", null=True, blank=True)
    tested_on = models.DateField("Tested", null=True, blank=True)
    sar_report = models.CharField("SAR report number", max_length=60, blank=True)
    use = models.CharField(max_length=20, choices=Use, blank=True)  # blank: not stated
    tier = models.CharField(max_length=20, choices=list(TIER_NAMES.items()), default="general")
    distance_cm = ExactDecimalField(default=20)
    market_distances_cm = models.JSONField(default=dict, blank=True)  # by market, where it differs
    body_part = models.CharField(
        max_length=20, choices=list(BODY_PART_NAMES.items()), default="trunk"
    )
    route = models.CharField(max_length=40, blank=True)  # that the report names, where it holds
    solve_gain = models.BooleanField(default=False)
    reflection = ExactDecimalField(default=1)
    together = models.JSONField(default=list, blank=True)  # lists of radios' names
    alone = models.JSONField(default=list, blank=True)  # radios stated to transmit with no other
    options = models.JSONField(default=dict, blank=True)  # fields of documents' Options
    test_site = models.TextField(blank=True, max_length=500)
    power_source = models.TextField("Source of the powers", blank=True, max_length=500)
    notes = models.JSONField(default=list, blank=True)  # fields of documents' Note
    market_numbers = models.JSONField(default=dict, blank=True)  # by market, where one is typed
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="evaluations")
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True, db_index=True)
    version = models.PositiveIntegerField(default=1)
    rows_version = models.PositiveIntegerField(default=1)  # rises when any row changes

    class Meta:
        constraints = (
            models.UniqueConstraint(
                Lower("number"),
                "revision",
                condition=~models.Q(number="") & ~models.Q(state="abandoned"),
                name="one_report_per_number_and_revision",
            ),
        )
        triggers = (keep_history(evaluation="changed.id"),)

    def __str__(self) -> str:
        return f"{self.number or 'Unnumbered'} {revision_name(self.revision)}"

    def get_absolute_url(self) -> str:
        return reverse("results", args=[self.pk])

    @property
    def is_editable(self) -> bool:
        return self.state in EDITABLE

    @property
    def is_superseded(self) -> bool:
        successor = getattr(self, "replaced_by", None)
        return successor is not None and successor.state == State.ISSUED

    @property
    def markets(self) -> list[str]:
        """Those of its rule sets, so that none can be named and go unassessed."""
        return list(dict.fromkeys(pin.revision.market for pin in self.pinned_rules.all()))

    def conditions(self) -> Conditions:
        return Conditions(
            tier="occupational" if self.tier == "occupational" else "general",
            distance_cm=float(self.distance_cm),
            reflection=float(self.reflection),
            together=tuple(map(tuple, self.together)),
            alone=tuple(self.alone),
            body_part="limb" if self.body_part == "limb" else "trunk",
            market_distances_cm=tuple(
                (market, float(cm)) for market, cm in sorted(self.market_distances_cm.items())
            ),
            route=self.route,
            solve_gain=self.solve_gain,
        )


class PinnedRules(models.Model):
    """A rule set that an evaluation uses, held at one revision until someone moves it."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="pinned_rules")
    revision = models.ForeignKey(LimitRevision, models.PROTECT, related_name="pins")
    fallback = models.ForeignKey(LimitRevision, models.PROTECT, null=True, related_name="+")
    far_exemption = models.ForeignKey(LimitRevision, models.PROTECT, null=True, related_name="+")
    caps = models.ForeignKey(LimitRevision, models.PROTECT, null=True, related_name="+")
    position = models.PositiveSmallIntegerField(default=0)

    class Meta:
        ordering = ("position", "revision__table_id")
        triggers = (keep_history(evaluation="changed.evaluation_id"),)

    def __str__(self) -> str:
        return str(self.revision)


class PowerRow(models.Model):
    """`cells` maps column keys to text exactly as typed, so that a bad cell is kept too."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="rows", db_index=False)
    key = models.UUIDField(default=uuid.uuid4)  # a client may choose it, so a resend adds nothing
    position = models.IntegerField()
    cells = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ("position", "id")
        constraints = (models.UniqueConstraint("evaluation", "key", name="one_row_per_key"),)
        triggers = (
            admit_in_bulk(),
            keep_history(evaluation="changed.evaluation_id", operation=UPDATE_OR_DELETE),
            fixed_once_issued(UPDATE_OR_DELETE),
            never_truncate(),
        )

    def __str__(self) -> str:
        return str(self.key)


class KnownVerdict(models.Model):
    """Spares lists the calculation. It counts only while `stamp` matches the inputs' versions."""

    evaluation = models.OneToOneField(
        Evaluation, models.CASCADE, primary_key=True, related_name="known_verdict"
    )
    stamp = models.TextField()
    verdict = models.CharField(max_length=20)

    def __str__(self) -> str:
        return self.verdict
