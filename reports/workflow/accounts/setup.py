"""The first start: a one-time link creates the admin, so that no password is ever a default."""

from django.db import connection
from django.urls import reverse
from django.utils.crypto import salted_hmac

from reports.models import Lab, Role, User
from reports.workflow.actors import acting_as
from reports.workflow.devices.examples import add_examples
from reports.workflow.refusals import Refused


def setup_token() -> str | None:
    """None once anyone has an account. It comes from the secret key, so a restart keeps it."""
    if User.objects.exists():
        return None
    return salted_hmac("farfield.setup", "first admin", algorithm="sha256").hexdigest()[:32]


def setup_path() -> str | None:
    token = setup_token()
    return reverse("setup", args=[token]) if token else None


def set_up(admin: User, lab_name: str, *, with_examples: bool) -> None:
    with acting_as(None, "set-up"):
        with connection.cursor() as cursor:
            cursor.execute("LOCK TABLE reports_user IN EXCLUSIVE MODE")
        if User.objects.exists():
            raise Refused("Farfield is already set up. Sign in instead.")
        admin.role = Role.ADMIN
        admin.save()
        with acting_as(admin, "set-up"):
            Lab.objects.update_or_create(id=1, defaults={"name": lab_name})
            if with_examples:
                add_examples(admin)
