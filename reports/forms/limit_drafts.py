"""The editor of a limit table's draft. Bad lines are saved too: only publishing refuses them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django import forms
from django.http import QueryDict

from reports.exposure.inputs import Tier
from reports.forms.fields import PrintedField
from reports.forms.versioned import VersionedForm
from reports.models import LimitDraft, User
from reports.tables.text import tidy
from reports.workflow.limits.cap_tables import holds_caps
from reports.workflow.limits.drafts import save_draft
from reports.workflow.limits.lines import MAX_LINES, TypedLine, in_order
from reports.workflow.limits.shapes import headings_of, shape_of, tiers_of

UNITS = ("W/m²", "mW/cm²")
_OPTIONAL = ("unit", "mobile_only", "prints_fields")  # shown where the method reads them


@dataclass(frozen=True, slots=True)
class Cell:
    field: str
    heading: str
    text: str
    error: str


def posted_lines(data: QueryDict, kind: str) -> list[TypedLine]:
    """Each column of a tier is sent as one list. Blank lines keep their places."""
    keys = [heading.key for heading in headings_of(kind)]
    return [
        {"tier": tier, **dict(zip(keys, map(tidy, texts), strict=True))}
        for tier in tiers_of(kind)
        for texts in zip_longest(*(data.getlist(f"{tier}-{key}") for key in keys), fillvalue="")
    ]


class DraftForm(VersionedForm):
    unit = forms.ChoiceField(label="Unit of S", choices=[(unit, unit) for unit in UNITS])

    class Meta:
        model = LimitDraft
        fields = (
            "name",
            "market",
            "method_citation",
            "superseded_by",
            "unit",
            "mobile_only",
            "prints_fields",
        )
        field_classes = dict.fromkeys(fields[:4], PrintedField)
        labels = {
            "method_citation": "Method",
            "mobile_only": "Not for use under 20 cm, where SAR applies",
            "prints_fields": "Results give E and H as well as S",
        }
        help_texts = {
            "market": "Passing an exemption clears the limits that have the same market.",
            "method_citation": "The standard that reports cite for the calculation.",
            "superseded_by": "If filled in, evaluations under this revision get a warning.",
        }

    def __init__(
        self, data: QueryDict | None = None, *, instance: LimitDraft, user: User | None = None
    ) -> None:
        super().__init__(data, instance=instance)
        self.user = user
        self.kind = instance.table.kind
        for name in set(_OPTIONAL) - set(shape_of(self.kind).details):
            del self.fields[name]
        if holds_caps(self.kind):
            del self.fields["method_citation"], self.fields["superseded_by"]
            self.fields["market"].help_text = "Every rule set of this market uses these caps."
        if data is not None:
            instance.lines = in_order(posted_lines(data, self.kind))

    def clean(self) -> None:
        if len(self.instance.lines) > MAX_LINES:
            raise forms.ValidationError(f"A table has at most {MAX_LINES} lines.")

    def store(self) -> None:
        save_draft(self.instance, self.seen_version, self.user)

    def differences_from(self, current: Any) -> Iterator[tuple[str, str, str]]:
        yield from super().differences_from(current)
        theirs, ours = (self._by_range(draft.lines) for draft in (current, self.instance))
        for label in theirs | ours:
            if theirs.get(label) != ours.get(label):
                yield label, theirs.get(label, "(no such line)"), ours.get(label, "(no such line)")

    def tiers(self, errors: list[dict[str, str]]) -> list[tuple[Tier, str, list[list[Cell]]]]:
        """Each tier's cells, with blank lines to type in. `errors` are those of the lines."""
        tiers = []
        for tier, name in tiers_of(self.kind).items():
            own = [
                (line, found)
                for line, found in zip(self.instance.lines, errors, strict=True)
                if line["tier"] == tier
            ]
            own += [({}, {})] * max(1, 5 - len(own))
            tiers.append((tier, name, [self._cells(*pair) for pair in own]))
        return tiers

    def _cells(self, line: TypedLine, errors: dict[str, str]) -> list[Cell]:
        return [
            Cell(field, heading, line.get(field, ""), errors.get(field, ""))
            for field, heading, _ in headings_of(self.kind)
        ]

    def _by_range(self, lines: list[TypedLine]) -> dict[str, str]:
        texts: dict[str, str] = {}
        for line in lines:
            label = f"{line['tier'].title()}, {line['frequency']} MHz"
            limits = (f"{c.heading} {c.text}" for c in self._cells(line, {})[1:] if c.text)
            texts[label] = "; ".join(filter(None, (texts.get(label), *limits)))
        return texts
