"""Forms in which people show who they are. Every wrong answer counts towards the same lock."""

from typing import Any

from django import forms
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.forms import PasswordChangeForm, UsernameField
from django.http import HttpRequest
from django.utils import timezone

from reports.forms.fields import NameField
from reports.models import SignInPolicy, User
from reports.workflow.accounts import second_factors
from reports.workflow.accounts.credentials import when_reset
from reports.workflow.accounts.events import Event, record
from reports.workflow.accounts.guesses import guess
from reports.workflow.accounts.provider_accounts import may_use_password

_CODE = {"autocomplete": "one-time-code", "inputmode": "numeric"}


def _password_field() -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "current-password"})
    return forms.CharField(strip=False, widget=widget)


class SignInForm(forms.Form):
    username = UsernameField(
        max_length=150,
        widget=forms.TextInput(
            {"autofocus": True, "autocomplete": "username", "autocapitalize": "none"}
        ),
    )
    password = _password_field()
    person: User | None = None

    def __init__(self, data: Any, request: HttpRequest) -> None:
        super().__init__(data)
        self.request = request

    def clean(self) -> None:
        if self.errors:
            return
        username, password = self.cleaned_data["username"], self.cleaned_data["password"]
        self.refusal = "The username or the password is wrong."
        if not guess(self.request, username, lambda: self._try(username, password), "A password"):
            raise forms.ValidationError(self.refusal)
        policy = SignInPolicy.get()
        if self.person and not may_use_password(self.person, policy):
            sentence = f"{self.person}’s password was refused: they use {policy.provider_name}."
            record(Event.FAILED, self.person, sentence)
            raise forms.ValidationError(f"Your lab has you sign in with {policy.provider_name}.")

    def _try(self, username: str, password: str) -> User | None:
        self.person = ModelBackend().authenticate(self.request, username, password)
        if self.person is None and (reset_at := when_reset(username, password)):
            self.refusal = (
                f"That password was reset on {timezone.localtime(reset_at):%Y-%m-%d at %H:%M}. Ask "
                "an admin for the new one. If you did not ask for a reset, tell your lab’s manager."
            )
        return self.person


class ProofForm(forms.Form):
    """The password where it is asked for, and a second factor if the person has one."""

    password = _password_field()
    code = forms.CharField(max_length=40, required=False, widget=forms.TextInput(_CODE))
    credential = forms.CharField(max_length=20_000, required=False, widget=forms.HiddenInput)

    def __init__(
        self, data: Any, request: HttpRequest, person: User, *, asks_password: bool
    ) -> None:
        super().__init__(data)
        self.request, self.person = request, person
        self.shown: list[str] = []
        self.kinds = set(second_factors.factors_of(person).values_list("type", flat=True))
        if not asks_password:
            del self.fields["password"]
        if not self.kinds:
            del self.fields["code"], self.fields["credential"]
        elif second_factors.APP in self.kinds:
            self.fields["code"].help_text = "From your authenticator app, or a recovery code."
        else:
            self.fields["code"].label = "Recovery code"
            self.fields["code"].help_text = "Only if you cannot use your passkey."
        for field in list(self.fields.values())[:1]:
            field.widget.attrs["autofocus"] = True

    def passkey_options(self) -> dict[str, Any] | None:
        """Each call replaces the challenge."""
        has_passkey = second_factors.PASSKEY in self.kinds
        return second_factors.passkey_options(self.person, is_new=False) if has_passkey else None

    def clean(self) -> None:
        given, name = self.cleaned_data, self.person.username
        if self.kinds and not self.errors and not (given["code"] or given["credential"]):
            self.add_error("code", "Enter a code.")
        if self.errors:
            return
        if "password" in given and not guess(self.request, name, self._password, "A password"):
            self.add_error("password", "The password is wrong.")
        elif self.kinds and not guess(self.request, name, self._factor, "A second factor"):
            wrong_code = "That code is wrong, or has been used. Each code works once."
            self.add_error(
                "code", "That passkey was refused." if given["credential"] else wrong_code
            )

    def _password(self) -> bool:
        self.shown.append("their password")
        return self.person.check_password(self.cleaned_data["password"])

    def _factor(self) -> str:
        given = self.cleaned_data
        self.shown.append(second_factors.proof_by(self.person, given["code"], given["credential"]))
        return self.shown[-1]


class ChangePasswordForm(PasswordChangeForm):
    def __init__(self, data: Any, request: HttpRequest, person: User) -> None:
        super().__init__(person, data)
        self.request = request
        self.fields["old_password"].widget.attrs.pop("autofocus")
        help_text = "At least 8 characters, and not a common password."
        self.fields["new_password1"].help_text = help_text

    def clean_old_password(self) -> str:
        old: str = self.cleaned_data["old_password"]
        name, is_right = self.user.get_username(), lambda: self.user.check_password(old)
        if not guess(self.request, name, is_right, "A change of password"):
            raise forms.ValidationError(self.error_messages["password_incorrect"])
        return old

    def clean_new_password1(self) -> str:
        new: str = self.cleaned_data["new_password1"]
        if new == self.cleaned_data.get("old_password"):
            raise forms.ValidationError("Choose a password other than the old one.")
        return new


class AppForm(forms.Form):
    code = forms.CharField(
        label="Code that the app shows", max_length=40, widget=forms.TextInput(_CODE)
    )


class PasskeyForm(forms.Form):
    name = NameField(max_length=100, help_text="What holds it, such as “Work laptop”.")
    credential = forms.CharField(max_length=20_000, required=False, widget=forms.HiddenInput)
