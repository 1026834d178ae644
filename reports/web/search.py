"""Searching, alike in every list."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpRequest

from reports.tables.text import tidy

DEVICE_FIELDS = ("applicant", "product", "brand", "model_names", "fcc_id", "ised_number")
_MAX_WORDS = 8


def searched(request: HttpRequest, items: QuerySet[Any], fields: Sequence[str]) -> QuerySet[Any]:
    """Those of `items` that have each word of the query in some field."""
    for word in tidy(request.GET.get("q", "")).split()[:_MAX_WORDS]:
        items = items.filter(Q(*((f"{own}__icontains", word) for own in fields), _connector=Q.OR))
    return items
