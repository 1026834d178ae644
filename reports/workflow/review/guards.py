"""What stands between an evaluation and its issue, each with its reason and its cure."""

from collections.abc import Iterator

from django.utils import timezone

from reports.display import rows_named
from reports.documents.authorities import FCC, ISED
from reports.documents.snapshot import Snapshot
from reports.exposure.findings import Kind, by_kind
from reports.exposure.methods import rival_procedures
from reports.exposure.results import PASSING, Assessment
from reports.models import Evaluation
from reports.workflow.evidence.guards import source_obstacles, source_warnings
from reports.workflow.limits.guards import limit_obstacles, limit_warnings
from reports.workflow.limits.rule_sets import revisions_in_force, with_companions
from reports.workflow.review.market_pdfs import number_obstacles

_ROWS_NAMED = 8


def obstacles(evaluation: Evaluation, snapshot: Snapshot) -> list[str]:
    """Why the report cannot be issued. A failing verdict is no obstacle: the report says so."""
    return [
        *_missing_identification(evaluation, snapshot),
        *number_obstacles(evaluation, snapshot),
        *_impossible_dates(snapshot),
        *_mixed_procedures(snapshot),
        *_unjudged(snapshot),
        *limit_obstacles(snapshot),
        *source_obstacles(evaluation, snapshot),
    ]


def warnings_of(evaluation: Evaluation, snapshot: Snapshot) -> list[Kind]:
    """What the reviewer must acknowledge, each by its code."""
    warnings = by_kind(own for own in snapshot.result.findings if own.severity == "warning")
    for code, title, messages in (
        ("newer-limits", "A limit table has a newer revision", _newer_limits(snapshot)),
        ("notes-left-out", "A note is left out", _notes_left_out(evaluation, snapshot)),
        ("details-missing", "Details are left blank", _missing_details(snapshot)),
    ):
        if found := list(messages):
            warnings.append(Kind(code, "warning", title, {message: [] for message in found}))
    return warnings + limit_warnings(snapshot) + source_warnings(evaluation, snapshot)


def _missing_identification(evaluation: Evaluation, snapshot: Snapshot) -> Iterator[str]:
    report, device = snapshot.report, snapshot.device
    settings, device_page = "Enter it under Settings.", "Enter it on the device’s page."
    needed = [
        ("The report number", report.number, settings),
        ("The lab’s name", snapshot.lab.name, "An admin enters it under Lab."),
        ("The applicant", device.applicant, device_page),
        ("The product", device.product, device_page),
    ]
    if any(map(FCC.owns, snapshot.rule_sets)):
        needed.append(("The FCC ID, which an FCC filing needs,", device.fcc_id, device_page))
    if any(map(ISED.owns, snapshot.rule_sets)):
        name = "The ISED number, which a Canadian filing needs,"
        needed.append((name, device.ised_number, device_page))
    if any(row.reported_sar_w_kg for row in snapshot.rows):
        name = "The number of the SAR report, which a reported SAR needs,"
        needed.append((name, report.sar_report, settings))
    if replaced := evaluation.replaces:
        needed.append(("The reason for the revision", report.reason, settings))
        if report.number != replaced.number:
            yield f"A revision keeps its report’s number, which is {replaced.number}."
    yield from (f"{name} is missing. {cure}" for name, value, cure in needed if not value.strip())


def _impossible_dates(snapshot: Snapshot) -> Iterator[str]:
    received_on, tested_on = snapshot.report.received_on, snapshot.report.tested_on
    cure = "Correct it under Settings."
    for name, day in ("The date of the test", tested_on), ("The date of receipt", received_on):
        if day and day > timezone.localdate():
            yield f"{name}, {day.isoformat()}, is in the future. {cure}"
    if received_on and tested_on and tested_on < received_on:
        yield f"The date of the test is before the sample was received. {cure}"


def _mixed_procedures(snapshot: Snapshot) -> Iterator[str]:
    if rivals := rival_procedures(snapshot.rule_sets):
        names = " and ".join(own.name for own in rivals)
        yield f"A filing follows one procedure wholly, but this has {names}. Keep one of them."


def _unjudged(snapshot: Snapshot) -> Iterator[str]:
    errors = [own for own in snapshot.result.findings if own.severity == "error"]
    general = by_kind(own for own in errors if own.rules is None)
    yield from map(_describe, general)
    if not snapshot.rule_sets:
        yield "No rule set is chosen. Choose one under Settings."
    for rule_set, assessment in zip(snapshot.rule_sets, snapshot.result.assessments, strict=True):
        causes = list(map(_describe, by_kind(own for own in errors if own.rules == rule_set.key)))
        if (
            not causes
            and not general
            and _decides(snapshot, rule_set.key)
            and _has_undetermined(assessment)
        ):
            causes = ["A result is undetermined."]
        if causes:
            yield f"Under {rule_set.name}: {' '.join(causes)}"


def _has_undetermined(assessment: Assessment) -> bool:
    """The assessment's own verdict is not enough: one row that exceeds would hide the rest."""
    verdicts = {row.verdict for row in assessment.rows}
    verdicts |= {group.verdict for group in assessment.simultaneous}
    return "undetermined" in verdicts | {assessment.verdict}


def _describe(kind: Kind) -> str:
    rows = sorted({row for numbers in kind.messages.values() for row in numbers})
    first, *others = kind.messages
    where = f" ({rows_named(rows, _ROWS_NAMED)})" if rows else ""
    more = f" The Results tab has {len(others):,} more of this kind." if others else ""
    return f"{kind.title}{where}. {first}{more}"


def _decides(snapshot: Snapshot, key: str) -> bool:
    """In a market that is not cleared, every rule set counts."""
    return any(
        key in (market.decided_by if market.verdict in PASSING else market.rules)
        for market in snapshot.result.markets
    )


def _newer_limits(snapshot: Snapshot) -> Iterator[str]:
    current = {revision.table.key: revision.number for revision in revisions_in_force()}
    for rule_set in with_companions(snapshot.rule_sets):
        if current.get(rule_set.key, 0) > rule_set.revision:
            yield (
                f"This report uses revision {rule_set.revision} of {rule_set.name}, "
                f"but revision {current[rule_set.key]} is now in force."
            )


def _notes_left_out(evaluation: Evaluation, snapshot: Snapshot) -> Iterator[str]:
    markets = {"", *(own.market for own in snapshot.rule_sets)}
    for market in sorted({own.get("market", "") for own in evaluation.notes} - markets):
        yield f"This report is not for {market}, so the note for that market is not printed."


def _missing_details(snapshot: Snapshot) -> Iterator[str]:
    details = {
        "the lab’s address": snapshot.lab.address,
        "the applicant’s address": snapshot.device.applicant_address,
        "the model": snapshot.device.model_names,
        "the date of the test": snapshot.report.tested_on,
    }
    if blank := [name for name, value in details.items() if not value]:
        yield (
            f"Not given: {', '.join(blank)}. ISO/IEC 17025 (7.8.2) asks for these, "
            "here or in the report that this one is part of."
        )
