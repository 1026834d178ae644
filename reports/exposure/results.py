"""What an assessment gives. Field names are the published JSON keys; None means unknown."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from reports.exposure.frozen import quickly_made
from reports.exposure.inputs import BodyPart, Span, Tier

Verdict = Literal["exceeds", "undetermined", "not-exempt", "complies", "exempt"]
Binding = Literal["cap", "exposure", "co-location"]

# Worst first.
VERDICT_NAMES: dict[Verdict, str] = {
    "exceeds": "Exceeds the limit",
    "undetermined": "Undetermined",
    "not-exempt": "Not exempt",
    "complies": "Complies",
    "exempt": "Exempt",
}
SEVERITY = {verdict: -rank for rank, verdict in enumerate(VERDICT_NAMES)}
PASSING: tuple[Verdict, ...] = ("complies", "exempt")


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    """Nothing assessed is no pass."""
    return max(verdicts, key=SEVERITY.__getitem__, default="undetermined")


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: Literal["error", "warning"]
    message: str
    row: int | None = None
    rules: str | None = None


@quickly_made
@dataclass(frozen=True, slots=True)
class RowResult:
    row: int  # from 1
    radio: str
    band: str
    mode: str
    antenna_set: str
    verdict: Verdict
    power_dbm: float | None = None  # conducted: chains summed, tuned up, before loss and duty
    gain_dbi: float | None = None  # directional, before loss
    eirp_dbm: float | None = None  # time-averaged, after loss
    ratio: float | None = None
    margin_db: float | None = None
    limit_frequency_mhz: float | None = None  # where in the row's range the limit is strictest
    density_mw_cm2: float | None = None
    limit_mw_cm2: float | None = None
    min_distance_cm: float | None = None
    max_gain_dbi: float | None = None  # of each antenna
    e_v_m: float | None = None
    e_limit_v_m: float | None = None
    h_a_m: float | None = None
    h_limit_a_m: float | None = None
    route: str | None = None
    compared_mw: float | None = None
    threshold_mw: float | None = None
    reason: str = ""  # why it is undetermined
    exclusion_value: float | None = None  # of KDB 447498's step a, rounded as the rule lays down
    exclusion_unrounded: float | None = None
    estimated_sar_w_kg: float | None = None
    distance_cm: float | None = None
    body_part: BodyPart | None = None
    # Where its gain is solved. Each is one antenna's, where `gain_dbi` is directional.
    cap_gain_dbi: float | None = None
    allowed_gain_dbi: float | None = None
    solved_gain_dbi: float | None = None  # the lowest allowed in its band, which is assessed


@dataclass(frozen=True, slots=True)
class Share:
    """One radio's part in a simultaneous sum, from its worst row."""

    radio: str
    row: int | None
    ratio: float | None
    route: str | None = None
    value: float | None = None  # value / limit = ratio; in `unit`
    limit: float | None = None
    max_gain_dbi: float | None = None  # with the other radios as they are
    unit: str = ""  # mW, mW/cm² or W/kg
    band: str = ""  # of that row


@dataclass(frozen=True, slots=True)
class GroupResult:
    radios: tuple[str, ...]
    antenna_set: str
    verdict: Verdict
    shares: tuple[Share, ...]
    sum_of_ratios: float | None = None
    margin_db: float | None = None
    min_distance_cm: float | None = None
    max_gain_dbi: float | None = None  # if every antenna of the group had the same gain
    total_power_mw: float | None = None  # set where the group is exempt by staying under 1 mW
    reason: str = ""
    is_worst: bool = True  # False for a combination of bands, each of which has a worse one


@dataclass(frozen=True, slots=True)
class AllowedGain:
    """The highest gain of a module's antenna in one band: the lowest of three."""

    radio: str
    band: str
    antenna_set: str
    frequency: Span  # of all its rows
    row: int  # that decides it
    power_dbm: float | None  # of that row, before duty
    cap_gain_dbi: float | None
    alone_gain_dbi: float
    together_gain_dbi: float | None
    allowed_gain_dbi: float | None  # None where a group leaves no room
    binds: Binding
    together: tuple[str, ...] = ()  # the group that leaves the least
    cap: str = ""  # as the law words it, with its clause
    cable_loss_db: float = 0.0  # that the gain counts on


@dataclass(frozen=True, slots=True)
class Assessment:
    """The results under one rule set."""

    rules: str
    tier: Tier
    distance_cm: float
    reflection: float
    verdict: Verdict
    rows: tuple[RowResult, ...]
    # These two have the maximum gain that the whole band bears, and their sums' minimum distance.
    worst: tuple[RowResult, ...]  # per antenna set, radio, band and mode
    bands: tuple[RowResult, ...]  # per antenna set, radio and band
    simultaneous: tuple[GroupResult, ...]
    highest_ratio: float | None  # of any row or sum
    margin_db: float | None
    min_distance_cm: float | None
    manual_distance_cm: float | None
    allowed_gains: tuple[AllowedGain, ...] = ()  # per antenna set, radio and band


@dataclass(frozen=True, slots=True)
class MarketResult:
    market: str
    rules: tuple[str, ...]
    verdict: Verdict
    manual_distance_cm: float | None
    decided_by: tuple[str, ...] = ()  # of `rules`
    remedy: str = ""  # what would clear a market that is not cleared


@dataclass(frozen=True, slots=True)
class Result:
    verdict: Verdict
    assessments: tuple[Assessment, ...]
    markets: tuple[MarketResult, ...]
    manual_distance_cm: float | None
    findings: tuple[Finding, ...]
