"""Searching, alike in every list."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

from reports.models.letters import HasWords
from reports.tables.text import tidy

DEVICE_FIELDS = ("applicant", "product", "brand", "model_names", "fcc_id", "ised_number")
EVALUATION_FIELDS = ("number", *(f"device__{field}" for field in DEVICE_FIELDS))
_MAX_WORDS = 8
_MAX_LETTERS = 200  # of a word; PostgreSQL refuses a very long expression


def searched(request: HttpRequest, items: QuerySet[Any], fields: Sequence[str]) -> QuerySet[Any]:
    """Those of `items` that have each word of the query in some field, whatever its accents."""
    words = tidy(request.GET.get("q", "")).split()[:_MAX_WORDS]
    if not words:
        return items
    return items.filter(HasWords(fields, [word[:_MAX_LETTERS] for word in words]))
