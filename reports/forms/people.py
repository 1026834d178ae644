from typing import Any

from django import forms
from django.contrib.auth import password_validation

from reports.forms.fields import NameField
from reports.forms.versioned import VersionedForm
from reports.models import User
from reports.workflow.accounts.people import save_person
from reports.workflow.accounts.setup import set_up

_NEW_PASSWORD = {"autocomplete": "new-password"}


class PersonForm(VersionedForm):
    password1 = forms.CharField(
        label="Password",
        strip=False,
        widget=forms.PasswordInput(_NEW_PASSWORD),
        help_text="At least 8 characters, and not a common password.",
    )
    password2 = forms.CharField(
        label="Password again", strip=False, widget=forms.PasswordInput(_NEW_PASSWORD)
    )

    class Meta:
        model = User
        fields: tuple[str, ...] = ("name", "username", "role", "is_active")
        help_texts = {
            "role": "Technicians enter data. Reviewers read, issue and download. "
            "Admins do both, and manage people and limit tables.",
            "is_active": "People are deactivated, never deleted, so that records keep their names.",
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            self.fields["password1"].label = "New password"
            self.fields["password1"].help_text = "Fill this in only to reset their password."
            self.fields["password1"].required = self.fields["password2"].required = False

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

    def store(self) -> None:
        fields = self.model_fields
        if password := self.cleaned_data["password1"]:
            self.instance.set_password(password)
            fields.append("password")
        save_person(self.instance, self.seen_version, fields)


class SetupForm(PersonForm):
    lab_name = NameField(max_length=200, help_text="It heads every page of your reports.")
    examples = forms.BooleanField(
        label="Add five example devices",
        initial=True,
        required=False,
        help_text="Figures from published reports, under made-up names. You can delete them later.",
    )
    field_order = ("lab_name", "name", "username", "password1", "password2", "examples")

    class Meta(PersonForm.Meta):
        fields = ("name", "username")
        labels = {"name": "Your full name"}

    def store(self) -> None:
        self.instance.set_password(self.cleaned_data["password1"])
        lab_name, with_examples = self.cleaned_data["lab_name"], self.cleaned_data["examples"]
        set_up(self.instance, lab_name, with_examples=with_examples)
