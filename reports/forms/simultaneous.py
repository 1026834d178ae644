from collections.abc import Sequence
from typing import Any

from django import forms

from reports.exposure.names import first_spellings
from reports.forms.versioned import VersionedForm
from reports.models import Evaluation
from reports.workflow.devices.changes import add_missing_radios
from reports.workflow.evaluations.drafts import radios_of, save_evaluation

MAX_GROUPS = 100
_SPARE_GROUPS = 3


class SimultaneousForm(VersionedForm):
    """A list of ticked radios for each group: group_1, group_2, ..."""

    class Meta:
        model = Evaluation
        fields = ()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.radios = radios_of(self.instance)
        stored: Sequence[list[str]] = self.instance.together
        spelt = first_spellings([*self.radios, *(name for group in stored for name in group)])
        sent = [n for n in range(1, MAX_GROUPS + 1) if f"group_{n}" in self.data]
        for number in range(1, min(max([len(stored) + _SPARE_GROUPS, *sent]), MAX_GROUPS) + 1):
            self.fields[f"group_{number}"] = forms.MultipleChoiceField(
                label=f"Group {number}",
                choices=[(name, name) for name in self.radios],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
        for number, group in enumerate(stored, 1):
            self.initial[f"group_{number}"] = [spelt[name] for name in group]

    def clean(self) -> None:
        groups = []
        for field in self.visible_fields():
            ticked = [name for name in self.radios if name in self.cleaned_data.get(field.name, ())]
            if len(ticked) == 1:
                self.add_error(field.name, "A group needs at least two radios.")
            elif ticked and ticked not in groups:
                groups.append(ticked)
        self.instance.together = groups
        self.instance.alone = [name for name in self.radios if not any(name in g for g in groups)]

    def store(self) -> None:
        save_evaluation(self.instance, self.seen_version, ["together", "alone"])
        add_missing_radios(self.instance.device, self.radios)
