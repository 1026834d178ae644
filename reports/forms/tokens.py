from typing import Any

from django import forms

from reports.forms.fields import NameField
from reports.models import SignInPolicy, User
from reports.workflow.accounts.tokens import live_tokens

_LIVES_DAYS = (30, 90, 365)


class TokenForm(forms.Form):
    name = NameField(max_length=100, help_text="Where it will be used, such as “Bench 2”.")
    days = forms.TypedChoiceField(label="Expires", coerce=int, empty_value=None, required=False)

    def __init__(self, data: Any, owner: User) -> None:
        super().__init__(data)
        self.owner, self.most_days = owner, SignInPolicy.get().token_days
        lives = sorted({min(days, self.most_days or days) for days in _LIVES_DAYS})
        choices = [(str(days), f"After {days} day{'s' * (days != 1)}") for days in lives]
        field = self.fields["days"]
        field.initial = lives[-1]
        field.choices = choices if self.most_days else [*choices, ("", "Never")]  # type: ignore[attr-defined]

    def clean_days(self) -> int | None:
        return self.cleaned_data["days"] or self.most_days

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if live_tokens().filter(owner=self.owner, name__iexact=name).exists():
            raise forms.ValidationError(
                f"You already have a token “{name}”. Revoke it, or choose another name."
            )
        return name
