from django.urls import path

from reports.views import limit_drafts, limits, validation

_TABLE = "limits/<slug:key>/"
_REVISION = _TABLE + "<int:number>/"

urlpatterns = [
    path("limits/", limits.tables, name="limit-tables"),
    path("limits/new/", limit_drafts.new_table, name="new-limit-table"),
    path(_TABLE, limits.table, name="limit-table"),
    path(_TABLE + "draft/", limit_drafts.edit, name="edit-limit-table"),
    path(_TABLE + "draft/check/", limit_drafts.check, name="check-limit-table"),
    path(_TABLE + "draft/publish/", limit_drafts.review, name="publish-limit-table"),
    path(_TABLE + "draft/discard/", limit_drafts.discard, name="discard-limit-draft"),
    path(_REVISION, limits.table, name="limit-revision"),
    path(_REVISION + "draft/", limit_drafts.edit, name="edit-limit-revision"),
    path(_REVISION + "confirm/", limits.confirm_revision, name="confirm-limit-revision"),
    path("evaluations/<int:pk>/" + _REVISION, limits.move_evaluation, name="move-evaluation"),
    path("validation/<int:number>/", validation.validation_run, name="validation-run"),
    path(
        "validation/<int:number>/report.pdf",
        validation.validation_run_pdf,
        name="validation-run-pdf",
    ),
]
