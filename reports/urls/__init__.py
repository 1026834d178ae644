"""Routes, by area. They are part of the public surface: add to them, never rename."""

from reports.urls import (
    accounts,
    api,
    devices,
    documents,
    evaluations,
    imports,
    limits,
    manual,
    review,
    rows,
    upkeep,
)

urlpatterns = [
    *accounts.urlpatterns,
    *api.urlpatterns,
    *devices.urlpatterns,
    *documents.urlpatterns,
    *evaluations.urlpatterns,
    *imports.urlpatterns,
    *limits.urlpatterns,
    *manual.urlpatterns,
    *review.urlpatterns,
    *rows.urlpatterns,
    *upkeep.urlpatterns,
]
