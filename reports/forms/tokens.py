from typing import Any

from django import forms

from reports.forms.fields import NameField
from reports.models import User
from reports.workflow.accounts.tokens import live_tokens


class TokenForm(forms.Form):
    name = NameField(max_length=100, help_text="Where it will be used, such as “Bench 2”.")

    def __init__(self, data: Any, owner: User) -> None:
        super().__init__(data)
        self.owner = owner

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if live_tokens().filter(owner=self.owner, name__iexact=name).exists():
            raise forms.ValidationError(
                f"You already have a token “{name}”. Revoke it, or choose another name."
            )
        return name
