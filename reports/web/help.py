"""Which part of the manual explains each page."""

import pkgutil
from functools import cache
from importlib import import_module

from django.urls import reverse

from reports.web.manual import pages

# A page of docs/ and perhaps one of its headings, with the names of the routes that it explains.
ROUTES = {
    "admin#after-the-first-start": ("setup",),
    "admin#people": ("people", "new-person", "edit-person"),
    "antennas": ("antennas", "new-antenna", "edit-antenna", "delete-antenna"),
    "api": ("api-docs",),
    "api#tokens": ("tokens",),
    "checking#an-evaluations-sources": ("sources", "source-of-row"),
    "checking#anyones-exhibit": ("check-exhibit",),
    "documents#what-a-report-adds": ("document-text", "photographs", "signature"),
    "importing#template-and-export": ("export-rows", "row-template"),
    "letterhead": ("lab-settings", "lab-preview"),
    "letterhead#the-worker": ("job",),
    "limit-tables#adding-a-market": ("new-limit-table",),
    "limit-tables#changing-a-table": ("edit-limit-table", "edit-limit-revision"),
    "limit-tables#confirming-a-table": ("confirm-limit-revision",),
    "limit-tables#what-publishing-checks": ("publish-limit-table",),
    "method#radios-that-transmit-together": ("simultaneous",),
    "modules#the-host": ("modules", "add-module", "change-module", "remove-module"),
    "power-rows#copying-for-a-variant": ("copy-evaluation",),
    "power-rows#without-the-grid": ("new-row", "edit-row", "delete-row"),
    "results": ("results", "all-rows"),
    "results#a-rows-arithmetic": ("row-result",),
    "reviewing#abandoning": ("abandon",),
    "reviewing#history": ("history", "device-history", "lab-history"),
    "reviewing#revisions": ("changes",),
    "reviewing#verifying-a-pdf": ("verify",),
    "sign-in": ("sign-in-policy",),
    "sign-in#the-second-factor": ("second-step", "second-factor", "add-app", "recovery-codes"),
    "technician": ("home",),
    "technician#start-a-job": ("start-job",),
    "validation": ("validation", "validation-run"),
}
# For any other route, by its module in reports/urls/.
AREAS = {
    "accounts": "security#accounts",
    "api": "api",
    "devices": "technician",
    "documents": "documents",
    "evaluations": "technician",
    "imports": "importing",
    "limits": "limit-tables",
    "review": "reviewing",
    "rows": "power-rows",
    "upkeep": "backups",
}


def help_url(route: str | None) -> str:
    """The manual's contents stand in where no part of it is known to fit."""
    name, _, anchor = _parts().get(route or "", "").partition("#")
    if name not in pages():
        return reverse("manual")
    return reverse("manual-page", args=[name], fragment=anchor or None)


@cache
def _parts() -> dict[str, str]:
    parts = {}
    # Imported by name and late, as the routes import the views that show these links.
    for module in pkgutil.iter_modules(import_module("reports.urls").__path__):
        for pattern in getattr(import_module(f"reports.urls.{module.name}"), "urlpatterns", ()):
            parts[getattr(pattern, "name", None) or ""] = AREAS.get(module.name, module.name)
    parts[""] = ""
    return parts | {route: part for part, routes in ROUTES.items() for route in routes}
