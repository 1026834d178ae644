"""An evaluation is one resource here, and several forms on the pages."""

from collections.abc import Iterator
from copy import copy
from typing import Any

from reports.api import saving
from reports.api.errors import Invalid, faults_of
from reports.api.report_text import TextFields, text_form
from reports.exposure.names import same_name
from reports.forms.evaluations import EvaluationForm
from reports.forms.options import OptionsForm
from reports.forms.versioned import VersionedForm
from reports.models import Evaluation
from reports.tables.combinations import CombinationError, Transmitters
from reports.tables.text import quoted
from reports.workflow.evaluations import groups

_OF_STATEMENT = {"together", "combinations", "alone"}


def store_evaluation(evaluation: Evaluation, sent: dict[str, Any]) -> None:
    for form in _valid_forms(evaluation, sent):
        form.store()
    if sent.keys() & _OF_STATEMENT:
        groups.store_statement(evaluation, evaluation.version, *_statement(evaluation, sent))


def already_has(evaluation: Evaluation, sent: dict[str, Any]) -> bool:
    tried = copy(evaluation)
    if any(form.has_changed() for form in _valid_forms(tried, sent)):
        return False
    together, alone = _statement(evaluation, sent)
    is_alike = {*map(frozenset, together)} == {*map(frozenset, evaluation.together)}
    return is_alike and {*alone} == {*evaluation.alone}


def _valid_forms(evaluation: Evaluation, sent: dict[str, Any]) -> Iterator[VersionedForm]:
    """Lazy, so that each is filled at the version that storing the one before has left."""
    settings = {name: value for name, value in sent.items() if name in EvaluationForm.base_fields}
    if not evaluation.replaces_id and settings.get("reason"):
        raise Invalid([("reason", "Only a revision has a reason.")])
    if evaluation.replaces_id and not same_name(
        settings.get("number", evaluation.number), evaluation.number
    ):
        raise Invalid([("number", "A revision keeps its report’s number.")])
    yield _settings_form(evaluation, settings, sent.get("market_distances_cm"))
    if "options" in sent:
        yield saving.valid(saving.filled(OptionsForm, evaluation, sent["options"]), "options.")
    if sent.keys() & TextFields.model_fields.keys():
        yield text_form(evaluation, sent)


def _settings_form(
    evaluation: Evaluation, settings: dict[str, Any], distances: dict[str, str] | None
) -> EvaluationForm:
    if settings.get("rules") == [] and "markets" not in settings:
        raise Invalid([("rules", "Choose at least one rule set, or send `markets`.")])
    names = EvaluationForm(instance=evaluation).distance_names
    if distances is not None:
        if unknown := [market for market in distances if market not in names]:
            cause = f"There is no market {quoted(unknown[0])}. There are: {', '.join(names)}."
            raise Invalid([("market_distances_cm", cause)])
        settings = settings | {name: distances.get(market, "") for market, name in names.items()}
    form = saving.filled(EvaluationForm, evaluation, settings | {"stated": " ".join(settings)})
    if not form.is_valid():
        paths = {name: f"market_distances_cm.{market}" for market, name in names.items()}
        raise Invalid((paths.get(field, field), cause) for field, cause in faults_of(form))
    return form


def _statement(evaluation: Evaluation, sent: dict[str, Any]) -> tuple[list[list[str]], list[str]]:
    """The page shows every radio, so there an unticked one is alone. A script must say so."""
    known = groups.transmitters_of(evaluation)
    together = [
        _members(known, group, f"together[{index}]")
        for index, group in enumerate(sent.get("together", ()))
    ]
    if short := [index for index, group in enumerate(together) if len(group) < 2]:
        raise Invalid((f"together[{own}]", "A group needs at least two radios.") for own in short)
    if "together" not in sent:
        together = evaluation.together
    if "combinations" in sent:
        if "together" not in sent:
            together = [own for own in together if groups.radios_in([own], known.radios) == {*own}]
        try:
            together += known.read(sent["combinations"])
        except CombinationError as error:
            raise Invalid(("combinations", fault) for fault in error.faults) from None
        together = groups.with_companions(together, known.radios)
    grouped = groups.radios_in(together, known.radios)
    if "alone" not in sent:
        return groups.distinct(together), [own for own in evaluation.alone if own not in grouped]
    for name in (alone := _members(known, sent["alone"], "alone")):
        if name in grouped:
            raise Invalid([("alone", f"{quoted(name)} is also in a group of `together`.")])
        if name not in known.radios:
            raise Invalid([("alone", f"{quoted(name)} is a band. Name whole radios here.")])
    return groups.distinct(together), alone


def _members(known: Transmitters, names: list[str], field: str) -> list[str]:
    """As the evaluation spells them. Whole radios are in its order."""
    try:
        members = dict.fromkeys(map(known.member, names))
    except CombinationError as error:
        raise Invalid([(field, str(error))]) from None
    whole = [radio for radio in known.radios if radio in members]
    return [*(name for name in members if name not in whole), *whole]
