"""Findings that come from assessing the device as it might be, and not as it was entered."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reports import display
from reports.exposure.gains import UNEQUAL_CHAINS_DB, kdb_gain_dbi, weighted_gain_dbi
from reports.exposure.groups import Group
from reports.exposure.inputs import Row
from reports.exposure.judging import Judged, source_of
from reports.exposure.power import emission_of
from reports.exposure.results import PASSING, Finding, GroupResult


def unstated_sums(judged: Judged, groups: Sequence[Group]) -> Iterator[Finding]:
    """`groups` are those that the radios with no statement might be in."""
    rows_pass = all(own.verdict in PASSING for own in judged.outcomes)
    failing = [
        own
        for own in map(judged.sum, groups)
        if own.verdict not in PASSING and (rows_pass or own.sum_of_ratios)
    ]
    if failing:
        worst = max(failing, key=lambda own: own.sum_of_ratios or 0)
        total = f"add to {display.ratio(worst.sum_of_ratios)}, over 1"
        message = (
            f"If {' + '.join(worst.radios)} transmit at the same time, their ratios "
            f"{total if worst.sum_of_ratios else 'cannot be shown to add to at most 1'}, by "
            f"{judged.method.rule_set.name}. State which radios transmit together, and which only "
            "alone."
        )
        yield Finding("unstated-sum", "error", message, rules=judged.method.rule_set.key)


def understated_gains(rows: Sequence[Row]) -> dict[int, Row]:
    """Rows whose unequal chains radiate a little more than is assessed, with that gain."""
    raised = {}
    for index, row in enumerate(rows):
        if len(row.chain_powers_dbm) > 1 and row.directional_gain_dbi is None and emission_of(row):
            gain_dbi = weighted_gain_dbi(row)
            if gain_dbi is not None and 1e-9 < gain_dbi - kdb_gain_dbi(row) <= UNEQUAL_CHAINS_DB:
                raised[index] = replace(row, directional_gain_dbi=gain_dbi)
    return raised


def unequal_chains(
    raised: dict[int, Row], judged: Judged, groups: Sequence[Group], sums: Sequence[GroupResult]
) -> Iterator[Finding]:
    """Where the higher gains of `raised` would turn the verdict of a row or a sum."""
    if not raised:
        return
    conditions = judged.method.conditions
    tried = judged.changed(
        {
            i: source_of(row, own, conditions)
            for i, row in raised.items()
            if (own := emission_of(row))
        }
    )
    turned = {
        index: (judged.outcomes[index].ratio, tried.outcomes[index].ratio, "ratio")
        for index in raised
        if judged.outcomes[index].verdict in PASSING
        and tried.outcomes[index].verdict not in PASSING
    }
    for before, after in zip(sums, map(tried.sum, groups), strict=True):
        if before.verdict in PASSING and after.verdict not in PASSING:
            for index in {(share.row or 0) - 1 for share in after.shares} & raised.keys():
                turned.setdefault(index, (before.sum_of_ratios, after.sum_of_ratios, "sum"))
    for index, (assessed, weighted, what) in sorted(turned.items()):
        row = raised[index]
        message = (
            f"The chains’ powers are unequal. KDB 662911’s {display.decibels(kdb_gain_dbi(row))} "
            f"dBi is assessed, for a {what} of {display.ratio(assessed)}; weighted by the measured "
            f"powers, the gain is {display.decibels(row.directional_gain_dbi)} dBi and the {what} "
            f"{display.ratio(weighted)}, which does not pass."
        )
        yield Finding("unequal-chains", "warning", message, index + 1, judged.method.rule_set.key)
