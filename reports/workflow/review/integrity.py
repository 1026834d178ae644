"""Whether what was issued is as it was approved, and whether a later correction changes it."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import Q

from reports.display import revision_name
from reports.documents.errors import DocumentError
from reports.documents.snapshot import DeviceFacts, Snapshot, digest_of, read_snapshot
from reports.exposure.corrections import CALCULATION, CORRECTIONS
from reports.models import Evaluation, IssuedReport, KnownVerdict, ReviewStep, State
from reports.workflow.limits.corrections import corrected, reasons_to_correct
from reports.workflow.limits.rule_sets import with_companions
from reports.workflow.review.market_pdfs import market_pdf_faults
from reports.workflow.review.recalculation import recalculated_differences


@dataclass(frozen=True, slots=True)
class Check:
    """Only an intact report has `changes`."""

    faults: list[str] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)  # that later corrections make
    corrections: list[str] = field(default_factory=list)  # all those since it was calculated


def check_issued_reports() -> Iterator[tuple[Evaluation, Check]]:
    """Holds one report in memory at a time."""
    issued = Evaluation.objects.filter(Q(state=State.ISSUED) | Q(issued_report__isnull=False))
    for evaluation in issued.order_by("id"):
        yield evaluation, check_issued(evaluation)


def check_issued(evaluation: Evaluation) -> Check:
    report = IssuedReport.objects.filter(evaluation=evaluation).first()
    if report is None:
        return Check(["it is marked as issued, but its PDF and snapshot are missing."])
    faults = list(_damage(report, evaluation))
    try:
        snapshot = read_snapshot(report.snapshot)
        faults += _differences_from_record(snapshot, report, evaluation)
        faults += market_pdf_faults(evaluation, snapshot)
        # Only an earlier calculation, vouched for by its approval, may differ from this one.
        if faults or snapshot.calculation >= CALCULATION:
            faults += recalculated_differences(report.snapshot)
        if not faults:
            return _after_corrections(snapshot, report.snapshot)
    except DocumentError as error:
        faults.append(f"the snapshot cannot be read. {error}")
    except (ValueError, TypeError, KeyError, ArithmeticError):
        faults.append("the snapshot cannot be read or recalculated.")
    return Check(faults)


def corrections_since(snapshot: Snapshot) -> list[str]:
    """To the calculation, and to the shipped tables that it used."""
    numbers = sorted(number for number in CORRECTIONS if number > snapshot.calculation)
    of_tables = map(reasons_to_correct, with_companions(snapshot.rule_sets))
    sentences = (*(own for number in numbers for own in CORRECTIONS[number]), *of_tables)
    return list(dict.fromkeys(filter(None, sentences)))


def _after_corrections(snapshot: Snapshot, text: str) -> Check:
    rule_sets = tuple(map(corrected, snapshot.rule_sets))
    if snapshot.calculation >= CALCULATION and rule_sets == snapshot.rule_sets:
        return Check()
    changes = list(recalculated_differences(text, rule_sets))
    return Check(changes=changes, corrections=corrections_since(snapshot))


def _damage(report: IssuedReport, evaluation: Evaluation) -> Iterator[str]:
    if evaluation.state != State.ISSUED:
        yield f"it was issued, but is marked as {evaluation.get_state_display().lower()}."
    if hashlib.sha256(report.pdf).hexdigest() != report.pdf_sha256:
        yield "the PDF does not match its SHA-256."
    if hashlib.sha256(report.snapshot.encode()).hexdigest() != report.snapshot_sha256:
        yield "the snapshot does not match its SHA-256."
    for name, sha256, content in evaluation.sources.values_list(
        "file_name", "sha256", "file__content"
    ):
        if hashlib.sha256(content).hexdigest() != sha256:
            yield f"the source file “{name or 'pasted text'}” does not match its SHA-256."


def _differences_from_record(
    snapshot: Snapshot, report: IssuedReport, evaluation: Evaluation
) -> Iterator[str]:
    identity = snapshot.report
    approvals = evaluation.review_steps.filter(action=ReviewStep.Action.ISSUED)
    as_approved = {"digest": digest_of(report.snapshot.encode()), "by_name": identity.authorised_by}
    if not approvals.filter(**as_approved).exists():
        yield "the snapshot is not the one that was approved."
    steps = list(evaluation.review_steps.values_list("action", "by"))
    if approvals.count() != 1 or steps[-1] != (ReviewStep.Action.ISSUED, report.issued_by_id):
        yield "its review does not end with one approval, by the person who issued it."
    known = KnownVerdict.objects.filter(evaluation=evaluation, stamp=State.ISSUED)
    if known.exclude(verdict=snapshot.result.verdict).exists():
        yield "the verdict that lists show differs from the snapshot’s."
    if (snapshot.device, identity.prepared_by) != (
        DeviceFacts(**report.device_facts),
        report.prepared_by,
    ):
        yield "the device or preparer that lists show differs from the snapshot’s."
    if (identity.number, identity.revision) != (evaluation.number, evaluation.revision):
        yield f"the snapshot is of {identity.number} {revision_name(identity.revision)}."
    if snapshot.cells != tuple(evaluation.rows.values_list("cells", flat=True)):
        yield "its power rows differ from those in the snapshot."
    if snapshot.conditions != evaluation.conditions():
        yield "its conditions differ from those in the snapshot."
