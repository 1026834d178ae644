"""A device with its antennas and radios. Power rows refer to those two by name."""

from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse

from reports.exposure import antennas as inputs
from reports.exposure.inputs import Span
from reports.models.fields import ExactDecimalField
from reports.models.triggers import keep_history


class Device(models.Model):
    applicant = models.CharField(max_length=200)
    applicant_address = models.TextField("Applicant’s address", blank=True, max_length=500)
    product = models.CharField(max_length=200)
    brand = models.CharField(max_length=200, blank=True)
    model_names = models.CharField("Models", max_length=500, blank=True)
    fcc_id = models.CharField("FCC ID", max_length=40, blank=True)
    ised_number = models.CharField("ISED number", max_length=40, blank=True)
    manufacturer = models.CharField(max_length=200, blank=True)
    manufacturer_address = models.TextField("Manufacturer’s address", blank=True, max_length=500)
    model_differences = models.TextField(blank=True, max_length=2000)
    hvin = models.CharField("HVIN", max_length=200, blank=True)
    pmn = models.CharField("PMN", max_length=200, blank=True)
    fvin = models.CharField("FVIN", max_length=200, blank=True)
    language = models.CharField("Applicant’s language", max_length=10, blank=True)
    version = models.PositiveIntegerField(default=1)
    antennas_version = models.PositiveIntegerField(default=1)  # rises when any antenna changes

    class Meta:
        triggers = (keep_history(device="changed.id"),)

    def __str__(self) -> str:
        return f"{self.product} ({self.model_names})" if self.model_names else self.product

    def get_absolute_url(self) -> str:
        return reverse("device", args=[self.pk])

    def antennas_by_name(self) -> dict[str, inputs.Antenna]:
        return {own.name: own.as_input() for own in self.antennas.prefetch_related("gains")}


class Antenna(models.Model):
    device = models.ForeignKey(Device, models.CASCADE, related_name="antennas")
    name = models.CharField(max_length=200)
    kind = models.CharField("Type", max_length=200, blank=True)
    maker = models.CharField(max_length=200, blank=True)
    antenna_set = models.CharField(max_length=200, blank=True)  # blank: in every set
    cable_loss_db = ExactDecimalField(default=0)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ("id",)
        constraints = (
            models.UniqueConstraint("device", Lower("name"), name="one_antenna_per_name"),
        )
        triggers = (keep_history(device="changed.device_id"),)

    def __str__(self) -> str:
        return self.name

    def as_input(self) -> inputs.Antenna:
        return inputs.Antenna(
            name=self.name,
            gains=tuple(inputs.Gain(own.span, float(own.gain_dbi)) for own in self.gains.all()),
            antenna_set=self.antenna_set,
            cable_loss_db=float(self.cable_loss_db),
            kind=self.kind,
            maker=self.maker,
        )


class AntennaGain(models.Model):
    antenna = models.ForeignKey(Antenna, models.CASCADE, related_name="gains")
    low_mhz = ExactDecimalField()
    high_mhz = ExactDecimalField()
    gain_dbi = ExactDecimalField()

    class Meta:
        ordering = ("low_mhz", "id")
        triggers = (
            keep_history(
                device="(SELECT device_id FROM reports_antenna WHERE id = changed.antenna_id)"
            ),
        )

    def __str__(self) -> str:
        return f"{self.gain_dbi} dBi at {self.span} MHz"

    @property
    def span(self) -> Span:
        return Span(float(self.low_mhz), float(self.high_mhz))


class Radio(models.Model):
    device = models.ForeignKey(Device, models.CASCADE, related_name="radios")
    name = models.CharField(max_length=200)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ("id",)
        constraints = (models.UniqueConstraint("device", Lower("name"), name="one_radio_per_name"),)
        triggers = (keep_history(device="changed.device_id"),)

    def __str__(self) -> str:
        return self.name
