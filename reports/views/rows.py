"""The Power rows tab: the grid, and a plain list for a browser that cannot run it."""

from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from reports.forms.copies import CopyForm
from reports.forms.rows import GROUPS
from reports.models import Evaluation, State
from reports.tables.columns import COLUMN_BY_KEY, COLUMNS
from reports.views.access import ENTERERS, EVERYONE, FORM, access, posted
from reports.views.evaluations import load_evaluation
from reports.views.grid_tables import FIRST_ROWS
from reports.views.listing import page_of
from reports.views.row_forms import LISTED_ROWS, suggestions_for
from reports.web.requests import Request
from reports.workflow.rows.presets import presets
from reports.workflow.rows.storing import MAX_ROWS, MAX_STORED_CHARACTERS


@access(EVERYONE)
def rows(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    page = page_of(request, evaluation.rows.all(), LISTED_ROWS)
    used = {key for row in page for key in row.cells}
    columns = [own for own in COLUMNS if own.key in used]
    context = {
        "evaluation": evaluation,
        "tab": "rows",
        "can_edit": request.user.can_enter and evaluation.is_editable,
        "grid": _grid_settings(request, evaluation)
        | {"firstUrls": _first_urls(evaluation, page.paginator.count)},
        "scripts": _scripts(),
        "page": page,
        "columns": columns,
        "listed": [
            (number, row.key, [row.cells.get(own.key, "") for own in columns])
            for number, row in enumerate(page, page.start_index())
        ],
    }
    return render(request, "reports/rows/rows.html", context)


@access(ENTERERS, FORM)
def copy_evaluation(request: Request, pk: int) -> HttpResponse:
    source = load_evaluation(pk)
    form = CopyForm(posted(request), source=source, preparer=request.user)
    if copy := form.saved():
        messages.success(request, f"This is the copy of {source}. Change what differs.")
        return redirect("rows", copy.pk)
    context = {
        "form": form,
        "title": f"Copy {source}",
        "device": source.device,
        "back": reverse("rows", args=[pk]),
    }
    return render(request, "reports/rows/copy.html", context)


def _first_urls(evaluation: Evaluation, count: int) -> list[str]:
    """What the page asks for at once. A long draft's first rows come ahead of the whole table."""
    url = reverse("read-rows", args=[evaluation.pk])
    is_long = count > 5 * FIRST_ROWS and evaluation.state != State.ISSUED
    return [f"{url}?opening", url] if is_long else [url]


@cache
def _scripts() -> list[str]:
    """Asked for all at once, where the browser would find them one import after another."""
    folder = Path(settings.BASE_DIR, "static", "js", "grid")
    return sorted(f"js/grid/{path.name}" for path in folder.glob("*.js"))


def _grid_settings(request: Request, evaluation: Evaluation) -> dict[str, Any]:
    return {
        "columns": [
            {
                "key": own.key,
                "name": own.name,
                "unit": own.unit,
                "heading": own.heading,
                "help": own.help,
                "group": group,
            }
            for group, (_, keys) in GROUPS.items()
            for own in map(COLUMN_BY_KEY.__getitem__, keys)
        ],
        "suggestions": suggestions_for(evaluation),
        "presets": presets(),
        "maxRows": MAX_ROWS,
        "maxCharacters": MAX_STORED_CHARACTERS,
        "user": request.user.pk,
        # The time tells this evaluation from one with its id in another installation.
        "storageKey": f"{request.user.pk}:{evaluation.pk}:{evaluation.created_at.timestamp()}",
        "readUrl": reverse("read-rows", args=[evaluation.pk]),
        "saveUrl": reverse("save-rows", args=[evaluation.pk]),
        "arithmeticUrl": reverse("all-rows", args=[evaluation.pk, "RULES"]),
    }
