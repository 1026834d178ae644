"""An antenna table that is pasted on the start page. It is read as the antennas' grid reads it."""

from typing import Any

from django import forms

from reports.exposure.antennas import Antenna, Gain
from reports.exposure.inputs import Span
from reports.forms.antennas.grid import AntennaGrid, heading_of
from reports.forms.antennas.pasting import paste
from reports.forms.antennas.saving import checked_forms
from reports.forms.devices import AntennaForm
from reports.models import Device
from reports.tables.bounds import TableError
from reports.workflow.evidence.settings import stamp_of

_MOST_CHARACTERS = 100_000
_MOST_ERRORS = 5


class AntennaTableForm(forms.Form):
    antennas = forms.CharField(
        required=False,
        strip=False,
        max_length=_MOST_CHARACTERS,
        label="Antenna table",
        help_text="With its headings. The frequency ranges may run across or down.",
        widget=forms.Textarea({"rows": 5, "wrap": "off", "spellcheck": "false"}),
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.found: list[Antenna] = []
        self.doubts: list[str] = []
        self.is_valid()

    def clean_antennas(self) -> None:
        if not (text := self.cleaned_data["antennas"]).strip():
            return
        grid = AntennaGrid()
        try:
            paste(grid, text, "", None)
        except TableError as error:
            raise forms.ValidationError(str(error)) from None
        if grid.is_too_large:
            raise forms.ValidationError("It has too many cells. Paste the antennas that count.")
        each, keys = checked_forms(grid, Device(), {}), grid.keys
        errors = list(grid.range_errors.values()) + [
            f"{line.texts[0] or 'An antenna'}, {heading_of(keys[column])}: {error}"
            for line in grid.lines
            for column, error in line.errors.items()
        ]
        if errors:
            raise forms.ValidationError(errors[:_MOST_ERRORS])
        self.found, self.doubts = list(map(_antenna, each)), grid.doubts

    @property
    def stamp(self) -> str:
        """What the tick sends, so that it holds only for what stood beside it."""
        return stamp_of(self.found, self.doubts)[:8]

    @property
    def is_in_doubt(self) -> bool:
        return bool(self.doubts) and self.data.get("antennas_checked") != self.stamp


def _antenna(form: AntennaForm) -> Antenna:
    values = form.cleaned_data
    gains = (
        Gain(Span(float(low), float(high)), float(dbi))
        for low, high, dbi in sorted(form.gains.lines())
    )
    facts = {name: values[name] for name in ("name", "antenna_set", "kind", "maker")}
    return Antenna(gains=tuple(gains), cable_loss_db=float(values["cable_loss_db"]), **facts)
