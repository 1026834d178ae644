import json

import pytest
from django.test import Client

from reports.workflow.accounts.tokens import create_token


class Caller:
    """A script with a token. A body that is not already bytes is sent as JSON."""

    def __init__(self, token):
        headers = {"Authorization": f"Bearer {token}"}
        self.client = Client(enforce_csrf_checks=True, headers=headers)

    def __call__(self, method, path, body=b""):
        data = body if isinstance(body, bytes) else json.dumps(body)
        return self.client.generic(method, f"/api/v1/{path}", data, "application/json")

    def ok(self, method, path, body=b"", status=200):
        response = self(method, path, body)
        assert response.status_code == status, response.text
        return response.json()

    def faults(self, method, path, body=b"", status=422):
        return {
            own["field"]: own["message"] for own in self.ok(method, path, body, status)["errors"]
        }


@pytest.fixture
def api_of():
    return lambda person: Caller(create_token(person, "Bench"))


@pytest.fixture
def api(api_of, technician):
    return api_of(technician)
