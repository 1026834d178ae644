"""Whose rows meet in a sum. This is the same under every rule set."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from reports.exposure.inputs import Row


class Member(NamedTuple):
    name: str
    antenna_set: str | None  # None where it has no rows of the group's set, so that all count
    indexes: tuple[int, ...]  # of its rows


class Group(NamedTuple):
    names: tuple[str, ...]
    antenna_set: str
    members: tuple[Member, ...]


def groups_of(rows: Sequence[Row], together: Iterable[Sequence[str]]) -> list[Group]:
    """Each group in each antenna set. A row with no set is in all of them.

    A set says nothing of a radio that has no rows of it, so that radio may have any antenna.
    """
    by_radio = defaultdict(list)
    for index, row in enumerate(rows):
        by_radio[row.radio].append(index)
    antenna_sets = dict.fromkeys(row.antenna_set for row in rows if row.antenna_set) or {"": None}

    @cache
    def member(name: str, antenna_set: str) -> Member:
        own = by_radio[name]
        sets = {rows[index].antenna_set for index in own}
        if sets <= {""} or antenna_set in sets:
            in_set = (index for index in own if rows[index].antenna_set in ("", antenna_set))
            return Member(name, antenna_set, tuple(in_set))
        return Member(name, None, tuple(own))

    groups = []
    for group in together:
        names = tuple(dict.fromkeys(group))
        for antenna_set in antenna_sets:
            members = tuple(member(name, antenna_set) for name in names)
            if any(own.antenna_set is not None for own in members):
                groups.append(Group(names, antenna_set, members))
    return groups
