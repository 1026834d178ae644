import pytest

from reports.models import Device
from tests.api.conftest import api, api_of  # noqa: F401
from tests.hosts.parts import MODULE_ROWS, with_antenna


@pytest.fixture
def make_module(make_evaluation):
    def make(rows=MODULE_ROWS, **fields):
        maker = {"applicant": "Module Maker", "product": "Modem", "model_names": "M1"}
        device = Device.objects.create(**maker, fcc_id="EXAMPLE-M1", ised_number="00000-M1")
        return make_evaluation(rows, device=device, **{"number": "MOD-1"} | fields)

    return make


@pytest.fixture
def module(make_module, issue_evaluation):
    return issue_evaluation(make_module(solve_gain=True, together=[["LTE:B2", "NR:n71"]]))


@pytest.fixture
def host(make_evaluation, device):
    with_antenna(device, "Cell", {(600, 2000): 2, (2300, 2320): -2})
    return make_evaluation([{"radio": "WLAN", "frequency": "2437", "tune_up": "27", "gain": "3"}])
