"""The part of an evaluation that is under Document, Text on the pages."""

import re
from typing import Any

from pydantic import Field

from reports.api.errors import Invalid, faults_of
from reports.api.payloads import Payload, Text
from reports.documents.snapshot import Place
from reports.forms.contents import MAX_NOTES, TextForm
from reports.models import Evaluation
from reports.tables.text import quoted


class NoteIn(Payload):
    place: Place = Field(description="What it follows.")
    text: Text
    market: Text = Field("", description="Blank: every market.")


class TextFields(Payload):
    test_site: Text = ""
    power_source: Text = ""
    notes: list[NoteIn] = Field([], max_length=MAX_NOTES, description="Replaces them all.")
    market_numbers: dict[str, Text] = Field(
        {}, description="By market, where its PDF is not to have the usual one. Replaces them all."
    )


def text_form(evaluation: Evaluation, sent: dict[str, Any]) -> TextForm:
    blank = TextForm(instance=evaluation)
    numbers = sent.get("market_numbers", evaluation.market_numbers)
    if unknown := [own for own in sent.get("market_numbers", ()) if own not in blank.markets]:
        cause = f"It has no market {quoted(unknown[0])}. It has: {', '.join(blank.markets)}."
        raise Invalid([("market_numbers", cause)])
    data = {name: sent.get(name, getattr(evaluation, name)) for name in blank.model_fields}
    data |= blank.as_typed(sent.get("notes", evaluation.notes), numbers)
    form = TextForm(data | {"version": evaluation.version}, instance=evaluation)
    if not form.is_valid():
        paths = {name: f"market_numbers.{market}" for market, name in form.number_names.items()}
        raise Invalid(
            (paths.get(name) or re.sub(r"note_(\d+)_", r"notes[\1].", name), cause)
            for name, cause in faults_of(form)
        )
    return form
