"""Putting a module into a host, and taking it out."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from uuid import uuid4

from django.db import transaction

from reports.exposure.groups import radio_and_band
from reports.exposure.modules import Module
from reports.exposure.names import name_key, same_name
from reports.models import ContainedModule, Evaluation
from reports.models.modules import MAX_NAME_CHARACTERS
from reports.workflow.devices.changes import delete_radio
from reports.workflow.evaluations import groups
from reports.workflow.evaluations.drafts import radios_of, save_evaluation
from reports.workflow.hosts import fitting
from reports.workflow.hosts.finding import Found
from reports.workflow.hosts.fitting import HOST_KEYS
from reports.workflow.locks import lock, lock_draft
from reports.workflow.refusals import Refused
from reports.workflow.rows.changes import RowChange, apply_changes
from reports.workflow.rows.storing import add_rows

_MAX_MODULES = 20


def usual_name(module: Module) -> str:
    name = module.model_names.split(",")[0] or module.product or module.fcc_id or "Module"
    return name[:MAX_NAME_CHARACTERS].strip()


@transaction.atomic
def add_module(
    evaluation: Evaluation,
    found: Found,
    name: str = "",
    *,
    keeps_antennas: bool = False,
    is_apart: bool = False,
    distance_cm: str = "",
) -> ContainedModule:
    """Unless it `is_apart`, it transmits with all that the host has so far."""
    host, (module, lines) = lock_draft(evaluation), found.extract
    name = name or usual_name(module)
    others = list(host.modules.values_list("name", flat=True))
    if found.source and found.source.device_id == host.device_id:
        raise Refused("That report is of this very device, which cannot contain itself.")
    if any(same_name(name, other) for other in others):
        raise Refused(f"There is already a module “{name}” here. Give a second one another name.")
    if len(others) >= _MAX_MODULES:
        raise Refused(f"A host holds at most {_MAX_MODULES} modules.")
    link = ContainedModule(
        evaluation=host, source=found.source, name=name, keeps_antennas=keeps_antennas
    )
    link.note_report(module)
    name_radios(link, module.radios, groups.radios_with_rows(host))
    link.rows = [[str(uuid4()), cells] for cells in fitting.brought(lines, name, keeps_antennas)]
    link.save()
    ours = groups.states_of(groups.radios_with_rows(host), host.together, host.alone)
    theirs = states_of_module(named := link.in_host())
    together = [*host.together, *theirs] if is_apart else groups.crossed(ours, theirs)
    antennas = host.device.antennas_by_name().values()
    placed = (
        own | {"radio": link.radios[own["radio"]], "distance": distance_cm} for _, own in link.rows
    )
    rows = [fitting.with_antenna(cells, antennas) for cells in placed]
    add_rows(host, rows, [key for key, _ in link.rows])
    groups.store_statement(host, host.version, together, [*host.alone, *named.radios])
    return link


def name_radios(link: ContainedModule, radios: Iterable[str], taken: Sequence[str]) -> None:
    """Two radios of one name would be one radio, and so never be summed."""
    keys = set(map(name_key, taken))
    for radio in (own for own in radios if own not in link.radios):
        name = f"{link.name} {radio}"
        if name_key(name) in keys:
            raise Refused(f"The host already has a radio “{name}”. Rename that, or the module.")
        link.radios = link.radios | {radio: name}


def states_of_module(module: Module) -> list[list[str]]:
    return groups.states_of(module.radios, module.together, module.radios)


@transaction.atomic
def name_antennas(link: ContainedModule) -> int:
    """For antennas that the device got after the module. Returns how many rows now name one."""
    host = lock_draft(link.evaluation)
    antennas, radios = host.device.antennas_by_name().values(), _keys_of(link)
    changes = [
        RowChange(row.key, cells, row.version)
        for row in host.rows.all()
        if name_key(row.cells.get("radio", "")) in radios
        and (cells := fitting.with_antenna(row.cells, antennas)) != row.cells
    ]
    apply_changes(host, changes)
    return len(changes)


@transaction.atomic
def restrict(link: ContainedModule, version: int | None, restrictions: str) -> None:
    """`version` is the host's."""
    save_evaluation(link.evaluation, version)
    link.restrictions = restrictions
    link.save(update_fields=["restrictions"])


@transaction.atomic
def remove_module(link: ContainedModule) -> None:
    """With the rows of its radios, and its part in every group."""
    lock(link.evaluation.device)
    host, keys = lock_draft(link.evaluation), _keys_of(link)
    radios = radios_of(host)
    rows = (row for row in host.rows.all() if name_key(row.cells.get("radio", "")) in keys)
    apply_changes(host, [RowChange(row.key, {}, row.version) for row in rows])
    left = [
        [name for name in group if name_key(radio_and_band(name, radios)[0]) not in keys]
        for group in host.together
    ]
    alone = [
        *groups.radios_in(left, radios),
        *(own for own in host.alone if name_key(own) not in keys),
    ]
    groups.store_statement(host, host.version, groups.distinct(left), alone)
    link.delete()
    for radio in host.device.radios.filter(name__in=link.radios.values()):
        with suppress(Refused):  # another evaluation of the device has it
            delete_radio(radio)


def take_as_listed(host: Evaluation, module: Module) -> None:
    """For a host that is imported with its rows: the module as the host's own report lists it."""
    if not 0 < len(module.name) <= MAX_NAME_CHARACTERS or "\\x00" in repr(module):
        raise Refused("The file’s list of modules is damaged.")
    link = ContainedModule(evaluation=host, name=module.name, restrictions=module.restrictions)
    link.radios = {radio.removeprefix(f"{module.name} "): radio for radio in module.radios}
    theirs = {name_key(ours): radio for radio, ours in link.radios.items()}
    link.note_report(module.renamed(lambda radio: theirs.get(name_key(radio), radio)))
    link.rows = [
        [str(key), {k: text for k, text in cells.items() if k not in HOST_KEYS} | {"radio": radio}]
        for key, cells in host.rows.values_list("key", "cells")
        if (radio := theirs.get(name_key(cells.get("radio", ""))))
    ]
    link.save()


def _keys_of(link: ContainedModule) -> set[str]:
    return set(map(name_key, link.radios.values()))
