"""What transmits together: ticked radios, combinations of bands, and a generic transmitter."""

from collections.abc import Iterator
from typing import Any

from django import forms

from reports.exposure.names import first_spellings
from reports.forms.fields import PrintedField
from reports.forms.versioned import VersionedForm
from reports.models import Evaluation
from reports.tables.cells import MAX_CELL_CHARACTERS
from reports.tables.combinations import CombinationError
from reports.tables.rows import read_row
from reports.workflow.evaluations import groups as statement

_MAX_TICKED = 100
_SPARE_GROUPS = 3


class SimultaneousForm(VersionedForm):
    """A list of ticked radios for each group: group_1, group_2, ..."""

    combinations = forms.CharField(
        label="Combinations of bands",
        required=False,
        max_length=500_000,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false"}),
        help_text="For EN-DC and uplink carrier aggregation. Paste a list such as DC_2A_n71A, "
        "CA_2A-4A, or write one on each line as LTE:B2 + NR:n71. A radio that is ticked above "
        "with one of theirs is added to them. Carriers within one band, as in CA_41C, add no sum.",
    )
    shown = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta:
        model = Evaluation
        fields = ()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.transmitters = statement.transmitters_of(self.instance)
        self.radios = self.transmitters.radios
        spelt = first_spellings([*self.radios, *(own for g in self.instance.together for own in g)])
        stored = [[spelt[name] for name in group] for group in self.instance.together]
        ticked = [group for group in stored if {*group} <= {*self.radios}][:_MAX_TICKED]
        sent = [n for n in range(1, _MAX_TICKED + 1) if f"group_{n}" in self.data]
        for number in range(1, min(max([len(ticked) + _SPARE_GROUPS, *sent]), _MAX_TICKED) + 1):
            self.fields[f"group_{number}"] = forms.MultipleChoiceField(
                label=f"Group {number}",
                choices=[(name, name) for name in self.radios],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
        self.initial.update({f"group_{number}": group for number, group in enumerate(ticked, 1)})
        self.initial["combinations"] = "\n".join(map(" + ".join, self._written(stored, ticked)))
        self.initial["shown"] = "\t".join(self.radios)
        self.alone = list(self.instance.alone)
        stated = statement.radios_in([*stored, self.alone], self.radios)
        self.unstated = [name for name in self.radios if name not in stated]

    def groups(self) -> Iterator[forms.BoundField]:
        return (field for field in self if field.name.startswith("group_"))

    def clean_combinations(self) -> list[list[str]]:
        is_sent = "combinations" in self.data
        try:
            return self.transmitters.read(
                (self.cleaned_data if is_sent else self.initial)["combinations"]
            )
        except CombinationError as error:
            raise forms.ValidationError(list(error.faults)) from None

    def clean(self) -> None:
        self._together = []
        for field in self.groups():
            ticked = [name for name in self.radios if name in self.cleaned_data.get(field.name, ())]
            if len(ticked) == 1:
                self.add_error(field.name, "A group needs at least two radios.")
            self._together.append(ticked)
        self._together += self.cleaned_data.get("combinations", ())

    def store(self) -> None:
        """Nothing is stated of a radio that was added after the page was opened."""
        shown = self.cleaned_data["shown"]
        alone = [*self.alone, *(shown.split("\t") if shown else self.radios)]
        together = statement.with_companions(statement.distinct(self._together), self.radios)
        statement.store_statement(self.instance, self.seen_version, together, alone)

    def _written(self, stored: list[list[str]], ticked: list[list[str]]) -> list[list[str]]:
        """Without the radios that saving would add again."""
        rest = [group for group in stored if group not in ticked]
        bands = ([name for name in group if name not in self.radios] for group in rest)
        bare = statement.distinct(
            own if len(own) > 1 else group for own, group in zip(bands, rest, strict=True)
        )
        again = statement.with_companions([*ticked, *bare], self.radios)
        return bare if {*map(frozenset, again)} == {*map(frozenset, stored)} else rest


def _cell(label: str, initial: str) -> PrintedField:
    return PrintedField(
        label=label,
        initial=initial,
        max_length=MAX_CELL_CHARACTERS,
    )


class GenericForm(forms.Form):
    """The cells of a row that stands for whatever a host may put beside a module."""

    radio = _cell("Name", "Co-located WLAN")
    frequency = _cell("Frequency (MHz)", "2412-2462")
    tune_up = _cell("Highest power (dBm)", "25")
    gain = _cell("Gain (dBi)", "5")

    def clean(self) -> None:
        for problem in () if self.errors else read_row(self.cleaned_data, need_radio=True).problems:
            column = "tune_up" if problem.column == "power" else problem.column
            self.add_error(column if column in self.fields else None, problem.message)
