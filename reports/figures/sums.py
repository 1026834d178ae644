"""A sum of ratios as text, with as many digits as it takes to add up as printed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal

from reports import display
from reports.display import as_printed
from reports.exposure.methods import ROUTE_NAMES
from reports.exposure.names import name_key
from reports.exposure.results import VERDICT_NAMES, GroupResult, Share
from reports.exposure.rules import RuleSet

_MOST_DIGITS = 14


@dataclass(frozen=True, slots=True)
class ShareFigures:
    share: Share
    route: str
    value: str
    limit: str
    unit: str
    ratio: str
    max_gain_dbi: str

    @property
    def name(self) -> str:
        """The radio, and the band whose row counts."""
        radio = self.share.radio
        return radio if ":" in radio else radio_in_band(radio, self.share.band)


@dataclass(frozen=True, slots=True)
class GroupFigures:
    result: GroupResult
    radios: str
    shares: tuple[ShareFigures, ...]
    written_out: str  # "0.2012 / 1.000 + 0.3951 / 1.000 = 0.5963 ≤ 1", or why there is no sum
    sum_of_ratios: str
    margin_db: str
    min_distance_cm: str
    max_gain_dbi: str
    verdict: str

    @property
    def bands(self) -> str:
        return " + ".join(share.name for share in self.shares)


def radio_in_band(radio: str, band: str) -> str:
    """Such as “LTE B2”, and never “WLAN 2.4 GHz 2.4GHz”."""
    if name_key(band) in name_key(radio):
        return radio
    return band if name_key(radio) in name_key(band) else f"{radio} {band}"


def group_figures(group: GroupResult, rule_set: RuleSet) -> GroupFigures:
    total = display.ratio(group.sum_of_ratios)
    for digits in range(4, _MOST_DIGITS + 1):
        shares = tuple(_share_figures(share, rule_set, digits) for share in group.shares)
        if group.sum_of_ratios is None or _add_up(shares, total):
            break
    if group.total_power_mw is not None:
        total = display.UNKNOWN
        power_mw = display.against(1.0, group.total_power_mw)[1]
        written_out = f"Time-averaged powers add to {power_mw} mW < 1 mW"
    elif group.sum_of_ratios is None:
        written_out = group.reason
    else:
        terms = " + ".join(map(_term, shares))
        written_out = f"{terms} = {total} {'≤' if group.sum_of_ratios <= 1 else '>'} 1"
    return GroupFigures(
        result=group,
        radios=" + ".join(share.radio for share in group.shares),
        shares=shares,
        written_out=written_out,
        sum_of_ratios=total,
        margin_db=display.margin(group.margin_db),
        min_distance_cm=display.distance_up(group.min_distance_cm),
        max_gain_dbi=display.gain_down(group.max_gain_dbi),
        verdict=VERDICT_NAMES[group.verdict],
    )


def _term(shown: ShareFigures) -> str:
    return f"{shown.value} / {display.operand(shown.limit)}"


def _add_up(shares: Iterable[ShareFigures], total: str) -> bool:
    """Both the quotients and the ratios, as a reader would check them."""
    digits = len(as_printed(total).as_tuple().digits)
    ways: tuple[Callable[[ShareFigures], Decimal], ...] = (
        lambda own: as_printed(own.value) / as_printed(own.limit),
        lambda own: as_printed(own.ratio),
    )
    return all(display.significant(float(sum(map(way, shares))), digits) == total for way in ways)


def _share_figures(share: Share, rule_set: RuleSet, digits: int) -> ShareFigures:
    # A snapshot of format 1 has no unit, which its route then tells.
    unit = share.unit or ("mW/cm²" if share.route in (None, "evaluated") else "mW")
    value, limit = share.value, share.limit
    if unit == "mW/cm²":
        limits = rule_set.fallback or rule_set
        unit, scale = limits.unit, limits.units_per_mw_cm2
        value, limit = value and value * scale, limit and limit * scale
    shown_value, shown_limit = display.against(value, limit, digits)
    if limit and as_printed(display.significant(limit)) == as_printed(shown_limit):
        shown_limit = display.significant(limit)
    return ShareFigures(
        share=share,
        route=ROUTE_NAMES.get(share.route or "", ""),
        value=shown_value,
        limit=shown_limit,
        unit=unit,
        ratio=display.against(share.ratio, 1.0, digits)[0],
        max_gain_dbi=display.gain_down(share.max_gain_dbi),
    )
