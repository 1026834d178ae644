"""From a snapshot to the document that the PDF and the Word file both show."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from reports.display import revision_name
from reports.documents.blocks import Block, Chart, Document, Heading, Picture, Table, Together
from reports.documents.characters import check_document
from reports.documents.sections import front
from reports.documents.sections.additions import notes_after, photographs_section
from reports.documents.sections.assessed import as_it_applies, each_assessed
from reports.documents.sections.conclusion import conclusion_section
from reports.documents.sections.hosts import modules_section
from reports.documents.sections.inputs import (
    antenna_table,
    device_section,
    has_one_table,
    power_section,
)
from reports.documents.sections.limits import limits_section
from reports.documents.sections.method import method_section
from reports.documents.sections.remarks import remarks_section
from reports.documents.sections.results import results_section
from reports.documents.snapshot import Snapshot
from reports.documents.text import listed

_STEPS_PER_ROW = 8


def build_document(snapshot: Snapshot) -> Document:
    """Raises DocumentError if something in it cannot be printed."""
    snapshot = as_it_applies(snapshot)
    options, report, device, lab = snapshot.options, snapshot.report, snapshot.device, snapshot.lab
    is_report = options.layout == "report"
    prefix = "" if is_report else options.appendix_letter
    cover = front.report_opening(snapshot) if is_report else ()
    version = revision_name(report.revision)
    identifiers = listed(
        (
            device.fcc_id and f"FCC ID: {device.fcc_id}",
            device.ised_number and f"IC: {device.ised_number}",
        ),
        "    ",
    )
    contact = listed((lab.name, lab.telephone and f"Tel. {lab.telephone}"), "    ")
    document = Document(
        title=listed((front.title_of(snapshot), report.number), " – "),
        lab=lab,
        blocks=(*cover, *map(_Numbering(prefix), _body(snapshot))),
        header=(f"Report No.: {report.number}",) if report.number else (),
        footer=tuple(filter(None, (contact if is_report else "", identifiers))),
        version=f"Report version: {version}",
        page_prefix=prefix,
        first_page=1 if is_report else options.first_page,
        paper=options.paper,
        is_draft=snapshot.is_draft,
        subject=listed(
            (front.subject_of(snapshot), device.product, device.model_names, device.fcc_id)
        ),
        software=f"Farfield {snapshot.software_version}",
        dated=report.issued_on,
        applicants_language=device.language,
    )
    check_document(document, snapshot)
    return document


def printed_rows(snapshot: Snapshot) -> int:
    """About how many rows of results the document holds, without making it."""
    options = snapshot.options
    count = 0
    for part in each_assessed(snapshot):
        lines_each = 1 + part.rule_set.prints_fields + _STEPS_PER_ROW * options.arithmetic
        count += len(part.chosen_rows) * lines_each
        count += sum(len(own.shares) + 2 for own in part.assessment.simultaneous if own.is_worst)
        count += len(part.assessment.allowed_gains)
    if options.power_table:
        tables = 1 if has_one_table(snapshot) else 1 + len(snapshot.rule_sets)
        count += tables * len(snapshot.rows)
    return count


def _body(snapshot: Snapshot) -> Iterator[Block]:
    if snapshot.options.layout == "report":
        yield from device_section(snapshot)
    else:
        yield from front.appendix_opening(snapshot)
    yield from antenna_table(snapshot)
    yield from notes_after("device", snapshot)
    yield from modules_section(snapshot)
    yield from limits_section(snapshot)
    yield from method_section(snapshot)
    yield from notes_after("method", snapshot)
    yield from power_section(snapshot)
    yield from results_section(snapshot)
    yield from notes_after("results", snapshot)
    yield from remarks_section(snapshot)
    yield from photographs_section(snapshot)
    yield from conclusion_section(snapshot)


class _Numbering:
    """Numbers headings, tables and figures in the order in which it is given them."""

    def __init__(self, appendix_letter: str) -> None:
        self._prefix = f"{appendix_letter}." if appendix_letter else ""
        self._counts: Counter[str] = Counter()

    def __call__(self, block: Block) -> Block:
        match block:
            case Together():
                return replace(block, blocks=tuple(map(self, block.blocks)))
            case Heading(level=1):
                self._counts["subsection"] = 0
                return replace(block, number=f"{self._prefix}{self._next('section')}")
            case Heading(level=2):
                number = f"{self._counts['section']}.{self._next('subsection')}"
                return replace(block, number=self._prefix + number)
            case Table(caption=caption) if caption:
                return replace(block, number=f"Table {self._prefix}{self._next('table')}")
            case Chart() | Picture():
                return replace(block, number=f"Figure {self._prefix}{self._next('figure')}")
        return block

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]
