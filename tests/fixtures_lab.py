"""A small lab: three people, their signed-in clients, and ways to make an evaluation."""

from decimal import Decimal

import pytest
from django.test import Client

from reports.models import Device, Evaluation, Lab, Role, User
from reports.workflow.devices.examples import add_examples
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.rows.storing import add_rows

PASSWORD = "correct horse battery"
# 23.71 dBm + 11 dBi at 20 cm is 0.5885 mW/cm², printed as 0.59 in a published report.
ROW = {"radio": "WLAN", "mode": "802.11b", "frequency": "2412", "power": "23.71", "gain": "11"}
BLUETOOTH = ROW | {"radio": "Bluetooth", "mode": "GFSK", "power": "10", "gain": "0"}


@pytest.fixture
def lab(db):
    return Lab.objects.create(name="Example Test Lab", telephone="+1 555 0100")


@pytest.fixture
def make_person(lab):
    def make(role, username=None):
        username = username or str(role)
        person = User(username=username, name=f"Test {username.title()}", role=role)
        person.set_password(PASSWORD)
        person.save()
        return person

    return make


@pytest.fixture
def technician(make_person):
    return make_person(Role.TECHNICIAN)


@pytest.fixture
def reviewer(make_person):
    return make_person(Role.REVIEWER)


@pytest.fixture
def admin(make_person):
    return make_person(Role.ADMIN)


@pytest.fixture
def client_of():
    def signed_in(person):
        client = Client()
        client.force_login(person, "django.contrib.auth.backends.ModelBackend")
        return client

    return signed_in


@pytest.fixture
def web(client_of, technician):
    """The technician's client."""
    return client_of(technician)


@pytest.fixture
def sign_in():
    """For a browser's page."""

    def sign_in(page, person):
        page.goto("/sign-in/")
        page.get_by_label("Username").fill(person.username)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        page.get_by_role("button", name="Sign out").wait_for()

    return sign_in


@pytest.fixture
def device(lab):
    return Device.objects.create(
        applicant="Example Networks Ltd",
        applicant_address="1 Example Road",
        product="Access point",
        model_names="AP-1",
        fcc_id="EXAMPLE-AP1",
        ised_number="00000-AP1",
    )


@pytest.fixture
def make_evaluation(device, technician):
    def make(rows=(ROW,), rules=("fcc",), distance_cm="20", **fields):
        defaults = {
            "device": device,
            "prepared_by": technician,
            "number": f"R-{Evaluation.objects.count() + 1}",
            "received_on": "2026-01-05",
            "tested_on": "2026-01-06",
        }
        evaluation = Evaluation(distance_cm=Decimal(distance_cm), **defaults | fields)
        save_evaluation(evaluation, rules=rules)
        add_rows(evaluation, rows)
        return Evaluation.objects.get(pk=evaluation.pk)

    return make


@pytest.fixture
def evaluation(make_evaluation):
    return make_evaluation()


@pytest.fixture
def examples(technician):
    """The example evaluations, in order."""
    return add_examples(technician)
