"""What identifies a report: its cover or opening, and its revisions."""

from collections.abc import Iterator
from datetime import date

from reports.display import UNKNOWN, as_given
from reports.documents.blocks import (
    Block,
    Column,
    Contents,
    Heading,
    Paragraph,
    Table,
    Together,
    facts,
)
from reports.documents.sections.assessed import Assessed, each_assessed
from reports.documents.sections.row_tables import verdict_text
from reports.documents.snapshot import Snapshot
from reports.documents.statements import separations
from reports.documents.text import Text, bold, joined, listed, plain
from reports.exposure.inputs import BODY_PART_NAMES, TIER_NAMES

_MIXED_SUBJECT = "RF Exposure Evaluation"
_REPORT_TITLE = "RF Exposure Evaluation Report"
# A fuller cover is set closer; one that could not fit its page runs on into the next section.
_COVER_LINE_LENGTH, _ROOMY_LINES, _COVER_LINES = 60, 24, 36
_REVISION_COLUMNS = (Column("Version"), Column("Issued"), Column("Reason", is_words=True))

Facts = list[tuple[str, Text]]


def subject_of(snapshot: Snapshot) -> str:
    subjects = _subjects(snapshot)
    return subjects[0] if len(subjects) == 1 else _MIXED_SUBJECT


def _subjects(snapshot: Snapshot) -> list[str]:
    """Far from the body, an exemption is only a short way to the limits."""
    parts = each_assessed(snapshot)
    if not any(part.is_near for part in parts):
        parts = [part for part in parts if part.method.has_headroom] or parts
    return list(dict.fromkeys(part.method.subject for part in parts))


def title_of(snapshot: Snapshot) -> str:
    if snapshot.options.layout == "report":
        return _REPORT_TITLE
    return f"{listed(('Appendix', snapshot.options.appendix_letter), ' ')}. {subject_of(snapshot)}"


def revision_name(revision: int) -> str:
    return f"Rev. {revision:02d}"


def appendix_opening(snapshot: Snapshot) -> Iterator[Block]:
    yield Heading(title_of(snapshot), level=0)
    subject = [*device_facts(snapshot), _dates(snapshot), *condition_facts(snapshot)]
    yield facts([*subject, _result(snapshot)])
    if snapshot.report.revision > 1:
        yield from _revisions(snapshot, "Revision history")


def report_opening(snapshot: Snapshot) -> Iterator[Block]:
    report = snapshot.report
    standards = listed((part.citation for part in each_assessed(snapshot)), "\n")
    subject: Facts = [
        ("Report number", report.number and f"{report.number}, {revision_name(report.revision)}"),
        *device_facts(snapshot),
        ("Standards", standards),
        _dates(snapshot),
        _result(snapshot),
    ]
    signed = [*signatures(snapshot), *laboratory_facts(snapshot, "\n")]
    lines = sum(
        1 + len(line) // _COVER_LINE_LENGTH
        for _, text in (*subject, *signed)
        for line in plain(text).splitlines()
    )
    tables = (
        facts(own, "cover" if lines <= _ROOMY_LINES else "facts") for own in (subject, signed)
    )
    cover: list[Block] = [
        Heading(_REPORT_TITLE, level=0),
        Paragraph(listed(_subjects(snapshot), " · "), "subtitle"),
    ]
    cover += (table for table in tables if table.rows)
    yield from [Together(tuple(cover), is_cover=True)] if lines <= _COVER_LINES else cover
    yield Heading("Revision history")
    yield from _revisions(snapshot)
    yield Heading("Contents")
    yield Contents()


def device_facts(snapshot: Snapshot) -> Facts:
    device = snapshot.device
    return [
        ("Applicant", listed((device.applicant, device.applicant_address), "\n")),
        ("Product", device.product),
        ("Brand", device.brand),
        ("Model", device.model_names),
        ("FCC ID", device.fcc_id),
        ("ISED number", device.ised_number),
    ]


def condition_facts(snapshot: Snapshot) -> Facts:
    conditions = snapshot.conditions
    parts = each_assessed(snapshot)
    body_parts = {own.body_part for part in parts if part.is_near for own in part.results}
    names = listed((name for own, name in BODY_PART_NAMES.items() if own in body_parts), "; ")
    reflection = f"Power density × {as_given(conditions.reflection)}"
    return [
        ("Exposure category", TIER_NAMES[conditions.tier]),
        ("Separation distance", _distances(parts)),
        ("Part of the body", names.capitalize()),
        ("SAR report", snapshot.report.sar_report),
        ("Ground reflection", reflection if conditions.reflection != 1 else ""),
    ]


def _distances(parts: list[Assessed]) -> str:
    by_market = {part.rule_set.market: _of_radios(part) for part in parts}
    if len(set(by_market.values())) == 1:
        return listed(by_market.values())
    return listed((f"{market}: {own}" for market, own in by_market.items()), "\n")


def _of_radios(part: Assessed) -> str:
    kept = separations(part)
    if len({own.distance_cm for own in kept}) < 2 or not all(own.radios for own in kept):
        return f"{part.distance} cm"
    if {own.distance_cm for own in kept} != {*part.distances_cm}:  # one radio has several
        return f"{part.distance} cm"
    return listed((f"{as_given(own.distance_cm)} cm ({own.radios})" for own in kept), "; ")


def signatures(snapshot: Snapshot) -> Facts:
    report = snapshot.report
    return [
        ("Prepared by", report.prepared_by),
        ("Authorised by", report.authorised_by),
        ("Date of issue", day(report.issued_on)),
    ]


def laboratory_facts(snapshot: Snapshot, separator: str) -> Facts:
    lab = snapshot.lab
    telephone = lab.telephone and f"Tel. {lab.telephone}"
    return [
        ("Laboratory", listed((lab.name, *lab.address.splitlines(), telephone), separator)),
        ("Accreditation", lab.accreditation),
    ]


def _dates(snapshot: Snapshot) -> tuple[str, Text]:
    received, tested = day(snapshot.report.received_on), day(snapshot.report.tested_on)
    if received and tested:
        return "Date of test", f"{tested} (sample received {received})"
    return ("Date of test", tested) if tested else ("Sample received", received)


def _result(snapshot: Snapshot) -> tuple[str, Text]:
    """Where markets differ, one word would mislead about the others."""
    result = snapshot.result
    if all(market.verdict == result.verdict for market in result.markets):
        return "Result", verdict_text(result.verdict)
    lines = (
        joined(
            f"\n{market.market}: " if index else f"{market.market}: ", verdict_text(market.verdict)
        )
        for index, market in enumerate(result.markets)
    )
    return "Result", joined(*lines)


def _revisions(snapshot: Snapshot, caption: str = "") -> Iterator[Block]:
    report = snapshot.report
    entries = sorted((old.revision, day(old.issued_on), old.reason) for old in report.earlier)
    replaced, replaced_on, _ = entries[-1] if entries else (report.revision - 1, "", "")
    entries.append((report.revision, day(report.issued_on) or "Draft", report.reason))
    rows = tuple(
        (revision_name(revision), issued, reason or ("First issue" if revision == 1 else UNKNOWN))
        for revision, issued, reason in entries
    )
    yield Table(_REVISION_COLUMNS, rows, caption)
    if replaced:
        opening = "Once issued, this" if snapshot.is_draft else "This"
        name = listed((report.number, revision_name(replaced)), " ")
        ending = f", issued on {replaced_on}." if replaced_on else "."
        yield Paragraph(joined(f"{opening} revision replaces ", bold(name), ending))


def day(when: date | None) -> str:
    return f"{when.day} {when:%B %Y}" if when else ""
