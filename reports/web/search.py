"""Searching, alike in every list."""

from collections.abc import Sequence
from typing import Any

from django.db.models import (
    BooleanField,
    ExpressionWrapper,
    Field,
    Func,
    QuerySet,
    TextField,
    Value,
)
from django.http import HttpRequest

from reports.models.letters import any_spelling
from reports.tables.text import tidy

DEVICE_FIELDS = ("applicant", "product", "brand", "model_names", "fcc_id", "ised_number")
_MAX_WORDS = 8
_MAX_LETTERS = 200  # of a word; PostgreSQL refuses a very long expression


def searched(request: HttpRequest, items: QuerySet[Any], fields: Sequence[str]) -> QuerySet[Any]:
    """Those of `items` that have each word of the query in some field, whatever its accents."""
    words = tidy(request.GET.get("q", "")).split()[:_MAX_WORDS]
    if not words:
        return items
    text = Func(Value(" "), *fields, function="concat_ws", output_field=TextField())
    patterns = Value([any_spelling(word[:_MAX_LETTERS]) for word in words], Field())
    # One operator for all the words, so that each row's text is put together once.
    matches = Func(text, patterns, template="%(expressions)s)", arg_joiner=" ~ ALL(")
    return items.filter(ExpressionWrapper(matches, BooleanField()))
