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
from reports.forms.simultaneous import SimultaneousForm
from reports.forms.versioned import VersionedForm
from reports.models import Evaluation
from reports.tables.text import quoted, tidy
from reports.workflow.evaluations.drafts import radios_of


def store_evaluation(evaluation: Evaluation, sent: dict[str, Any]) -> None:
    for form in _valid_forms(evaluation, sent):
        form.store()


def already_has(evaluation: Evaluation, sent: dict[str, Any]) -> bool:
    tried = copy(evaluation)
    if any(form.has_changed() for form in _valid_forms(tried, sent)):
        return False
    return {*tried.alone} == {*evaluation.alone}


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
    if "together" in sent or "alone" in sent:
        yield _simultaneous_form(evaluation, sent)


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


def _simultaneous_form(evaluation: Evaluation, sent: dict[str, Any]) -> SimultaneousForm:
    radios = radios_of(evaluation)
    groups = {
        f"group_{index + 1}": _known(group, radios, f"together[{index}]")
        for index, group in enumerate(sent.get("together", evaluation.together))
    }
    form = SimultaneousForm({"version": evaluation.version, **groups}, instance=evaluation)
    was_alone = evaluation.alone
    if not form.is_valid():
        raise Invalid(
            (f"together[{index}]", str(cause))
            for index, name in enumerate(groups)
            for cause in form.errors.get(name, ())
        )
    # The page shows every radio, so there an unticked one is alone. A script must say so.
    ungrouped = evaluation.alone
    stated = _known(sent["alone"], radios, "alone") if "alone" in sent else was_alone
    if "alone" in sent and (both := [name for name in stated if name not in ungrouped]):
        raise Invalid([("alone", f"{quoted(both[0])} is also in a group of `together`.")])
    evaluation.alone = [own for own in ungrouped if any(same_name(own, name) for name in stated)]
    return form


def _known(names: list[str], radios: list[str], field: str) -> list[str]:
    """As the evaluation spells them."""
    spelt = []
    for name in map(tidy, names):
        radio = next((radio for radio in radios if same_name(radio, name)), None)
        if radio is None:
            cure = "Add it to the device, or send its rows, first."
            raise Invalid([(field, f"There is no radio {quoted(name)}. {cure}")])
        spelt.append(radio)
    return spelt
