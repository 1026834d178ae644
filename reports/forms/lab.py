from typing import Any

from django import forms
from django.core.validators import RegexValidator

from reports.documents import statements
from reports.forms.contents import language_field
from reports.forms.fields import NameField, validate_printable
from reports.forms.images import ImageField
from reports.forms.options import OptionFields
from reports.models import Lab
from reports.workflow.accounts.lab import save_lab
from reports.workflow.evaluations.procedures import rival_choices

_PARAGRAPHS = {
    "introduction": statements.INTRODUCTION,
    "decision_rule": statements.DECISION_RULE,
    "disclaimer": statements.DISCLAIMER,
}
_PRINTED = ("name", "address", "telephone", "accreditation", *_PARAGRAPHS)
_MAX_ADDRESS_LINES = 6


class LabForm(OptionFields):
    accent_colour = forms.CharField(
        widget=forms.ColorInput({"class": "form-control form-control-color"}),
        validators=[RegexValidator(r"\A#[0-9a-fA-F]{6}\Z", "Give a colour such as #14507a.")],
        help_text="For rules and headings. A pale colour is darkened where it would not be read.",
    )
    logo = ImageField(required=False)
    language = language_field("Language", "the lab’s own text")
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)
    preferred_rules = forms.ChoiceField(
        label="Preferred FCC procedure",
        choices=rival_choices,
        required=False,
        help_text="It comes first where an evaluation’s markets and use choose its rule sets.",
    )

    class Meta:
        model = Lab
        fields = (
            *_PRINTED,
            "accent_colour",
            "language",
            "attach_data",
            "technicians_download",
            "allow_self_approval",
            "second_admin_publishes",
            "preferred_rules",
        )
        field_classes = dict.fromkeys(("name", "telephone", "accreditation"), NameField)
        widgets = {
            name: forms.Textarea({"rows": 3, "placeholder": _PARAGRAPHS.get(name, False)})
            for name in ("address", *_PARAGRAPHS)
        }
        labels = {
            "attach_data": "Attach the inputs and results to each PDF",
            "technicians_download": "Let technicians have the finished documents",
            "allow_self_approval": "Let people approve their own work",
            "second_admin_publishes": "Require a second admin to publish a limit table",
        }
        help_texts = {
            "accreditation": "Such as the accreditation body and the certificate’s number.",
            "introduction": "Opens the section on limits.",
            "decision_rule": "How measurement uncertainty bears on a verdict.",
            "disclaimer": "Closes the report.",
            "attach_data": "Another Farfield can then import the evaluation. A filed PDF is "
            "public, and so is this: every power row, but no comments, history or accounts.",
            "technicians_download": "The issued PDFs, the Word file and the workbook. Without "
            "this they get only the draft PDF.",
            "allow_self_approval": "For a one-person lab. The record shows each such approval.",
            "second_admin_publishes": "Nobody who has changed a table’s draft can then publish it.",
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.start_from(self.instance.default_options)
        for name in _PRINTED:
            self.fields[name].validators.append(validate_printable)

    def clean_address(self) -> str:
        lines = [line for line in self.cleaned_data["address"].splitlines() if line.strip()]
        if len(lines) > _MAX_ADDRESS_LINES:
            raise forms.ValidationError(f"An address has at most {_MAX_ADDRESS_LINES} lines.")
        return "\n".join(lines)

    def clean_preferred_rules(self) -> str:
        return str(self.cleaned_data["preferred_rules"] or self.instance.preferred_rules)

    def clean(self) -> None:
        self.instance.default_options = self.chosen_options()
        if logo := self.cleaned_data.get("logo"):
            self.instance.logo_png = logo
        elif self.cleaned_data.get("remove_logo"):
            self.instance.logo_png = b""

    def saved(self) -> bool:
        is_saved = super().saved()
        if not is_saved and self.is_bound and self.cleaned_data.get("logo"):
            self.add_error("logo", "Choose the file again: a browser does not keep it.")
        return is_saved

    def store(self) -> None:
        fields = [*self.model_fields, "logo_png", "default_options"]
        save_lab(self.instance, self.seen_version, fields)
