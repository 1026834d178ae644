"""What a report says of its results. Each sentence follows the tier, distance and verdict."""

from dataclasses import dataclass
from typing import Literal

from reports import display
from reports.documents.snapshot import Snapshot
from reports.documents.text import listed
from reports.exposure.inputs import Tier
from reports.exposure.results import PASSING, Assessment, MarketResult
from reports.exposure.rules import RuleSet

# The standard paragraphs, where the lab has written none of its own.
INTRODUCTION = (
    "Human exposure to the device’s radio-frequency fields is assessed by calculation, from its "
    "power and antenna gain, against the requirements below."
)
DECISION_RULE = (
    "Simple acceptance. A result passes if its unrounded ratio to the limit or threshold is at "
    "most 1. Measurement uncertainty is not taken into account."
)
DISCLAIMER = (
    "This document may be reproduced only in full, unless the laboratory agrees in writing."
)

_EXPOSURE: dict[Tier, str] = {
    "general": "general population / uncontrolled exposure",
    "occupational": "occupational / controlled exposure",
}
_EXPOSURE_IN_FRENCH: dict[Tier, str] = {
    "general": "le grand public (environnement non contrôlé)",
    "occupational": "un usage professionnel (environnement contrôlé)",
}


@dataclass(frozen=True, slots=True)
class ManualStatement:
    market: str
    language: Literal["en", "fr"]
    distance_cm: float
    text: str
    caution: str = ""  # set where the device fails at the distance that was assessed


def manual_statements(snapshot: Snapshot) -> list[ManualStatement]:
    """For each market that has a safe distance; for Canada, in English and French."""
    statements = []
    for market in snapshot.result.markets:
        if (distance_cm := market.manual_distance_cm) is None:
            continue
        caution = ""
        if market.verdict not in PASSING:
            caution = (
                f"The device does not comply at {_cm(snapshot.conditions.distance_cm)}. This "
                f"statement holds only if {_cm(distance_cm)} can be kept in normal use."
            )
        english = _in_english(snapshot, market)
        statements.append(ManualStatement(market.market, "en", distance_cm, english, caution))
        if "canada" in market.market.casefold():
            french = _in_french(snapshot, market)
            statements.append(ManualStatement(market.market, "fr", distance_cm, french))
    return statements


def verdict_sentence(assessment: Assessment, rule_set: RuleSet) -> str:
    at = f"At {_cm(assessment.distance_cm)}"
    limits = f"the limits for {_EXPOSURE[assessment.tier]} of {rule_set.citation}"
    sentence = {
        "complies": f"{at}, the calculated exposure is within {limits}.",
        "exceeds": f"{at}, the device does not comply: the calculated exposure is above {limits}.",
        "exempt": f"{at}, the device is exempt from routine evaluation under {rule_set.citation}.",
        "not-exempt": f"{at}, the device does not meet the conditions of {rule_set.citation}. "
        "That calls for an evaluation; it does not show that a limit is exceeded.",
        "undetermined": f"{at}, no conclusion can be drawn under {rule_set.citation}, for the "
        "reasons given in the remarks.",
    }[assessment.verdict]
    if assessment.highest_ratio is None:
        return sentence
    scope = ", simultaneous transmission included," if assessment.simultaneous else ""
    sentence += f" The highest ratio{scope} is {display.ratio(assessment.highest_ratio)}"
    if assessment.verdict in PASSING:
        return f"{sentence}, a margin of {display.margin(assessment.margin_db)} dB."
    if assessment.verdict == "exceeds" and assessment.min_distance_cm is not None:
        minimum = display.distance_up(assessment.min_distance_cm)
        return f"{sentence}; it falls to 1 at {minimum} cm."
    return f"{sentence}."


def _in_english(snapshot: Snapshot, market: MarketResult) -> str:
    tier, citation = snapshot.conditions.tier, _citation(snapshot, market)
    purpose = f"To stay within the RF exposure limits of {citation} for {_EXPOSURE[tier]}"
    if market.verdict == "exempt":
        purpose = f"To stay within the RF exposure exemption of {citation}"
    text = (
        f"{purpose}, install and operate this equipment with at least "
        f"{_cm(market.manual_distance_cm)} between its antennas and any person."
    )
    if tier == "occupational" and market.verdict != "exempt":
        text += " It is only for workers who know of their exposure and are trained to control it."
    return text


def _in_french(snapshot: Snapshot, market: MarketResult) -> str:
    tier = snapshot.conditions.tier
    source = "du CNR-102" if "RSS-102" in _citation(snapshot, market) else "applicables au Canada"
    purpose = f"les limites d’exposition aux RF {source} pour {_EXPOSURE_IN_FRENCH[tier]}"
    if market.verdict == "exempt":
        purpose = f"les limites d’exemption de l’évaluation de l’exposition aux RF {source}"
    text = (
        f"Pour respecter {purpose}, installez et utilisez cet équipement en laissant au moins "
        f"{_cm(market.manual_distance_cm).replace('.', ',')} entre ses antennes et toute personne."
    )
    if tier == "occupational" and market.verdict != "exempt":
        text += " Il est réservé aux travailleurs informés de leur exposition et formés à la gérer."
    return text


def _citation(snapshot: Snapshot, market: MarketResult) -> str:
    """Of the rule sets that decided the market."""
    is_exempt = market.verdict == "exempt"
    own = (rule_set for rule_set in snapshot.rule_sets if rule_set.key in market.rules)
    return listed((rules.citation for rules in own if rules.is_exemption == is_exempt), " and ")


def _cm(distance_cm: float | None) -> str:
    return f"{display.as_given(distance_cm)} cm"
