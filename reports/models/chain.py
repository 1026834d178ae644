"""The hash chain over the history: a link for each transaction, added as it commits.

A link needs the one before it, so transactions take turns, but only for the commit itself.
"""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models

from reports.models.evaluations import KnownVerdict
from reports.models.history import HistoryEntry
from reports.models.records import IssuedReport
from reports.models.triggers import EVERY_CHANGE, keep_history, never_change

_TURN = int.from_bytes(b"ff-chain")


def digest_sql(ids: str) -> str:
    """Of the entries in the SQL array `ids`. Stored links rest on it: see docs/history.md."""
    return f"""(
        SELECT encode(sha256(convert_to(string_agg(encode(sha256(convert_to(jsonb_build_array(
            id, to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS.US'), user_id, user_name,
            via, subject, subject_id, device_id, evaluation_id, before, after
        )::text, 'UTF8')), 'hex'), '' ORDER BY id), 'UTF8')), 'hex')
        FROM reports_historyentry WHERE id = ANY({ids})
    )"""


def _only_by_triggers(operation: pgtrigger.Operation) -> pgtrigger.Trigger:
    return pgtrigger.Trigger(
        name="only_by_triggers",
        when=pgtrigger.Before,
        operation=operation,
        func="""
            IF pg_trigger_depth() < 2 THEN RAISE EXCEPTION 'Only triggers write the chain'; END IF;
            RETURN COALESCE(NEW, OLD);
        """,
    )


class HistoryLink(models.Model):
    number = models.BigIntegerField(primary_key=True)  # from 1, without gaps
    entries = ArrayField(models.BigIntegerField())
    sha256 = models.CharField(max_length=64)  # of the last link's, then the entries' digest

    class Meta:
        triggers = (_only_by_triggers(pgtrigger.Insert), never_change())

    def __str__(self) -> str:
        return f"{self.number}-{self.sha256}"


class HistoryBatch(models.Model):
    """A transaction that has written history. It sees its own row, which goes as it commits."""

    transaction = models.BigIntegerField(primary_key=True)
    first_entry = models.BigIntegerField()

    class Meta:
        triggers = (
            _only_by_triggers(EVERY_CHANGE),
            # Deferred a second time, to after the foreign keys' checks. Those take time and wait
            # for rows, so with the turn already taken they could hold up or deadlock other saves.
            pgtrigger.Trigger(
                name="go_last",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                timing=pgtrigger.Deferred,
                func="""
                    UPDATE reports_historybatch SET first_entry = first_entry
                    WHERE transaction = NEW.transaction;
                    RETURN NULL;
                """,
            ),
            pgtrigger.Trigger(
                name="add_link",
                when=pgtrigger.After,
                operation=pgtrigger.Update,
                timing=pgtrigger.Deferred,
                declare=[("ids", "BIGINT[]"), ("digest", "TEXT"), ("last", "RECORD")],
                # EXECUTE plans afresh: one kept from a short history would read a long one whole.
                func=f"""
                    DELETE FROM reports_historybatch WHERE transaction = NEW.transaction;
                    EXECUTE 'SELECT array_agg(id ORDER BY id) FROM reports_historyentry
                        WHERE id >= $1 AND transaction = $2'
                        INTO ids USING NEW.first_entry, NEW.transaction;
                    EXECUTE $q$ SELECT {digest_sql("$1")} $q$ INTO digest USING ids;
                    PERFORM pg_advisory_xact_lock({_TURN});
                    SELECT number, sha256 INTO last FROM reports_historylink
                    ORDER BY number DESC LIMIT 1;
                    INSERT INTO reports_historylink (number, entries, sha256) VALUES (
                        COALESCE(last.number, 0) + 1, ids,
                        encode(sha256(convert_to(concat(last.sha256, digest), 'UTF8')), 'hex')
                    );
                    RETURN NULL;
                """,
            ),
        )

    def __str__(self) -> str:
        return str(self.transaction)


pgtrigger.register(
    pgtrigger.Trigger(
        name="join_batch",
        when=pgtrigger.After,
        level=pgtrigger.Statement,
        operation=pgtrigger.Insert,
        referencing=pgtrigger.Referencing(new="added"),  # type: ignore[no-untyped-call]
        func="""
            IF pg_trigger_depth() < 2 OR EXISTS (
                SELECT FROM added
                WHERE at <> now() OR transaction <> (SELECT pg_current_xact_id()::text::bigint)
            ) THEN
                RAISE EXCEPTION 'Only triggers write the history, and only of the present';
            END IF;
            INSERT INTO reports_historybatch (transaction, first_entry)
            SELECT min(transaction), min(id) FROM added HAVING count(*) > 0 ON CONFLICT DO NOTHING;
            RETURN NULL;
        """,
    )
)(HistoryEntry)

# This brings the hashes of an issued report's files into the chain.
pgtrigger.register(keep_history(evaluation="changed.evaluation_id", omit=("pdf", "snapshot")))(
    IssuedReport
)
pgtrigger.register(
    pgtrigger.Trigger(
        name="as_issued",
        when=pgtrigger.After,
        operation=pgtrigger.Insert | pgtrigger.Update,
        condition=pgtrigger.Q(new__stamp="issued"),  # Lists believe no other of an issued report.
        func="""
            IF NEW.verdict IS DISTINCT FROM (
                SELECT json_extract_path_text(snapshot::json, 'result', 'verdict')
                FROM reports_issuedreport
                WHERE evaluation_id = NEW.evaluation_id
            ) THEN
                RAISE EXCEPTION 'That is not the verdict that was issued';
            END IF;
            RETURN NULL;
        """,
    )
)(KnownVerdict)
