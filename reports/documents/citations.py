"""A table that cites a source for each tier: “A (general); B (occupational)”."""

from dataclasses import replace

from reports.exposure.inputs import TIER_NAMES, Tier
from reports.exposure.rules import RuleSet


def citation_for(citation: str, tier: Tier) -> str:
    """Without the other tier's source, which a consumer's manual must not name."""
    others = tuple(f" ({other})" for other in TIER_NAMES if other != tier)
    sources = (own for own in citation.split("; ") if not own.endswith(others))
    return "; ".join(own.removesuffix(f" ({tier})") for own in sources) or citation


def cited_for(rule_set: RuleSet, tier: Tier) -> RuleSet:
    fallback = rule_set.fallback and cited_for(rule_set.fallback, tier)
    return replace(rule_set, citation=citation_for(rule_set.citation, tier), fallback=fallback)
