"""A host's antennas and distances, held against what its module's report covers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from reports.display import as_given, decibels, gain_down
from reports.exposure.antennas import SAME_GAIN_DB
from reports.exposure.caps import cap_over
from reports.exposure.coverage import Use
from reports.exposure.inputs import Row, Span
from reports.exposure.modules import Allowance, Module, Transmission
from reports.exposure.names import name_key
from reports.exposure.results import Assessment, Finding, RowResult
from reports.exposure.rules import RuleSet
from reports.exposure.spans import overlaps

OVER_CAP = "module-over-cap"
NOT_COVERED = "module-not-covered"


class Fitted(NamedTuple):
    """One of the host's rows of a module, in one market."""

    result: RowResult
    frequency: Span
    gain_dbi: float | None  # of all chains together, less the cable loss
    theirs: list[Transmission]  # the module's, in that band
    allowances: list[tuple[Transmission, Allowance]]  # of those, in this market

    @property
    def allowed_dbi(self) -> float | None:
        """A report may have a stronger antenna at a lower power, which holds only at that power."""
        known = [(t, own.gain_dbi) for t, own in self.allowances if own.gain_dbi is not None]
        at_power = [dbi for t, dbi in known if not _has_more_power(self.result, t)]
        return max(at_power) if at_power else min((dbi for _, dbi in known), default=None)


def fitted_rows(
    module: Module,
    rows: Sequence[Row],
    market: str,
    assessment: Assessment,
    uses: Sequence[Use] = (),
) -> Iterator[Fitted]:
    """`uses` are of antennas that no row names; each is given as the row that it is made from."""
    by_radio = defaultdict(list)
    for own in module.transmissions:
        by_radio[name_key(own.radio)].append(own)

    @cache
    def theirs(radio: str, band: str, frequency: Span) -> list[Transmission]:
        near = [own for own in by_radio[radio] if overlaps(own.frequency, frequency)]
        in_band = [own for own in by_radio[radio] if name_key(own.band) == band]
        return [own for own in near if name_key(own.band) == band] or near or in_band

    gains = [(own.row - 1, own.gain_dbi, rows[own.row - 1]) for own in assessment.rows]
    gains += ((use.origin, use.emission.gain_dbi, use.row) for use in uses)
    for index, gain_dbi, row in gains:
        result = assessment.rows[index]
        if row.frequency and not row.problems and name_key(row.radio) in by_radio:
            found = theirs(name_key(row.radio), name_key(result.band), row.frequency)
            allowances = [(t, own) for t in found for own in t.allowances if own.market == market]
            net_dbi = None if gain_dbi is None else gain_dbi - row.cable_loss_db
            yield Fitted(result, row.frequency, net_dbi, found, allowances)


def of_row(module: Module, rule_set: RuleSet, own: Fitted) -> Iterator[Finding]:
    result, report = own.result, f"{module.name}’s report, {module.report},"
    if error := _why_over_cap(rule_set, own):
        yield Finding(
            OVER_CAP, "error", f"{result.radio}, {result.band}: {error}", result.row, rule_set.key
        )
    elif _is_above(own.gain_dbi, own.allowed_dbi):
        message = (
            f"In {result.band} the host’s gain is {decibels(own.gain_dbi)} dBi after cable loss, "
            f"above the {gain_down(own.allowed_dbi)} dBi that {report} allows for "
            f"{rule_set.market}. The module’s grant does not cover it."
        )
        yield Finding("over-module-gain", "warning", message, result.row, rule_set.key)
    lacks = []
    if not own.theirs:
        lacks.append(f"has nothing in {result.band}")
    elif all(_has_more_power(result, t) for t in own.theirs):
        lacks.append("has less power than the host gives the module")
    if own.gain_dbi is None and own.allowed_dbi is not None:
        lacks.append("limits the antenna gain, which the host does not state")
    least_cm = min((allowed.distance_cm for _, allowed in own.allowances), default=0)
    if result.distance_cm is not None and result.distance_cm < least_cm:
        lacks.append(f"holds at {as_given(least_cm)} cm or more, and the host is nearer")
    for lack in lacks:
        message = f"{report} {lack}. The module’s grant may not cover this use."
        yield Finding(NOT_COVERED, "warning", message, result.row, rule_set.key)


def _why_over_cap(rule_set: RuleSet, own: Fitted) -> str:
    """A cap holds for the burst. The module's report may have settled that one does not apply."""
    power_dbm = own.result.power_dbm
    if power_dbm is None or not any(t.is_capped for t in own.theirs):
        return ""
    theirs = [a.cap_eirp_dbm for _, a in own.allowances if a.cap_eirp_dbm is not None]
    if cap := cap_over(rule_set, own.frequency.low_mhz, own.frequency.high_mhz):
        cap_dbm, named = cap.eirp_dbm, f"{cap.wording} in {cap.citation}"
    elif theirs:
        cap_dbm, named = min(theirs), f"{decibels(min(theirs))} dBm EIRP in the module’s report"
    else:
        return ""
    if own.gain_dbi is None:
        return f"name the host’s antenna or give its gain, since there is a cap of {named}."
    eirp_dbm = power_dbm + own.gain_dbi
    is_covered = any(
        not _is_above(eirp_dbm, t.power_dbm + allowed.gain_dbi)
        for t, allowed in own.allowances
        if t.power_dbm is not None and allowed.gain_dbi is not None and not theirs
    )
    if is_covered or eirp_dbm <= cap_dbm + 1e-9:
        return ""
    return (
        f"the host’s gain of {decibels(own.gain_dbi)} dBi after cable loss breaks the cap of "
        f"{named}. At {decibels(power_dbm)} dBm it may be at most "
        f"{gain_down(cap_dbm - power_dbm)} dBi. Use a weaker antenna, or less power."
    )


def _has_more_power(result: RowResult, theirs: Transmission) -> bool:
    return _is_above(result.power_dbm, theirs.power_dbm)


def _is_above(ours: float | None, theirs: float | None) -> bool:
    return ours is not None and theirs is not None and ours > theirs + SAME_GAIN_DB
