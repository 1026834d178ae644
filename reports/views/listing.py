"""Paging, alike on every list."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

from reports.models import Evaluation

LISTED = Evaluation.objects.select_related(
    "device", "known_verdict", "replaced_by", "prepared_by", "issued_report"
).defer("issued_report__pdf", "issued_report__snapshot")


def page_of(request: HttpRequest, items: Any, size: int = 25) -> Page[Any]:
    """Show its links with reports/pages.html."""
    return Paginator(items, size).get_page(request.GET.get("page"))
