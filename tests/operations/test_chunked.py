"""Request bodies without a length, as gunicorn hands them over."""

import json
from io import BytesIO

import pytest
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from django.test import RequestFactory
from gunicorn.http.body import Body, ChunkedReader
from gunicorn.http.unreader import IterUnreader

from labsite.serving.chunked import ChunkedHandler
from reports.models import Device
from reports.workflow.accounts.tokens import create_token

DEVICE = b'{"applicant": "Acme", "product": "Hub"}'
CHUNK = b"%x\r\n%s\r\n" % (len(DEVICE), DEVICE)


@pytest.fixture(autouse=True)
def keep_the_tests_connection():
    for signal in request_started, request_finished:
        signal.disconnect(close_old_connections)
    yield
    for signal in request_started, request_finished:
        signal.connect(close_old_connections)


@pytest.mark.parametrize(
    ("rest", "status", "words"),
    [
        (b"5\r\n" + b" " * 5 + b"\r\n9\r\n ", 400, "could not read"),
        (b"not a size\r\n", 400, "could not read"),
        (b"400\r\n" + b" " * 1024 + b"\r\n0\r\n\r\n", 413, "too much"),
    ],
)
def test_a_body_that_is_cut_short_or_too_long_saves_nothing(admin, settings, rest, status, words):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 1000
    headers = {"authorization": f"Bearer {create_token(admin, 'Bench')}"}
    environ = RequestFactory().post("/api/v1/devices", b"", "application/json", headers=headers)
    environ = environ.environ | {
        "HTTP_TRANSFER_ENCODING": "chunked",
        "wsgi.input": Body(ChunkedReader(None, IterUnreader(BytesIO(CHUNK + rest)))),
        "wsgi.input_terminated": True,
    }
    response = ChunkedHandler()(environ, lambda *_: None)
    assert (response.status_code, words in json.loads(response.content)["detail"]) == (status, True)
    assert not Device.objects.exists()
