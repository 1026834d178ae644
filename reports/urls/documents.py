from django.urls import path

from reports.views import documents, downloads, exhibits, images, jobs, lab
from reports.workflow.documents import CONTENT_TYPES

_ONE = "evaluations/<int:pk>/document"
_PHOTOGRAPHS = f"{_ONE}/photographs"

urlpatterns = [
    path(f"{_ONE}/", documents.document, name="document"),
    path(f"{_ONE}/options/", documents.document_options, name="document-options"),
    path(f"{_ONE}/text/", documents.document_text, name="document-text"),
    path(f"{_ONE}/text/save/", documents.save_text, name="save-text"),
    path(f"{_PHOTOGRAPHS}/", images.photographs, name="photographs"),
    path(f"{_PHOTOGRAPHS}/add/", images.add_photograph, name="add-photograph"),
    path(f"{_PHOTOGRAPHS}/<int:number>/", images.photograph, name="photograph"),
    path(
        f"{_PHOTOGRAPHS}/<int:number>/change/", images.change_photograph, name="change-photograph"
    ),
    path("account/signature/", images.signature, name="signature"),
    path(f"{_ONE}/preview/", downloads.preview, name="document-preview"),
    *(
        path(f"{_ONE}.{kind}", downloads.download, {"kind": kind}, name=f"document-{kind}")
        for kind in CONTENT_TYPES
    ),
    path("evaluations/import/", documents.import_report, name="import-report"),
    path("check/", exhibits.check, name="check-exhibit"),
    path("jobs/<uuid:pk>/", jobs.job, name="job"),
    path("lab/", lab.lab_settings, name="lab-settings"),
    path("lab/preview/", lab.lab_preview, name="lab-preview"),
]
