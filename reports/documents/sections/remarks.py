"""The findings that a reader needs in order to judge a result."""

import re
from collections.abc import Iterator
from itertools import groupby

from reports.display import UNKNOWN
from reports.documents.attachment import INTERNAL_FINDINGS, OF_THE_SOURCE
from reports.documents.blocks import Block, Column, Heading, TableRow
from reports.documents.sections.assessed import each_assessed
from reports.documents.sections.row_tables import row_name, table_of
from reports.documents.snapshot import Snapshot
from reports.documents.text import listed
from reports.exposure.findings import by_kind

# The method and the limits already say these, in their own words.
_SAID_ELSEWHERE = ("no-tune-up", "mimo-assumed", "duty-factor", "superseded")
_TO_REVIEWER = re.compile(r" The reviewer compares it .*")  # an authority reads the document
_MOST_MESSAGES = 12  # of one kind; more are given as one remark
_MOST_NAMED_ROWS = 3
_COLUMNS = (Column("Remark", is_words=True), Column("Applies to", is_words=True))


def remarks_section(snapshot: Snapshot) -> Iterator[Block]:
    left_out = [*INTERNAL_FINDINGS, *_SAID_ELSEWHERE]
    if not any(part.uses_far_field for part in each_assessed(snapshot)):
        left_out.append("near-field")  # which a snapshot of format 1 has all the same
    rows: list[TableRow] = []
    for kind in by_kind(snapshot.result.findings):
        if kind.code in left_out:
            continue
        messages = {_TO_REVIEWER.sub("", text): set(own) for text, own in kind.messages.items()}
        if len(messages) > _MOST_MESSAGES and kind.code != OF_THE_SOURCE:
            summary = f"{kind.title}. For example: {next(iter(messages))}"
            rows.append((summary, _scope(snapshot, set().union(*messages.values()))))
        else:
            rows += [(message, _scope(snapshot, numbers)) for message, numbers in messages.items()]
    if rows:
        yield Heading("Remarks")
        yield table_of("", _COLUMNS, rows)


def _scope(snapshot: Snapshot, numbers: set[int]) -> str:
    if not numbers:
        return "The evaluation"
    if len(numbers) == len(snapshot.rows):
        return "Every row"
    if snapshot.options.power_table or not snapshot.result.assessments:
        return f"{'Rows' if len(numbers) > 1 else 'Row'} {_ranges(sorted(numbers))}"
    results = snapshot.result.assessments[0].rows
    names = [
        row_name(results[number - 1], str(snapshot.rows[number - 1].frequency or UNKNOWN))
        for number in sorted(numbers)[:_MOST_NAMED_ROWS]
    ]
    more = len(numbers) - len(names)
    return listed((*names, f"and {more:,} more" if more else ""), "\n")


def _ranges(numbers: list[int]) -> str:
    spans = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in pairs)
        spans.append(f"{first}–{rest[-1]}" if rest else str(first))
    return ", ".join(spans)
