from django.db import models

from reports.models.triggers import keep_history


class Lab(models.Model):
    """The one lab that this installation serves: its letterhead and its policies."""

    id = models.SmallIntegerField(primary_key=True, default=1)
    name = models.CharField("Lab name", max_length=200)
    address = models.TextField(blank=True, max_length=500)
    telephone = models.CharField(max_length=60, blank=True)
    accreditation = models.CharField("Accreditation line", max_length=300, blank=True)
    accent_colour = models.CharField(max_length=7, default="#14507a")
    logo_png = models.BinaryField(default=b"")
    introduction = models.TextField(blank=True, max_length=4000)
    decision_rule = models.TextField(blank=True, max_length=4000)
    disclaimer = models.TextField(blank=True, max_length=4000)
    attach_data = models.BooleanField(default=True)
    language = models.CharField(max_length=10, blank=True)
    technicians_download = models.BooleanField(default=False)
    allow_self_approval = models.BooleanField(default=False)
    second_admin_publishes = models.BooleanField(default=False)  # of limit tables
    preferred_rules = models.CharField(  # a table's key
        "Preferred FCC procedure", max_length=60, default="fcc-sar-exclusion"
    )
    default_options = models.JSONField(default=dict, blank=True)  # fields of documents' Options
    version = models.PositiveIntegerField(default=1)

    class Meta:
        constraints = (models.CheckConstraint(condition=models.Q(id=1), name="one_lab"),)
        triggers = (keep_history(omit=("logo_png",)),)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def get(cls) -> "Lab":
        """An unsaved, blank lab until set-up has named it."""
        return cls.objects.first() or cls()
