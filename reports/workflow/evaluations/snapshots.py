"""From stored records to the one value that every page and document shows."""

import base64
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace

from django.utils import timezone

from reports import __version__
from reports.documents.markets import market_numbers
from reports.documents.options import Options
from reports.documents.snapshot import (
    DeviceFacts,
    EarlierRevision,
    Identity,
    Letterhead,
    Note,
    Snapshot,
    read_snapshot,
)
from reports.exposure import Antenna, Conditions, Row, RuleSet, assess
from reports.exposure.hosts import as_host
from reports.exposure.methods import needs_gain
from reports.models import Evaluation, IssuedReport, Lab, State
from reports.tables.rows import read_row
from reports.workflow.evaluations.contradictions import with_contradictions
from reports.workflow.hosts.finding import modules_of
from reports.workflow.images import photographs_of, signature_of
from reports.workflow.limits.rule_sets import rule_sets_of
from reports.workflow.review.market_pdfs import numbers_issued
from reports.workflow.review.records import issued_json
from reports.workflow.rows.loading import cells_of


def snapshot_of(evaluation: Evaluation) -> Snapshot:
    """What was issued, or else the evaluation as it stands."""
    if evaluation.state == State.ISSUED:
        return read_snapshot(issued_json(evaluation))
    return draft_snapshot(evaluation)


def draft_snapshot(evaluation: Evaluation) -> Snapshot:
    bare = bare_snapshot(evaluation, cells_of(evaluation))
    markets = [own.market for own in bare.rule_sets]
    return replace(
        bare,
        lab=letterhead_of(Lab.get()),
        report=_identity(evaluation, markets),
        notes=tuple(Note(**n) for n in evaluation.notes if n.get("market", "") in ("", *markets)),
        photographs=photographs_of(evaluation),
    )


def bare_snapshot(evaluation: Evaluation, stored_cells: Iterable[dict[str, str]]) -> Snapshot:
    """A draft's inputs and result, without what only a document needs."""
    device, conditions, cells = evaluation.device, evaluation.conditions(), tuple(stored_cells)
    rule_sets, antennas = tuple(rule_sets_of(evaluation)), tuple(device.antennas_by_name().values())
    rows = read_rows(cells, antennas, rule_sets, conditions)
    radios = tuple(device.radios.values_list("name", flat=True))
    modules = tuple(modules_of(evaluation))
    result = assess(rows, rule_sets, conditions, antennas=antennas, radios=radios)
    result = as_host(result, modules, rows, rule_sets, conditions, antennas)
    return Snapshot(
        software_version=__version__,
        lab=Letterhead(),
        report=Identity(),
        device=DeviceFacts(**{own.name: getattr(device, own.name) for own in fields(DeviceFacts)}),
        options=Options(**evaluation.options),
        use=evaluation.use,
        antennas=antennas,
        cells=cells,
        rows=rows,
        conditions=conditions,
        rule_sets=rule_sets,
        modules=modules,
        result=with_contradictions(result, evaluation, cells, rows, rule_sets, antennas),
    )


def reassessed(snapshot: Snapshot) -> Snapshot:
    """With its rows read and its result calculated afresh, from all else that it holds."""
    antennas, rule_sets, conditions = snapshot.antennas, snapshot.rule_sets, snapshot.conditions
    rows = read_rows(snapshot.cells, antennas, rule_sets, conditions)
    result = assess(rows, rule_sets, conditions, antennas=antennas)
    result = as_host(result, snapshot.modules, rows, rule_sets, conditions, antennas)
    return replace(snapshot, rows=rows, result=result)


def read_rows(
    cells: Iterable[Mapping[str, str]],
    antennas: Iterable[Antenna],
    rule_sets: Iterable[RuleSet],
    conditions: Conditions,
) -> tuple[Row, ...]:
    """An evaluation's stored rows, as they are assessed."""
    by_name, need_gain = {own.name: own for own in antennas}, needs_gain(rule_sets, conditions)
    return tuple(read_row(own, by_name, need_radio=True, need_gain=need_gain) for own in cells)


def letterhead_of(lab: Lab) -> Letterhead:
    plain = {
        own.name: getattr(lab, own.name) for own in fields(Letterhead) if hasattr(lab, own.name)
    }
    return Letterhead(**plain, logo_png_base64=base64.b64encode(lab.logo_png).decode())


def _identity(evaluation: Evaluation, markets: list[str]) -> Identity:
    earlier = []
    replaced = evaluation.replaces
    while replaced:
        issued_at = IssuedReport.objects.values_list("issued_at", flat=True).get(
            evaluation=replaced
        )
        issued_on = timezone.localdate(issued_at)
        numbers = numbers_issued(replaced) if len({*markets}) > 1 else ()
        earlier.append(EarlierRevision(replaced.revision, issued_on, replaced.reason, numbers))
        replaced = replaced.replaces
    return Identity(
        number=evaluation.number,
        revision=evaluation.revision,
        reason=evaluation.reason,
        earlier=tuple(reversed(earlier)),
        received_on=evaluation.received_on,
        tested_on=evaluation.tested_on,
        prepared_by=str(evaluation.prepared_by),
        sar_report=evaluation.sar_report,
        test_site=evaluation.test_site,
        power_source=evaluation.power_source,
        market_numbers=market_numbers(evaluation.number, markets, evaluation.market_numbers),
        preparer_png_base64=signature_of(evaluation.prepared_by_id),
    )
