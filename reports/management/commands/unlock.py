from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.crypto import get_random_string

from reports.models import Role, SignInPolicy, User
from reports.tables.text import tidy
from reports.workflow.accounts import second_factors
from reports.workflow.accounts.credentials import end_sign_ins, reset_password
from reports.workflow.accounts.events import Event, record_deed
from reports.workflow.accounts.guesses import unlock
from reports.workflow.accounts.provider_accounts import may_use_password
from reports.workflow.actors import acting_as
from reports.workflow.installation import require_installation


class Command(BaseCommand):
    help = "Lift the lock that failed sign-ins put on an account."
    requires_system_checks = ("models",)  # The others would load every page, which takes a second.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument(
            "--new-password", action="store_true", help="also set a random password, and print it"
        )
        parser.add_argument(
            "--remove-second-factor",
            action="store_true",
            help="also remove their authenticator app, passkeys and recovery codes",
        )

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        require_installation("There is nobody to unlock")
        active = User.objects.filter(is_active=True)
        person = active.filter(username__iexact=tidy(username)).first()
        if person is None:
            admins = ", ".join(admin.username for admin in active.filter(role=Role.ADMIN))
            raise CommandError(
                f"No active account has the username “{tidy(username)}”. "
                f"The admins are: {admins or 'none yet'}."
            )
        password = get_random_string(16) if options["new_password"] else ""
        factors = second_factors.factors_of(person)
        with acting_as(None, "command"):
            unlock(person)
            record_deed(Event.UNLOCKED, person, "ran unlock for {whose} account")
            if password:
                reset_password(person, password)
            if options["remove_second_factor"]:
                second_factors.remove(person, factors.all())
                end_sign_ins(person)
        self.stdout.write(f"{person.username} can sign in again.")
        if factors.exists():
            self.stdout.write(
                "They need their second factor. If it is lost: --remove-second-factor"
            )
        if not may_use_password(person, SignInPolicy.get()):
            self.stdout.write("They need the provider. To do without it: --new-password")
        if password:
            self.stdout.write(f"New password, to be changed after signing in: {password}")
