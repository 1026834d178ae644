"""Each worst case written out, step by step."""

import re
from collections.abc import Iterator
from dataclasses import replace

from reports.documents.blocks import Block, Column, TableRow, WideRow
from reports.documents.citations import cited_for
from reports.documents.sections.assessed import Assessed
from reports.documents.sections.row_tables import row_name, table_of
from reports.documents.text import Run, Text
from reports.exposure.methods.wording import Step
from reports.figures.working import row_working

_EXPONENT = re.compile(r"\^(\([^()]*\)|-?[0-9.]*[0-9])")
_COLUMNS = tuple(Column(name, is_words=True) for name in ("Step", "Arithmetic", "Clause"))


def arithmetic_table(part: Assessed) -> Iterator[Block]:
    if not part.snapshot.options.arithmetic:
        return
    rows: list[TableRow] = []
    rule_set = cited_for(part.rule_set, part.assessment.tier)
    for shown in part.figures(part.chosen_rows):
        rows.append(WideRow(row_name(shown.result, shown.frequency_mhz)))
        result = shown.result
        if not part.shows_max_gain:
            result = replace(result, max_gain_dbi=None)
        steps = row_working(result, shown.row, rule_set, part.snapshot.conditions)
        rows += [(step.label, _typeset(step, shown.result.reason), step.clause) for step in steps]
    yield table_of(part.caption("The calculation, written out"), _COLUMNS, rows)


def _typeset(step: Step, reason: str) -> Text:
    """Raises exponents, except in a reason, which may quote what was typed."""
    if step.arithmetic == reason:
        return reason
    pieces = enumerate(_EXPONENT.split(step.arithmetic))
    return tuple(Run(text.strip("()"), "sup") if index % 2 else Run(text) for index, text in pieces)
