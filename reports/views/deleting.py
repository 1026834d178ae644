from collections.abc import Callable
from typing import TypeVar

from django.contrib import messages
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render, resolve_url

from reports.models import Device, Evaluation

Doomed = TypeVar("Doomed", bound=Model)


def confirm_delete(
    request: HttpRequest,
    doomed: Doomed,
    delete: Callable[[Doomed], None],
    back: Device | Evaluation,
    then: Device | str | None = None,
) -> HttpResponse:
    """Asks on a GET, and deletes on a POST."""
    what = f"{doomed._meta.verbose_name} “{doomed}”"
    if request.method != "POST":
        return render(request, "reports/delete.html", {"what": what, "back": resolve_url(back)})
    delete(doomed)
    messages.success(request, f"The {what} is deleted.")
    return redirect(then or back)
