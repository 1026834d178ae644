from django.urls import path

from reports.views import exports, imports, sources, start

_ROWS = "evaluations/<int:pk>/rows/"
_SOURCES = "evaluations/<int:pk>/sources/"

urlpatterns = [
    path("start/", start.start, name="start-job"),
    path(_ROWS + "import/", imports.import_rows, name="import-rows"),
    path(_ROWS + "import/<uuid:key>/", imports.import_preview, name="import-preview"),
    path(_ROWS + "export/", exports.export_rows, name="export-rows"),
    path("row-template/", exports.row_template, name="row-template"),
    path(_SOURCES, sources.sources, name="sources"),
    path(_SOURCES + "answer/", sources.answer, name="answer-point"),
    path(_SOURCES + "file/", sources.download, name="source-file"),
    path(_SOURCES + "pasted/", sources.keep_pasted, name="keep-pasted"),
    path(_SOURCES + "rows/<int:number>/", sources.line_of_row, name="source-of-row"),
]
