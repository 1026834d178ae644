"""The statement of what transmits together, and how it grows when a transmitter is added."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from django.db import transaction
from django.db.models.fields.json import KT

from reports.exposure.groups import radio_and_band
from reports.exposure.names import first_spellings, same_name
from reports.models import Evaluation
from reports.tables.combinations import MAX_GROUPS, PLACING_KEYS, Transmitters
from reports.workflow.devices.changes import add_missing_radios
from reports.workflow.evaluations.drafts import radios_of, save_evaluation
from reports.workflow.refusals import Refused
from reports.workflow.rows.storing import add_rows

GENERIC_MODE = "Generic transmitter"  # marks a row that stands for whatever a host may have
Groups = Sequence[Sequence[str]]


def transmitters_of(evaluation: Evaluation) -> Transmitters:
    placed = evaluation.rows.values_list(*(KT(f"cells__{key}") for key in PLACING_KEYS))
    rows = (dict(zip(PLACING_KEYS, own, strict=True)) for own in dict.fromkeys(placed))
    return Transmitters(radios_of(evaluation), rows)


def radios_with_rows(evaluation: Evaluation) -> list[str]:
    typed = set(evaluation.rows.values_list(KT("cells__radio"), flat=True)) - {None}
    return [own for own in radios_of(evaluation) if any(same_name(own, name) for name in typed)]


def radios_in(groups: Groups, radios: Sequence[str]) -> set[str]:
    """As `radios` spells them."""
    names = {radio_and_band(name, radios)[0] for name in {own for g in groups for own in g}}
    spelt = first_spellings([*radios, *names])
    return {spelt[name] for name in names}


def distinct(groups: Iterable[Sequence[str]]) -> list[list[str]]:
    """Each once, whatever its order, and none of a single member."""
    found: dict[frozenset[str], list[str]] = {}
    for group in groups:
        found.setdefault(frozenset(group), list(dict.fromkeys(group)))
    return [group for group in found.values() if len(group) > 1]


def with_companions(groups: Groups, radios: Sequence[str]) -> list[list[str]]:
    """A radio that transmits with LTE does so during LTE's combinations too, so it joins them.

    A combination that already names a whole radio stays as it is.
    """
    named = [(group, radios_in([group], radios)) for group in groups]
    whole = [group for group, own in named if own == {*group}]
    families = {frozenset(own) for group, own in named if own.isdisjoint(group)}
    joined = []
    for group, own in named:
        family = own.union(*(other for other in families if other & own))
        others = ([name for name in g if name not in family] for g in whole if own & {*g})
        companions = [other for other in others if other] if own.isdisjoint(group) else []
        joined += [[*group, *other] for other in companions or [[]]]
    return distinct(joined)


def states_of(radios: Sequence[str], together: Groups, alone: Collection[str]) -> list[list[str]]:
    """Every way in which these may be transmitting. One with no statement may be in any."""
    stated = radios_in([*together, [*alone]], radios)
    unstated = [radio for radio in radios if radio not in stated]
    states = [[*group, *unstated] for group in together] or [unstated]
    whole = {name for state in states for name in state}
    states += ([own, *([] if own in alone else unstated)] for own in radios if own not in whole)
    return [state for state in states if state]


def crossed(these: Groups, those: Groups) -> list[list[str]]:
    """Each state of the one with each of the other."""
    check_count(len(these) * len(those))
    return distinct([*one, *other] for one in these or [()] for other in those or [()])


def check_count(count: int) -> None:
    if count > MAX_GROUPS:
        raise Refused(
            f"That makes {count:,} groups, and an evaluation holds at most {MAX_GROUPS:,}. "
            "A group of whole radios covers every combination of their bands."
        )


def store_statement(
    evaluation: Evaluation, version: int | None, together: Groups, alone: Iterable[str]
) -> None:
    """A radio that is in a group is not alone, whatever `alone` says."""
    check_count(len(together))
    evaluation.together = distinct(together)
    radios = radios_of(evaluation)
    grouped, stated = radios_in(together, radios), radios_in([[*alone]], radios)
    evaluation.alone = [own for own in radios if own in stated - grouped]
    save_evaluation(evaluation, version, ["together", "alone"])
    add_missing_radios(evaluation.device, radios)


@transaction.atomic
def add_generic(evaluation: Evaluation, version: int | None, cells: Mapping[str, str]) -> None:
    """It transmits with everything else. A second row of the same name is its alternative."""
    name, cells = cells["radio"], {**cells, "mode": GENERIC_MODE}
    stored = evaluation.rows.values_list("cells", flat=True)
    namesakes = [own for own in stored if same_name(own.get("radio", ""), name)]
    if any(own.get("mode") != GENERIC_MODE for own in namesakes):
        raise Refused(f"“{name}” is one of the device’s own radios. Choose another name.")
    together = evaluation.together
    if not namesakes:
        if not (radios := radios_with_rows(evaluation)):
            raise Refused("Enter the rows that it transmits with first.")
        together = crossed(states_of(radios, together, evaluation.alone), [[name]])
    if cells not in namesakes:
        add_rows(evaluation, [cells])
    store_statement(evaluation, version, together, evaluation.alone)
