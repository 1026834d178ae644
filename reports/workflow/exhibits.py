"""Checks the figures of anyone's exhibit. It reads the lab's limit tables, and writes nothing."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from reports.exposure import Conditions, Result, RuleSet, assess
from reports.exposure.audit import Comparison, compare_printed
from reports.exposure.results import Finding, RowResult
from reports.tables.files.sheet import Sheet
from reports.tables.reading import Choices, Table, read_table, weigh
from reports.tables.reading.table import Record
from reports.tables.sums import CheckedSum, Rights, check_sum, sums_in
from reports.workflow.evidence.transcripts import Option, Question
from reports.workflow.limits.corrections import as_corrected, unpublished_corrections
from reports.workflow.limits.rule_sets import current_rule_sets

# How exhibits cite each shipped rule set.
_CITED = {
    "fcc": r"1\.1310|2\.1091|OET (?:Bulletin )?65",
    "fcc-exemption": r"1\.1307 ?\(b\) ?\(3\)|447498 D04|\bP ?th\b",
    "fcc-sar-exclusion": r"447498 D01|SAR (?:test )?exclusion",
    "ised": r"RSS.?102(?!.{0,3}Issue 4)",
    "ised-4": r"RSS.?102.{0,3}Issue 4",
    "ised-exemption": r"RSS.?102.{0,80}exemption|1\.31 ?[x×]",
    "ised-sar-exemption": r"RSS.?102.{0,80}(?:SAR (?:evaluation|exemption)|Table 11\b)",
    "icnirp-2020": r"ICNIRP.{0,20}2020",
    "eu": r"EN (?:IEC )?(?:62311|50385|50665)|1999/519",
    "eu-low-power": r"EN (?:IEC )?(?:62479|50663)",
}
_MOST_SUMS = 200
_TOLD_ELSEWHERE = ("printed-mismatch",)


@dataclass(frozen=True, slots=True)
class CheckedRow:
    record: Record
    page: int
    distance_cm: float
    results: tuple[RowResult, ...]  # under each rule set
    comparisons: tuple[Comparison, ...]

    @property
    def is_wrong(self) -> bool:
        return any(own.outcome == "wrong" for own in self.comparisons)


@dataclass(frozen=True, slots=True)
class Check:
    table: Table
    rule_sets: list[RuleSet]
    rows: list[CheckedRow]  # those that could be read
    questions: list[Question]
    findings: list[Finding]
    sums: list[CheckedSum]

    def count(self, outcome: str) -> int:
        in_rows = sum(own.outcome == outcome for row in self.rows for own in row.comparisons)
        return in_rows + sum(own.outcome == outcome for own in self.sums)


def cited_rules(sheets: Sequence[Sheet], known: Collection[str]) -> list[str]:
    """The keys of the rule sets that the file names, or else the FCC's limits."""
    texts = [note.text for sheet in sheets for note in sheet.notes]
    texts += [cell for sheet in sheets for line in sheet.lines[:40] for cell in line.cells]
    texts += [cell for sheet in sheets for line in sheet.lines[40:][-20:] for cell in line.cells]
    text = " ".join(texts)
    cited = [key for key, words in _CITED.items() if re.search(words, text, re.IGNORECASE)]
    if not cited or re.search("mW/cm", text):
        cited.insert(0, "fcc")
    return [key for key in dict.fromkeys(cited) if key in known] or [*known][:1]


def check_exhibit(
    sheets: Sequence[Sheet], choices: Choices, keys: Sequence[str], conditions: Conditions
) -> Check:
    """Every power table is read, unless some are chosen. Raises TableError for too many rows."""
    rule_sets = list(map(as_corrected, current_rule_sets(keys)))

    def read(choices: Choices) -> Table:
        cm = conditions.distance_cm
        return read_table(sheets, choices, distance_cm=cm, need_gain=False, ask_distances=False)

    def judge(table: Table) -> Result:
        return assess(table.rows, rule_sets, conditions)

    table = read(choices)
    if not choices.sheets and len(table.offers) > 1:
        table = read(replace(choices, sheets=tuple(offer.name for offer in table.offers)))
    records = _readable(table)
    rows = [record.row for record in records]
    result = assess(rows, rule_sets, conditions)
    comparisons = defaultdict(list)
    for comparison in compare_printed(rows, result.assessments):
        comparisons[comparison.row - 1].append(comparison)
    pages = {(sheet.name, line.number): line.page for sheet in sheets for line in sheet.lines}
    checked = [
        CheckedRow(
            record,
            pages.get((record.sheet, record.line_number), 0),
            record.row.distance_cm or conditions.distance_cm,
            tuple(assessment.rows[index] for assessment in result.assessments),
            tuple(comparisons[index]),
        )
        for index, record in enumerate(records)
    ]
    questions = [
        Question(
            own.point,
            tuple(
                Option(x.reading, x.verdict, x.highest_ratio, x.raises, x.fault)
                for x in own.outcomes
            ),
        )
        for own in weigh(table, judge)
    ]
    findings = [own for own in result.findings if rows and own.code not in _TOLD_ELSEWHERE]
    findings += unpublished_corrections(rule_sets)
    return Check(table, rule_sets, checked, questions, findings, _checked_sums(table, checked))


def _checked_sums(table: Table, rows: list[CheckedRow]) -> list[CheckedSum]:
    left_out = {offer.name for offer in table.offers} - set(table.sheets_read)
    sheets = (sheet for sheet in table.request.sheets if sheet.name not in left_out)
    radios: dict[str, dict[int, str]] = defaultdict(dict)
    for row in rows:
        radios[row.record.sheet][row.record.line_number] = row.record.row.radio
    rights = Rights(_rights(rows, "ratio"), _rights(rows, "density_mw_cm2"))
    found = islice((own for sheet in sheets for own in sums_in(sheet)), _MOST_SUMS)
    return [check_sum(own, rights, radios[own.sheet]) for own in found]


def _rights(rows: list[CheckedRow], quantity: str) -> dict[float, float]:
    """The right figure for each that is printed. Of rows that print the same, the highest."""
    rights: dict[float, float] = {}
    for own in (own for row in rows for own in row.comparisons):
        if own.printed.quantity == quantity and own.value is not None:
            size = float(f"{own.printed.value / own.printed.per_printed_unit:.12g}")
            right = own.value / own.printed.per_printed_unit if own.outcome == "wrong" else size
            rights[size] = max(right, rights.get(size, 0))
    return rights


def _readable(table: Table) -> list[Record]:
    """A bad cell spoils its line, and any other fault its table. The rest can still be checked."""
    lines = {(cell.sheet, cell.line_number) for fault in table.faults for cell in fault.cells}
    spoilt = {fault.sheet for fault in table.faults if not fault.cells}
    for point in table.unanswered:
        if not point.assumed:
            spoilt |= {cell.sheet for cell in point.cells}
    if "" in spoilt:
        return []
    return [
        record
        for record in table.records
        if record.sheet not in spoilt and (record.sheet, record.line_number) not in lines
    ]
