import pytest

from reports.models import Evaluation, Lab, Role, User
from reports.workflow.accounts.setup import setup_path

pytestmark = pytest.mark.django_db
FORM = {
    "lab_name": "Example Lab",
    "name": "First Admin",
    "username": "first",
    "password1": "a long enough phrase",
    "password2": "a long enough phrase",
}


def test_the_link_creates_the_admin_once(client):
    link = setup_path()
    page = client.post(link, FORM | {"examples": "on"}, follow=True)
    assert "EXAMPLE-5" in page.text
    assert (User.objects.get().role, Lab.get().name) == (Role.ADMIN, "Example Lab")
    assert Evaluation.objects.count() == 9
    assert setup_path() is None
    assert client.post(link, FORM | {"username": "second"}).status_code == 404
    assert User.objects.count() == 1


def test_examples_are_only_offered(client):
    client.post(setup_path(), FORM)
    assert (User.objects.count(), Evaluation.objects.count()) == (1, 0)


def test_a_guessed_link_does_nothing(client):
    assert client.post(f"/setup/{'0' * 32}/", FORM).status_code == 404
    assert not User.objects.exists()


def test_a_weak_password_is_refused_and_the_rest_is_kept(client):
    page = client.post(setup_path(), FORM | {"password1": "password", "password2": "password"})
    assert "too common" in page.text
    assert 'value="Example Lab"' in page.text
    assert not User.objects.exists()
