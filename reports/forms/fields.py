"""Fields that read what people type as the power table's cells do."""

from decimal import Decimal
from typing import Any

from django import forms

from reports.display import as_decimal
from reports.documents.characters import check_printable
from reports.documents.errors import DocumentError
from reports.exposure.inputs import Span
from reports.tables.cells import CellError, parse_frequency
from reports.tables.quantities import Quantity
from reports.tables.text import plain, quoted, tidy


def validate_printable(text: str) -> None:
    try:
        check_printable("This", text)
    except DocumentError as error:
        raise forms.ValidationError(str(error)) from None


class NameField(forms.CharField):
    """One line, without invisible characters, which would make two names look like one."""

    def to_python(self, value: Any) -> str:
        return tidy(super().to_python(value) or "")


class PrintedField(NameField):
    """One line that a document prints, so a character that no font has is refused at once."""

    default_validators = [validate_printable]


class QuantityField(forms.Field):
    """A number in the quantity's standard unit, or with a unit of its own. Keeps typed digits."""

    def __init__(self, quantity: Quantity, **options: Any) -> None:
        self.quantity = quantity
        super().__init__(**options)

    def to_python(self, value: Any) -> Decimal | None:
        text = plain(str(value)) if value is not None else ""
        if not text:
            return None
        try:
            number = as_decimal(self.quantity.read(text))
        except CellError as error:
            raise forms.ValidationError(f"{quoted(str(value))} {error}.") from None
        typed = text.replace(",", ".")
        is_bare = len(typed) < 20 and typed.removeprefix("-").replace(".", "", 1).isdecimal()
        return Decimal(typed) if is_bare and Decimal(typed) == number else number


class FrequencyField(forms.Field):
    def to_python(self, value: Any) -> Span | None:
        try:
            return parse_frequency(value) if value and value.strip() else None
        except CellError as error:
            raise forms.ValidationError(f"{quoted(value)} {error}.") from None


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")
