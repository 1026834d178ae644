"""What stands between an evaluation and its issue, each with its reason and its cure."""

from collections.abc import Iterator

from reports.documents.snapshot import Snapshot
from reports.exposure.findings import Kind, by_kind
from reports.exposure.results import PASSING, Assessment
from reports.models import Evaluation
from reports.workflow.limits.rule_sets import current_revisions

_ROWS_NAMED = 8


def obstacles(evaluation: Evaluation, snapshot: Snapshot) -> list[str]:
    """Why the report cannot be issued. A failing verdict is no obstacle: the report says so."""
    return [*_missing_identification(evaluation, snapshot), *_unjudged(snapshot)]


def warnings_of(snapshot: Snapshot) -> list[Kind]:
    """What the reviewer must acknowledge, each by its code."""
    warnings = by_kind(own for own in snapshot.result.findings if own.severity == "warning")
    for code, title, messages in (
        ("newer-limits", "A limit table has a newer revision", _newer_limits(snapshot)),
        ("details-missing", "Details are left blank", _missing_details(snapshot)),
    ):
        if found := list(messages):
            warnings.append(Kind(code, "warning", title, {message: [] for message in found}))
    return warnings


def rows_named(numbers: list[int]) -> str:
    """Such as “rows 1, 2, 3 and 40 more”."""
    more = f" and {len(numbers) - _ROWS_NAMED:,} more" if len(numbers) > _ROWS_NAMED else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:_ROWS_NAMED]))}{more}"


def _missing_identification(evaluation: Evaluation, snapshot: Snapshot) -> Iterator[str]:
    report, device = snapshot.report, snapshot.device
    settings, device_page = "Enter it under Settings.", "Enter it on the device’s page."
    needed = [
        ("The report number", report.number, settings),
        ("The lab’s name", snapshot.lab.name, "An admin enters it under Lab."),
        ("The applicant", device.applicant, device_page),
        ("The product", device.product, device_page),
    ]
    if _files_in(snapshot, "United States", ("fcc", "fcc-exemption")):
        needed.append(("The FCC ID, which an FCC filing needs,", device.fcc_id, device_page))
    if _files_in(snapshot, "Canada", ("ised", "ised-exemption", "ised-4")):
        name = "The ISED number, which a Canadian filing needs,"
        needed.append((name, device.ised_number, device_page))
    if replaced := evaluation.replaces:
        needed.append(("The reason for the revision", report.reason, settings))
        if report.number != replaced.number:
            yield f"A revision keeps its report’s number, which is {replaced.number}."
    yield from (f"{name} is missing. {cure}" for name, value, cure in needed if not value.strip())


def _files_in(snapshot: Snapshot, market: str, shipped_keys: tuple[str, ...]) -> bool:
    """A lab may rename a shipped table's market, or add a table of its own for that market."""
    return any(own.market == market or own.key in shipped_keys for own in snapshot.rule_sets)


def _unjudged(snapshot: Snapshot) -> Iterator[str]:
    errors = [own for own in snapshot.result.findings if own.severity == "error"]
    general = by_kind(own for own in errors if own.rules is None)
    yield from map(_describe, general)
    if not snapshot.rule_sets:
        yield "No rule set is chosen. Choose one under Settings."
    for rule_set, assessment in zip(snapshot.rule_sets, snapshot.result.assessments, strict=True):
        causes = list(map(_describe, by_kind(own for own in errors if own.rules == rule_set.key)))
        if not causes and not general and _has_undetermined(assessment):
            causes = ["A result is undetermined."]
        if causes:
            yield f"Under {rule_set.name}: {' '.join(causes)}{_other_route(snapshot, rule_set.key)}"


def _has_undetermined(assessment: Assessment) -> bool:
    """The assessment's own verdict is not enough: one row that exceeds would hide the rest."""
    verdicts = {row.verdict for row in assessment.rows}
    verdicts |= {group.verdict for group in assessment.simultaneous}
    return "undetermined" in verdicts | {assessment.verdict}


def _describe(kind: Kind) -> str:
    rows = sorted({row for numbers in kind.messages.values() for row in numbers})
    first, *others = kind.messages
    where = f" ({rows_named(rows)})" if rows else ""
    more = f" The Results tab has {len(others):,} more of this kind." if others else ""
    return f"{kind.title}{where}. {first}{more}"


def _other_route(snapshot: Snapshot, key: str) -> str:
    for market in snapshot.result.markets:
        if key in market.rules and market.verdict in PASSING:
            return (
                f" The market ({market.market}) is cleared without this rule set, "
                "so remove it under Settings."
            )
    return ""


def _newer_limits(snapshot: Snapshot) -> Iterator[str]:
    current = {revision.table.key: revision.number for revision in current_revisions()}
    used = [*snapshot.rule_sets, *(own.fallback for own in snapshot.rule_sets if own.fallback)]
    for rule_set in used:
        if current.get(rule_set.key, 0) > rule_set.revision:
            yield (
                f"This report uses revision {rule_set.revision} of {rule_set.name}, "
                f"but revision {current[rule_set.key]} is now in force."
            )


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
