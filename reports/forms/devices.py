from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms

from reports.display import as_decimal
from reports.forms.contents import language_field
from reports.forms.fields import FrequencyField, NameField, QuantityField
from reports.forms.versioned import VersionedForm
from reports.models import Antenna, Device, Radio
from reports.tables import quantities
from reports.tables.rows import EVERY_SET
from reports.tables.text import plain, says_nothing
from reports.workflow.devices import changes as devices


class DeviceForm(VersionedForm):
    language = language_field("Applicant’s language", "the applicant’s names")

    class Meta:
        model = Device
        fields = (
            "applicant",
            "applicant_address",
            "product",
            "brand",
            "model_names",
            "fcc_id",
            "ised_number",
            "manufacturer",
            "manufacturer_address",
            "model_differences",
            "hvin",
            "pmn",
            "fvin",
            "language",
        )
        widgets = dict.fromkeys(
            ("applicant_address", "manufacturer_address", "model_differences"),
            forms.Textarea({"rows": 2}),
        )
        help_texts = {
            "product": "What it is, such as “Dual-band access point”.",
            "model_names": "All that the report covers, separated by commas.",
        }

    def clean_language(self) -> str:
        """A new device of a known applicant has that applicant's."""
        if (stated := self.cleaned_data["language"]) or self.instance.pk:
            return str(stated)
        known = Device.objects.filter(applicant__iexact=self.cleaned_data.get("applicant", ""))
        return known.exclude(language="").values_list("language", flat=True).last() or ""

    def store(self) -> None:
        devices.save_device(self.instance, self.seen_version, self.model_fields)


def _a_name(name: str) -> None:
    if says_nothing(name):
        raise forms.ValidationError(f"In a power table “{name}” means blank. Choose another name.")


class GainForm(forms.Form):
    frequency = FrequencyField(label="Frequency range (MHz)")
    gain = QuantityField(quantities.GAIN, label="Gain (dBi)")


class _GainFormSet(forms.BaseFormSet):  # type: ignore[type-arg]
    may_be_empty = False

    def clean(self) -> None:
        if not (self.may_be_empty or any(self.errors) or self.lines()):
            raise forms.ValidationError("Give the gain for at least one frequency range.")

    def lines(self) -> list[devices.GainLine]:
        return [
            (as_decimal(span.low_mhz), as_decimal(span.high_mhz), line["gain"])
            for line in (form.cleaned_data for form in self.forms)
            if (span := line.get("frequency"))
        ]


GainFormSet = forms.formset_factory(
    GainForm, _GainFormSet, extra=3, max_num=200, absolute_max=200, validate_max=True
)


class AntennaForm(VersionedForm):
    name = NameField(
        max_length=200, validators=[_a_name], help_text="Power rows refer to it by this name."
    )
    antenna_set = NameField(
        max_length=200,
        required=False,
        help_text="Alternatives that never operate together, such as Internal and External, are "
        "in different sets. Leave it blank for an antenna that is always fitted.",
    )
    cable_loss_db = QuantityField(quantities.LOSS, label="Cable loss (dB)", required=False)

    class Meta:
        model = Antenna
        fields = ("name", "kind", "maker", "antenna_set", "cable_loss_db")

    def __init__(self, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        stored = self.instance.gains.all() if self.instance.pk and data is None else ()
        # Bound, every line counts as an extra one, so that clearing a line removes it.
        self.gains: Any = GainFormSet(
            data and {**dict(data.items()), "gains-INITIAL_FORMS": 0},
            prefix="gains",
            initial=[{"frequency": str(line.span), "gain": line.gain_dbi} for line in stored],
        )

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.gains.is_valid()])

    def clean_antenna_set(self) -> str:
        name: str = self.cleaned_data["antenna_set"]
        return "" if says_nothing(name) or plain(name) in EVERY_SET else name

    def clean_cable_loss_db(self) -> Decimal:
        return self.cleaned_data["cable_loss_db"] or Decimal(0)

    def store(self) -> None:
        devices.save_antenna(self.instance, self.gains.lines(), self.seen_version)

    def differences_from(self, current: Any) -> Iterator[tuple[str, str, str]]:
        yield from super().differences_from(current)
        stored = list(current.gains.values_list("low_mhz", "high_mhz", "gain_dbi"))
        if sorted(stored) != sorted(typed := self.gains.lines()):
            yield "Gains", _gains_as_text(stored), _gains_as_text(typed)


def _gains_as_text(lines: list[devices.GainLine]) -> str:
    return "; ".join(f"{low}-{high} MHz: {gain} dBi" for low, high, gain in lines)


class RadioForm(VersionedForm):
    name = NameField(
        max_length=200,
        validators=[_a_name],
        help_text="A transmitter that uses one mode at a time: Bluetooth, WLAN 2.4 GHz, LTE.",
    )

    class Meta:
        model = Radio
        fields = ("name",)

    def store(self) -> None:
        devices.save_radio(self.instance, self.seen_version)
