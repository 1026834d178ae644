"""Who answers for a report: its people and its laboratory."""

from collections.abc import Iterator
from datetime import date
from typing import Literal

from reports.documents.appearance import SIGNATURE_BOX_PT
from reports.documents.blocks import Block, Signatures, facts
from reports.documents.images import bitmap
from reports.documents.snapshot import Snapshot
from reports.documents.text import Text, listed

Facts = list[tuple[str, Text]]


def signed(
    snapshot: Snapshot, more: Facts, style: Literal["facts", "cover"] = "facts"
) -> Iterator[Block]:
    """The people and the date of issue, then `more`."""
    report = snapshot.report
    people = [
        ("Prepared by", report.prepared_by, report.preparer_png_base64),
        ("Authorised by", report.authorised_by, report.approver_png_base64),
    ]
    lines = [("Date of issue", day(report.issued_on)), *more]
    if any(name and png for _, name, png in people):
        yield Signatures(
            tuple(
                (role, name, bitmap(png, SIGNATURE_BOX_PT, f"{name}’s signature") if png else None)
                for role, name, png in people
                if name
            )
        )
    else:
        lines[:0] = (own[:2] for own in people)
    if (table := facts(lines, style, is_labs=True)).rows:
        yield table


def laboratory_facts(snapshot: Snapshot, separator: str) -> Facts:
    lab = snapshot.lab
    telephone = lab.telephone and f"Tel. {lab.telephone}"
    return [
        ("Laboratory", listed((lab.name, *lab.address.splitlines(), telephone), separator)),
        ("Test site", listed(snapshot.report.test_site.splitlines(), separator)),
        ("Accreditation", lab.accreditation),
    ]


def day(when: date | None) -> str:
    return f"{when.day} {when:%B %Y}" if when else ""
