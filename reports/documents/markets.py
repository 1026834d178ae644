"""One market's own document. It goes to one authority, so it holds nothing of the others."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from reports.documents.authorities import FCC, ISED
from reports.documents.snapshot import Identity, MarketNumbers, Snapshot
from reports.exposure import row_findings
from reports.exposure.inputs import Conditions
from reports.exposure.methods import method_of
from reports.exposure.methods.protocol import Method
from reports.exposure.power import emission_of
from reports.exposure.results import Result
from reports.exposure.rules import RuleSet

_SUFFIXES = {
    "United States": "FCC",
    "Canada": "ISED",
    "European Union": "EU",
    "United Kingdom": "UK",
    "Japan": "JP",
    "South Korea": "KR",
    "New Zealand": "NZ",
}
_NEAR_FIELD = "near-field"
_CHARGERS = ": KDB 680106 applies.", "."  # the FCC's procedure, in a remark on integral antennas


def usual_number(number: str, market: str) -> str:
    suffix = _SUFFIXES.get(market) or "-".join(re.findall(r"\w+", market.upper()))
    return f"{number}-{suffix}" if number else ""


def market_numbers(number: str, markets: Iterable[str], typed: Mapping[str, str]) -> MarketNumbers:
    each = tuple(
        (own, typed.get(own) or usual_number(number, own)) for own in dict.fromkeys(markets)
    )
    return each if len(each) > 1 else ()


def for_market(snapshot: Snapshot, market: str) -> Snapshot:
    """`market` is one of the report's `market_numbers`. No figure is calculated again."""
    rule_sets = tuple(own for own in snapshot.rule_sets if own.market == market)
    methods = list(map(method_of, rule_sets))
    foreign = _others_identifiers(rule_sets)
    ids = {"has_fcc_id": "fcc_id" not in foreign, "has_ised_number": "ised_number" not in foreign}
    return replace(
        snapshot,
        modules=tuple(own.for_market(market, **ids) for own in snapshot.modules),
        report=_identity(snapshot.report, market, methods),
        device=replace(snapshot.device, **dict.fromkeys(foreign, "")),
        conditions=_conditions(snapshot.conditions, market, methods),
        rule_sets=rule_sets,
        result=_result(snapshot, market),
        notes=tuple(own for own in snapshot.notes if own.market in ("", market)),
    )


def _identity(report: Identity, market: str, methods: list[Method]) -> Identity:
    earlier = tuple(
        replace(old, market_numbers=((market, number),))
        for old in report.earlier
        for name, number in old.market_numbers
        if name == market
    )
    return replace(
        report,
        number=dict(report.market_numbers)[market],
        market=market,
        market_numbers=(),
        earlier=earlier,
        sar_report=report.sar_report if any(own.takes_reported_sar for own in methods) else "",
    )


def _others_identifiers(rule_sets: tuple[RuleSet, ...]) -> list[str]:
    """Fields of the device. A lab's own table with a key such as “fcc-2030” may need them too."""
    keys = {own.key.split("-")[0] for own in rule_sets}
    others = (o for o in (FCC, ISED) if not (o.key in keys or any(map(o.owns, rule_sets))))
    return [field for authority in others for field in authority.identifiers]


def _conditions(conditions: Conditions, market: str, methods: list[Method]) -> Conditions:
    is_own = any(conditions.route in own.choosable_routes for own in methods)
    route = conditions.route if is_own else ""
    return replace(conditions.for_market(market), market_distances_cm=(), route=route)


def _result(snapshot: Snapshot, market: str) -> Result:
    (own,) = (one for one in snapshot.result.markets if one.market == market)
    assessments = tuple(one for one in snapshot.result.assessments if one.rules in own.rules)
    findings = [one for one in snapshot.result.findings if one.rules in (None, *own.rules)]
    if any(one.code == _NEAR_FIELD for one in findings):  # It names the least distance of all.
        emissions = list(map(emission_of, snapshot.rows))
        here = row_findings.of_rows(snapshot.rows, emissions, assessments)
        findings = [one for one in findings if one.code != _NEAR_FIELD]
        findings += (one for one in here if one.code == _NEAR_FIELD)
    if not any(FCC.owns(one) for one in snapshot.rule_sets if one.market == market):
        findings = [replace(one, message=one.message.replace(*_CHARGERS)) for one in findings]
    return Result(own.verdict, assessments, (own,), own.manual_distance_cm, tuple(findings))
