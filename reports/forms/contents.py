"""What one report says of its own: its site, sources, notes, numbers and photographs."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any
from zlib import crc32

from django import forms
from django.forms.boundfield import BoundField

from reports.documents.languages import LANGUAGE_NAMES
from reports.documents.markets import usual_number
from reports.forms.fields import PrintedField, validate_printable
from reports.forms.images import ImageField, PhotographField
from reports.forms.versioned import VersionedForm
from reports.models import Evaluation, Photograph
from reports.workflow import images
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.review.steps import tidy_lines

MAX_NOTES = 20
_PLACES = {
    "device": "After the device",
    "method": "After the method",
    "results": "After the results",
    "conclusion": "After the verdict",
}
_NOTE_PARTS = ("text", "place", "market")


def language_field(label: str, whose: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label,
        required=False,
        choices=[("", "Not stated"), *LANGUAGE_NAMES.items()],
        help_text=f"Gives Chinese characters in {whose} the shapes that are usual there.",
    )


class ProseField(forms.CharField):
    """Plain text of several lines, to be printed."""

    default_validators = [validate_printable]

    def __init__(self, rows: int, placeholder: str = "", **options: Any) -> None:
        widget = forms.Textarea({"rows": rows, "placeholder": placeholder or False})
        super().__init__(widget=widget, required=False, **options)

    def to_python(self, value: Any) -> str:
        return tidy_lines(super().to_python(value) or "")


class TextForm(VersionedForm):
    """It always has one blank note more than the report has. An emptied note is removed."""

    test_site = ProseField(2, "Where the powers were measured, if not at the lab", max_length=500)
    power_source = ProseField(
        2, "Such as “Test report FR-2041, Rev. 01”", label="Source of the powers", max_length=500
    )

    class Meta:
        model = Evaluation
        fields = ("test_site", "power_source")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        evaluation = self.instance
        self.markets: list[str] = evaluation.markets
        self.number_names = {own: f"number_{crc32(own.encode()):08x}" for own in self.markets}
        for market, name in self.number_names.items():
            hint = usual_number(evaluation.number or "…", market)
            self.fields[name] = PrintedField(
                label=market,
                required=False,
                max_length=80,
                widget=forms.TextInput({"placeholder": hint}),
            )
        self.initial.update(self.as_typed(evaluation.notes, evaluation.market_numbers))
        sent = (n + 1 for n in range(MAX_NOTES) if f"note_{n}_text" in self.data)
        self._note_count = min(max([len(evaluation.notes) + 1, *sent]), MAX_NOTES)
        markets = dict.fromkeys([*self.markets, *(own["market"] for own in evaluation.notes)])
        for index in range(self._note_count):
            self._add_note(index, filter(None, markets))

    def _add_note(self, index: int, markets: Iterable[str]) -> None:
        label = f"Note {index + 1}"
        self.fields[f"note_{index}_text"] = ProseField(3, label=label, max_length=4000)
        self.fields[f"note_{index}_place"] = forms.ChoiceField(
            label=f"Place of {label.lower()}", choices=list(_PLACES.items()), required=False
        )
        self.fields[f"note_{index}_market"] = forms.ChoiceField(
            label=f"Market of {label.lower()}",
            choices=[("", "Every market"), *((own, own) for own in markets)],
            required=False,
        )

    def as_typed(
        self, notes: Iterable[Mapping[str, str]], numbers: Mapping[str, str]
    ) -> dict[str, str]:
        """Stored values under the names of this form's fields."""
        typed = {name: numbers.get(market, "") for market, name in self.number_names.items()}
        for index, note in enumerate(notes):
            typed |= {f"note_{index}_{part}": note.get(part, "") for part in _NOTE_PARTS}
        return typed

    def note_fields(self) -> Iterator[list[BoundField]]:
        for index in range(self._note_count):
            yield [self[f"note_{index}_{part}"] for part in _NOTE_PARTS]

    def number_fields(self) -> list[BoundField]:
        return [self[name] for name in self.number_names.values()]

    def store(self) -> None:
        typed, evaluation = self.cleaned_data, self.instance
        notes = (
            {part: typed[f"note_{index}_{part}"] for part in _NOTE_PARTS}
            for index in range(self._note_count)
        )
        evaluation.notes = [
            own | {"place": own["place"] or "device"} for own in notes if own["text"]
        ]
        numbers = {market: typed[name] for market, name in self.number_names.items()}
        evaluation.market_numbers = {market: own for market, own in numbers.items() if own}
        fields = [*self.model_fields, "notes", "market_numbers"]
        save_evaluation(evaluation, self.seen_version, fields)


class CaptionForm(VersionedForm):
    caption = PrintedField(max_length=300)

    class Meta:
        model = Photograph
        fields = ("caption",)

    def store(self) -> None:
        images.save_caption(self.instance, self.seen_version)


class PhotographForm(CaptionForm):
    """For a new one, whose instance has its evaluation."""

    file = PhotographField(label="Photograph or drawing")
    field_order = ("file", "caption")

    def saved(self) -> bool:
        is_saved = super().saved()
        if not is_saved and self.is_bound and self.cleaned_data.get("file"):
            self.add_error("file", "Choose the file again: a browser does not keep it.")
        return is_saved

    def store(self) -> None:
        new = self.instance
        self.instance = images.add_photograph(
            new.evaluation, new.caption, self.cleaned_data["file"]
        )


class SignatureForm(forms.Form):
    file = ImageField(label="Image of your signature")
