"""A module in a host. Its rows and groups are the host's own; this says where they came from."""

from dataclasses import replace
from functools import cache

from django.db import models
from pydantic import TypeAdapter

from reports.exposure.modules import Module
from reports.models.evaluations import Evaluation
from reports.models.triggers import fixed_once_issued, keep_history, never_truncate

MAX_NAME_CHARACTERS = 40


class ContainedModule(models.Model):
    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="modules")
    # None for a report of another lab.
    source = models.ForeignKey(Evaluation, models.PROTECT, null=True, related_name="hosts")
    name = models.CharField(max_length=MAX_NAME_CHARACTERS)
    report = models.TextField()  # its number and revision, for the history
    restrictions = models.TextField(blank=True, max_length=1000)
    keeps_antennas = models.BooleanField(default=False)  # the module's own
    radios = models.JSONField(default=dict)  # the host's name for each of the module's
    # These have the module's own names for its radios.
    facts = models.TextField()  # a Module, as JSON
    rows = models.JSONField(default=list)  # pairs of a row's key and its cells as they came
    later_snapshot = models.TextField(blank=True)  # of a later revision that came as a file

    class Meta:
        ordering = ("id",)
        verbose_name = "module"
        triggers = (
            keep_history(
                evaluation="changed.evaluation_id",
                omit=("radios", "facts", "rows", "later_snapshot"),
            ),
            fixed_once_issued(),
            never_truncate(),
        )

    def __str__(self) -> str:
        return self.name

    @property
    def as_reported(self) -> Module:
        return _adapter().validate_json(self.facts)

    def note_report(self, module: Module) -> None:
        self.facts, self.report = _adapter().dump_json(module).decode(), module.report

    def in_host(self) -> Module:
        module = self.as_reported.renamed(lambda radio: self.radios.get(radio, radio))
        return replace(
            module,
            name=self.name,
            restrictions=self.restrictions,
            is_from_file=self.source_id is None,
        )


@cache
def _adapter() -> TypeAdapter[Module]:
    return TypeAdapter(Module)
