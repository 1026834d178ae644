from typing import Any

from django import forms
from django.contrib.auth import password_validation

from reports.forms.fields import NameField
from reports.forms.versioned import VersionedForm
from reports.models import SignInPolicy, User
from reports.workflow.accounts import second_factors
from reports.workflow.accounts.credentials import end_sign_ins, reset_password
from reports.workflow.accounts.people import save_person
from reports.workflow.accounts.provider_accounts import disconnect, is_connected
from reports.workflow.accounts.setup import set_up
from reports.workflow.accounts.tokens import live_tokens, revoke

_NEW_PASSWORD = {"autocomplete": "new-password"}


class _AccountForm(VersionedForm):
    password1 = forms.CharField(
        label="Password",
        strip=False,
        widget=forms.PasswordInput(_NEW_PASSWORD),
        help_text="At least 8 characters, and not a common password.",
    )
    password2 = forms.CharField(
        label="Password again", strip=False, widget=forms.PasswordInput(_NEW_PASSWORD)
    )

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=username).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError("Someone already has this username.")
        return username

    def clean(self) -> None:
        super().clean()
        password = self.cleaned_data.get("password1", "")
        if password != self.cleaned_data.get("password2", password):
            self.add_error("password2", "The two passwords differ.")
        elif password:
            person = User(username=self.cleaned_data.get("username", ""))
            try:
                password_validation.validate_password(password, person)
            except forms.ValidationError as error:
                self.add_error("password1", error)


class PersonForm(_AccountForm):
    """Offers only the choices that apply to this person."""

    must_change = forms.BooleanField(
        label="They choose their own password at the first sign-in", initial=True, required=False
    )
    revoke_tokens = forms.BooleanField(
        label="With a new password, revoke their API tokens", initial=True, required=False
    )
    remove_factors = forms.BooleanField(
        label="Remove their second factor",
        required=False,
        help_text="For someone who has lost it, and the recovery codes too.",
    )
    disconnect = forms.BooleanField(label="Disconnect their single sign-on", required=False)

    class Meta:
        model = User
        fields = ("name", "username", "role", "is_active", "provider_email")
        help_texts = {
            "role": "Technicians enter data. Reviewers read, issue and download. "
            "Admins do both, and manage people and limit tables.",
            "is_active": "People are deactivated, never deleted, so that records keep their names.",
            "provider_email": "The first to sign in with this address, verified by the provider, "
            "is connected to this account. They then need no password.",
        }

    def __init__(self, *args: Any, is_own: bool = False, **options: Any) -> None:
        super().__init__(*args, **options)
        person, policy = self.instance, SignInPolicy.get()
        is_other = bool(person.pk) and not is_own
        # One's own credentials are changed on the account page, which asks for the present ones.
        applies = {
            "provider_email": policy.issuer and not is_own,
            "password1": not is_own,
            "password2": not is_own,
            "must_change": not person.pk,
            "revoke_tokens": is_other and live_tokens().filter(owner=person).exists(),
            "remove_factors": is_other and second_factors.factors_of(person).exists(),
            "disconnect": person.pk and is_connected(person, policy),
        }
        for name in (name for name, does in applies.items() if not does):
            del self.fields[name]
        if is_other:
            self.fields["password1"].label = "New password"
            self.fields[
                "password1"
            ].help_text = (
                "Fill this in only to reset their password. They are told, and must change it."
            )
        if is_other or (applies["provider_email"] and self["provider_email"].value()):
            self.fields["password1"].required = self.fields["password2"].required = False

    def store(self) -> None:
        person, given = self.instance, self.cleaned_data
        password, is_new = given.get("password1"), not person.pk
        if is_new:
            person.set_password(password or None)
            person.must_change_password = bool(password and given["must_change"])
        save_person(person, self.seen_version, self.model_fields)
        if password and not is_new:
            reset_password(person, password)
            if given.get("revoke_tokens"):
                revoke(person.tokens.all())
        if given.get("remove_factors"):
            second_factors.remove(person, second_factors.factors_of(person))
            end_sign_ins(person)
        if given.get("disconnect"):
            disconnect(person)


class SetupForm(_AccountForm):
    lab_name = NameField(max_length=200, help_text="It heads every page of your reports.")
    examples = forms.BooleanField(
        label="Add example devices",
        initial=True,
        required=False,
        help_text="Made-up products, from an earbud to a 5G module. You can delete them later.",
    )
    field_order = ("lab_name", "name", "username", "password1", "password2", "examples")

    class Meta:
        model = User
        fields = ("name", "username")
        labels = {"name": "Your full name"}

    def store(self) -> None:
        self.instance.set_password(self.cleaned_data["password1"])
        lab_name, with_examples = self.cleaned_data["lab_name"], self.cleaned_data["examples"]
        set_up(self.instance, lab_name, with_examples=with_examples)
