"""A validation as a dated PDF, for the lab to sign and file."""

from collections.abc import Iterable, Iterator

from django.utils import timezone

from reports.documents.blocks import (
    Block,
    Column,
    Document,
    Heading,
    Paragraph,
    Table,
    TableRow,
    Together,
    WideRow,
    facts,
)
from reports.documents.pdf import render_document
from reports.documents.text import Run, joined
from reports.models import Lab, ValidationRun
from reports.workflow.evaluations.snapshots import letterhead_of
from reports.workflow.validation.outcomes import Case, Check, Validation

_TITLE = "Software Validation Report"
_PURPOSE = (
    "Cases with known answers were run through this installation and its limit "
    "tables, in support of ISO/IEC 17025:2017, clause 7.11. Each case says whether its "
    "answers were published or were calculated independently from the regulation’s formulas."
)
_CALCULATIONS = (
    "A figure agrees if it is within half the last digit of the expected one, plus any allowance "
    "that its case states."
)
_TABLES = (
    "Each line is read at both its ends, and each table just beyond its own. The answers were "
    "calculated independently, and a figure agrees if it is within one part in a million. For the "
    "lab’s own tables, the answers are worked out separately from the table as printed. Last, "
    "every published revision is compared with the history’s record of its publication."
)
_SIGN_OFF = tuple(Column(own, is_words=True) for own in ("Accepted by", "Signature", "Date"))
_BLANK = "\N{NO-BREAK SPACE}\n\N{NO-BREAK SPACE}"  # two lines high, to write in


def render_validation(validation: Validation, run: ValidationRun | None = None) -> bytes:
    """`run` is where it is stored. Raises DocumentError."""
    software = f"Farfield {validation.software_version}"
    return render_document(
        Document(
            title=_TITLE,
            lab=letterhead_of(Lab.get()),
            blocks=tuple(_blocks(validation, software, run)),
            header=(_TITLE,),
            footer=(f"{software}, {validation.at:%Y-%m-%d %H:%M %Z}",),
            software=software,
            dated=validation.at.date(),
        )
    )


def _blocks(validation: Validation, software: str, run: ValidationRun | None) -> Iterator[Block]:
    outcome = Run("Failed.", "fail") if validation.missed else Run("Passed.", "pass")
    yield Heading(_TITLE, level=0)
    yield facts(
        [
            ("Outcome", joined((outcome,), f" {validation.summary}")),
            ("Record", str(run or "Not stored")),
            ("Date", f"{validation.at:%Y-%m-%d %H:%M %Z}"),
            ("Software", software),
            ("Run by", validation.by or "The command line"),
            ("Shipped tables", "\n".join(map(str, validation.shipped_tables))),
            ("The lab’s own", "\n".join(map(str, validation.own_tables))),
        ]
    )
    yield Paragraph(_PURPOSE)
    yield from map(Paragraph, validation.remarks)
    yield _sign_off(run)
    if validation.missed:
        yield Heading("Misses")
        yield _table(row for case in validation.missed for row in _rows(case, case.misses))
    yield Heading("Calculations")
    yield Paragraph(_CALCULATIONS, "lead")
    for case in validation.calculations:
        yield Heading(case.name, level=2)
        yield Paragraph("\n".join((case.source, *case.given)), "lead")
        yield _table(map(_row, case.checks))
    yield Heading("Limit tables")
    yield Paragraph(_TABLES, "lead")
    *tables, last = (_table(_rows(case, case.checks)) for case in validation.tables)
    yield from tables
    yield Together((last, Paragraph("— End of report —", "end")))


def _sign_off(run: ValidationRun | None) -> Block:
    if not (acceptance := getattr(run, "acceptance", None)):
        return Table(_SIGN_OFF, ((_BLANK,) * len(_SIGN_OFF),))
    on = f"{timezone.localtime(acceptance.accepted_at):%Y-%m-%d %H:%M %Z}"
    return facts([("Accepted by", acceptance.accepted_as), ("On", on), ("Note", acceptance.note)])


def _table(rows: Iterable[TableRow]) -> Table:
    words = (Column(heading, is_words=True) for heading in ("Check", "Expected", "Obtained"))
    return Table((*words, Column("Outcome")), tuple(rows))


def _rows(case: Case, checks: Iterable[Check]) -> Iterator[TableRow]:
    yield WideRow(case.name)
    yield from map(_row, checks)


def _row(check: Check) -> TableRow:
    outcome = Run("Agrees", "pass") if check.passed else Run("Miss", "fail")
    # A table's levels take two lines, which would otherwise break inside a unit.
    expected, obtained = (own.replace("; H", ";\nH") for own in (check.expected, check.obtained))
    return check.label, expected, obtained, (outcome,)
