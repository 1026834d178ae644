"""Django reads only as much of a request as its Content-Length says. A chunked one has none."""

from tempfile import SpooledTemporaryFile
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import BadRequest, RequestDataTooBig
from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpRequest, HttpResponseBase
from gunicorn.http.errors import ParseException

from labsite.failures import bad_request

_BLOCK_BYTES = 64 * 1024
_FAULT = "farfield.body_fault"


class ChunkedHandler(WSGIHandler):
    """Takes in a chunked body first, so that it has a length."""

    def __call__(self, environ: Any, start_response: Any) -> HttpResponseBase:
        is_chunked = "chunked" in environ.get("HTTP_TRANSFER_ENCODING", "").lower()
        if not (is_chunked and environ.get("wsgi.input_terminated")):
            return super().__call__(environ, start_response)
        with SpooledTemporaryFile(settings.FILE_UPLOAD_MAX_MEMORY_SIZE) as body:
            environ[_FAULT] = _receive(environ["wsgi.input"], body)
            environ |= {"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body}
            body.seek(0)
            return super().__call__(environ, start_response)

    def get_response(self, request: HttpRequest) -> HttpResponseBase:
        # A view must never see part of a body: half a power table is a valid power table.
        fault = request.META.get(_FAULT)
        return bad_request(request, fault) if fault else super().get_response(request)


def _receive(source: IO[bytes], body: IO[bytes]) -> Exception | None:
    try:
        while block := source.read(_BLOCK_BYTES):
            body.write(block)
            if body.tell() > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
                return RequestDataTooBig()
    except (OSError, ParseException) as error:
        fault = BadRequest()
        fault.__context__ = error  # which may be a full disk
        return fault
    return None
