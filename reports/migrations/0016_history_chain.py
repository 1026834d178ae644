import django.contrib.postgres.fields
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

RECORD_ISSUED_REPORTS = """
    INSERT INTO reports_historyentry (at, user_name, via, subject, subject_id, evaluation_id, after)
    SELECT now(), '', 'upgrade', 'issuedreport', id, evaluation_id, to_jsonb(report)
    FROM (
        SELECT id, evaluation_id, pdf_sha256, snapshot_sha256, software_version, issued_by_id,
            issued_at, device_facts, prepared_by
        FROM reports_issuedreport
    ) report ORDER BY id
"""
LINK_EARLIER_ENTRIES = """
    DO $$ DECLARE part RECORD; links BIGINT := 0; last TEXT := ''; BEGIN
        FOR part IN
            SELECT array_agg(id ORDER BY id) AS ids,
                encode(sha256(convert_to(string_agg(encode(sha256(convert_to(jsonb_build_array(
                    id, to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS.US'), user_id, user_name,
                    via, subject, subject_id, device_id, evaluation_id, before, after
                )::text, 'UTF8')), 'hex'), '' ORDER BY id), 'UTF8')), 'hex') AS digest
            FROM reports_historyentry GROUP BY id / 100 ORDER BY id / 100
        LOOP
            links := links + 1;
            last := encode(sha256(convert_to(last || part.digest, 'UTF8')), 'hex');
            INSERT INTO reports_historylink (number, entries, sha256) VALUES (links, part.ids, last);
        END LOOP;
    END $$
"""


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0015_backup_runs_and_order_of_people"),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoryBatch",
            fields=[
                ("transaction", models.BigIntegerField(primary_key=True, serialize=False)),
                ("first_entry", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="HistoryLink",
            fields=[
                ("number", models.BigIntegerField(primary_key=True, serialize=False)),
                (
                    "entries",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), size=None
                    ),
                ),
                ("sha256", models.CharField(max_length=64)),
            ],
        ),
        migrations.AddField(
            model_name="historyentry",
            name="transaction",
            field=models.BigIntegerField(
                db_default=models.Func(template="pg_current_xact_id()::text::bigint")
            ),
        ),
        migrations.RunSQL([RECORD_ISSUED_REPORTS, LINK_EARLIER_ENTRIES], migrations.RunSQL.noop),
        pgtrigger.migrations.AddTrigger(
            model_name="historyentry",
            trigger=pgtrigger.compiler.Trigger(
                name="join_batch",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF pg_trigger_depth() < 2 OR NEW.at <> now()\n                OR NEW.transaction <> pg_current_xact_id()::text::bigint\n            THEN\n                RAISE EXCEPTION 'Only triggers write the history, and only of the present';\n            END IF;\n            INSERT INTO reports_historybatch (transaction, first_entry)\n            VALUES (NEW.transaction, NEW.id) ON CONFLICT DO NOTHING;\n            RETURN NULL;\n        ",
                    hash="0ad8a4710dac77b5d840c6fe2dc43df3efc876f1",
                    operation="INSERT",
                    pgid="pgtrigger_join_batch_5a0d9",
                    table="reports_historyentry",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="issuedreport",
            trigger=pgtrigger.compiler.Trigger(
                name="keep_history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE changed RECORD; was JSONB; becomes JSONB;",
                    func="\n            IF TG_OP = 'DELETE' THEN changed := OLD; ELSE changed := NEW; END IF;\n            was := to_jsonb(OLD) - ARRAY['version', 'rows_version', 'antennas_version', 'position', 'updated_at', 'pdf', 'snapshot'];\n            becomes := to_jsonb(NEW) - ARRAY['version', 'rows_version', 'antennas_version', 'position', 'updated_at', 'pdf', 'snapshot'];\n            IF was::text IS DISTINCT FROM becomes::text THEN\n                INSERT INTO reports_historyentry (\n                    at, user_id, user_name, via, subject, subject_id,\n                    device_id, evaluation_id, before, after\n                ) VALUES (\n                    now(),\n                    NULLIF(current_setting('farfield.user_id', true), '')::bigint,\n                    COALESCE(current_setting('farfield.user_name', true), ''),\n                    COALESCE(current_setting('farfield.via', true), ''),\n                    substr(TG_TABLE_NAME, length('reports_') + 1), changed.id,\n                    NULL, changed.evaluation_id, was, becomes\n                );\n            END IF;\n            RETURN NULL;\n        ",
                    hash="34de1a7b9d9890116a4bf78b2f1dc225e8938f08",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_keep_history_66ee3",
                    table="reports_issuedreport",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="knownverdict",
            trigger=pgtrigger.compiler.Trigger(
                name="as_issued",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NEW.\"stamp\" = 'issued')",
                    func="\n            IF NEW.verdict IS DISTINCT FROM (\n                SELECT json_extract_path_text(snapshot::json, 'result', 'verdict')\n                FROM reports_issuedreport\n                WHERE evaluation_id = NEW.evaluation_id\n            ) THEN\n                RAISE EXCEPTION 'That is not the verdict that was issued';\n            END IF;\n            RETURN NULL;\n        ",
                    hash="76d218f1f68148908e911e4b15d897413864a5ff",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_as_issued_facdf",
                    table="reports_knownverdict",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historybatch",
            trigger=pgtrigger.compiler.Trigger(
                name="only_by_triggers",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF pg_trigger_depth() < 2 THEN RAISE EXCEPTION 'Only triggers write the chain'; END IF;\n            RETURN COALESCE(NEW, OLD);\n        ",
                    hash="dbcd852da8e96c684bc11a9a79c29aaabf248f59",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_only_by_triggers_84a2e",
                    table="reports_historybatch",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historybatch",
            trigger=pgtrigger.compiler.Trigger(
                name="go_last",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    constraint="CONSTRAINT",
                    func="\n                    UPDATE reports_historybatch SET first_entry = first_entry\n                    WHERE transaction = NEW.transaction;\n                    RETURN NULL;\n                ",
                    hash="f55d3bfde3f48b76ec9735a47c107cb1fb2bcc2e",
                    operation="INSERT",
                    pgid="pgtrigger_go_last_0d646",
                    table="reports_historybatch",
                    timing="DEFERRABLE INITIALLY DEFERRED",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historybatch",
            trigger=pgtrigger.compiler.Trigger(
                name="add_link",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    constraint="CONSTRAINT",
                    declare="DECLARE ids BIGINT[]; digest TEXT; last RECORD;",
                    func="\n                    DELETE FROM reports_historybatch WHERE transaction = NEW.transaction;\n                    EXECUTE 'SELECT array_agg(id ORDER BY id) FROM reports_historyentry\n                        WHERE id >= $1 AND transaction = $2'\n                        INTO ids USING NEW.first_entry, NEW.transaction;\n                    EXECUTE $q$ SELECT (\n        SELECT encode(sha256(convert_to(string_agg(encode(sha256(convert_to(jsonb_build_array(\n            id, to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS.US'), user_id, user_name,\n            via, subject, subject_id, device_id, evaluation_id, before, after\n        )::text, 'UTF8')), 'hex'), '' ORDER BY id), 'UTF8')), 'hex')\n        FROM reports_historyentry WHERE id = ANY($1)\n    ) $q$ INTO digest USING ids;\n                    PERFORM pg_advisory_xact_lock(7378634944469363054);\n                    SELECT number, sha256 INTO last FROM reports_historylink\n                    ORDER BY number DESC LIMIT 1;\n                    INSERT INTO reports_historylink (number, entries, sha256) VALUES (\n                        COALESCE(last.number, 0) + 1, ids,\n                        encode(sha256(convert_to(concat(last.sha256, digest), 'UTF8')), 'hex')\n                    );\n                    RETURN NULL;\n                ",
                    hash="f13f76f5f111788cf0bd212e989c3141a434fcc7",
                    operation="UPDATE",
                    pgid="pgtrigger_add_link_8f293",
                    table="reports_historybatch",
                    timing="DEFERRABLE INITIALLY DEFERRED",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historylink",
            trigger=pgtrigger.compiler.Trigger(
                name="only_by_triggers",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF pg_trigger_depth() < 2 THEN RAISE EXCEPTION 'Only triggers write the chain'; END IF;\n            RETURN COALESCE(NEW, OLD);\n        ",
                    hash="25ab923768ef2f42ee7a4d99a57ef3acb88a8cdf",
                    operation="INSERT",
                    pgid="pgtrigger_only_by_triggers_56c50",
                    table="reports_historylink",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historylink",
            trigger=pgtrigger.compiler.Trigger(
                name="never_change",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ea05423e7b9a8c760fd1dfa0fd9ca1dc1b5f3380",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_never_change_27282",
                    table="reports_historylink",
                    when="BEFORE",
                ),
            ),
        ),
    ]
