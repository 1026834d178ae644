from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.crypto import get_random_string

from reports.models import Role, User
from reports.tables.text import tidy
from reports.workflow.accounts.credentials import unlock
from reports.workflow.installation import require_installation


class Command(BaseCommand):
    help = "Lift the lock that failed sign-ins put on an account."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument(
            "--new-password", action="store_true", help="also set a random password, and print it"
        )

    def handle(self, *args: Any, username: str, new_password: bool, **options: Any) -> None:
        require_installation("There is nobody to unlock")
        active = User.objects.filter(is_active=True)
        person = active.filter(username__iexact=tidy(username)).first()
        if person is None:
            admins = ", ".join(admin.username for admin in active.filter(role=Role.ADMIN))
            raise CommandError(
                f"No active account has the username “{tidy(username)}”. "
                f"The admins are: {admins or 'none yet'}."
            )
        unlock(person)
        self.stdout.write(f"{person.username} can sign in again.")
        if new_password:
            person.set_password(password := get_random_string(16))
            person.save(update_fields=["password"])
            self.stdout.write(f"New password, to be changed after signing in: {password}")
