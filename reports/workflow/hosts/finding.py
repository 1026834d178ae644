"""Where a module's report comes from, whether it has been revised, and who its hosts are."""

from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from typing import NamedTuple

from django.db.models import Q, QuerySet

from reports.documents.attachment import read_attachment
from reports.documents.errors import DocumentError
from reports.documents.snapshot import Snapshot, read_snapshot
from reports.exposure.modules import Module
from reports.exposure.names import same_name
from reports.models import ContainedModule, Evaluation, Lab, State
from reports.workflow.hosts.extracting import Extract, extract
from reports.workflow.refusals import Refused
from reports.workflow.review.records import issued_json, latest_issued, recognise


class Found(NamedTuple):
    snapshot: Snapshot
    extract: Extract
    source: Evaluation | None  # None for a report of another lab


def current_reports() -> QuerySet[Evaluation]:
    return Evaluation.objects.filter(state=State.ISSUED).exclude(replaced_by__state=State.ISSUED)


def from_record(source: Evaluation) -> Found:
    if source.is_superseded:
        raise Refused(f"{source} has been replaced. Use {latest_issued(source)}.")
    snapshot = read_snapshot(issued_json(source))
    return Found(snapshot, extract(snapshot), source)


def from_pdf(pdf: bytes) -> Found:
    """One of this lab's own is taken from its record, so that its revisions reach the host."""
    known = recognise(BytesIO(pdf))
    if known.report and known.is_genuine:
        return from_record(known.report.evaluation)
    try:
        snapshot = read_attachment(pdf)
    except DocumentError as error:
        raise Refused(str(error)) from None
    if known.report and known.outcome == "altered" and snapshot.lab.name == Lab.get().name:
        raise Refused(
            f"This is not the file that was issued as {known.report}. Find that by its number."
        )
    return Found(snapshot, extract(snapshot), None)


def later_report(link: ContainedModule) -> Found | None:
    if link.source:
        return from_record(latest_issued(link.source)) if link.source.is_superseded else None
    if link.later_snapshot:
        snapshot = read_snapshot(link.later_snapshot)
        return Found(snapshot, extract(snapshot), None)
    return None


def check_is_later(link: ContainedModule, found: Found) -> None:
    was, now = link.as_reported, found.extract.module
    if link.source:
        raise Refused("Revisions of this lab’s own reports reach their hosts by themselves.")
    if not same_name(was.number, now.number) or now.revision <= was.revision:
        raise Refused(f"The file is {now.report}, which is no later revision of {was.report}.")


def modules_of(host: Evaluation) -> Iterator[Module]:
    for link in host.modules.prefetch_related("source"):  # Most have none, so no join.
        module = link.in_host()
        if later := later_report(link):
            was, now = link.as_reported, later.extract.module
            is_outdated = _figures(was) != _figures(now)
            module = replace(module, later_revision=now.revision, is_outdated=is_outdated)
        yield module


def hosts_of(module: Evaluation) -> QuerySet[ContainedModule]:
    """Of any revision of its report, but for hosts' reports that have been replaced themselves."""
    same = Q(source=module) | Q(source__number=module.number, source__device=module.device_id)
    links = ContainedModule.objects.filter(same).exclude(
        evaluation__replaced_by__state=State.ISSUED
    )
    links = links.exclude(evaluation__state=State.ABANDONED)
    shown = links.select_related(
        "evaluation__device", "evaluation__replaced_by", "source__replaced_by"
    )
    return shown.defer("facts", "rows", "later_snapshot").order_by("-id")


def _figures(module: Module) -> object:
    return {*module.transmissions}, {*map(frozenset, module.together)}, {*module.cleared}
