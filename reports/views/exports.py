"""Power rows, and the blank template, as CSV or a workbook."""

from collections.abc import Sequence

from django.http import Http404, HttpResponse

from reports.tables.export import Cells, rows_as_csv, rows_as_workbook
from reports.views.access import EVERYONE, access
from reports.views.evaluations import load_evaluation
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.documents import CONTENT_TYPES, DocumentFile, file_stem

_FORMATS = {
    "csv": ("text/csv; charset=utf-8", rows_as_csv),
    "xlsx": (CONTENT_TYPES["xlsx"], rows_as_workbook),
}


@access(EVERYONE)
def export_rows(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    stem = file_stem(evaluation)
    return _download(request, f"{stem}-rows", list(evaluation.rows.values_list("cells", flat=True)))


@access(EVERYONE)
def row_template(request: Request) -> HttpResponse:
    return _download(request, "power-rows-template", [])


def _download(request: Request, stem: str, rows: Sequence[Cells]) -> HttpResponse:
    kind = request.GET.get("format", "csv")
    if kind not in _FORMATS:
        raise Http404("Rows are exported as csv or xlsx.")
    content_type, write = _FORMATS[kind]
    return file_response(DocumentFile(f"{stem}.{kind}", content_type, write(rows)))
