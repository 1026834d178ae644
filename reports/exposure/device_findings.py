"""Findings about the device and its conditions, whatever the rule set."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reports.exposure.groups import Group, radio_and_band
from reports.exposure.inputs import Conditions, Row
from reports.exposure.names import name_key
from reports.exposure.power import common_band
from reports.exposure.results import Finding


def of_device(
    rows: Sequence[Row], conditions: Conditions, declared: Sequence[str]
) -> Iterator[Finding]:
    if not rows:
        yield Finding("no-rows", "error", "There are no power rows to assess.")
    if conditions.tier == "occupational":
        message = "The occupational tier is for trained, aware workers, not for consumer devices."
        yield Finding("occupational", "warning", message)
    if unstated := unstated_radios(rows, conditions):
        message = (
            "The device has several radios, and it is not stated whether these transmit at the "
            f"same time as another: {', '.join(unstated)}."
        )
        yield Finding("simultaneous-unstated", "warning", message)
    bands = defaultdict(set)
    for radio, frequency in dict.fromkeys((row.radio, row.frequency) for row in rows):
        bands[radio].add(frequency and common_band(frequency))
    for radio, own in bands.items():
        if radio and len(spanned := sorted(own & {"2.4 GHz", "5 GHz", "6 GHz"}, key=str)) > 1:
            message = (
                f"“{radio}” has rows at {' and at '.join(map(str, spanned))}, so only its worst "
                "counts. If two bands can transmit at the same time, make them two radios."
            )
            yield Finding("radio-spans-bands", "warning", message)
    assessed = set(map(name_key, bands))
    for radio in declared if rows else ():
        if name_key(radio) not in assessed:
            message = f"The device has the radio “{radio}”, but no row assesses it."
            yield Finding("radio-no-rows", "warning", message)


def of_groups(groups: Sequence[Group]) -> Iterator[Finding]:
    members = [(own, group.antenna_set) for group in groups for own in group.members]
    for name, is_band in {own.name: own.is_band for own, _ in members if not own.indexes}.items():
        lack = "no row of that radio is in that band" if is_band else "has no power rows"
        message = f"“{name}” is in a simultaneous group but {lack}."
        yield Finding("unknown-radio", "error", message)
    absent = ((own.name, name) for own, name in members if own.antenna_set is None)
    for radio, antenna_set in dict.fromkeys(absent):
        message = (
            f"{radio} has no rows of antenna set “{antenna_set}”, so in that set’s sum it counts "
            "with the worst of all its antennas."
        )
        yield Finding("radio-not-in-set", "warning", message)


def unstated_radios(rows: Sequence[Row], conditions: Conditions) -> list[str]:
    radios = dict.fromkeys(row.radio for row in rows if row.radio)
    names = {name for group in (*conditions.together, conditions.alone) for name in group}
    stated = {radio_and_band(name, radios)[0] for name in names}
    return [radio for radio in radios if radio not in stated] if len(radios) > 1 else []


def possible_groups(rows: Sequence[Row], conditions: Conditions) -> list[tuple[str, ...]]:
    """Radios with no statement may transmit with each other, and with any group."""
    unstated = unstated_radios(rows, conditions)
    possible = [(*group, *unstated) for group in conditions.together or [()]]
    return [group for group in possible if unstated and len(group) > 1]
