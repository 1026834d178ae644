"""Example devices under made-up names, one for each kind of report."""

import csv
import tomllib
from dataclasses import replace
from decimal import Decimal
from importlib.resources import files
from typing import Any

from django.db import transaction
from django.utils import timezone

from reports.documents.snapshot import Letterhead
from reports.models import Antenna, Device, Evaluation, User
from reports.workflow.devices.changes import add_missing_radios, save_antenna, save_device
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.evaluations.snapshots import draft_snapshot
from reports.workflow.hosts.adding import add_module
from reports.workflow.hosts.extracting import extract
from reports.workflow.hosts.finding import Found
from reports.workflow.rows.storing import add_rows


@transaction.atomic
def add_examples(preparer: User) -> list[Evaluation]:
    text = (files("reports.workflow.devices") / "examples.toml").read_text("utf-8")
    examples = tomllib.loads(text, parse_float=Decimal)["example"]
    # Last first, so that lists, which show the newest first, start with the first.
    added = [_add(example, preparer) for example in reversed(examples)][::-1]
    by_number = {own.number: own for own in added}
    for example, host in zip(examples, added, strict=True):
        if "contains" in example:
            add_module(host, _as_from_another_lab(by_number[example["contains"]]))
            Evaluation.objects.filter(pk=host.pk).update(updated_at=host.created_at)  # its place
            host.refresh_from_db()
    return added


def _as_from_another_lab(module: Evaluation) -> Found:
    """Issuing it here would leave an example on the lab's record for good."""
    draft = draft_snapshot(module)
    report = replace(draft.report, issued_on=timezone.localdate())
    issued = replace(draft, report=report, lab=Letterhead(name="Example Module Lab"))
    return Found(issued, extract(issued), None)


def _add(example: dict[str, Any], preparer: User) -> Evaluation:
    device = Device(**example["device"])
    save_device(device)
    for antenna in example.get("antennas", ()):
        gains = antenna.pop("gains")
        save_antenna(Antenna(device=device, **antenna), gains)
    rows = list(csv.DictReader(example["rows"].splitlines()))
    add_missing_radios(device, (row["radio"] for row in rows))
    today = timezone.localdate()
    evaluation = Evaluation(
        device=device,
        prepared_by=preparer,
        received_on=today,
        tested_on=today,
        **example["evaluation"],
    )
    save_evaluation(evaluation, rules=example["rules"])
    add_rows(evaluation, rows)
    evaluation.refresh_from_db()
    return evaluation
