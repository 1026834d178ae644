"""The forms of the page that starts a job."""

from typing import Any

from django import forms

from reports.forms.evaluations import EvaluationForm
from reports.forms.fields import NameField
from reports.forms.imports import UploadForm
from reports.models import Device, PendingImport, User
from reports.tables.bounds import TableError
from reports.tables.cells import MAX_CELL_CHARACTERS
from reports.tables.columns import COLUMN_BY_KEY
from reports.workflow.devices.applicants import latest_of
from reports.workflow.evidence.settings import Setting
from reports.workflow.evidence.transcripts import Cells
from reports.workflow.limits.rule_sets import current_rule_sets
from reports.workflow.rows.uploads import start_import

_EXAMPLES = {
    "frequency": "2402-2480",
    "power": "4.5",
    "tune_up": "4±2",
    "gain": "2",
    "mode": "BLE",
    "radio": "Bluetooth",
    "antenna": "Whip",
    "cable_loss": "0.5",
    "duty": "25",
    "eirp": "6.5",
    "field_strength": "92.4",
    "field_distance": "3",
    "distance": "0.5",
}
_FIRST_CELLS = 5
_NOT_CONDITIONS = {"number", "received_on", "tested_on", "sar_report"}


class ProductForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Device
        fields = (
            "product",
            "model_names",
            "applicant",
            "applicant_address",
            "fcc_id",
            "ised_number",
        )
        widgets = {
            "applicant": forms.TextInput({"list": "applicants", "autocomplete": "off"}),
            "applicant_address": forms.Textarea({"rows": 2}),
        }
        help_texts = {
            "product": "Such as “Dual-band access point”.",
            "model_names": "Separated by commas.",
            "applicant": "One that the lab knows fills in its address.",
        }

    def clean(self) -> None:
        values = self.cleaned_data
        if known := latest_of(typed := values.get("applicant", "")):
            self.instance.language = known.language
            values["applicant"] = known.applicant if typed.islower() else typed
            values["applicant_address"] = values.get("applicant_address") or known.applicant_address


class FirstSettingsForm(EvaluationForm):
    """The use has no default, since the far-field limits flatter a product that is worn."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["use"].required = True
        self.fields["use"].error_messages["required"] = "Say how the product is used."
        self.fields["number"].help_text = ""

    def setting(self) -> Setting | None:
        if not self.is_bound or self.errors.keys() - _NOT_CONDITIONS:
            return None
        rule_sets = tuple(current_rule_sets(self.cleaned_data["rules"]))
        return Setting({}, rule_sets, self.instance.conditions())


class SheetForm(UploadForm):
    """Unlike the import's, it may be left empty, and a file takes the place of text."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        placeholder = "Paste a table here, with its headings, from Excel or Word"
        self.fields["text"].widget.attrs |= {"rows": 3, "placeholder": placeholder}

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("file"):
            self.cleaned_data["text"] = ""
        elif not self.cleaned_data.get("text", "").strip():
            return {}
        return super().clean()

    def hold(self, user: User, earlier: PendingImport | None) -> PendingImport | None:
        """The upload that the page now stands on. `earlier` is the one that it was sent with."""
        held = earlier if earlier and earlier.file_name else None
        if not self.is_bound:
            return earlier
        if self.is_valid() and (new := self.cleaned_data) and (new["name"] or not held):
            if earlier and not new["name"] and new["content"] == bytes(earlier.content):
                return earlier
            try:
                held = start_import(None, user, **new)
            except TableError as error:
                self.add_error(None, str(error))
        if earlier and held is not earlier:
            earlier.delete()
        if held and held.file_name:
            self.data = {}
        return held


class FirstRowForm(forms.Form):
    prefix = "row"

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        for key, example in _EXAMPLES.items():
            self.fields[key] = NameField(
                label=COLUMN_BY_KEY[key].heading,
                required=False,
                max_length=MAX_CELL_CHARACTERS,
                widget=forms.TextInput({"placeholder": f"e.g. {example}", "autocomplete": "off"}),
            )

    def first(self) -> list[forms.BoundField]:
        return list(self)[:_FIRST_CELLS]

    def others(self) -> list[forms.BoundField]:
        return list(self)[_FIRST_CELLS:]

    def uses_others(self) -> bool:
        return any(field.value() or field.errors for field in self.others())

    def cells(self, setting: Setting) -> Cells:
        """Empty unless a whole row is typed. What is wrong with part of one becomes errors."""
        typed = self.cleaned_data if self.is_valid() else {}
        cells = {key: text for key, text in typed.items() if text}
        for problem in setting.row(cells).problems if cells else ():
            code = "invalid" if problem.column in cells else "required"
            error = forms.ValidationError(problem.message, code)
            self.add_error(problem.column if problem.column in self.fields else None, error)
        return {} if self.errors else cells
