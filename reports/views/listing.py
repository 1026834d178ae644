"""Paging, alike on every list."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest

from reports.models import Device, Evaluation

LISTED = Evaluation.objects.select_related(
    "device", "known_verdict", "replaced_by", "prepared_by", "issued_report"
).defer("issued_report__pdf", "issued_report__snapshot")


def page_of(request: HttpRequest, items: Any, size: int = 25) -> Page[Any]:
    """Show its links with reports/pages.html."""
    number = request.GET.get("page")
    if not (isinstance(items, QuerySet) and items.model in (Device, Evaluation)):
        return Paginator(items, size).get_page(number)
    # These grow long. Their keys are found first, or PostgreSQL would join every row it skips.
    keys = items.values_list("pk", flat=True)
    # Counting a search's results would run the search twice.
    page = Paginator(list(keys) if request.GET.get("q") else keys, size).get_page(number)
    page.object_list = list(items.filter(pk__in=list(page.object_list)))
    return page
