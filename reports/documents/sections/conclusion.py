"""The verdict in words, the user-manual statement, and what ISO/IEC 17025 7.8 asks to be said."""

from collections.abc import Iterator
from itertools import chain

from reports.documents import statements
from reports.documents.blocks import Block, Heading, Paragraph, Together
from reports.documents.sections.additions import notes_after
from reports.documents.sections.assessed import each_assessed
from reports.documents.sections.module import as_supplied, host_passages
from reports.documents.sections.row_tables import verdict_text
from reports.documents.sections.signing import laboratory_facts, signed
from reports.documents.sections.summary import summary_blocks
from reports.documents.snapshot import Snapshot
from reports.documents.text import bold, joined, listed

_CLOSING_PASSAGES = 4
_SCOPE = (
    "The results relate only to the item tested, in the configurations listed. Antenna gains, "
    "tune-up ranges and other declared data are supplied by the applicant, and can affect the "
    "validity of the results."
)
_QUALIFICATIONS = {
    "simultaneous-unstated": "It has not been stated for every radio whether it transmits at the "
    "same time as another; such a radio is assessed alone.",
    "above-tune-up": "A measured power is above its declared tune-up range; see the remarks.",
}


def conclusion_section(snapshot: Snapshot) -> Iterator[Block]:
    """Its last passages stay together, so that the last page never has only a few lines."""
    verdicts = list(_verdicts(snapshot))
    passages = [
        [Heading("Conclusion"), *summary_blocks(snapshot)],
        *([verdict] for verdict in verdicts[:-1]),
        [*verdicts[-1:], *notes_after("conclusion", snapshot)],
        *host_passages(snapshot),
        *_manual(snapshot),
        [*_declarations(snapshot)],
    ]
    yield from chain.from_iterable(passages[:-_CLOSING_PASSAGES])
    yield Together(tuple(chain.from_iterable(passages[-_CLOSING_PASSAGES:])))


def _verdicts(snapshot: Snapshot) -> Iterator[Block]:
    for part in each_assessed(snapshot):
        name = f"{part.rule_set.name}: " if len(snapshot.rule_sets) > 1 else ""
        sentence = statements.verdict_sentence(part)
        yield Paragraph(joined(bold(name), verdict_text(part.assessment.verdict), ". ", sentence))
    for market in snapshot.result.markets:
        if market.remedy:
            name = f"{market.market}: " if len(snapshot.result.markets) > 1 else ""
            yield Paragraph(joined(bold(name), market.remedy))
    codes = {finding.code for finding in snapshot.result.findings}
    if text := listed((text for code, text in _QUALIFICATIONS.items() if code in codes), " "):
        yield Paragraph(text)


def _manual(snapshot: Snapshot) -> Iterator[list[Block]]:
    found = statements.manual_statements(snapshot)
    for index, statement in enumerate(found):
        blocks: list[Block] = []
        if index == 0:
            blocks.append(Heading("Separation statement for the user manual", level=2))
        if statement.caution:
            market = f"{statement.market}: " if len(snapshot.result.markets) > 1 else ""
            blocks.append(Paragraph(joined(bold(market), statement.caution), "lead"))
        language = ", en français" if statement.language == "fr" else ""
        label = f"{statement.market}{language}\n" if len(snapshot.result.markets) > 1 else ""
        yield [*blocks, Paragraph(joined(bold(label), statement.text), "quote")]


def _declarations(snapshot: Snapshot) -> Iterator[Block]:
    lab, options = snapshot.lab, snapshot.options
    decision_rule = lab.decision_rule.strip() or statements.decision_rule(each_assessed(snapshot))
    yield Heading("Basis of the results", level=2)
    yield Paragraph(joined(bold("Decision rule. "), decision_rule), "small", is_labs=True)
    yield Paragraph(joined(bold("Scope. "), as_supplied(_SCOPE, snapshot)), "small")
    yield Paragraph(lab.disclaimer.strip() or statements.DISCLAIMER, "small", is_labs=True)
    if options.layout == "report":
        laboratory, name = [], "report"
    else:
        laboratory = laboratory_facts(snapshot, ", ")
        name = listed(("Appendix", options.appendix_letter), " ")
    yield from signed(snapshot, laboratory)
    yield Paragraph(f"— End of {name} —", "end")
