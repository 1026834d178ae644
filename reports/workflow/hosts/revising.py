"""Bringing a module's later revision into a host, without losing what the host made of it."""

from collections import defaultdict, deque
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple
from uuid import UUID, uuid4

from django.db import transaction

from reports.display import revision_name
from reports.documents.snapshot import Snapshot
from reports.exposure.groups import radio_and_band
from reports.exposure.names import name_key
from reports.models import ContainedModule
from reports.workflow.evaluations import groups
from reports.workflow.evaluations.drafts import radios_of, save_evaluation
from reports.workflow.evaluations.snapshots import reassessed
from reports.workflow.hosts import fitting
from reports.workflow.hosts.adding import name_radios, states_of_module
from reports.workflow.hosts.finding import Found, check_is_later, later_report
from reports.workflow.hosts.fitting import HOST_KEYS, PLACE_KEYS, Cells
from reports.workflow.locks import lock_draft
from reports.workflow.refusals import Refused
from reports.workflow.rows.changes import RowChange, apply_changes

# A row is its former self by the first of these that they share.
_LIKENESSES = (
    None,
    ("radio", "band", "mode", "frequency", "antenna"),
    ("radio", "band", "frequency", "antenna"),
)


class Plan(NamedTuple):
    link: ContainedModule  # as it would be
    rows: dict[str, Cells]  # all of the host's, by key
    together: list[list[str]]
    alone: list[str]


def as_revised(link: ContainedModule, later: Found, snapshot: Snapshot) -> Snapshot:
    """The host's `snapshot` as it would be. Nothing is stored."""
    plan = _plan(link, later)
    together, alone = tuple(map(tuple, plan.together)), tuple(plan.alone)
    return reassessed(
        replace(
            snapshot,
            cells=tuple(plan.rows.values()),
            conditions=replace(snapshot.conditions, together=together, alone=alone),
            modules=tuple(
                plan.link.in_host() if own.name == link.name else own for own in snapshot.modules
            ),
        )
    )


@transaction.atomic
def take_revision(link: ContainedModule, revision: int) -> None:
    """`revision` is the one that the user was shown."""
    host = lock_draft(link.evaluation)
    link = host.modules.get(pk=link.pk)
    later = later_report(link)
    if link.as_reported.revision == revision and not later:
        return
    if later is None or later.extract.module.revision != revision:
        raise Refused(
            f"{revision_name(revision)} is not the latest of that report. Look at it again."
        )
    plan = _plan(link, later)
    versions = {str(key): own for key, own in host.rows.values_list("key", "version")}
    rows: dict[str, Cells] = {key: {} for key in versions} | plan.rows
    apply_changes(host, [RowChange(UUID(k), own, versions.get(k, 0)) for k, own in rows.items()])
    plan.link.save()
    groups.store_statement(host, host.version, plan.together, plan.alone)


@transaction.atomic
def offer_revision(link: ContainedModule, found: Found) -> None:
    """Another lab's, which only a file can tell of."""
    host = lock_draft(link.evaluation)
    check_is_later(link, found)
    save_evaluation(host, host.version)
    link.later_snapshot = found.snapshot.to_json().decode()
    link.save(update_fields=["later_snapshot"])


def _plan(link: ContainedModule, later: Found) -> Plan:
    host, (module, lines), new = link.evaluation, later.extract, copy(link)
    new.source, new.later_snapshot = later.source, ""
    new.note_report(module)
    name_radios(new, module.radios, groups.radios_with_rows(host))
    former: dict[str, Cells] = dict(link.rows)
    new.rows = _keyed(fitting.brought(lines, link.name, link.keeps_antennas), former)
    stored = {str(key): cells for key, cells in host.rows.values_list("key", "cells")}
    rows = {
        key: own for key, own in stored.items() if key not in former.keys() - dict(new.rows).keys()
    }
    antennas = host.device.antennas_by_name().values()
    for key, cells in new.rows:
        if cells == former.get(key):
            continue  # as the host has it, or has deleted it
        if key in stored:
            merged = _merged(former[key], cells, stored[key])
        else:
            merged = cells | _as_its_like(cells, former, stored)
        rows[key] = fitting.with_antenna(merged | {"radio": new.radios[cells["radio"]]}, antennas)
    radios = [*radios_of(host), *new.radios.values()]
    together = _regrouped(link, new, radios)
    grouped = groups.radios_in(together, radios)
    alone = [
        own for own in dict.fromkeys((*host.alone, *new.in_host().radios)) if own not in grouped
    ]
    return Plan(new, rows, together, alone)


def _keyed(rows: list[Cells], former: dict[str, Cells]) -> list[tuple[str, Cells]]:
    keys: dict[int, str] = {}
    for names in _LIKENESSES:

        def likeness(cells: Cells, names: Sequence[str] | None = names) -> object:
            return tuple(map(cells.get, names)) if names else frozenset(cells.items())

        free, taken = defaultdict[object, deque[str]](deque), {*keys.values()}
        for key in (own for own in former if own not in taken):
            free[likeness(former[key])].append(key)
        for index, cells in enumerate(rows):
            if index not in keys and (found := free[likeness(cells)]):
                keys[index] = found.popleft()
    return [(keys.get(index) or str(uuid4()), cells) for index, cells in enumerate(rows)]


def _merged(former: Cells, theirs: Cells, ours: Cells) -> Cells:
    """Where both have changed a cell, the host decides its antenna and the module its power."""
    changed = (key for key in former | theirs if former.get(key) != theirs.get(key))
    taken = (key for key in changed if key not in HOST_KEYS or ours.get(key) == former.get(key))
    merged = ours | {key: theirs.get(key, "") for key in taken}
    return {key: text for key, text in merged.items() if text}


def _as_its_like(cells: Cells, former: dict[str, Cells], stored: dict[str, Cells]) -> Cells:
    """A new row is placed as its radio is, and has the antenna that the host gave its band."""
    radio = [key for key, own in former.items() if own["radio"] == cells["radio"] and key in stored]
    place = ("band",) if "band" in cells else ("band", "frequency")
    band = [key for key in radio if all(former[key].get(own) == cells.get(own) for own in place)]
    if not radio:
        return {}
    key, names = (band[0], HOST_KEYS) if band else (radio[0], PLACE_KEYS)
    return {k: own for k, own in stored[key].items() if k in names and own != former[key].get(k)}


def _regrouped(old: ContainedModule, new: ContainedModule, radios: list[str]) -> list[list[str]]:
    """What the module can newly do, it does with whatever it transmitted with before."""
    was, now = (states_of_module(own.in_host()) for own in (old, new))
    own_keys, left = ({name_key(r) for r in own.in_host().radios} for own in (old, new))
    before, after = ({frozenset(map(name_key, state)) for state in own} for own in (was, now))
    kept, partners = [], {}
    for group in old.evaluation.together:
        radio_keys = {name: name_key(radio_and_band(name, radios)[0]) for name in group}
        others = [name for name in group if radio_keys[name] not in own_keys]
        if len(others) < len(group):
            partners[frozenset(others)] = others
        is_gone = frozenset(name_key(own) for own in group if own not in others) in before - after
        kept.append([n for n in group if n in others or (radio_keys[n] in left and not is_gone)])
    added = [state for state in now if frozenset(map(name_key, state)) not in before]
    return groups.distinct([*kept, *(groups.crossed([*partners.values()], added) if added else ())])
