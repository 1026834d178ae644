"""Copying an evaluation for a variant model."""

from django import forms
from django.db import transaction
from django.http import QueryDict

from reports.forms.evaluations import number_field, unused_number
from reports.models import Device, Evaluation, User
from reports.workflow.evaluations.copies import copy_device, copy_evaluation
from reports.workflow.refusals import Refused

_OF_APPLICANT = ("applicant", "applicant_address", "brand", "manufacturer", "manufacturer_address")
_OF_VARIANT = (
    *_OF_APPLICANT,
    "product",
    "model_names",
    "fcc_id",
    "ised_number",
    "hvin",
    "pmn",
    "fvin",
)


class CopyForm(forms.Form):
    number = number_field()
    target = forms.ChoiceField(
        label="The copy is for",
        widget=forms.RadioSelect,
        initial="variant",
        choices=[
            ("variant", "A variant: a new device, with its own copy of the antennas and radios"),
            ("same", "The same device"),
        ],
    )

    def __init__(self, data: QueryDict | None, *, source: Evaluation, preparer: User) -> None:
        super().__init__(data, initial={own: getattr(source.device, own) for own in _OF_VARIANT})
        self.source, self.preparer = source, preparer
        self.fields |= forms.fields_for_model(Device, _OF_VARIANT)
        for name in ("applicant_address", "manufacturer_address"):
            self.fields[name].widget.attrs["rows"] = 2
        self.fields["applicant"].help_text = "The variant’s own, if another company files it."
        is_variant = self.data.get("target") != "same"
        self.fields["product"].required = is_variant
        self.fields["applicant"].required = is_variant and (not data or "applicant" in data)

    def clean_number(self) -> str:
        return unused_number(self.cleaned_data["number"], Evaluation.objects.all())

    def saved(self) -> Evaluation | None:
        if not self.is_valid():
            return None
        try:
            return self._store()
        except Refused as refusal:
            self.add_error(None, str(refusal))
            return None

    @transaction.atomic
    def _store(self) -> Evaluation:
        device, typed = self.source.device, self.cleaned_data
        if typed["target"] == "variant":
            # A program written for 1.0.0 sends no applicant.
            kept = () if "applicant" in self.data else _OF_APPLICANT
            facts = {
                own: getattr(device, own) if own in kept else typed[own] for own in _OF_VARIANT
            }
            device = Device(**facts, language=device.language)
            copy_device(self.source.device, device)
        return copy_evaluation(
            self.source, device=device, number=typed["number"], prepared_by=self.preparer
        )
