"""A validation as a dated PDF, for the lab to sign and file."""

from collections.abc import Iterable, Iterator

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
from reports.exposure import RuleSet
from reports.models import Lab
from reports.workflow.evaluations.snapshots import letterhead_of
from reports.workflow.validation.outcomes import Case, Check, Validation

_TITLE = "Software Validation Report"
_PURPOSE = (
    "Cases with known answers were run through this installation and its copies of the shipped "
    "limit tables, in support of ISO/IEC 17025:2017, clause 7.11. Each case says whether its "
    "answers were published or were calculated independently from the regulation’s formulas."
)
_CALCULATIONS = (
    "A figure agrees if it is within half the last digit of the expected one, plus any allowance "
    "that its case states."
)
_TABLES = (
    "Each line is read at both its ends, and each table just beyond its own. The answers were "
    "calculated independently, and a figure agrees if it is within one part in a million. Last, "
    "every published revision is compared with the history’s record of its publication."
)
_SIGN_OFF = tuple(Column(own, is_words=True) for own in ("Accepted by", "Signature", "Date"))
_BLANK = "\N{NO-BREAK SPACE}\n\N{NO-BREAK SPACE}"  # two lines high, to write in


def render_validation(validation: Validation) -> bytes:
    """Raises DocumentError."""
    software = f"Farfield {validation.software_version}"
    return render_document(
        Document(
            title=_TITLE,
            lab=letterhead_of(Lab.get()),
            blocks=tuple(_blocks(validation, software)),
            header=(_TITLE,),
            footer=(f"{software}, {validation.at:%Y-%m-%d %H:%M %Z}",),
            software=software,
            dated=validation.at.date(),
        )
    )


def _blocks(validation: Validation, software: str) -> Iterator[Block]:
    outcome = Run("Failed.", "fail") if validation.missed else Run("Passed.", "pass")
    yield Heading(_TITLE, level=0)
    yield facts(
        [
            ("Outcome", joined((outcome,), f" {validation.summary}")),
            ("Date", f"{validation.at:%Y-%m-%d %H:%M %Z}"),
            ("Software", software),
            ("Run by", validation.by),
            ("Limit tables", _listed(validation.covered)),
            ("Not covered", _listed(validation.not_covered)),
        ]
    )
    yield Paragraph(_PURPOSE)
    yield from map(Paragraph, validation.remarks)
    yield Table(_SIGN_OFF, ((_BLANK,) * len(_SIGN_OFF),))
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


def _listed(rule_sets: Iterable[RuleSet]) -> str:
    return "\n".join(f"{own.name}, revision {own.revision}" for own in rule_sets)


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
