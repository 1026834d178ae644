from typing import Any

from django import forms

from reports.forms.fields import NameField
from reports.forms.versioned import VersionedForm
from reports.models import Role, SignInPolicy
from reports.workflow.accounts.policy import is_private_route, save_policy

_DISCOVERY = "/.well-known/openid-configuration"


class SignInPolicyForm(VersionedForm):
    second_factor_roles = forms.MultipleChoiceField(
        label="Require a second factor of",
        choices=[(role, f"{role.label}s") for role in Role],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="They must add one before they can do anything else.",
    )
    token_days = forms.IntegerField(
        label="Longest life of a new API token (days)",
        min_value=1,
        max_value=3650,
        required=False,
        help_text="Blank for no limit. Existing tokens keep their dates.",
    )
    provider_name = NameField(
        max_length=40, required=False, help_text="The button reads “Sign in with” and this."
    )
    client_password = forms.CharField(  # Fields with such names are never kept or shown again.
        label="Client secret",
        max_length=500,
        required=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    class Meta:
        model = SignInPolicy
        fields = (
            "second_factor_offered",
            "second_factor_roles",
            "confirm_approvals",
            "token_days",
            "provider_name",
            "issuer",
            "client_id",
            "provider_only",
        )
        labels = {
            "second_factor_offered": "Let people add an authenticator app or a passkey",
            "confirm_approvals": "Reviewers authenticate again for each approval",
            "client_id": "Client ID",
            "provider_only": "Refuse the passwords of people who are connected",
        }
        help_texts = {
            "second_factor_offered": "Whoever has one is asked for it until it is removed.",
            "confirm_approvals": "With their password or the provider, and their second factor.",
            "issuer": "Such as https://login.example.com/realms/lab. Blank turns this off.",
            "provider_only": "Closing their account at the provider then stops new sign-ins here.",
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.client_secret:
            self.fields["client_password"].help_text = "One is stored. Leave this blank to keep it."

    def clean_issuer(self) -> str:
        issuer: str = self.cleaned_data["issuer"].removesuffix(_DISCOVERY).rstrip("/")
        if issuer and not is_private_route(issuer):
            raise forms.ValidationError("The issuer is an address that begins with https://.")
        return issuer

    def clean(self) -> None:
        super().clean()
        given = self.cleaned_data
        if given.get("second_factor_roles"):
            given["second_factor_offered"] = True
        issuer = given.get("issuer")
        # The stored secret is never sent to another provider.
        if issuer and issuer == self.initial["issuer"] and not given.get("client_password"):
            given["client_password"] = self.instance.client_secret
        self.instance.client_secret = given.get("client_password", "") if issuer else ""
        for name in ("provider_name", "client_id", "client_password") if issuer else ():
            if given.get(name) == "" and name not in self.errors:
                self.add_error(name, "Single sign-on needs this.")

    def store(self) -> None:
        from reports.workflow.accounts.openid import check_provider

        if self.instance.issuer and "issuer" in self.changed_data:
            check_provider(self.instance)
        fields = [*self.model_fields, "client_secret"]
        save_policy(self.instance, self.seen_version, fields)
