"""Forms that carry the version they were opened at, and survive a refusal with what was typed."""

from collections.abc import Iterator
from html import unescape
from typing import Any

from django import forms
from django.db import transaction
from django.utils.html import strip_tags
from django.utils.safestring import SafeString

from reports.workflow.refusals import Refused, Stale


class VersionedForm(forms.ModelForm):  # type: ignore[type-arg]
    """Show it with reports/form.html, or include reports/form_fields.html."""

    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["version"] = self.instance.version
        self.differences: list[tuple[str, str, str]] = []  # label, as stored, as typed here

    def store(self) -> None:
        """Hand the valid form to the workflow."""
        raise NotImplementedError

    def saved(self) -> bool:
        """Validate and store. If that is refused the form says why, and can be sent again."""
        if not self.is_valid():
            return False
        try:
            with transaction.atomic():
                self.store()
        except Stale as stale:
            self.differences = list(self.differences_from(stale.current))
            self.add_error(None, f"{stale} Check what differs, then save again to keep yours.")
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data[self.add_prefix("version")] = stale.current.version  # type: ignore[attr-defined]
        except Refused as refusal:
            self.add_error(None, str(refusal))
        return not self.errors

    def differences_from(self, current: Any) -> Iterator[tuple[str, str, str]]:
        theirs = type(self)(instance=current)
        for field in self.visible_fields():
            stored = theirs[field.name].value() if field.name in theirs.fields else None
            shown = [_as_text(field.field, value) for value in (stored, field.value())]
            if shown[0] != shown[1] and "password" not in field.name:
                yield str(field.label), shown[0], shown[1]

    @property
    def seen_version(self) -> int | None:
        return self.cleaned_data.get("version")

    @property
    def model_fields(self) -> list[str]:
        return list(self._meta.fields or ())


def _as_text(field: forms.Field, value: Any) -> str:
    if isinstance(field, forms.BooleanField):
        return "yes" if value else "no"
    labels = {str(key): _plain(label) for key, label in getattr(field, "choices", ())}
    values = value if isinstance(value, list | tuple) else ["" if value is None else value]
    return ", ".join(" ".join(labels.get(str(one), str(one)).split()) for one in values)


def _plain(label: Any) -> str:
    return unescape(strip_tags(label)) if isinstance(label, SafeString) else str(label)
