"""Starting, changing and deleting a draft evaluation."""

from collections.abc import Iterable, Sequence

from django.db import IntegrityError, transaction
from django.db.models.fields.json import KT

from reports.exposure.groups import radio_and_band
from reports.exposure.names import first_spellings
from reports.models import Evaluation, Lab, PinnedRules
from reports.workflow.limits.rule_sets import current_pins
from reports.workflow.locks import lock_draft, save_if_current
from reports.workflow.refusals import Refused


@transaction.atomic
def save_evaluation(
    evaluation: Evaluation,
    version: int | None = None,
    fields: Iterable[str] = (),
    rules: Sequence[str] | None = None,
) -> None:
    """Store a new evaluation, or `fields` of one seen at `version`. `rules` are tables' keys."""
    if evaluation.pk is None:
        evaluation.options = Lab.get().default_options | evaluation.options
    else:
        lock_draft(evaluation)
    try:
        save_if_current(evaluation, version, [*fields, "updated_at"])
    except IntegrityError as error:
        if "one_report_per_number_and_revision" not in str(error):
            raise
        raise Refused(f"There is already a report {evaluation}.") from None
    if rules is not None:
        _use_rules(evaluation, rules)


@transaction.atomic
def delete_draft(evaluation: Evaluation) -> None:
    current = lock_draft(evaluation)
    if current.review_steps.exists():
        raise Refused(f"{current} has been submitted, so it stays on record. Abandon it instead.")
    current.delete()


def radios_of(evaluation: Evaluation) -> list[str]:
    """The device's radios, then any others that rows or groups name."""
    declared = evaluation.device.radios.values_list("name", flat=True)
    typed = evaluation.rows.values_list(KT("cells__radio"), flat=True)
    known = [name for name in dict.fromkeys((*declared, *typed)) if name]
    members = dict.fromkeys(name for group in evaluation.together for name in group)
    grouped = (radio_and_band(name, known)[0] for name in members)
    spellings = first_spellings(name for name in (*known, *grouped) if name)
    return list(dict.fromkeys(spellings.values()))


def _use_rules(evaluation: Evaluation, keys: Sequence[str]) -> None:
    """A rule set that stays keeps its revision; one that is added gets the current one."""
    evaluation.pinned_rules.exclude(revision__table__key__in=keys).delete()
    kept = set(evaluation.pinned_rules.values_list("revision__table__key", flat=True))
    added = current_pins(key for key in keys if key not in kept)
    for pin in added:
        pin.evaluation = evaluation
    PinnedRules.objects.bulk_create(added)
    evaluation.pinned_rules.update(position=1)
    preferred = Lab.get().preferred_rules
    evaluation.pinned_rules.filter(revision__table__key=preferred).update(position=0)
