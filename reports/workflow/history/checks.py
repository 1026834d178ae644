"""Whether the history is as it was written, and the records are as the history left them."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pgtrigger
from django.db import DataError, connection, transaction
from django.db.models.options import Options
from django.utils import timezone

from reports.models import HistoryEntry, HistoryLink
from reports.models.chain import digest_sql
from reports.workflow.history.protection import gaps

HEAD = re.compile(r"[1-9][0-9]{0,17}-[0-9a-f]{64}")

_MOST_NAMED = 5


@dataclass(slots=True)
class HistoryCheck:
    faults: list[str] = field(default_factory=list)
    entries: int = 0
    head: str = ""  # the last link's number and hash, which vouch for all before it


@transaction.atomic
def check_history(earlier_heads: list[str]) -> HistoryCheck:
    """Each query stands alone, so people can go on working meanwhile."""
    connection.check_constraints()  # links what the caller's own transaction has written
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL statement_timeout = 0")
    check = _follow_links()
    check.faults += _unlinked()
    check.faults += filter(None, map(_lost_head, earlier_heads))
    for model, trigger in pgtrigger.registered():
        if trigger.name == "keep_history":
            check.faults += _unrecorded_changes(model._meta)
    check.faults += gaps()
    return check


def _follow_links() -> HistoryCheck:
    check, last_number, last_hash = HistoryCheck(), 0, ""
    with connection.chunked_cursor() as cursor:
        cursor.execute(
            f"SELECT number, sha256, entries, {digest_sql('link.entries')}"
            " FROM reports_historylink link ORDER BY number"
        )
        for number, stored, entries, digest in cursor:
            if number != last_number + 1:
                check.faults.append(f"the links between {last_number} and {number} are missing.")
            elif hashlib.sha256(f"{last_hash}{digest}".encode()).hexdigest() != stored:
                check.faults.append(f"link {number} does not match its entries{_when(entries)}.")
            last_number, last_hash = number, stored
            check.entries += len(entries)
            check.head = f"{number}-{stored}"
    return check


def _when(entries: list[int]) -> str:
    first = HistoryEntry.objects.filter(pk__in=entries[:1000]).order_by("id").first()
    if first is None:
        return ", which are gone"
    return f", which begin with entry {first.pk} of {timezone.localtime(first.at):%Y-%m-%d %H:%M}"


def _unlinked() -> Iterator[str]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT id FROM reports_historyentry"
            " EXCEPT SELECT unnest(entries) FROM reports_historylink ORDER BY 1"
        )
        if ids := [own for (own,) in cursor]:
            yield f"no link holds {_listed('entry', 'entries', ids)}."


def _lost_head(head: str) -> str:
    number, _, kept = head.partition("-")
    link = HistoryLink.objects.filter(number=int(number)).first()
    if link is None:
        return f"it ends before the head {head}: it was cut short, or is from an earlier backup."
    if link.sha256 != kept:
        return f"it does not hold the head {head}: it was rewritten, or is another installation’s."
    return ""


def _unrecorded_changes(meta: "Options[Any]") -> Iterator[str]:
    """A row must be what its last entry says that it became, in each column that the entry has."""
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(
                f"""
                SELECT CASE WHEN stored.id IS NULL THEN 'removed'
                            WHEN last.after IS NULL THEN 'added' ELSE 'changed' END,
                       array_agg(COALESCE(stored.id, last.subject_id) ORDER BY stored.id)
                FROM {meta.db_table} stored FULL JOIN (
                    SELECT DISTINCT ON (subject_id) subject_id, after FROM reports_historyentry
                    WHERE subject = %s ORDER BY subject_id, id DESC
                ) last ON last.subject_id = stored.id
                WHERE CASE WHEN stored.id IS NULL OR last.after IS NULL
                           THEN stored.id IS NOT NULL OR last.after IS NOT NULL
                           ELSE jsonb_populate_record(stored, last.after) IS DISTINCT FROM stored
                      END
                GROUP BY 1 ORDER BY 1
                """,
                [meta.db_table.removeprefix("reports_")],
            )
            found = cursor.fetchall()
    except DataError:
        yield f"what it says of {meta.verbose_name_plural} cannot be read."
        return
    for deed, ids in found:
        things = _listed(str(meta.verbose_name), str(meta.verbose_name_plural), ids)
        yield f"{things} {'was' if len(ids) == 1 else 'were'} {deed} without a record."


def _listed(one: str, many: str, ids: list[int]) -> str:
    rest = f" and {len(ids) - _MOST_NAMED:,} more" if ids[_MOST_NAMED:] else ""
    return f"{many if ids[1:] else one} {', '.join(map(str, ids[:_MOST_NAMED]))}{rest}"
