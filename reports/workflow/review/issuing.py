"""Approving a report, which issues it: the whole record is stored in one transaction, or none."""

import hashlib
from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from reports.documents.errors import DocumentError
from reports.documents.markets import for_market
from reports.documents.pdf import render_pdf
from reports.documents.seal import seal_pdf
from reports.documents.snapshot import Snapshot
from reports.exposure.findings import Kind
from reports.models import DraftPdf, Evaluation, IssuedReport, Job, ReviewStep, User
from reports.workflow.documents import is_large
from reports.workflow.evaluations.snapshots import draft_snapshot
from reports.workflow.evaluations.verdicts import remember_verdict
from reports.workflow.images import signature_of
from reports.workflow.jobs import Progress, start_job
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused
from reports.workflow.review.authorship import part_played, why_not_approver
from reports.workflow.review.guards import obstacles, warnings_of
from reports.workflow.review.steps import check_in_review, checked_comment, take_step


def approve(
    evaluation: Evaluation,
    reviewer: User,
    digest: str,
    acknowledged: Collection[str],
    comment: str = "",
) -> IssuedReport | Job:
    """`digest` is that of the snapshot which the reviewer saw; `acknowledged`, warnings' codes.

    A large report is issued by the worker, which checks the approval again.
    """
    seen, warnings = _approved(evaluation, reviewer, digest, acknowledged)
    if not is_large(seen, copies=2 if seen.report.market_numbers else 1):
        return issue(evaluation, reviewer, digest, acknowledged, comment)
    arguments = {
        "evaluation_id": evaluation.pk,
        "reviewer_id": reviewer.pk,
        "digest": digest,
        "acknowledged": [kind.code for kind in warnings],
        "comment": checked_comment(comment),
    }
    return start_job(
        issue_in_worker,
        arguments,
        key=f"issue {evaluation.pk} {digest}",
        title=f"Issuing {evaluation}",
        user=reviewer,
        evaluation=evaluation,
        next_url=reverse("review", args=[evaluation.pk]),
    )


def latest_job(evaluation: Evaluation) -> Job | None:
    """The last attempt to issue the evaluation since it was submitted."""
    submitted = evaluation.review_steps.order_by("-id").values("at")[:1]
    jobs = Job.objects.filter(evaluation=evaluation, work__endswith=issue_in_worker.__name__)
    return jobs.filter(created_at__gt=submitted).order_by("created_at").last()


def issue_in_worker(
    progress: Progress, evaluation_id: int, reviewer_id: int, **approval: Any
) -> None:
    evaluation = Evaluation.objects.get(pk=evaluation_id)
    issue(evaluation, User.objects.get(pk=reviewer_id), progress=progress, **approval)


def issue(
    evaluation: Evaluation,
    reviewer: User,
    digest: str,
    acknowledged: Collection[str],
    comment: str = "",
    progress: Progress | None = None,
) -> IssuedReport:
    seen, _ = _approved(evaluation, reviewer, digest, acknowledged)
    now = timezone.now()
    signed = replace(
        seen.report,
        authorised_by=str(reviewer),
        issued_on=timezone.localdate(now),
        approver_png_base64=signature_of(reviewer.pk),
    )
    snapshot = replace(seen, report=signed)
    (pdf, *market_pdfs), data = _controlled_copies(snapshot, progress), snapshot.to_json()
    # Rendering is slow, so it holds no lock, and everything is checked again once it is done.
    with transaction.atomic():
        lock(evaluation.device)
        current = lock(evaluation)
        _, warnings = _approved(current, reviewer, digest, acknowledged)
        own_work = bool(part_played(reviewer, current))  # before issuing adds to its history
        for (market, number), own in zip(signed.market_numbers, market_pdfs, strict=True):
            current.market_pdfs.create(
                market=market, number=number, pdf=own, pdf_sha256=hashlib.sha256(own).hexdigest()
            )
        DraftPdf.objects.filter(evaluation=current).delete()
        report = IssuedReport.objects.create(
            evaluation=current,
            pdf=pdf,
            pdf_sha256=hashlib.sha256(pdf).hexdigest(),
            snapshot=data.decode(),
            snapshot_sha256=hashlib.sha256(data).hexdigest(),
            software_version=snapshot.software_version,
            issued_by=reviewer,
            issued_at=now,
            device_facts=asdict(snapshot.device),
            prepared_by=snapshot.report.prepared_by,
        )
        take_step(
            current,
            ReviewStep.Action.ISSUED,
            reviewer,
            comment,
            digest=digest,
            warnings=list(map(asdict, warnings)),
            own_work=own_work,
        )
        remember_verdict(current, snapshot.result.verdict)  # so that no list opens the snapshot
    return report


def _approved(
    evaluation: Evaluation, reviewer: User, digest: str, acknowledged: Collection[str]
) -> tuple[Snapshot, list[Kind]]:
    """What is stored now and its warnings, if the approval holds for it."""
    current = Evaluation.objects.get(pk=evaluation.pk)
    check_in_review(current)
    if reason := why_not_approver(User.objects.get(pk=reviewer.pk), current):
        raise Refused(reason)
    snapshot = draft_snapshot(current)
    if snapshot.digest() != digest:
        raise Refused(
            "The report or the letterhead has changed since you opened it, so it was not issued. "
            "Review it again as it is now."
        )
    if reasons := obstacles(current, snapshot):
        raise Refused(f"{current} cannot be issued. {' '.join(reasons)}")
    warnings = warnings_of(current, snapshot)
    if left := [kind.title for kind in warnings if kind.code not in acknowledged]:
        raise Refused(f"Acknowledge every warning first. Still open: {'; '.join(left)}.")
    return snapshot, warnings


def _controlled_copies(snapshot: Snapshot, progress: Progress | None) -> list[bytes]:
    """The combined PDF, then each market's. Those together take about as long as it does."""
    markets = [for_market(snapshot, market) for market, _ in snapshot.report.market_numbers]
    told, first = progress or (lambda share: None), 0.5 if markets else 1.0
    pdfs = [_controlled_copy(snapshot, lambda share: told(share * first))]
    for done, own in enumerate(markets, 1):
        pdfs.append(_controlled_copy(own, None))
        told(first + first * done / len(markets))
    return pdfs


def _controlled_copy(snapshot: Snapshot, progress: Progress | None) -> bytes:
    try:
        pdf = render_pdf(snapshot, progress)
        if settings.SEAL_FILE:
            return seal_pdf(pdf, settings.SEAL_FILE, settings.SEAL_PASSWORD)
    except DocumentError as error:
        raise Refused(f"Nothing was issued. {error}") from error
    return pdf
