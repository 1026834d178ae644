"""Copies, for a variant model or for a report's next revision."""

from typing import Any

from django.db import transaction

from reports.documents.snapshot import Snapshot
from reports.models import Antenna, ContainedModule, Device, Evaluation, PinnedRules
from reports.workflow.devices.changes import add_missing_radios, save_antenna, save_device
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.images import copy_photographs
from reports.workflow.locks import lock
from reports.workflow.rows.storing import add_rows

# All else is a setting, which a copy keeps.
_OF_ONE_REPORT = {"id", "number", "revision", "replaces", "reason", "state", "prepared_by"}
_OF_ONE_REPORT |= {
    "market_numbers",
    "received_on",
    "tested_on",
    "created_at",
    "updated_at",
    "version",
    "rows_version",
}
_SETTINGS = [own.name for own in Evaluation._meta.fields if own.name not in _OF_ONE_REPORT]


@transaction.atomic
def copy_evaluation(source: Evaluation, **fields: Any) -> Evaluation:
    """A draft with the source's settings, pinned rule sets, modules, rows and their source files.

    Number, dates and preparer belong to one report, so they come only from `fields`.
    """
    source = lock(source)
    copy = Evaluation(**{name: getattr(source, name) for name in _SETTINGS} | fields)
    save_evaluation(copy)
    parts: list[PinnedRules | ContainedModule] = [*source.pinned_rules.all(), *source.modules.all()]
    for part in parts:
        part.pk, part.evaluation = None, copy
        part.save(force_insert=True)
    # Under the same keys, by which a source file or a module knows its rows.
    rows = dict(source.rows.values_list("key", "cells"))
    add_rows(copy, list(rows.values()), list(map(str, rows)))
    _copy_sources(source, copy)
    copy_photographs(source, copy)
    copy.refresh_from_db()
    return copy


def take_sources(imported: Evaluation, theirs: Snapshot) -> None:
    """A PDF holds no open point, so one of this lab's drafts gets them from its evaluation."""
    device = theirs.device
    alike = Evaluation.objects.filter(
        device__applicant=device.applicant, device__product=device.product
    )
    for original in alike.exclude(pk=imported.pk).order_by("-id"):
        is_named = original.number and original.number == theirs.report.number
        if (is_named and original.revision == theirs.report.revision) or (
            original.sources.exists()
            and tuple(original.rows.values_list("cells", flat=True)) == theirs.cells
        ):
            _copy_sources(original, imported)
            return


def _copy_sources(original: Evaluation, copy: Evaluation) -> None:
    for source in original.sources.all():
        answers = list(source.answers.all())
        source.pk, source.evaluation = None, copy
        source.imported_into = source.imported_into or str(original)
        source.save(force_insert=True)
        for answer in answers:
            answer.pk, answer.evaluation, answer.source = None, copy, source
            answer.save(force_insert=True)


@transaction.atomic
def copy_device(source: Device, variant: Device) -> None:
    """Stores `variant`, with the source's antennas and radios."""
    lock(source)
    save_device(variant)
    for antenna in source.antennas.prefetch_related("gains"):
        gains = [(line.low_mhz, line.high_mhz, line.gain_dbi) for line in antenna.gains.all()]
        facts = ("name", "kind", "maker", "antenna_set", "cable_loss_db")
        save_antenna(
            Antenna(device=variant, **{own: getattr(antenna, own) for own in facts}), gains
        )
    add_missing_radios(variant, source.radios.values_list("name", flat=True))
