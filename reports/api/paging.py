from typing import Any

from django.db.models import QuerySet
from ninja import Field, Schema
from ninja.pagination import PaginationBase


class Paging(PaginationBase):
    """Unlike django-ninja's own, it refuses an offset too large for Postgres."""

    class Input(Schema):
        limit: int = Field(100, ge=1, le=1000)
        offset: int = Field(0, ge=0, le=10**9)

    def paginate_queryset(
        self, queryset: QuerySet[Any] | list[Any], pagination: Any, request: Any, **params: Any
    ) -> dict[str, Any]:
        end = pagination.offset + pagination.limit
        count = len(queryset) if isinstance(queryset, list) else queryset.count()
        return {"items": queryset[pagination.offset : end], "count": count}
