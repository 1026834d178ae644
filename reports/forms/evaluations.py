from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet

from reports.forms.fields import DateInput, NameField, PrintedField
from reports.forms.markets import MarketsForm
from reports.models import Evaluation, State
from reports.workflow.evaluations.drafts import save_evaluation


def number_field() -> NameField:
    return NameField(
        label="Report number", max_length=60, required=False, help_text="Needed before issue."
    )


def holders_of(number: str, among: QuerySet[Evaluation]) -> QuerySet[Evaluation]:
    """A blank is nobody's, and an abandoned report frees its number."""
    held = among.exclude(state=State.ABANDONED).filter(number__iexact=number)
    return held if number else held.none()


def unused_number(number: str, others: QuerySet[Evaluation]) -> str:
    if holders_of(number, others).exists():
        raise forms.ValidationError(f"Another report already has the number “{number}”.")
    return number


def _factor(text: str) -> Decimal:
    """Django expects a ValueError, which Decimal does not raise."""
    float(text)
    return Decimal(text)


class EvaluationForm(MarketsForm):
    number = number_field()
    sar_report = PrintedField(
        label="SAR report",
        max_length=60,
        required=False,
        help_text="Its number. Needed only where a row has a Reported SAR.",
    )
    solve_gain = forms.BooleanField(
        label="This is a module: solve for the highest antenna gain",
        required=False,
        help_text="Leave the gain blank in the rows. Each band gets the highest that is allowed.",
    )
    reflection = forms.TypedChoiceField(
        label="Ground reflection (factor on power density)",
        coerce=_factor,
        choices=[
            ("1", "1: free space"),
            ("2.56", "2.56: realistic ground"),
            ("4", "4: worst case"),
        ],
    )

    class Meta:
        model = Evaluation
        fields = (
            "number",
            "reason",
            "received_on",
            "tested_on",
            "sar_report",
            "use",
            "tier",
            "distance_cm",
            "body_part",
            "reflection",
            "solve_gain",
        )
        widgets = {
            "reason": forms.Textarea({"rows": 2}),
            "received_on": DateInput,
            "tested_on": DateInput,
        }
        labels = {"tier": "Exposure tier"}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.replaces_id:
            self.fields["number"].disabled = True
            self.fields["number"].help_text = "A revision keeps its report’s number."
            self.fields["reason"].required = True
        else:
            del self.fields["reason"]

    def clean_number(self) -> str:
        others = Evaluation.objects.filter(revision=self.instance.revision)
        return unused_number(self.cleaned_data["number"], others.exclude(pk=self.instance.pk))

    def clean(self) -> None:
        super().clean()
        received_on, tested_on = (self.cleaned_data.get(f) for f in ("received_on", "tested_on"))
        if received_on and tested_on and tested_on < received_on:
            self.add_error("tested_on", "The test cannot be before the sample was received.")

    def store(self) -> None:
        fields = [*self.model_fields, "market_distances_cm"]
        save_evaluation(self.instance, self.seen_version, fields, self.cleaned_data["rules"])
