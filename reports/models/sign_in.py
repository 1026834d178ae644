"""How the lab lets people in, and what has happened to their accounts."""

from django.db import models

from reports.models.people import User
from reports.models.triggers import keep_history, never_change


class SignInPolicy(models.Model):
    id = models.SmallIntegerField(primary_key=True, default=1)
    second_factor_offered = models.BooleanField(default=False)
    second_factor_roles = models.JSONField(default=list, blank=True)  # that must have one
    confirm_approvals = models.BooleanField(default=False)
    token_days = models.PositiveSmallIntegerField(null=True, blank=True)  # the most, for new ones
    provider_name = models.CharField(max_length=40, blank=True)
    issuer = models.CharField(max_length=200, blank=True)  # blank: no single sign-on
    client_id = models.CharField(max_length=191, blank=True)
    client_secret = models.CharField(max_length=500, blank=True)
    provider_only = models.BooleanField(default=False)  # for those who are connected to it
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = "sign-in policy"
        verbose_name_plural = "sign-in policies"
        constraints = (models.CheckConstraint(condition=models.Q(id=1), name="one_sign_in_policy"),)
        triggers = (keep_history(omit=("client_secret",)),)

    def __str__(self) -> str:
        return "Sign-in policy"

    @classmethod
    def get(cls) -> "SignInPolicy":
        """Unsaved, with everything off, until an admin has set it."""
        return cls.objects.first() or cls()

    def requires_second_factor(self, person: User) -> bool:
        return person.role in self.second_factor_roles


class AccountEvent(models.Model):
    """What no change of a column would tell the history, such as a sign-in or a reset."""

    person = models.ForeignKey(User, models.PROTECT, null=True, related_name="account_events")
    kind = models.CharField(max_length=30)  # a value of workflow.accounts.events.Event
    sentence = models.TextField()  # with the names as they were then
    address = models.TextField(blank=True)  # blank on the server's command line
    by_other = models.BooleanField(default=False)  # someone else did it to this person
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        ordering = ("-id",)
        triggers = (keep_history(), never_change())

    def __str__(self) -> str:
        return self.sentence


class FormerPassword(models.Model):
    """Farfield sends no e-mail, so typing this is how its owner learns that it was reset."""

    person = models.ForeignKey(User, models.CASCADE, related_name="former_passwords")
    password = models.CharField(max_length=128)  # its hash
    reset_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Reset at {self.reset_at}"
