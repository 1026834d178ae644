"""`{% load results %}`: what the verdict's banner says."""

from typing import Any

from django import template

from reports.documents.snapshot import Snapshot
from reports.documents.text import listed
from reports.exposure.inputs import TIER_NAMES
from reports.models import Evaluation
from reports.views.headlines import headlines
from reports.views.result_sections import sections_of

register = template.Library()


@register.simple_tag
def banner_of(snapshot: Snapshot, evaluation: Evaluation) -> dict[str, Any]:
    markets = headlines(snapshot.result, evaluation.pk)
    distances = [own.at for own in sections_of(snapshot) if own.applies]
    return {
        "tier": TIER_NAMES[snapshot.conditions.tier],
        "at": listed(distances, " and "),
        "markets": markets,
        "worst": markets[0] if markets else None,
    }
