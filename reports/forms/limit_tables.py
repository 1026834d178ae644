"""Adding a limit table, and publishing a revision of one."""

from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.text import slugify

from reports.exposure import shipped_rule_sets
from reports.forms.fields import DateInput, PrintedField
from reports.models import LimitDraft, LimitTable
from reports.workflow.limits.publishing import Preview
from reports.workflow.limits.rule_sets import revisions_in_force
from reports.workflow.limits.shapes import kinds_of_table

_FALLBACK_KINDS = {own.fallback.kind for own in shipped_rule_sets().values() if own.fallback}
_KEY_LENGTH = 50


def _in_sentence(title: str) -> str:
    return title if title[:2].isupper() else title[0].lower() + title[1:]


class NewTableForm(forms.Form):
    name = PrintedField(max_length=200, help_text="As technicians will see it among the rule sets.")
    market = PrintedField(
        max_length=200, help_text="The country or region. Each market gets its own verdict."
    )
    start = forms.ChoiceField(label="Start from")
    fallback = forms.ChoiceField(
        label="Limits for the rows that it does not clear",
        required=False,
        help_text="Only for an exemption that hands such rows on, as the near-body ones do.",
    )
    key = forms.SlugField(
        max_length=_KEY_LENGTH,
        required=False,
        help_text="Its name in commands and the API, which never changes. Blank: from the name.",
    )

    def __init__(self, data: QueryDict | None, copied: str = "") -> None:
        super().__init__(data, initial={"start": f"copy:{copied}"})
        self.copies = {f"copy:{own.table.key}": own for own in revisions_in_force()}
        choices = [(value, f"Copy of {own}") for value, own in self.copies.items()]
        empty = [(kind, f"Empty {_in_sentence(title)}") for kind, title in kinds_of_table().items()]
        self.fields["start"].choices = [*empty, *choices]  # type: ignore[attr-defined]
        self.limits = {
            own.table.key: own for own in self.copies.values() if own.table.kind in _FALLBACK_KINDS
        }
        self.fields["fallback"].choices = [  # type: ignore[attr-defined]
            ("", "The market’s own, or else the original’s"),
            *((key, own.name) for key, own in self.limits.items()),
        ]

    def clean_fallback(self) -> LimitTable | None:
        chosen = self.limits.get(self.cleaned_data["fallback"])
        return chosen.table if chosen else None

    def clean_start(self) -> Any:
        return self.copies.get(self.cleaned_data["start"], self.cleaned_data["start"])

    def clean_key(self) -> str:
        name = self.cleaned_data.get("name", "")
        key: str = slugify(self.cleaned_data["key"] or name)[:_KEY_LENGTH]
        if name and not key:
            raise forms.ValidationError("Give a key in Latin letters or digits, such as japan.")
        if key == "new" or LimitTable.objects.filter(key=key).exists():
            raise forms.ValidationError(f"The key “{key}” is taken. Give another.")
        return key


class SeenForm(forms.Form):
    """Carries the version of the draft that the admin was shown."""

    version = forms.IntegerField(widget=forms.HiddenInput)


class PublishForm(SeenForm):
    confirmed = forms.Field(widget=forms.MultipleHiddenInput, required=False)
    citation = PrintedField(max_length=300, help_text="The regulation and table. Reports print it.")
    effective_on = forms.DateField(
        label="Effective date",
        widget=DateInput(),
        help_text="New evaluations use this revision from that day, or at once if it has passed.",
    )
    reason = forms.CharField(
        max_length=1000,
        widget=forms.Textarea({"rows": 3}),
        help_text="Why this revision is made. Shown to everyone whose evaluation could move to it.",
    )

    def __init__(self, data: QueryDict | None, draft: LimitDraft, preview: Preview) -> None:
        initial = {"citation": draft.citation, "effective_on": timezone.localdate()}
        super().__init__(data, initial=initial | {"reason": preview.corrects})
        self.draft, self.questions = draft, preview.questions

    def clean(self) -> None:
        if self.cleaned_data.get("version") != self.draft.version:
            raise forms.ValidationError(
                "The draft changed after you reviewed it, and nothing was published. "
                "This page now shows it as it is."
            )

    def clean_confirmed(self) -> list[str]:
        confirmed: list[str] = self.cleaned_data["confirmed"] or []
        if not set(self.questions) <= set(confirmed):
            raise forms.ValidationError("Confirm each of these, or go back and correct the draft.")
        return confirmed

    def clean_effective_on(self) -> date:
        day: date = self.cleaned_data["effective_on"]
        if not 1950 <= day.year <= timezone.localdate().year + 20:
            raise forms.ValidationError(f"Check the year: {day.year} is not likely.")
        return day


class ConfirmForm(forms.Form):
    edition = PrintedField(
        label="The edition that you compared it with",
        max_length=300,
        help_text="The standard’s number, issue and date, as on your copy. Reports print it.",
    )
    compared = forms.BooleanField(
        label="I have compared every figure and rule on this page with that copy, and they agree.",
        error_messages={"required": "Tick this only once you have compared them all."},
    )
