"""Adding a module to a host, from a report on record or from a PDF."""

from typing import Any

from django import forms

from reports.display import as_given
from reports.forms.fields import PrintedField, QuantityField, validate_printable
from reports.forms.imported_report import MAX_BYTES
from reports.forms.markets import DISTANCE
from reports.models import ContainedModule, Evaluation
from reports.models.modules import MAX_NAME_CHARACTERS
from reports.workflow.hosts import finding
from reports.workflow.hosts.adding import add_module
from reports.workflow.hosts.finding import Found
from reports.workflow.refusals import Refused
from reports.workflow.review.steps import tidy_lines


class ReportField(forms.FileField):
    """Cleans to what was found in the PDF."""

    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.FileInput({"accept": ".pdf"}), **options)

    def clean(self, data: Any, initial: Any = None) -> Found | None:
        if not (upload := super().clean(data, initial)):
            return None
        if upload.size > MAX_BYTES:
            raise forms.ValidationError(f"The file is larger than {MAX_BYTES // 10**6} MB.")
        try:
            return finding.from_pdf(upload.read())
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None


class AddModuleForm(forms.Form):
    source_id = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    pdf = ReportField(label="Or a PDF that Farfield issued, in any lab", required=False)
    name = PrintedField(
        label="Name in this host",
        required=False,
        max_length=MAX_NAME_CHARACTERS,
        help_text="It goes before each of its radios’ names. Left blank, it is the model.",
    )
    antennas = forms.ChoiceField(
        label="Its antennas",
        initial="host",
        widget=forms.RadioSelect,
        choices=[
            ("host", "The host’s: each row names the strongest that covers its frequency"),
            ("module", "The module’s own, as in its report"),
        ],
    )
    transmits = forms.ChoiceField(
        label="It transmits",
        initial="together",
        widget=forms.RadioSelect,
        choices=[
            ("together", "At the same time as the host’s other radios"),
            ("apart", "Never while any of them does"),
        ],
        help_text="Anything between the two is stated afterwards, under Simultaneous transmission.",
    )
    distance_cm = QuantityField(
        DISTANCE,
        label="Distance from its antennas to people (cm)",
        required=False,
        help_text="Left blank, it is the evaluation’s.",
    )

    def clean_source_id(self) -> Found | None:
        if (pk := self.cleaned_data["source_id"]) is None:
            return None
        if (source := Evaluation.objects.filter(pk=pk).first()) is None:
            raise forms.ValidationError(f"There is no evaluation with the id {pk}.")
        try:
            return finding.from_record(source)
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def clean(self) -> None:
        found = [own for name in ("source_id", "pdf") if (own := self.cleaned_data.get(name))]
        if len(found) == 1:
            self.found: Found = found[0]
        elif not self.errors.keys() & {"source_id", "pdf"}:
            self.add_error("source_id", "Choose either one issued report or one PDF.")

    def store(self, host: Evaluation) -> ContainedModule:
        typed = self.cleaned_data
        return add_module(
            host,
            self.found,
            typed["name"],
            keeps_antennas=typed["antennas"] == "module",
            is_apart=typed["transmits"] == "apart",
            distance_cm=as_given(float(typed["distance_cm"])) if typed["distance_cm"] else "",
        )


class RestrictionsForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    restrictions = forms.CharField(
        label="How the host restricts the module",
        required=False,
        max_length=1000,
        widget=forms.Textarea({"rows": 2}),
        validators=[validate_printable],
        help_text="Needed where the host has less power, or fewer bands or groups, than the "
        "module’s report. It is printed, such as “Firmware disables band 30.”",
    )

    def clean_restrictions(self) -> str:
        return tidy_lines(self.cleaned_data["restrictions"])


class LaterReportForm(forms.Form):
    pdf = ReportField(label="The PDF of a later revision")
