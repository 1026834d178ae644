"""How a request's JSON is read. Only its shape is checked here; the forms judge the values."""

import json
from base64 import b64decode
from collections import Counter
from typing import Annotated, Any

from django.http import HttpRequest
from ninja.parser import Parser
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from reports.api.errors import Invalid


class ExactParser(Parser):
    """Numbers stay the text that was sent, so that 5.40 keeps its digits."""

    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(
            request.body,
            parse_float=str,
            parse_int=str,
            parse_constant=str,
            object_pairs_hook=_without_repeats,
        )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) < len(pairs):
        name, _ = Counter(name for name, _ in pairs).most_common(1)[0]
        raise ValueError(f"“{name}” stands twice in one object")
    return members


def _blank_if_null(value: Any) -> Any:
    return "" if value is None else value


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("Give a whole number")
    return value


_Nullable = Annotated[str, BeforeValidator(_blank_if_null)]
Text = Annotated[_Nullable, WithJsonSchema({"type": ["string", "null"]})]
Number = Annotated[_Nullable, WithJsonSchema({"type": ["number", "string", "null"]})]
Date = Annotated[
    str,
    Field(pattern=r"^([0-9]{4}-[0-9]{2}-[0-9]{2})?$"),
    BeforeValidator(_blank_if_null),
    WithJsonSchema({"type": ["string", "null"], "format": "date"}),
]
Digits = Annotated[str, BeforeValidator(lambda number: f"{number:f}")]  # a stored decimal
Whole = Annotated[int, Field(ge=1), BeforeValidator(_not_boolean)]
Version = Annotated[Whole, Field(description="As you last saw it.")]


def _hide_defaults(schema: dict[str, Any]) -> None:
    """A generated client would send them, and so overwrite what a PATCH meant to leave alone."""
    for field in schema["properties"].values():
        field.pop("default", None)


class Payload(BaseModel):
    # A default only marks its field as optional: `sent` leaves out what was not sent.
    # With any limit on length, pydantic refuses a lone surrogate, which could not be stored.
    model_config = ConfigDict(extra="forbid", str_min_length=0, json_schema_extra=_hide_defaults)

    def sent(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)


def decoded(in_base64: str, field: str) -> bytes:
    try:
        return b64decode("".join(in_base64.split()), validate=True)
    except ValueError:
        raise Invalid([(field, "This is not base64.")]) from None


def example(body: dict[str, Any]) -> dict[str, Any]:
    """For an operation's `openapi_extra`."""
    return {"requestBody": {"content": {"application/json": {"example": body}}}}
