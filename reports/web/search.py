"""Searching, alike in every list."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Func, QuerySet, TextField, Value
from django.http import HttpRequest

from reports.models.letters import any_spelling
from reports.tables.text import tidy

DEVICE_FIELDS = ("applicant", "product", "brand", "model_names", "fcc_id", "ised_number")
_MAX_WORDS = 8
_MAX_LETTERS = 200  # of a word; PostgreSQL refuses a very long expression


def searched(request: HttpRequest, items: QuerySet[Any], fields: Sequence[str]) -> QuerySet[Any]:
    """Those of `items` that have each word of the query in some field, whatever its accents."""
    text = Func(Value(" "), *fields, function="concat_ws", output_field=TextField())
    for word in tidy(request.GET.get("q", "")).split()[:_MAX_WORDS]:
        items = items.alias(text=text).filter(text__regex=any_spelling(word[:_MAX_LETTERS]))
    return items
