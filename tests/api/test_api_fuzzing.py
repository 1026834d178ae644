"""Schemathesis, in process: no request gets a 500, or an answer that the schema does not give."""

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

from reports.workflow.accounts.tokens import create_token
from tests.depth import sampled

EXAMPLES = 6


@pytest.fixture
def application():
    """Keeps the test's transaction open across requests, as Django's test client does."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode), ids=lambda mode: mode.value)
def test_no_request_breaks_the_api(application, admin, evaluation, mode):
    antenna = evaluation.device.antennas.create(name="Dipole")
    antenna.gains.create(low_mhz=2400, high_mhz=2500, gain_dbi=2)
    # Random ids and versions would end nearly every request at a 404 or a 409.
    real = {
        "device_id": evaluation.device_id,
        "antenna_id": antenna.pk,
        "evaluation_id": evaluation.pk,
        "row_id": str(evaluation.rows.get().key),
        "version": 1,
        "rows_version": evaluation.rows_version,
    }
    headers = {"Authorization": f"Bearer {create_token(admin, 'Fuzzer')}"}
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", application, headers=headers)
    statuses = set()

    def fuzz(operation):
        @settings(
            max_examples=EXAMPLES, suppress_health_check=list(HealthCheck), phases=[Phase.generate]
        )
        @given(operation.as_strategy(generation_mode=mode))
        def send(case):
            call(case)
            for part in (case.path_parameters, case.query, case.body):
                if isinstance(part, dict):
                    part.update({name: real[name] for name in real.keys() & part.keys()})
            call(case)

        send()

    def call(case):
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        case.validate_response(response, checks=[not_a_server_error, response_schema_conformance])
        statuses.add(response.status_code)

    for operation in sampled(schema.get_all_operations(), one_in=5):
        fuzz(operation.ok())
    assert {200, 404, 422} <= statuses
