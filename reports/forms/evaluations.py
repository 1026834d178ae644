from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.html import format_html

from reports.exposure.inputs import MAX_DISTANCE_CM, MIN_DISTANCE_CM
from reports.forms.fields import DateInput, NameField, QuantityField
from reports.forms.versioned import VersionedForm
from reports.models import Evaluation, LimitRevision
from reports.tables.quantities import Quantity
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.limits.rule_sets import current_revisions

_DISTANCE = Quantity(
    "distance",
    MIN_DISTANCE_CM,
    MAX_DISTANCE_CM,
    {"cm": float, "mm": lambda mm: mm / 10, "m": lambda metres: metres * 100},
)


def number_field() -> NameField:
    return NameField(
        label="Report number", max_length=60, required=False, help_text="Needed before issue."
    )


def unused_number(number: str, others: QuerySet[Evaluation]) -> str:
    if number and others.filter(number__iexact=number).exists():
        raise forms.ValidationError(f"Another report already has the number “{number}”.")
    return number


class EvaluationForm(VersionedForm):
    number = number_field()
    rules = forms.MultipleChoiceField(
        label="Rule sets",
        widget=forms.CheckboxSelectMultiple,
        help_text="Each gets its own results and verdict.",
        error_messages={"required": "Choose at least one rule set."},
    )
    distance_cm = QuantityField(
        _DISTANCE,
        label="Separation distance (cm)",
        help_text="From the antennas to people. A mobile device is used at 20 cm or more.",
    )
    reflection = forms.TypedChoiceField(
        label="Ground reflection (factor on power density)",
        coerce=Decimal,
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
            "tier",
            "distance_cm",
            "reflection",
        )
        widgets = {
            "reason": forms.Textarea({"rows": 2}),
            "received_on": DateInput,
            "tested_on": DateInput,
        }
        labels = {"tier": "Exposure tier"}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["rules"].choices = [  # type: ignore[attr-defined]
            (revision.table.key, _describe(revision)) for revision in current_revisions()
        ]
        self.initial["rules"] = (
            list(self.instance.pinned_rules.values_list("revision__table__key", flat=True))
            if self.instance.pk
            else ["fcc"]
        )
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
        received_on, tested_on = (self.cleaned_data.get(f) for f in ("received_on", "tested_on"))
        if received_on and tested_on and tested_on < received_on:
            self.add_error("tested_on", "The test cannot be before the sample was received.")

    def store(self) -> None:
        rules = self.cleaned_data["rules"]
        save_evaluation(self.instance, self.seen_version, self.model_fields, rules)


def _describe(revision: LimitRevision) -> str:
    superseded = ", superseded" if revision.superseded_by else ""
    html = '{} <span class="small text-body-secondary">{}{}</span>'
    return format_html(html, revision.name, revision.citation, superseded)
