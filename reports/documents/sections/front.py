"""What identifies a report: its cover or opening, and its revisions."""

from collections.abc import Iterator
from typing import Literal

from reports.display import UNKNOWN, as_given, revision_name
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
from reports.documents.sections.signing import Facts, day, laboratory_facts, signed
from reports.documents.snapshot import Snapshot
from reports.documents.statements import separations
from reports.documents.text import Text, bold, joined, listed, plain
from reports.exposure.inputs import BODY_PART_NAMES, TIER_NAMES
from reports.exposure.modules import contained_ids

_MIXED_SUBJECT = "RF Exposure Evaluation"
_REPORT_TITLE = "RF Exposure Evaluation Report"
# A fuller cover is set closer; one that could not fit its page runs on into the next section.
_COVER_LINE_LENGTH, _ROOMY_LINES, _COVER_LINES = 60, 24, 36
_SIGNED_LINES = 3
_REVISION_COLUMNS = (Column("Version"), Column("Issued"), Column("Reason", is_words=True))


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
        *device_facts(snapshot, in_brief=True),
        ("Standards", standards),
        _dates(snapshot),
        _result(snapshot),
    ]
    laboratory = laboratory_facts(snapshot, "\n")
    lines = _SIGNED_LINES + 2 * bool(report.preparer_png_base64 or report.approver_png_base64)
    lines += sum(
        1 + len(line) // _COVER_LINE_LENGTH
        for _, text in (*subject, *laboratory)
        for line in plain(text).splitlines()
    )
    style: Literal["facts", "cover"] = "cover" if lines <= _ROOMY_LINES else "facts"
    cover: list[Block] = [
        Heading(_REPORT_TITLE, level=0),
        Paragraph(listed(_subjects(snapshot), " · "), "subtitle"),
    ]
    cover += facts(subject, style), *signed(snapshot, laboratory, style)
    yield from [Together(tuple(cover), is_cover=True)] if lines <= _COVER_LINES else cover
    yield Heading("Revision history")
    yield from _revisions(snapshot)
    yield Heading("Contents")
    yield Contents()


def device_facts(snapshot: Snapshot, in_brief: bool = False) -> Facts:
    device = snapshot.device
    return [
        ("Applicant", listed((device.applicant, device.applicant_address), "\n")),
        ("Manufacturer", listed((device.manufacturer, device.manufacturer_address), "\n")),
        ("Product", device.product),
        ("Brand", device.brand),
        ("Model", device.model_names),
        ("Model differences", "" if in_brief else device.model_differences),
        ("FCC ID", device.fcc_id),
        ("ISED number", device.ised_number),
        ("HVIN", device.hvin),
        ("PMN", device.pmn),
        ("FVIN", device.fvin),
        *contained_ids(snapshot.modules).items(),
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
        ("Source of the powers", snapshot.report.power_source),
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
    earlier = sorted(report.earlier, key=lambda old: old.revision)
    entries = [(old.revision, day(old.issued_on), old.reason) for old in earlier]
    replaced, replaced_on, _ = entries[-1] if entries else (report.revision - 1, "", "")
    entries.append((report.revision, day(report.issued_on) or "Draft", report.reason))
    number = report.number
    if report.market:  # It may have been added later, or have had another number.
        entries[0] = (*entries[0][:2], "First issue")
        replaced, number = (replaced, earlier[-1].market_numbers[0][1]) if earlier else (0, "")
    rows = tuple(
        (revision_name(revision), issued, reason or ("First issue" if revision == 1 else UNKNOWN))
        for revision, issued, reason in entries
    )
    yield Table(_REVISION_COLUMNS, rows, caption, is_labs=True)
    if replaced:
        opening = "Once issued, this" if snapshot.is_draft else "This"
        name = listed((number, revision_name(replaced)), " ")
        ending = f", issued on {replaced_on}." if replaced_on else "."
        yield Paragraph(joined(f"{opening} revision replaces ", bold(name), ending))
