from typing import ClassVar

import pgtrigger
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower

from reports.models.letters import Alphabetical
from reports.models.triggers import keep_history


class Role(models.TextChoices):
    TECHNICIAN = "technician"
    REVIEWER = "reviewer"
    ADMIN = "admin"


class People(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        # Under the C locale, 1.0.0 let Émile and émile be two people.
        return self.filter(username=username).first() or self.get(username__iexact=username)


class User(AbstractBaseUser):
    username = models.CharField(
        max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    name = models.CharField("Full name", max_length=200, help_text="As printed on reports.")
    role = models.CharField(max_length=20, choices=Role, default=Role.TECHNICIAN)
    is_active = models.BooleanField("May sign in", default=True)
    provider_email = models.EmailField("E-mail address at the provider", blank=True)
    must_change_password = models.BooleanField(default=False)  # someone else knows it
    version = models.PositiveIntegerField(default=1)

    objects: ClassVar[People] = People()
    USERNAME_FIELD = "username"

    class Meta:
        ordering = ("-is_active", Alphabetical("name"), "name")
        constraints = (
            models.UniqueConstraint(
                Lower("username"),
                name="one_person_per_username",
                violation_error_message="Someone already has this username.",
            ),
            models.UniqueConstraint(
                Lower("provider_email"),
                condition=~models.Q(provider_email=""),
                name="one_person_per_provider_email",
                violation_error_message="Someone already has this e-mail address.",
            ),
        )
        triggers = (
            keep_history(omit=("password", "last_login", "must_change_password")),
            pgtrigger.Protect(name="never_delete", operation=pgtrigger.Delete),
        )

    def __str__(self) -> str:
        return self.name or self.username

    @property
    def can_enter(self) -> bool:
        return self.role in (Role.TECHNICIAN, Role.ADMIN)

    @property
    def can_review(self) -> bool:
        return self.role in (Role.REVIEWER, Role.ADMIN)

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN
