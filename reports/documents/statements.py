"""What a report says of its results. Each sentence follows the tier, distance and verdict."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reports import display
from reports.documents.authorities import ISED
from reports.documents.sections.assessed import Assessed, each_assessed
from reports.documents.snapshot import Snapshot
from reports.documents.text import listed
from reports.exposure.inputs import TIER_NAMES, Tier
from reports.exposure.results import PASSING
from reports.exposure.rules import MOBILE_DISTANCE_CM

# The standard paragraphs, where the lab has written none of its own.
INTRODUCTION = (
    "Human exposure to the device’s radio-frequency fields is assessed by calculation, from its "
    "power and antenna gain, against the requirements below."
)
DECISION_RULE = (
    "Simple acceptance. A result passes if its unrounded ratio to the limit or threshold is at "
    "most 1. Measurement uncertainty is not taken into account."
)
_OWN_ROUNDING = " Where the rule lays down its own rounding, the rounded value decides."
DISCLAIMER = (
    "This document may be reproduced only in full, unless the laboratory agrees in writing."
)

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
    distances_cm: tuple[float, ...] = ()  # each that it names


class Separation(NamedTuple):
    distance_cm: float
    is_limb: bool = False
    radios: str = ""  # blank where it holds for all


def introduction(parts: list[Assessed]) -> str:
    uses_gain = any(part.uses_gain for part in parts) or not parts
    return INTRODUCTION if uses_gain else INTRODUCTION.replace(" and antenna gain", "")


def decision_rule(parts: list[Assessed]) -> str:
    return DECISION_RULE + _OWN_ROUNDING * any(part.is_rounded_by_rule for part in parts)


def manual_statements(snapshot: Snapshot) -> list[ManualStatement]:
    """For each market that has a safe distance; for Canada, in English and French."""
    statements, every = [], each_assessed(snapshot)
    for market in snapshot.result.markets:
        if (distance_cm := market.manual_distance_cm) is None:
            continue
        of_market = [part for part in every if part.rule_set.key in market.rules]
        parts = [part for part in of_market if part.assessment.verdict == market.verdict]
        caution, kept = "", separations(parts[0])
        if market.verdict not in PASSING:
            kept = [Separation(distance_cm)]
            caution = (
                f"The device does not comply {parts[0].at}. This statement holds only if "
                f"{_cm(distance_cm)} can be kept in normal use."
            )
        english, each = _in_english(parts, kept), tuple(sorted({own.distance_cm for own in kept}))
        statements.append(ManualStatement(market.market, "en", distance_cm, english, caution, each))
        if any(ISED.owns(part.rule_set) for part in of_market):
            french = _in_french(parts, kept)
            statements.append(ManualStatement(market.market, "fr", distance_cm, french, "", each))
    return statements


def verdict_sentence(part: Assessed) -> str:
    assessment, citation = part.assessment, part.citation
    at = f"At {part.distance} cm"
    limits = f"the limits for {_tier_name(assessment.tier)} of {citation}"
    within = f"the calculated exposure is within {limits}"
    above = f"the calculated exposure is above {limits}"
    if not part.method.has_headroom:
        within = f"every transmitter is exempt or within its limit, as {citation} requires"
        above = f"a limit that {citation} refers to is exceeded"
    sentence = {
        "complies": f"{at}, {within}.",
        "exceeds": f"{at}, the device does not comply: {above}.",
        "exempt": f"{at}, the device {part.method.exempts} under {citation}.",
        "not-exempt": f"{at}, the device does not meet the conditions of {citation}. "
        "That calls for an evaluation; it does not show that a limit is exceeded.",
        "undetermined": f"{at}, no conclusion can be drawn under {citation}, for the "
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


def separations(part: Assessed) -> list[Separation]:
    """Each distance that matters: for a radio and a part of the body, the farthest assessed."""
    farthest: dict[tuple[str, bool], float] = defaultdict(float)
    for own in part.results:
        distance_cm = own.distance_cm or 0
        is_limb = part.is_near and own.body_part == "limb" and distance_cm < MOBILE_DISTANCE_CM
        farthest[own.radio, is_limb] = max(farthest[own.radio, is_limb], distance_cm)
    radios = defaultdict(list)
    for (radio, is_limb), distance_cm in farthest.items():
        radios[distance_cm, is_limb].append(radio)
    is_one = len({radio for radio, _ in farthest}) == 1 or len(radios) == 1
    return [Separation(*key, "" if is_one else listed(own)) for key, own in sorted(radios.items())]


def _in_english(parts: list[Assessed], kept: list[Separation]) -> str:
    assessment, citation = parts[0].assessment, _citation(parts)
    purpose = (
        f"To stay within the RF exposure limits of {citation} for {_tier_name(assessment.tier)}"
    )
    if assessment.verdict == "exempt":
        purpose = f"To stay within the RF exposure exemption of {citation}"
    each = (
        f"at least {_cm(own.distance_cm)} between "
        f"{f'the antennas of {own.radios}' if own.radios else 'its antennas'} and "
        f"{'a hand, wrist, foot or ankle' if own.is_limb else 'any person'}"
        for own in kept
    )
    text = f"{purpose}, install and operate this equipment with {_series(each, 'and')}."
    if any(own.is_limb for own in kept):
        text += " A distance that is given for a limb does not hold for the head or trunk."
    if assessment.tier == "occupational" and _rests_on_tier(parts[0]):
        text += " It is only for workers who know of their exposure and are trained to control it."
    return text


def _in_french(parts: list[Assessed], kept: list[Separation]) -> str:
    assessment = parts[0].assessment
    source = "du CNR-102" if "RSS-102" in _citation(parts) else "applicables au Canada"
    purpose = (
        f"les limites d’exposition aux RF {source} pour {_EXPOSURE_IN_FRENCH[assessment.tier]}"
    )
    if assessment.verdict == "exempt":
        purpose = f"les limites d’exemption de l’évaluation de l’exposition aux RF {source}"
    each = (
        f"au moins {_cm(own.distance_cm).replace('.', ',')} entre "
        f"{f'les antennes de {own.radios}' if own.radios else 'ses antennes'} et "
        f"{'une main, un poignet, un pied ou une cheville' if own.is_limb else 'toute personne'}"
        for own in kept
    )
    text = f"Pour respecter {purpose}, installez et utilisez cet équipement en laissant "
    text += f"{_series(each, 'et')}."
    if any(own.is_limb for own in kept):
        text += " Une distance donnée pour un membre ne vaut ni pour la tête ni pour le tronc."
    if assessment.tier == "occupational" and _rests_on_tier(parts[0]):
        text += " Il est réservé aux travailleurs informés de leur exposition et formés à la gérer."
    return text


def _tier_name(tier: Tier) -> str:
    return TIER_NAMES[tier].lower()


def _series(clauses: Iterable[str], conjunction: str) -> str:
    *first, last = clauses
    return f"{', '.join(first)}, {conjunction} {last}" if first else last


def _rests_on_tier(part: Assessed) -> bool:
    """Near the body, and in a sum, an exemption too may take the tier into account."""
    return part.assessment.verdict != "exempt" or part.is_near or bool(part.assessment.simultaneous)


def _citation(parts: list[Assessed]) -> str:
    return listed((part.citation for part in parts), " and ")


def _cm(distance_cm: float | None) -> str:
    return f"{display.as_given(distance_cm)} cm"
