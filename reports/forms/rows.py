"""One power row as a form. It is read by the same function as a row of the grid or of a table."""

import re
from collections.abc import Iterator
from typing import Any
from uuid import uuid4

from django import forms

from reports.exposure.methods import needs_gain
from reports.forms.fields import NameField
from reports.forms.versioned import VersionedForm
from reports.models import PowerRow
from reports.tables.columns import COLUMN_BY_KEY, COLUMNS
from reports.tables.rows import read_row
from reports.workflow.limits.rule_sets import rule_sets_of
from reports.workflow.refusals import Refused, Stale
from reports.workflow.rows.changes import RowChange, apply_changes

_KEYS = list(COLUMN_BY_KEY)
_COMMON = _KEYS[: _KEYS.index("power_1")]
_CHAINS = [*_KEYS[_KEYS.index("power_1") : _KEYS.index("eirp")], "nss"]
_RADIATED = _KEYS[_KEYS.index("eirp") : _KEYS.index("field_distance") + 1]
# As the form and the grid gather them, with each group's title.
GROUPS = {
    "common": ("", _COMMON),
    "chains": ("Several chains", _CHAINS),
    "radiated": ("Radiated power", _RADIATED),
    "use": (
        "Distance, body part and SAR",
        [key for key in _KEYS if key not in (*_COMMON, *_CHAINS, *_RADIATED)],
    ),
}
SUGGESTED_KEYS = ("radio", "antenna", "antenna_set", "mimo")
DELETED = "Someone deleted this row after you opened it. Save again to add yours as a new row."
_TUNE_UP = re.compile(r"([-+]?[0-9.,]+(?: ?[a-zA-Z]+)?) ?(?:± ?|(?=\+))(.+)")


class RowForm(VersionedForm):
    """The tune-up is one cell, which the form shows as a target and a tolerance."""

    new_key = forms.UUIDField(widget=forms.HiddenInput, required=False, initial=uuid4)

    class Meta:
        model = PowerRow
        fields = ()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for column in COLUMNS:
            self.fields[column.key] = NameField(
                label=column.heading, help_text=column.help, required=False
            )
        for key in SUGGESTED_KEYS:
            self.fields[key].widget.attrs["list"] = f"{key}-suggestions"
        self.fields["tune_up"].label = "Tune-up target (dBm)"
        self.fields["tune_up"].help_text = "With no tolerance, this is the top of the range."
        self.fields["tolerance"] = NameField(
            label="Tune-up tolerance (± dB)", help_text="Such as 2, or +1/-3.", required=False
        )
        self.initial |= self.instance.cells
        if parts := _TUNE_UP.fullmatch(self.initial.get("tune_up", "")):
            self.initial["tune_up"], self.initial["tolerance"] = parts.groups()

    def groups(self) -> Iterator[tuple[str, list[forms.BoundField], bool]]:
        """Each group's title and fields, and whether it has anything to show."""
        for title, keys in GROUPS.values():
            fields = [self[key] for key in keys]
            if "tune_up" in keys:
                fields.insert(keys.index("tune_up") + 1, self["tolerance"])
            yield title, fields, any(field.value() or field.errors for field in fields)

    def clean(self) -> None:
        self.cells = {key: self.cleaned_data.get(key, "") for key in _KEYS}
        target, tolerance = self.cells["tune_up"], self.cleaned_data.get("tolerance", "")
        evaluation = self.instance.evaluation
        antennas = evaluation.device.antennas_by_name()
        need_gain = needs_gain(rule_sets_of(evaluation), evaluation.conditions())
        alone = read_row(self.cells, antennas, need_radio=True, need_gain=need_gain)
        for problem in alone.problems:
            self.add_error(problem.column, problem.message)
        if tolerance and not target:
            self.add_error("tune_up", "A tolerance needs its target.")
        elif tolerance and "tune_up" not in self.errors:
            self.cells["tune_up"] = _joined(target, tolerance)
            for problem in read_row(self.cells, antennas).problems:
                if problem.column == "tune_up":
                    self.add_error("tolerance", problem.message)
        if not {"tune_up", "tolerance"} & {*self.changed_data} and self.instance.pk:
            self.cells["tune_up"] = self.instance.cells.get("tune_up", "")

    def store(self) -> None:
        row = self.instance
        if row.pk:
            change = RowChange(row.key, self.cells, self.seen_version or 0)
        else:
            change = RowChange(self.cleaned_data["new_key"] or uuid4(), self.cells)
        outcome = apply_changes(row.evaluation, [change])
        if outcome.conflicts and not row.pk:  # Back was pressed, and another row typed
            change = RowChange(uuid4(), self.cells)
            outcome = apply_changes(row.evaluation, [change])
        if outcome.conflicts:
            current = outcome.conflicts[change.key]
            raise Stale(current) if current else Refused(DELETED)
        row.key = change.key


def _joined(target: str, tolerance: str) -> str:
    return f"{target} {tolerance}" if tolerance[0] in "+-±" else f"{target}±{tolerance}"
