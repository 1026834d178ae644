"""The choices that shape a report, for one evaluation or as the lab's defaults."""

from dataclasses import asdict, fields
from string import ascii_uppercase
from typing import Any

from django import forms

from reports.documents.options import Options
from reports.forms.versioned import VersionedForm
from reports.models import Evaluation
from reports.workflow.evaluations.drafts import save_evaluation

OPTION_NAMES = tuple(field.name for field in fields(Options))


class OptionFields(VersionedForm):
    layout = forms.ChoiceField(
        choices=[("appendix", "Appendix to a test report"), ("report", "Report with its own cover")]
    )
    appendix_letter = forms.ChoiceField(choices=[(letter, letter) for letter in ascii_uppercase])
    first_page = forms.IntegerField(
        label="First page number",
        min_value=1,
        max_value=9999,
        help_text="For an appendix that continues another document.",
    )
    paper = forms.ChoiceField(choices=[("A4", "A4"), ("Letter", "Letter")])
    results = forms.ChoiceField(
        choices=[
            ("mode", "Worst case of each mode and band"),
            ("band", "Worst case of each band"),
            ("worst", "The single worst case"),
        ]
    )
    method = forms.ChoiceField(
        choices=[("field", "By way of the field strength E"), ("density", "S = PG / 4πR²")]
    )
    power_table = forms.BooleanField(label="The full conducted-power table", required=False)
    arithmetic = forms.BooleanField(label="The arithmetic of each result", required=False)
    both_tiers = forms.BooleanField(label="The limits of both tiers", required=False)
    charts = forms.BooleanField(label="Charts", required=False)
    margins = forms.BooleanField(label="Margins and maximum gains", required=False)

    def start_from(self, stored: dict[str, Any]) -> None:
        self.initial.update(asdict(Options(**stored)))

    def chosen_options(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in OPTION_NAMES if name in self.cleaned_data}


class OptionsForm(OptionFields):
    class Meta:
        model = Evaluation
        fields = ()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.start_from(self.instance.options)

    def store(self) -> None:
        self.instance.options = self.chosen_options()
        save_evaluation(self.instance, self.seen_version, ["options"])
