from django.http import HttpResponse
from django.utils.http import content_disposition_header

from reports.workflow.documents import DocumentFile


def file_response(file: DocumentFile, *, inline: bool = False) -> HttpResponse:
    disposition = content_disposition_header(not inline, file.name) or ""
    return HttpResponse(
        file.content, file.content_type, headers={"Content-Disposition": disposition}
    )
