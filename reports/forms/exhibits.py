"""An exhibit to check. Between requests the browser holds it, so that the server keeps nothing."""

from base64 import b64decode, b64encode
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.signing import BadSignature, Signer

from reports.exposure import Conditions
from reports.exposure.inputs import BODY_PART_NAMES, TIER_NAMES
from reports.exposure.methods import METHODS
from reports.forms.fields import NameField, QuantityField
from reports.forms.imports import UploadForm
from reports.models.evaluations import Use
from reports.tables.bounds import TableError
from reports.tables.cells import MAX_CELL_CHARACTERS
from reports.tables.files import read_sheets
from reports.tables.files.packing import pack_sheets, unpack_sheets
from reports.tables.quantities import SEPARATION
from reports.tables.reading import Choices
from reports.tables.roles import ROLES
from reports.workflow.evaluations.procedures import PLACEMENTS
from reports.workflow.limits.rule_sets import current_revisions

_SALT = "exhibit"
# What a column can be read as: its role, then its unit if it has one.
COLUMN_READINGS = {
    f"{key} {unit}".strip(): f"{role.name} ({unit})" if unit else role.name
    for key, role in ROLES.items()
    for unit in (role.quantity.units if role.quantity else [""])
}


class ExhibitForm(UploadForm):
    rules = forms.MultipleChoiceField(
        required=False,
        label="Rule sets",
        help_text="With none ticked, those that the exhibit cites, or else the FCC’s limits.",
        widget=forms.CheckboxSelectMultiple,
    )
    tier = forms.ChoiceField(choices=TIER_NAMES, required=False)
    distance = QuantityField(
        SEPARATION,
        required=False,
        label="Distance (cm)",
        help_text="For rows that state none. Blank is 20, or 0.5 for SAR.",
    )
    body_part = forms.ChoiceField(choices=BODY_PART_NAMES, required=False)
    gain = NameField(
        required=False,
        max_length=MAX_CELL_CHARACTERS,
        label="Gain (dBi)",
        help_text="For rows that have none.",
    )
    name = NameField(required=False, max_length=200, widget=forms.HiddenInput)
    held = forms.CharField(required=False)

    def __init__(self, data: Any, files: Any) -> None:
        super().__init__(data, files)
        revisions = current_revisions()
        self.known_rules = {own.table.key: own.name for own in revisions}
        self.kinds = {own.table.key: own.table.kind for own in revisions}
        self.fields["rules"].choices = self.known_rules  # type: ignore[attr-defined]
        self.fields["text"].widget.attrs["rows"] = 4

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        try:
            if values.get("held"):
                values["sheets"] = unpack_sheets(
                    b64decode(Signer(salt=_SALT).unsign(values["held"]))
                )
            elif upload := super().clean():
                values["name"], values["sheets"] = upload["name"], read_sheets(upload["content"])
                packed = b64encode(pack_sheets(values["sheets"])).decode()
                values["held"] = Signer(salt=_SALT).sign(packed)
        except TableError as error:
            self.add_error("file" if self.files else "text", str(error))
        except BadSignature:
            raise forms.ValidationError(
                "This page is out of date. Choose the file again."
            ) from None
        return values

    def conditions(self, keys: Sequence[str]) -> Conditions:
        values = self.cleaned_data
        is_far = any(METHODS[self.kinds[key]].for_far for key in keys)
        usual_cm = PLACEMENTS[Use.FAR if is_far else Use.WORN].distance_cm
        return Conditions(
            tier=values["tier"] or "general",
            distance_cm=float(values["distance"] or usual_cm),
            body_part=values["body_part"] or "trunk",
        )

    def choices(self) -> Choices:
        """From the page's tick boxes, lists and buttons, whose options the file decides."""
        sent: Any = self.data
        columns: dict[str, dict[int, tuple[str, str]]] = defaultdict(dict)
        for value in sent.getlist("column"):
            signature, index, reading = [*value.split(" ", 2), "", ""][:3]
            if reading in COLUMN_READINGS and index.isdecimal() and len(index) < 4:
                role, _, unit = reading.partition(" ")
                columns[signature][int(index)] = role, unit
        said = [*sent.getlist("answered"), *sent.getlist("answer")]
        names = {sheet.name for sheet in self.cleaned_data["sheets"]}
        gain = self.cleaned_data["gain"]
        return Choices(
            sheets=tuple(name for name in sent.getlist("table") if name in names),
            columns=dict(columns),
            answers=dict(value.split(" ", 1) for value in said if " " in value),
            fill={"gain": gain} if gain else {},
        )
